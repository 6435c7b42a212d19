// The laws that a solver may declare for its draws, and whether a reading has one of them.
import type { Draws } from '../../../solver/solver.js';
import { normalCdf } from '../../../stats/distributions.bundled.js';
import { mean } from '../../../stats/estimate.js';
import { vector } from '../equation.js';
import { BRIEF } from '../own-noise.js';
import type { Reading } from './sample.js';

export type WeakDraws = Exclude<Draws, 'normal'>;

interface Law {
  cdf: (x: number) => number;
  /** No draw is larger. */
  bound: number;
  /** Between two of its values, if it has only a few. */
  gap?: number;
}

const ROOT_3 = Math.sqrt(3);

/** A step may add up this many draws: the real part of a complex FFT has two or four in a mode, and substeps more. */
const MOST_ADDED = 16;

/** The laws of the sums of 1, 2, ... draws, scaled to variance 1. One draw has equally spaced values with these chances. */
function latticeSums(largest: number, chances: number[]): Law[] {
  let weights = [1];
  return vector(MOST_ADDED, (added) => {
    const before = weights;
    const own = (weights = vector(before.length + chances.length - 1, (k) =>
      chances.reduce((sum, chance, i) => sum + chance * (before[k - 1 - i] ?? 0), 0),
    ));
    const bound = largest * Math.sqrt(added);
    const gap = (2 * bound) / (own.length - 1);
    return { bound, gap, cdf: (x) => own.reduce((sum, weight, i) => sum + (i * gap - bound <= x ? weight : 0), 0) };
  });
}

const uniform: Law = { bound: ROOT_3, cdf: (x) => Math.min(Math.max((1 + x / ROOT_3) / 2, 0), 1) };

function triangular(bound: number): Law {
  const tail = (x: number): number => Math.max(1 - Math.abs(x) / bound, 0) ** 2 / 2;
  return { bound, cdf: (x) => (x < 0 ? tail(x) : 1 - tail(x)) };
}

const LAWS: Record<WeakDraws, { words: string; sums: Law[] }> = {
  'two-point': { words: 'take the two values ±1', sums: latticeSums(1, [1 / 2, 1 / 2]) },
  'three-point': { words: 'take the three values 0 and ±√3', sums: latticeSums(ROOT_3, [1 / 6, 2 / 3, 1 / 6]) },
  uniform: { words: 'are uniform', sums: [uniform, triangular(Math.sqrt(6))] },
};

/** Distribution functions are compared at the multiples of this, out to `REACH`. */
const [GAP, REACH] = [1 / 64, 8];

/** The most by which the distribution function of these numbers leaves the law's, if each may be off by `blur`. */
function distanceFrom(numbers: Float64Array, cdf: Law['cdf'], blur: number): number {
  const counts = new Float64Array((2 * REACH) / GAP + 1);
  for (const x of numbers) if (x <= REACH) counts[Math.max(Math.ceil((x + REACH) / GAP), 0)]++;
  let [below, most] = [0, 0];
  for (const [i, count] of counts.entries()) {
    below += count / numbers.length;
    most = Math.max(most, below - cdf(i * GAP - REACH + blur), cdf(i * GAP - REACH - blur) - below);
  }
  return most;
}

/** The bound of Dvoretzky, Kiefer and Wolfowitz. */
const byChance = (numbers: Float64Array, alpha: number): number =>
  Math.sqrt(Math.log(2 / alpha) / (2 * numbers.length));

/** Whether each entry has one of these laws. */
function fits({ numbers, width, isMixed }: Reading, laws: Law[], alpha: number): boolean {
  const steps = numbers.length / width;
  const fitsEntry = (entry: Float64Array, { cdf, bound, gap = Infinity }: Law): boolean => {
    // A number is moved by the error in its entry's mean, in its deviation, and in its share of each entry before it.
    const variance = (1 + Math.min(bound, 3) ** 2 / 2 + (isMixed ? width : 0)) / steps;
    const blur = Math.sqrt(2 * Math.log((2 * (isMixed ? numbers.length : width)) / alpha) * variance) + bound * BRIEF;
    // Values that are blurred into each other would fit any law of their shape.
    if (gap < 3 * blur || entry.some((x) => Math.abs(x) > bound + blur)) return false;
    return distanceFrom(entry, cdf, blur) <= byChance(entry, alpha / width);
  };
  return vector(width, (j) => j - 1).every((j) => {
    const entry = new Float64Array(steps).map((_, m) => numbers[m * width + j]);
    return laws.some((law) => fitsEntry(entry, law));
  });
}

const fourthMoment = ({ numbers }: Reading): number => mean(numbers.map((x) => (x * x) ** 2));

/**
 * Uniform numbers, and sums of two, are much like normal ones that are cut off. The fourth moments tell them apart: these
 * have 1.8, and 2.4 with a bound of 2.45. Normal ones have 2.37 with a bound of 2.27, and 2.5 with one of 2.45.
 */
function isFlat(reading: Reading): boolean {
  const fourth = fourthMoment(reading);
  return fourth < 2 || (fourth < 2.45 && reading.numbers.some((x) => Math.abs(x) > 2.4));
}

/** If some reading shows this law, a clause that says so. */
export function showing(law: WeakDraws, readings: Reading[], alpha: number): string | undefined {
  const { words, sums } = LAWS[law];
  const among = (laws: Law[]): Reading | undefined =>
    readings.find((each) => fits(each, laws, alpha) && (law !== 'uniform' || isFlat(each)));
  const single = among(sums.slice(0, 1));
  if (single) return `Scaled to variance 1, the solver's random numbers ${single.place} ${words}`;
  const added = among(sums);
  return added && `The solver's noise values ${added.place} are sums of a few numbers that ${words}`;
}

/** The law other than the normal one that some reading shows. */
export function weakLawOf(readings: Reading[], alpha: number): { law: WeakDraws; seen: string } | undefined {
  return (Object.keys(LAWS) as WeakDraws[]).flatMap((law) => {
    const seen = showing(law, readings, alpha);
    return seen ? [{ law, seen }] : [];
  })[0];
}

export const distanceFromNormal = ({ numbers }: Reading): number => distanceFrom(numbers, normalCdf, 0);

/** By its distribution function and its fourth moment, whose variance is 24 a number. Sums of a few other draws fail one. */
export function looksNormal(reading: Reading, alpha: number): boolean {
  const allowed = Math.sqrt((2 * Math.log(2 / alpha) * 24) / reading.numbers.length);
  return (
    distanceFromNormal(reading) <= byChance(reading.numbers, alpha) && Math.abs(fourthMoment(reading) - 3) <= allowed
  );
}
