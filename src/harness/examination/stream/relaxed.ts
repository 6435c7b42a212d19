// A Brownian path of few points a run, seen in the last state alone.
//
// Modes that relax in a few steps forget all but the last few increments. So at one length of step they hold the same variance
// after a short run as after a long one, unless the increments of the long one are drawn otherwise.
import { ouModeVariance } from '../../../noise/ou.js';
import { gaussianVarianceInterval, mean } from '../../../stats/estimate.js';
import { count, show } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { deriveSeed } from '../../runner/run-check.js';
import { type Run, showProblem, steepness } from '../equation.js';
import { loudModes } from '../noise-due.js';
import { lessStart } from '../own-start/draws.js';
import type { Subject } from '../subject.js';

/** Steps of the short run, and its pairs of paths. The slowest mode that counts relaxes many times over in it, also on a stencil. */
const SHORT = { steps: 64, pairs: 16 };

/** τλ of the highest mode, unless a cfl allows less; and the least τλ of a mode that counts. */
const [STIFFNESS, FAST] = [4, 0.5];

/** With fewer such modes, half the variance could pass. */
const FEWEST = 64;

/** A stencil makes the modes' variances unequal, which the intervals do not allow for. This factor covers that. */
const ROOM = 1.3;

/** The refutation, if there is one; `unseen` if no such run can be made. */
export async function objectionToRelaxedModes(
  subject: Subject,
  { grid, steps }: Run,
  alpha: number,
): Promise<Finding | 'unseen' | undefined> {
  const { domain, noise } = subject.setting;
  const equation = subject.equation({ diffusion: 1, sigma: 1 });
  const rate = (k: number): number => domain.eigenvalue(k, equation.diffusion);
  const step = Math.min(STIFFNESS / rate(grid.size), subject.longestStep(grid, equation.diffusion));
  const modes = loudModes(subject, grid, 1e-6).filter((k) => rate(k) * step >= FAST && !grid.isNyquist(k));
  const runOf = (many: number): Run => ({ ...equation, grid, steps: many, time: many * step, initial: [] });
  // The drift has to be slow beside these modes, also on the values that the long run reaches.
  const isCalm = steepness(runOf(steps)) * step < FAST / 16;
  if (noise.multiplier || !noise.isDiagonal || modes.length < FEWEST || !isCalm) return 'unseen';
  const varianceAfter = async (many: number, pairs: number) => {
    const ends = lessStart(await subject.seeded(runOf(many), deriveSeed(subject.seed, 'relaxed', many), 2 * pairs));
    const squares = ends.flatMap(([end]) =>
      modes.map((k) => end[k - 1] ** 2 / (noise.power(k) * ouModeVariance(rate(k), Infinity))),
    );
    return { value: mean(squares), range: gaussianVarianceInterval(mean(squares), squares.length / 2, alpha / 2) };
  };
  const [short, long] = [await varianceAfter(SHORT.steps, SHORT.pairs), await varianceAfter(steps, 1)];
  if (!(ROOM * long.range[1] < short.range[0])) return undefined;
  const measured = `After ${count(steps, 'step')} at n = ${grid.n}, the fastest modes hold ${show(long.value / short.value, 2)} times the variance that they hold after ${SHORT.steps} steps of the same length.`;
  const statement = "The solver's Brownian path has fewer points than a long run has steps.";
  return {
    verdict: 'refuted',
    ...blame('noise-resolution', measured, { statement }),
    counterexample: showProblem(runOf(steps)),
    level: subject.alpha,
  };
}
