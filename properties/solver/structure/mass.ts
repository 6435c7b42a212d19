import { RESTLESS, unlessNoiseKnown } from '../../../src/harness/examination/applicability.js';
import { NO_DRIFT } from '../../../src/harness/examination/equation.js';
import { AGREEMENT, examineInvariance, knownNoise } from '../../../src/harness/examination/invariance.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { settingOf } from '../../../src/setting/setting.js';
import { show } from '../../../src/text.js';
import { traceInside } from '../../../src/harness/diagnosis/inside.js';
import { blameTraced, unlessItFails } from '../../../src/harness/diagnosis/trace.js';

/** At this size a cubic term is a tenth of AGREEMENT. */
const SMALL = 1e-3;

/**
 * The integral of u is the coefficient of the constant mode. A drift that is built in changes it, except on a small start
 * of mean zero: half the difference of the runs from that start and from its negative follows a linear equation.
 */
export const structureMass = examination({
  id: 'structure.mass',
  claim: 'Without drift and noise, the integral of u is conserved where nothing flows through the boundary.',
  skip: (subject) =>
    settingOf(subject.solver).domain.conserved === 0
      ? 'A Dirichlet boundary does not conserve the integral of u.'
      : unlessNoiseKnown(subject),
  respondsTo: ['initial', 'time'],
  examine: async (subject) =>
    subject.solver.isRestless
      ? { verdict: 'skipped', summary: RESTLESS }
      : examineInvariance(subject, {
          kinds: knownNoise(subject).kinds,
          sigma: 0,
          drift: NO_DRIFT,
          held: 'The integral of u is conserved',
          async objection({ run, noise, solve }) {
            const isFree = run.drift.coefficients?.every((c) => c === 0);
            const start = isFree ? run.initial : run.initial.map((c, i) => (i === 0 ? 0 : SMALL * c));
            const silence = [noise[0].map((step) => step.map(() => 0))];
            const [up] = await solve({ initial: start, noise: silence });
            const [down] = await solve({ initial: start.map((c) => -c), noise: silence });
            const change = Math.max(...up.map((state, m) => Math.abs((state[0] - down[m][0]) / 2 - start[0])));
            const share = change / Math.max(...up.map(l2Norm));
            if (!(share > AGREEMENT)) return undefined;
            const inside = await unlessItFails(() => traceInside(subject));
            const remedy = `Look at the ghost cells or the periodic wrap-around, and at the eigenvalue of the constant mode. ${subject.declared.domain.layout.rule}`;
            const measured = `The integral of u changes by ${show(share, 2)} of the state's size.`;
            return blameTraced(measured, typeof inside === 'object' ? inside : { cause: 'boundary', remedy });
          },
        }),
});
