import type { Finding } from '../../../src/harness/check.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import type { Additive } from '../../../src/harness/examination/additive.js';
import { shortfallInTime } from '../../../src/harness/examination/attainable.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import { energy } from '../../../src/harness/examination/own-noise.js';
import { alongCfl } from '../../../src/harness/examination/step-limit.js';
import type { Subject } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { apart, estimateMean, type Interval, interval, mean } from '../../../src/stats/estimate.js';
import { type Decision, sequentially } from '../../../src/stats/sequential.js';
import { LEAST_ORDER } from '../../../src/stats/order.js';
import { percent, show } from '../../../src/text.js';

const STEPS = 16;

/** The run that stands in for the exact one takes this many times as many steps. */
const FINER = 8;

/** Paths times modes of a first look. */
const DRAWS = 2 ** 14;

/** A span of steps below this would magnify what the coarsest grid's few modes do to the slope. */
const LEAST_SPAN = 12;

/** Bounds on the difference of the root mean squares of two samples of squares. Without `alpha`, the difference itself. */
function gapBetween(samples: number[][], alpha?: number): Interval {
  const [a, b] = samples.map((squares) => {
    const estimate = estimateMean(squares);
    const range = alpha ? interval(estimate, alpha) : [estimate.value, estimate.value];
    return range.map((square) => Math.sqrt(Math.max(square, 0))) as Interval;
  });
  return apart(a, b);
}

/** The words of a refutation. A law that does not approach the true one at all has another fault than its claim. */
export function belowTheClaim({ solver }: Subject, measured: string, order: number): Pick<Finding, 'summary' | 'clue'> {
  if (!solver.orders) return { summary: measured };
  const remedy = 'If noise.* pass, lower orders.time.';
  return order < 2 * LEAST_ORDER ? { summary: `${measured} ${remedy}` } : blame('order-claim', measured, { remedy });
}

/**
 * rate.law for a solver whose cfl ties the step to the grid. On a coarse and a fine grid, the upper half of the modes at
 * the longest step is compared with the same at a far shorter one. The stencil is the same in both, so their gap is an
 * error in time alone.
 */
export async function examineLawAlongCfl(
  subject: Subject,
  equation: Additive,
  declared: number,
  claim: string,
): Promise<Finding> {
  const all = alongCfl(subject, equation, STEPS, 5 - subject.domain.dimension);
  const runs = [all[0], all.at(-1)!];
  const span = all.length > 0 ? runs[0].time / runs[1].time : 0;
  if (span < LEAST_SPAN) {
    const summary =
      "The solver's stability limit (cfl) ties the step size to the grid, so measuring an order needs two grids, one four times as fine, on which that limit sets the step. The solver's sizes, maxStep or fixed drift allow no such pair.";
    return { verdict: 'skipped', summary };
  }
  const least = declared - shortfallInTime(subject, runs);
  const orderOf = ([coarse, fine]: Interval[]): number => Math.log(coarse[1] / fine[0]) / Math.log(span);
  const squares = runs.map((): number[][] => [[], []]);
  const schedule = { alpha: subject.alpha, first: DRAWS, most: 8 * DRAWS * subject.budget };
  const { decision, sure } = await sequentially(schedule, async (draws, alpha) => {
    for (const [i, run] of runs.entries()) {
      for (const [j, steps] of [STEPS, FINER * STEPS].entries()) {
        const paths = Math.max(Math.ceil(draws / run.grid.size), 64) - squares[i][j].length;
        if (paths <= 0) continue;
        const ends = await subject.seeded({ ...run, steps }, deriveSeed(subject.seed, i, j, draws), paths);
        for (const [end] of ends) squares[i][j].push(energy(end, Math.floor(run.grid.size / 2) + 1));
      }
    }
    const [bounds, seeming] = [alpha / 4, undefined].map((level) => squares.map((pair) => gapBetween(pair, level)));
    const doubtful = bounds[1][0] > 0 && orderOf(seeming) < least;
    const verdict: Decision = orderOf(bounds) < least ? 'refuted' : doubtful ? 'inconclusive' : 'passed';
    return { decision: verdict, sure: bounds };
  });
  const [highest, where] = [orderOf(sure), `at the stability limit, from n = ${runs[0].grid.n} to ${runs[1].grid.n}`];
  const found = {
    verdict: decision,
    level: subject.alpha,
    evidence: { coarseInterval: sure[0], fineInterval: sure[1] },
  };
  if (sure[1][0] === 0) {
    const power = `an error of ${percent(sure[1][1] / Math.sqrt(mean(squares[1][1])))} in the highest modes would have been detected`;
    return {
      ...found,
      summary: `The root mean square of the highest modes shows no error from the time step (${where}).`,
      power,
    };
  }
  const seen = `The root mean square of the highest modes converges with an order in time of at most ${show(highest, 2)} (${where})`;
  if (decision === 'passed') {
    const power = 'this bounds the strong order from above only';
    return { ...found, summary: `${seen}, which is consistent with ${claim}.`, power };
  }
  if (decision === 'inconclusive')
    return {
      ...found,
      summary: `${seen}, and seems to fall short of ${claim}, but sampling error leaves that open. Raise --budget.`,
    };
  return {
    ...found,
    ...belowTheClaim(subject, `${seen}, below ${claim}.`, highest),
    counterexample: showProblem(runs[1]),
  };
}
