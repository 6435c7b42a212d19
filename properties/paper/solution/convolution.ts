import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { minus } from '../../../src/study/functionals.js';
import { ifStiff } from '../fitted-problem.js';
import { ifConstantDrift, later } from './increments.js';

const GAMMA = 0.75;

/** From u₀ = 0, the convolution S * F(u) is z = u - W_A. */
export const solutionConvolution = allOf({
  id: 'solution.convolution',
  claim: 'The convolution of the drift is Hölder continuous in time with every exponent below 1.',
  source: 'Proof of Lemma 2.1, (2.21)',
  tex: String.raw`\|S*F(u)(t)-S*F(u)(s)\|_{L^p(\Omega;H)}\le C\,|t-s|^\gamma,\quad\gamma<1`,
  skip: ifConstantDrift,
  warnings: ifStiff,
  parts: ({ drift }) => [
    boundedRatio({
      id: 'later',
      claim: `With γ = ${GAMMA} and p = 1`,
      ...later({ drift, initial: () => 0, of: minus, norm: l2Norm }),
      right: (h) => h ** GAMMA,
      tooStrong: (h) => h ** (5 / 4),
    }),
  ],
});
