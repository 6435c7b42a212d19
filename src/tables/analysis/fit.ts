// The order of a series of errors, and how far it can be trusted.
import { normalQuantile, tQuantile } from '../../stats/distributions.bundled.js';
import { type Interval, mean } from '../../stats/estimate.js';
import { fitOrder, slopeWeights } from '../../stats/order.js';
import type { Level } from '../roles/series.js';

/** The chance that an interval misses. */
export const ALPHA = 0.05;
export const Z = -normalQuantile(ALPHA / 2);

export interface Fit {
  order: number;
  interval: Interval | null;
  /** Where the interval comes from. */
  basis: 'standard errors' | 'residuals' | 'local orders' | null;
  /** How far the rounding of the printed numbers could move the order. */
  rounding: number;
}

export const stepsOf = (levels: readonly Level[]): number[] => levels.map(({ step }) => step);
export const sizesOf = (levels: readonly Level[]): number[] => levels.map(({ y }) => Math.abs(y.value));

/** The most that the slope moves if each log error moves by up to `shift`: Σ |w| shift. */
export function worstCase(levels: readonly Level[], shift: (level: Level) => number): number {
  return slopeWeights(stepsOf(levels).map(Math.log)).reduce(
    (sum, weight, i) => sum + Math.abs(weight) * shift(levels[i]),
    0,
  );
}

export function fitErrors(levels: readonly Level[]): Fit {
  const order = fitOrder(stepsOf(levels), sizesOf(levels));
  // Rounded steps are left to the residuals, which show them as scatter.
  const rounding = worstCase(levels, ({ y }) => y.rounding / Math.abs(y.value));
  const around = (half: number): Interval => [order - half, order + half];
  if (
    levels.every(({ standardError }) => standardError !== undefined) &&
    levels.some(({ standardError }) => standardError !== 0)
  ) {
    // Whatever the correlations, the standard deviation of a sum is at most the sum of the standard deviations.
    const spread = worstCase(levels, ({ y, standardError = 0 }) => standardError / Math.abs(y.value));
    return { order, interval: around(Z * spread), basis: 'standard errors', rounding };
  }
  if (levels.length < 3) return { order, interval: null, basis: null, rounding };
  const x = stepsOf(levels).map(Math.log);
  const offsets = sizesOf(levels).map((size, i) => Math.log(size) - order * x[i]);
  const centre = mean(offsets);
  const variance = offsets.reduce((sum, offset) => sum + (offset - centre) ** 2, 0) / (levels.length - 2);
  const spread = Math.sqrt(variance) * Math.hypot(...slopeWeights(x));
  return { order, interval: around(-tQuantile(ALPHA / 2, levels.length - 2) * spread), basis: 'residuals', rounding };
}

/** The rate between each level and the next, with what rounding and sampling could add to it. */
export function noisyRates(levels: readonly Level[]): { rate: number; noise: number }[] {
  return levels.slice(1).map((level, i) => {
    const { order, interval, rounding } = fitErrors([levels[i], level]);
    return { rate: order, noise: rounding + (interval ? interval[1] - order : 0) };
  });
}
