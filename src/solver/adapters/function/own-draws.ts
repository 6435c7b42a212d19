// Whether the paths of a function that returns only its last state, and draws its own noise, can be followed in time.
import { SolverError } from '../../../errors.js';
import { l2Norm } from '../../../numerics/norms.js';
import { settingOf } from '../../../setting/setting.js';
import { estimateMean, interval } from '../../../stats/estimate.js';
import { show } from '../../../text.js';
import type { KnownDescription, SolveRequest } from '../../solver.js';
import { type Ask, minus } from './trial.js';

/** The differences of pairs of last states, in modes. They are free of the start. */
type Gaps = (steps: number, pairs: number, seed: number) => Promise<Float64Array[]>;

function gapsOf(solver: KnownDescription, ask: Ask, request: SolveRequest, step: number): Gaps {
  const { toModes } = settingOf(solver).domain.withPoints(request.n);
  return async (steps, pairs, seed) => {
    const ends = await ask({ ...request, seed, paths: 2 * pairs, steps, time: steps * step, save: [steps] });
    const gaps = Array.from({ length: pairs }, (_, pair) => minus(ends[2 * pair][0], ends[2 * pair + 1][0]));
    return solver.space === 'grid' ? gaps.map((gap) => toModes(gap)) : gaps;
  };
}

const NESTED = { pairs: 32, steps: 48 };

/** A mode counts if its noise is this share of the loudest mode's, or of the start. Single precision leaves a hundredth of that. */
const AUDIBLE = 1e-4;

/**
 * Compares runs of m and of m + 1 steps on one seed. If the longer goes on from the shorter, they differ by 1/m of its
 * variance, and if not by twice that variance. With 32 pairs, chance takes neither to the geometric mean of the two once
 * in 10⁸. Each mode is tried, as the first row of an array of draws is nested either way, and may hold most of the noise.
 */
export async function isNested(solver: KnownDescription, ask: Ask, request: SolveRequest): Promise<boolean> {
  const [{ pairs, steps }, gaps] = [NESTED, gapsOf(solver, ask, request, request.time / request.steps)];
  const [shorter, longer] = [await gaps(steps, pairs, 1), await gaps(steps + 1, pairs, 1)];
  const byMode = (all: Float64Array[]): Float64Array => all[0].map((_, k) => l2Norm(all.map((gap) => gap[k])));
  const [size, apart] = [byMode(shorter), byMode(longer.map((gap, i) => minus(gap, shorter[i])))];
  const start = l2Norm(request.initial) * Math.sqrt((pairs * settingOf(solver).domain.volume) / request.initial.length);
  const floor = AUDIBLE * Math.max(...size, start);
  return !size.some((each, k) => each > floor && apart[k] ** 2 > Math.sqrt(2 / steps) * each ** 2);
}

const WHOLE_RUNS = [
  { steps: 4, pairs: 1024 },
  { steps: 64, pairs: 128 },
];

/** The chance that one interval misses; and what the diffusion takes from the longest of these runs, ten times over. */
const [CHANCE, SLACK] = [1e-8, 0.02];

/** By how much the variance of a whole run surely differs from that of as many single steps, if it does. */
async function dependence(solver: KnownDescription, ask: Ask, request: SolveRequest): Promise<string | undefined> {
  const gaps = gapsOf(solver, ask, request, request.time / request.steps / 100);
  const perStep = async (steps: number, pairs: number) => {
    const estimate = estimateMean((await gaps(steps, pairs, steps)).map((gap) => l2Norm(gap) ** 2 / steps));
    return { value: estimate.value, range: interval(estimate, CHANCE) };
  };
  const single = await perStep(1, 2048);
  for (const { steps, pairs } of WHOLE_RUNS) {
    const { value, range } = await perStep(steps, pairs);
    if (range[0] > (1 + SLACK) * single.range[1] || range[1] < (1 - SLACK) * single.range[0]) {
      return `a run of ${steps} steps has ${show(value / single.value, 2)} times the variance of ${steps} single steps. Unless it is a multistep scheme, look for noise that is used twice`;
    }
  }
  return undefined;
}

/**
 * A function that is not nested can only be resumed on new numbers, which no whole run repeats. That hides nothing if the
 * noise is additive, its variance adds up over the steps, and the rest of the scheme can be examined with sigma 0.
 */
export async function requireResumable(solver: KnownDescription, ask: Ask, request: SolveRequest): Promise<void> {
  const obstacle =
    (solver.fixed?.initial !== undefined && 'its initial value is built in') ||
    (solver.fixed?.sigma !== undefined && 'with sigma built in, that could hide a fault') ||
    (settingOf(solver).noise.multiplier && 'with a multiplier, that could hide a fault') ||
    (await dependence(solver, ask, request));
  if (!obstacle) return;
  throw new SolverError(
    `returns only its last state, and the noise of its earlier steps changes with the number of steps, so its intermediate states cannot be recovered. Nor can it be restarted step by step: ${obstacle}. Return all steps + 1 states, or draw the noise step by step, inside the loop.`,
  );
}
