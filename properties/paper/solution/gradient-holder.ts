import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { sobolevNorm } from '../../../src/numerics/norms.js';
import { minus } from '../../../src/study/functionals.js';
import { ifStiff, justIn } from '../fitted-problem.js';
import { fromStart, later, type Process } from './increments.js';

/** β = 1/2 is the case that Theorem 3.1 uses; the ratios are of the square roots of both sides. The solution u itself has no gradient in L². */
export const solutionGradientHolder = allOf({
  id: 'solution.gradient-holder',
  claim: 'For u₀ in H^(1+β), the gradient of z = u - W_A is Hölder continuous in time with exponent β/2.',
  source: 'Lemma 2.2, (2.24); (2.25)',
  tex: String.raw`\mathbb E\,\|\nabla z(t)-\nabla z(s)\|^2\le C\,(t-s)^\beta,\quad u_0\in\dot H^{1+\beta}`,
  warnings: ifStiff,
  parts: ({ drift }) => {
    const gradient: Process = { drift, initial: justIn(3 / 2), of: minus, norm: (z) => sobolevNorm(z, 1) };
    const sides = { norm: 2, right: (h: number) => h ** (1 / 4) };
    return [
      boundedRatio({
        id: 'start',
        claim: 'β = 1/2, from s = 0',
        ...fromStart(gradient),
        ...sides,
        tooStrong: (h) => h ** (1 / 2),
      }),
      boundedRatio({
        id: 'later',
        claim: 'β = 1/2, from later s',
        ...later(gradient),
        ...sides,
        tooStrong: (h) => h ** (5 / 4),
      }),
    ];
  },
});
