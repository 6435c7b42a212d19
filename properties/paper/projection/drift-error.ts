import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { onMidpoints } from '../../../src/numerics/basis.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { minus } from '../../../src/study/functionals.js';
import { simulated } from '../../../src/study/trajectories.js';
import { equationFor, ifStiff } from '../fitted-problem.js';
import { ifConstantDrift } from '../solution/increments.js';

const GAMMA = 0.4;
const MODES = [2, 8, 32, 128];
/** The solution's own modes. Those beyond would add 3% to the ratio at the finest N. */
const REFERENCE = 2048;
const POINTS = 2 * REFERENCE;
/** Later, high powers of u have too heavy a tail for their mean to be sampled. */
const TIME = 2 ** -9;

/** The ratios are of the square roots of both sides. The norm in x is taken by the midpoint rule. */
export const projectionDriftError = allOf({
  id: 'projection.drift-error',
  claim:
    'Dropping the modes beyond N changes the drift along the solution by no more than the solution itself, up to a constant.',
  source: 'Proof of Theorem 3.1, before (3.17)',
  tex: String.raw`\mathbb E\,\|F(u(t))-F(\mathcal P_Nu(t))\|^2\le C\,N^{-2\gamma},\quad\gamma<\tfrac12`,
  skip: ifConstantDrift,
  warnings: ifStiff,
  parts: ({ drift }) => {
    const equation = equationFor(drift);
    const force = (u: Float64Array): Float64Array => onMidpoints(u, POINTS).map(drift.f);
    return [
      boundedRatio({
        id: 'early',
        claim: `At t = 2^-9, with γ = ${GAMMA}`,
        variable: 'N',
        sizes: MODES,
        sample: simulated(
          { ...equation, time: TIME / equation.pace },
          [{ n: REFERENCE, steps: 4, frames: 1 }],
          ([{ u }]) => {
            const whole = force(u[1]);
            return MODES.map((n) => l2Norm(minus(whole, force(u[1].subarray(0, n)))) / Math.sqrt(POINTS));
          },
        ),
        norm: 2,
        right: (n) => n ** -GAMMA,
        tooStrong: (n) => 1 / n,
        // The powers of u in F spread the samples, as in solution.drift-holder.
        resolution: 0.05,
        paths: 4096,
      }),
    ];
  },
});
