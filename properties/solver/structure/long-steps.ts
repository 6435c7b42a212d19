import type { Finding } from '../../../src/harness/check.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { alwaysNoisy } from '../../../src/harness/examination/applicability.js';
import { inMode, type Run, showProblem, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import type { Subject } from '../../../src/harness/examination/subject.js';
import { show } from '../../../src/text.js';

/** A step's share of the time in which the slowest wave, or the drift, acts. */
const SHARE = 0.05;

/** Two steps of different lengths that agree this well were the same computation. */
const SAME = 1e-7;

const SIZE = 0.05;

/** Shorter steps have to change the state by this share, which is well beyond the rounding of single precision. */
const CLEAR = 1e-3;
const FINER = 256;

/**
 * Code that shortens a step that is too long for it, and takes no more of them, is right in every limit. So one step that is
 * long for the grid, and in absolute terms if the diffusion can be small, is compared with one of half the length. A stabilised
 * scheme also falls behind on long steps, but never stands still.
 */
export async function objectionToLongSteps(subject: Subject): Promise<Finding | undefined> {
  if (alwaysNoisy(subject.solver)) return undefined;
  const { firstWave, eigenvalue, grid } = subject.domain;
  const equation = subject.equation({ diffusion: 0.002 });
  const time = SHARE / eigenvalue(firstWave, equation.diffusion);
  const wish = { ...equation, sigma: 0, grid: grid(64), steps: 1, time, initial: inMode(firstWave, SIZE) };
  const run = withinLongestStep(subject, withinDriftTime(wish, SHARE));
  const decayIn = async (each: Run): Promise<number> =>
    Math.log(Math.abs((await subject.quiet(each))[0][0][firstWave - 1]) / SIZE);
  const [long, half] = [await decayIn(run), await decayIn({ ...run, time: run.time / 2 })];
  if (!(Math.abs(long - half) <= SAME * Math.abs(long))) return undefined;
  const fine = await decayIn({ ...run, steps: FINER });
  if (!(Math.abs(fine) > CLEAR)) return undefined;
  const measured = `One step of size ${show(run.time, 3)} gives the same state as one of half that size, and ${show(long / fine, 2)} times the decay of ${FINER} steps over the same time.`;
  const wording = {
    statement: 'The solver shortens a step that is too long for it, and does not make up the time.',
    remedy: 'Look for a min that is applied to the step. Take substeps, or declare cfl or maxStep.',
  };
  return { verdict: 'refuted', ...blame('clock', measured, wording), counterexample: showProblem(run) };
}
