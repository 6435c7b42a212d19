import { polynomialDrift } from '../../../src/drift/drift.js';
import { NO_DRIFT, type Run, showProblem, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { readingOf } from '../../../src/harness/examination/settle.js';
import { alwaysNoisy, examination, type Subject, withinLongestStep } from '../../../src/harness/examination/subject.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { show } from '../../../src/text.js';

/** The spacings 1/(n+1) halve. */
const GRIDS = [11, 23, 47];
const SIZE = 0.01;

/** An end point that is out by half a cell gives 1; the terms in h³ and h⁴ of a sound scheme give under 0.05. */
const LARGEST = 0.25;

/** The a in rate(h) = rate(0) (1 + a h + b h²), for the rate at which the first mode changes; and how well it is known. */
async function firstOrderTerm(subject: Subject, run: Omit<Run, 'n'>, unit: number): Promise<[number, number]> {
  let [a, radius] = [0, 0];
  for (const [i, weight] of [-2, 10, -8].entries()) {
    const paths = await subject.quiet({ ...run, n: GRIDS[i] });
    const rate = readingOf(
      paths.map(([end]) => [(1 - end[0] / SIZE) / (unit * run.time)]),
      subject.alpha / 6,
    );
    a += weight * (GRIDS[0] + 1) * rate.values[0];
    radius += Math.abs(weight) * (GRIDS[0] + 1) * rate.radius;
  }
  return [a, radius];
}

/**
 * A grid that ends a cell early solves the problem on another interval. It still converges, but leaves an error of first
 * order in h = 1/(n+1) even on the smoothest solution, where differences, elements and quadratures have second order.
 */
export const limitGrid = examination({
  id: 'limit.grid',
  claim: 'The grid spans (0,1): on the first mode, the error has no term of first order in the spacing.',
  respondsTo: ['initial', 'time'],
  async examine(subject) {
    const { diffusion, sigma } = subject.equation({ diffusion: 0.6 });
    const lambda = eigenvalue(1, diffusion);
    const terms = [
      { name: 'decay', drift: NO_DRIFT, unit: lambda },
      ...(subject.solver.fixed?.drift
        ? []
        : [{ name: 'drift', drift: polynomialDrift([0, -4 * lambda]), unit: 4 * lambda }]),
    ];
    let worst = 0;
    for (const { name, drift, unit } of terms) {
      const time = Math.min(0.02 / unit, alwaysNoisy(subject.solver) ? 1e-7 / sigma ** 2 : Infinity);
      const wish = { ...subject.equation({ drift, diffusion }), initial: [SIZE], n: GRIDS[2], steps: 32, time };
      const run = withinLongestStep(subject, withinDriftTime(wish, 0.02));
      const [a, radius] = await firstOrderTerm(subject, run, unit);
      if (Math.abs(a) - radius > LARGEST) {
        return {
          verdict: 'refuted',
          summary: `The ${name} of the first mode has a relative error of ${show(a, 2)}/(n+1), as on a grid with a wrong end point or spacing. The points are j/(n+1), j = 1..n, and u is zero at j = 0 and j = n+1.`,
          counterexample: `${showProblem({ ...run, n: undefined })}, n = ${GRIDS.join(', ')}`,
        };
      }
      worst = Math.max(worst, Math.abs(a) + radius);
    }
    const summary = `The error of first order is at most ${show(worst, 2)}/(n+1).`;
    if (worst > 2 * LARGEST)
      return { verdict: 'inconclusive', summary: `${summary} The solver's noise hides the rest: let it take sigma 0.` };
    const power = 'an end point that is out by half a cell would not have passed';
    return { verdict: 'passed', summary, power, evidence: { firstOrderTerm: worst } };
  },
});
