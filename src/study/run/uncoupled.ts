// A solver that takes only a seed runs each level on noise of its own, and is asked for the final state alone.
import { BlowUpError } from '../../errors.js';
import { l2Norm } from '../../numerics/norms.js';
import { readLane } from '../../numerics/pair.js';
import { streamKeys } from '../../numerics/random.js';
import { solveInModes } from '../../solver/in-modes.js';
import type { OpenSolver } from '../../solver/solver.js';
import { FINAL_SIZE, INITIAL_SIZE } from '../store/layout.js';
import type { Tally } from '../store/tally.js';
import type { Resolution } from '../study.js';
import { type Follower, march } from './lockstep.js';
import { type Course, emptyTally, LARGEST_SUM } from './observe.js';
import { inPairs, requestFor } from './solver-requests.js';

async function solverEnds(
  { study, initial }: Course,
  solver: OpenSolver,
  at: Resolution,
  paths: readonly number[],
): Promise<Float64Array[]> {
  const seed = streamKeys(study.seed, 'level', at.n, at.steps)(paths[0])[0] >>> 1;
  const request = { ...requestFor(study, at, initial), paths: paths.length, save: [at.steps], seed };
  const ends = (await solveInModes(solver, request)).u.map(([end]) => end);
  if (ends.every((end) => l2Norm(end) ** 2 < LARGEST_SUM)) return ends;
  throw new BlowUpError('The solution is so large that the square of its norm overflows. Try shorter steps.');
}

function builtinEnds({ noise, initial }: Course, follower: Follower, paths: readonly number[]): Float64Array[] {
  return inPairs(paths).flatMap((pair) => {
    noise.start(pair[0], pair[pair.length - 1]);
    march(noise, follower.steps, [follower], initial);
    return pair.map((_, lane) => readLane(follower.stepper.u, lane));
  });
}

/** The tallies of the paths of one batch. `builtin` computes the reference, unless the solver does. */
export async function observeUncoupled(
  course: Course,
  solver: OpenSolver,
  builtin: Follower | undefined,
  paths: readonly number[],
): Promise<Tally[]> {
  const { study, layout, initial, weigh } = course;
  const levels: Float64Array[][] = [];
  for (const level of study.levels) levels.push(await solverEnds(course, solver, level, paths));
  const reference = builtin
    ? builtinEnds(course, builtin, paths)
    : await solverEnds(course, solver, study.reference, paths);
  const finest = levels[levels.length - 1];
  return paths.map((path, i) => {
    const tally = emptyTally(layout, path);
    const [sums] = tally.groups;
    sums[INITIAL_SIZE] = l2Norm(initial) ** 2;
    sums[FINAL_SIZE] = l2Norm(reference[i]) ** 2;
    sums[layout.weak!.repeats] = Number(i > 0 && finest[i].every((c, k) => c === finest[i - 1][k]));
    weigh!(tally, [reference[i], ...levels.map((ends) => ends[i])]);
    return tally;
  });
}
