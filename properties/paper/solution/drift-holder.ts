import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { onMidpoints } from '../../../src/numerics/basis.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { ifStiff, justIn } from '../fitted-problem.js';
import { fromStart, ifConstantDrift, later, type Process } from './increments.js';

/** β = 1/2 is the case that Theorem 3.1 uses; the ratios are of the square roots of both sides. The norm in x is taken by the midpoint rule. */
export const solutionDriftHolder = allOf({
  id: 'solution.drift-holder',
  claim: 'The drift along the solution is as regular in time as the solution itself.',
  source: 'Lemma 2.2, (2.23)',
  tex: String.raw`\mathbb E\,\|F(u(t))-F(u(s))\|^2\le C\,(t-s)^\beta,\quad u_0\in\dot H^\beta\cap L^\infty`,
  skip: ifConstantDrift,
  warnings: ifStiff,
  parts: ({ drift }) => {
    const force: Process = {
      drift,
      initial: justIn(1 / 2),
      of: (u) => onMidpoints(u, 2 * u.length).map(drift.f),
      norm: (values) => l2Norm(values) / Math.sqrt(values.length),
    };
    const sides = {
      norm: 2,
      right: (h: number) => h ** (1 / 4),
      tooStrong: (h: number) => h ** (1 / 2),
      // The powers of u in F spread the samples: the default of 0.02 would take six times the paths.
      resolution: 0.05,
      paths: 2048,
    };
    return [
      boundedRatio({ id: 'start', claim: 'β = 1/2, from s = 0', ...fromStart(force), ...sides }),
      boundedRatio({ id: 'later', claim: 'β = 1/2, from later s', ...later(force), ...sides }),
    ];
  },
});
