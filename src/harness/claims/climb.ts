// Random cases rarely hit a narrow peak, or have several variables in the right proportion at once. This search starts
// from cases that came close to failing, changes one variable at a time, and keeps each change that comes closer still.
import fc, { type Arbitrary } from 'fast-check';
import { nudged } from './arbitraries.js';
import type { Arbitraries } from './for-all.js';
import type { Comparison } from './relation.js';
import { deriveSeed } from '../runner/run-check.js';

export interface Attempt<Input> {
  input: Input;
  /** Larger is nearer to failing: negative where the claim holds, and Infinity where it has failed. */
  nearness: number;
}

/** The starts, by their rank in nearness. Some are further off, as the closest may all lie by an equality that holds. */
const RANKS = [0, 1, 2, 3, 10, 30, 100, 300];
/** A start this near has found an equality. Nearer still, there is only rounding to be found. */
const EQUALITY = -1e-7;
/** A nudge changes a number by a share of itself, spread evenly over the decades from 1e-4 to 1. */
const NUDGES = fc.noBias(fc.integer({ min: -4000, max: 4000 })).map((i) => Math.sign(i) * 10 ** (-Math.abs(i) / 1000));

/**
 * Left minus right, over the size of their terms. That is -1 wherever one side dwarfs the other, and so gives no slope:
 * such cases rank below, by the ratio of the sides, and then by their difference if they have no common sign.
 */
export function nearnessOf({ left, right, excess, size }: Comparison): number {
  if (excess / size > -0.999) return excess / size;
  // No logarithm of a double exceeds 1,000 in size.
  const [logLeft, logRight, logExcess] = [left, right, excess].map((x) => Math.log(Math.abs(x)) / 1000);
  return Math.sign(left) * Math.sign(right) > 0 ? -1 - Math.abs(logLeft - logRight) : -4 - logExcess;
}

/** Tries `tries` neighbours of the nearest of `attempts`, and returns the first that fails. */
export async function climb<Input extends object>(
  arbitraries: Arbitraries<Input>,
  attempts: readonly Attempt<Input>[],
  { tries, seed }: { tries: number; seed: number },
  attempt: (input: Input) => Promise<number>,
): Promise<Input | undefined> {
  const variables = Object.entries<Arbitrary<unknown>>(arbitraries);
  const ranked = attempts
    .filter(({ nearness }) => nearness < EQUALITY)
    .sort((a, b) => b.nearness - a.nearness)
    .filter(({ nearness }, i, all) => nearness !== all[i - 1]?.nearness);
  const starts = RANKS.flatMap((rank) => ranked[rank] ?? []);
  const stream = <Value>(values: Arbitrary<Value>, ...labels: (string | number)[]): (() => Value) => {
    let [drawn, batches]: [Value[], number] = [[], 0];
    return () => {
      if (drawn.length === 0) drawn = fc.sample(values, { seed: deriveSeed(seed, ...labels, batches++), numRuns: 256 });
      return drawn.pop()!;
    };
  };
  const [share, draws] = [stream(NUDGES), variables.map(([name, values]) => stream(fc.noBias(values), name))];

  for (let tried = 0; tried < tries && starts.length > 0;) {
    let best = starts.shift()!;
    for (const [i, [name, values]] of variables.entries()) {
      for (const afresh of [true, false]) {
        const value = afresh ? draws[i]() : nudged(values, best.input[name as keyof Input], share());
        if (value === undefined) continue;
        const input = { ...best.input, [name]: value };
        const nearness = await attempt(input);
        tried++;
        if (nearness === Infinity) return input;
        if (nearness > best.nearness) best = { input, nearness };
      }
    }
    if (best.nearness < EQUALITY) starts.push(best);
  }
  return undefined;
}
