import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { ifStiff, justIn } from '../fitted-problem.js';
import { fromStart, later, type Process } from './increments.js';

/** β = 1/4 is a case of (2.13), and β = 1/2 is (2.14), both with p = 4. Each u₀ is hardly smoother than its case asks. */
export const solutionHolder = allOf({
  id: 'solution.holder',
  claim: 'For bounded u₀ in H^β, β ≤ 1/2, the solution is Hölder continuous in time with exponent β/2.',
  source: 'Lemma 2.1, (2.13), (2.14)',
  tex: String.raw`\|u(t)-u(s)\|_{L^p(\Omega;H)}\le C\,|t-s|^{\beta/2},\quad 0<\beta\le\tfrac12`,
  warnings: ifStiff,
  parts: ({ drift }) => {
    const u = (beta: number): Process => ({ drift, initial: justIn(beta), of: (state) => state, norm: l2Norm });
    const exponent = (gamma: number) => ({
      norm: 4,
      right: (h: number) => h ** gamma,
      tooStrong: (h: number) => h ** (gamma + 1 / 4),
    });
    return [
      boundedRatio({ id: 'rough', claim: 'β = 1/4, from s = 0', ...fromStart(u(1 / 4)), ...exponent(1 / 8) }),
      boundedRatio({ id: 'start', claim: 'β = 1/2, from s = 0', ...fromStart(u(1 / 2)), ...exponent(1 / 4) }),
      boundedRatio({ id: 'later', claim: 'β = 1/2, from later s', ...later(u(1 / 2)), ...exponent(1 / 4) }),
    ];
  },
});
