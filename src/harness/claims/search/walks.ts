// Paths from a case toward inputs of size 1, on which its rounding is looked for.
import { largestOf } from './shapes.js';
import { type Choice, isField } from './tape.js';
import { type Change, only, type Point } from './terrain.js';

/** Stretches of a walk, as shares of the numbers. */
const SPANS = [1e-12, 1e-9, 1e-6, 3e-5, 1e-3, 1 / 32, 1];
/** For a whole number the narrow stretches are this many steps. */
const STEPS = [32, 1024];
/** From here on, a whole number's steps are fine enough for rounding to show between them. */
const LARGE_COUNT = 256;

/** A path from a point toward moderate inputs, on which numbers change by a factor of about e^t. */
export interface Walk {
  change: (t: number) => Change;
  spans: number[];
  length: number;
  /** For a whole number: its size, which falls like e^-t. */
  count?: number;
}

const sizeOf = (choice: Choice): number => (isField(choice) ? largestOf(choice.value) : Math.abs(choice.value));
export const isWhole = (choice: Choice): boolean => !isField(choice) && choice.range.whole === true;

/** Speeds from 0.7 to 1, no two in a simple proportion. */
const speedOf = (i: number): number => 0.7 + 0.3 * (((i + 1) * 0.618033988749895) % 1);

/** The choice after a walk of t toward size 1. It goes on for at least 1, and the other way if its range ends here. */
export function walked(choice: Choice, index: number, t: number): number | number[] {
  const distance = Math.log(sizeOf(choice) || 1);
  let [sign, reach] = [distance > 0 ? -1 : 1, Math.max(Math.abs(distance) / speedOf(index), 1)];
  if (isField(choice)) return choice.value.map((c, k) => c * Math.exp(sign * speedOf(index + k) * Math.min(t, reach)));
  const { value, range } = choice;
  if (value === 0) return range.max > 0 ? t : -t;
  const next = value * (1 + sign * 1e-5);
  if (next < range.min || next > range.max) [sign, reach] = [-sign, 1];
  return value * Math.exp(sign * speedOf(index) * Math.min(t, reach));
}

/** One walk of all numbers together, and one of each alone: of six at most, the furthest from 1. */
export function walksFrom({ choices }: Point<object>): Walk[] {
  const distances = choices.map((choice) => Math.abs(Math.log(sizeOf(choice) || 1)));
  const continuous = choices.flatMap((choice, i) => (isWhole(choice) || sizeOf(choice) === 0 ? [] : i));
  const counts = choices.flatMap((choice, i) => (isWhole(choice) && sizeOf(choice) >= LARGE_COUNT ? i : []));
  const walk = (moved: number[]): Walk => ({
    change: (t) => (choice, i) => (moved.includes(i) ? walked(choice, i, t) : undefined),
    spans: moved === continuous ? SPANS : SPANS.slice(2),
    length: moved.reduce((most, i) => Math.max(most, distances[i]), 1) / 0.7,
  });
  const counted = (index: number): Walk => {
    const value = choices[index].value as number;
    const change = (steps: number): Change => only(index, value - Math.sign(value) * steps);
    return {
      change,
      spans: [...STEPS.map((steps) => steps / Math.abs(value)).filter((span) => span < 1 / 4), 1],
      length: Math.log(Math.abs(value) / LARGE_COUNT),
      count: Math.abs(value),
    };
  };
  const alone = [...(continuous.length > 1 ? continuous : []), ...counts]
    .sort((i, j) => distances[j] - distances[i])
    .slice(0, 6);
  return [
    ...(continuous.length > 0 ? [walk(continuous)] : []),
    ...alone.map((index) => (counts.includes(index) ? counted(index) : walk([index]))),
  ];
}
