import { force, lqPower, minus, squaredGradient, squaredNorm } from '../../../src/harness/fields.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { runTrial, slackAgainst, trials, unlessPaperScheme } from '../../../src/harness/paper/scheme-trial.js';

/** Test (3.5) with z', and apply (2.5) to z' + W' and W'. */
export const schemeEnergy = inequality({
  id: 'scheme.energy',
  claim: 'Each step satisfies the discrete energy inequality.',
  source: '(3.5) with (2.5)',
  tex: String.raw`\begin{aligned} &\tfrac12\big(\|z'\|^2-\|z\|^2+\|z'-z\|^2\big) + \tau\nu\|\nabla z'\|^2 \\ &\quad\le \tau\big(b\|z'\|^2 - L_f\|z'\|_q^q + \langle f(W'), z'\rangle\big) \end{aligned}`,
  skip: unlessPaperScheme,
  forAll: (context) => trials(context),
  cases: 60,
  search: 0,
  where: async (trial, { solver }) =>
    (await runTrial(solver, trial)).map((step) => ({
      ...step,
      ...step.drift.constants,
      power: lqPower(step.next, step.drift.constants.q),
      work: force(step.drift, step.w, step.next),
    })),
  left: ({ z, next, tau, nu }) => [
    squaredNorm(next) / 2,
    -squaredNorm(z) / 2,
    squaredNorm(minus(next, z)) / 2,
    tau * nu * squaredGradient(next),
  ],
  right: ({ next, tau, b, lf, power, work }) => [
    tau * b * squaredNorm(next),
    -tau * lf * power.value,
    tau * work.value,
  ],
  allowance: (step) => slackAgainst(step.next, step) + step.tau * (step.lf * step.power.error + step.work.error),
  cause: 'The step gains energy that the implicit equation cannot supply: see scheme.residual.',
});
