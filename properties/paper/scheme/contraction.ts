import fc from 'fast-check';
import { lqPower, minus, squaredGradient, squaredNorm } from '../../../src/harness/fields.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import {
  initialData,
  runTrial,
  slackAgainst,
  trials,
  unlessPaperScheme,
} from '../../../src/harness/paper/scheme-trial.js';

/** e is the difference of two runs on one noise path, whose initial values differ by `gap`. */
export const schemeContraction = inequality({
  id: 'scheme.contraction',
  claim: 'Two runs on the same noise move apart no faster than the constant b allows.',
  source: 'The stability part of (3.14)-(3.17)',
  tex: String.raw`\begin{aligned} &(1-2b\tau)\|e'\|^2 + \|e'-e\|^2 + 2\tau\nu\|\nabla e'\|^2 \\ &\quad + 2\tau L_f\|e'\|_q^q \le \|e\|^2 \end{aligned}`,
  skip: unlessPaperScheme,
  forAll: (context) => fc.tuple(trials(context), initialData(context)).map(([trial, gap]) => ({ ...trial, gap })),
  cases: 60,
  search: 0,
  where: async ({ gap, ...trial }, { solver }) => {
    const first = await runTrial(solver, trial);
    const second = await runTrial(solver, { ...trial, initial: trial.initial.map((c, i) => c + (gap[i] ?? 0)) });
    return first.map((one, m) => {
      const [e, next] = [minus(second[m].z, one.z), minus(second[m].next, one.next)];
      const slack = 2 * (slackAgainst(next, one) + slackAgainst(next, second[m]));
      return {
        ...one.drift.constants,
        tau: one.tau,
        nu: one.nu,
        e,
        next,
        slack,
        power: lqPower(next, one.drift.constants.q),
      };
    });
  },
  left: ({ e, next, tau, nu, b, lf, power }) => [
    squaredNorm(next),
    -2 * b * tau * squaredNorm(next),
    squaredNorm(minus(next, e)),
    2 * tau * nu * squaredGradient(next),
    2 * tau * lf * power.value,
  ],
  right: ({ e }) => squaredNorm(e),
  allowance: ({ slack, tau, lf, power }) => slack + 2 * tau * lf * power.error,
  cause: 'The step is less stable than the implicit one: see scheme.residual.',
});
