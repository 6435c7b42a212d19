// A user's solver takes whole paths. So the march is made twice: once to write down each resolution's noise for a
// request, and once more with the replies in the place of steppers.
import { InputError } from '../../errors.js';
import { readLane, writeLane, zeroPaths } from '../../numerics/pair.js';
import { solveInModes } from '../../solver/in-modes.js';
import type { Stepper } from '../../solver/schemes/scheme.js';
import type { NoiseKind, OpenSolver, Paths, SolveRequest } from '../../solver/solver.js';
import { count } from '../../text.js';
import { describeGrid, modeCount, valueCount } from '../mesh.js';
import { LIMITS } from '../plan/limits.js';
import { followerAt, march } from './lockstep.js';
import type { Course } from './observe.js';
import type { Ensemble, Resolution } from '../study.js';

/** Noise in one request: 5 MB as JSON. A single path may pass it. */
const NUMBERS_A_REQUEST = 2 ** 18;

/** Enough for vectorised code to gain, and few enough that a small study still has work for every core. */
const PATHS_A_REQUEST = 16;

/** How many paths go into a request: a power of two that depends on the size alone, as a solver's digits may on it. */
export function pathsPerRequest(problem: Ensemble, { n, steps }: Resolution, remedy: string): number {
  const values = valueCount(problem, n);
  if (values * steps > LIMITS.numbersAPath) {
    throw new InputError(
      `${describeGrid(problem, n)} by ${count(steps, 'step')} is too much for one request to your solver; the limit is ${count(LIMITS.numbersAPath, 'value')} a path. ${remedy}`,
    );
  }
  let paths = PATHS_A_REQUEST;
  while (paths > 1 && paths * values * steps > NUMBERS_A_REQUEST) paths /= 2;
  return paths;
}

export function requestFor(
  problem: Ensemble,
  { n, steps }: Resolution,
  initial: Float64Array,
): Omit<SolveRequest, 'paths' | 'save'> {
  const { time, diffusion, sigma, drift } = problem;
  return { n, steps, time, diffusion, sigma, drift, initial: initial.slice(0, modeCount(problem, n)) };
}

/** A list in twos; the last may be alone. */
export function inPairs<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / 2) }, (_, i) => items.slice(2 * i, 2 * i + 2));
}

/** Writes down the noise that it is given, a lane into each of `paths`. */
function recorder(paths: Paths): Stepper {
  let step = 0;
  return {
    u: new Float64Array(0),
    start: () => (step = 0),
    step(noise) {
      for (let lane = 0; lane < paths.length; lane++) readLane(noise, lane, paths[lane][step]);
      step++;
    },
  };
}

/** Goes through the states of one path or two, which a solver gave at the steps in `save`. */
export function player(paths: Paths, save: readonly number[]): Stepper {
  const u = new Float64Array(2 * paths[0][0].length);
  let [step, next] = [0, 0];
  return {
    u,
    start: () => ([step, next] = [0, 0]),
    step() {
      if (++step !== save[next]) return;
      for (let lane = 0; lane < paths.length; lane++) writeLane(u, lane, paths[lane][next]);
      next++;
    },
  };
}

export interface Question extends Resolution {
  save: number[];
}

/** The solver's states on these paths, for each question in turn. */
export async function askAll(
  { study, initial, noise }: Course,
  solver: OpenSolver,
  questions: readonly Question[],
  paths: readonly number[],
): Promise<Paths[]> {
  const kind: NoiseKind = study.solver.noise;
  const given = questions.map(({ n, steps }) => zeroPaths(paths.length, steps, modeCount(study, n)));
  for (const [i, pair] of inPairs(paths).entries()) {
    const followers = questions.map((at, j) => followerAt(study, at, kind, recorder(given[j].slice(2 * i, 2 * i + 2))));
    noise.start(pair[0], pair[pair.length - 1]);
    march(noise, study.reference.steps, followers, initial);
  }
  const replies: Paths[] = [];
  // Coarsest first: a step that is too long for the solver shows before the costly reference is computed.
  for (const [j, question] of [...questions.entries()].toSorted(([, a], [, b]) => a.steps - b.steps || a.n - b.n)) {
    const drive = kind === 'seed' ? { seed: 0 } : { [kind]: given[j] };
    const request = { ...requestFor(study, question, initial), paths: paths.length, save: question.save, ...drive };
    replies[j] = (await solveInModes(solver, request)).u;
  }
  return replies;
}
