import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { sobolevNorm, supNorm } from '../../../src/numerics/norms.js';
import { supOverTime } from '../../../src/study/functionals.js';
import { simulated } from '../../../src/study/trajectories.js';
import { equationFor, ifStiff, justIn } from '../fitted-problem.js';
import { modes, peaked, powersOfTwo } from '../shared-data.js';

const EPSILON = 1 / 4;
const MODES = [2, 16, 128, 1024];
const TIMES = 8;

/** Σ ±e_k / k up to N: it is as high at x = 1/2 as its H^(1/2) norm allows. */
const spike = (n: number): Float64Array => modes(n, (k) => peaked(k) / k);

export const onSpike = boundedRatio({
  id: 'initial',
  claim: `At t = 0, for u₀ = Σ ±e_k/k, with ε = ${EPSILON}; ε = 0 is the control, which has to fail`,
  variable: 'N',
  sizes: powersOfTwo(4, 14),
  left: (n) => supNorm(spike(n)),
  right: (n) => sobolevNorm(spike(n), 1 / 2 + EPSILON),
  tooStrong: (n) => sobolevNorm(spike(n), 1 / 2),
});

/** Lemma 3.2, with the right side that its proof gives. The printed one is errata.projection-sup-bound. */
export const projectionSupBound = allOf({
  id: 'projection.sup-bound',
  claim: 'The projections of the solution are bounded in the maximum norm, uniformly in N, for u₀ in H^(1/2+ε).',
  source: 'Lemma 3.2, as its proof has it',
  tex: String.raw`\sup_N\sup_{t\le T}\|\mathcal P_Nu(t)\|_{L^p(\Omega;L^\infty)}\le C\big(1+\|u_0\|_{L^\infty}^{q-1}+\|u_0\|_{1/2+\epsilon}\big)`,
  warnings: ifStiff,
  parts: ({ drift }) => [
    boundedRatio({
      id: 'solution',
      claim: `Over ${TIMES} times, with p = 4`,
      variable: 'N',
      sizes: MODES,
      sample: simulated(equationFor(drift, justIn(1 / 2 + EPSILON)), [{ n: 1024, steps: TIMES }], ([{ u }]) =>
        MODES.map((n) => supOverTime(u, (state) => supNorm(state.subarray(0, n)))),
      ),
      norm: 4,
      tooStrong: (n) => n ** -0.25,
      paths: 2048,
    }),
    onSpike,
  ],
});
