// Slips at single points, which the slow modes average away: a point without noise, two that share theirs, and a cut-off.
import { normalQuantile } from '../../stats/distributions.bundled.js';
import { type Film, someSteps } from '../frames/film.js';
import type { Whitened } from './whitened.js';

export interface PointSlip {
  /** One point, or two neighbours. */
  points: number[];
  /** The variance over that of the median point, or the correlation. */
  value: number;
}

/** No honest point has less of the median variance than this: an end may get a whole cell's noise, and the drift damps it. */
const LEAST_SHARE = 0.4;

/** Nor have two neighbours more correlation. */
const MOST_CORRELATION = 0.4;

/** For white noise of which every mode shows. Nothing if no point stands out, at the level `alpha`. */
export function pointSlipOf(film: Film, { modes, fieldAt }: Whitened, alpha: number): PointSlip | undefined {
  const { grid } = film;
  const steps = someSteps(film).filter((frame) => film.age[frame] > 2 && frame % 2 === 0);
  if (modes < grid.size || steps.length === 0) return undefined;
  // The last free point's neighbour is the first, as on a ring.
  const neighbours = grid.free.map((_, i) => grid.free[(i + 1) % grid.size]);
  const [squares, products] = [new Float64Array(grid.values), new Float64Array(grid.values)];
  for (const frame of steps) {
    // The difference of two steps holds nothing that is smooth in time.
    const [now, before] = [fieldAt(frame), fieldAt(frame - 1)];
    for (let i = 0; i < grid.size; i++) {
      const change = now[grid.free[i]] - before[grid.free[i]];
      squares[grid.free[i]] += change * change;
      products[grid.free[i]] += change * (now[neighbours[i]] - before[neighbours[i]]);
    }
  }
  // In standard deviations of a logarithm and of Fisher's transform, with a half more for their skewness.
  const chance = (-1.5 * normalQuantile(alpha / (2 * grid.size))) / Math.sqrt(steps.length);
  const median = grid.free.map((point) => squares[point]).sort((a, b) => a - b)[grid.size >> 1];
  const faint = grid.free
    .map((point) => ({ points: [point], value: squares[point] / median }))
    .reduce((a, b) => (b.value < a.value ? b : a));
  if (faint.value * Math.exp(Math.SQRT2 * chance) < LEAST_SHARE) return faint;
  const shared = grid.free
    .map((point, i) => ({
      points: [point, neighbours[i]],
      value: products[point] / Math.sqrt(squares[point] * squares[neighbours[i]]),
    }))
    .reduce((a, b) => (b.value > a.value ? b : a));
  return Math.atanh(Math.min(shared.value, 1)) - chance > Math.atanh(MOST_CORRELATION) ? shared : undefined;
}

/** So many of the sampled values, and this many times those at the next value, cannot lie on a bound by chance. */
const [LEAST_PILE, TIMES_NEXT] = [30, 10];

/** A value that the state never passes, and on which a share of all values lie exactly. White additive noise leaves none. */
export function cutOffOf({ sample }: Film): { bound: number; share: number } | undefined {
  const rising = sample.toSorted();
  for (const sorted of [rising, rising.toReversed()]) {
    const [bound, pile] = [sorted[0], sorted.lastIndexOf(sorted[0]) + 1];
    const next = sorted.lastIndexOf(sorted[pile]) + 1 - pile;
    if (pile >= LEAST_PILE && pile < sorted.length / 2 && pile > TIMES_NEXT * next)
      return { bound, share: pile / sorted.length };
  }
  return undefined;
}
