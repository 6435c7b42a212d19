import { showInterval } from '../text.js';
import { chiSquareQuantile, tQuantile } from './distributions.bundled.js';

export type Interval = [low: number, high: number];

/** Named, so that a reader tells it from a range that is allowed. */
export const showConfidence = (range: readonly [number, number], digits?: number): string =>
  `confidence interval ${showInterval(range, digits)}`;

/** A figure estimated from independent samples, with what an interval around it needs. */
export interface Estimate {
  value: number;
  standardError: number;
  samples: number;
  /** Of one sample's contribution. */
  skewness: number;
  /** The largest single sample's share of the variance: near 1, the standard error rests on that sample alone. */
  largestShare: number;
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function estimateMean(values: ArrayLike<number>): Estimate {
  const [samples, value] = [values.length, mean(values)];
  // Deviations are scaled to at most 1, so that their powers neither overflow nor vanish.
  let [scale, squares, cubes] = [0, 0, 0];
  for (let i = 0; i < samples; i++) scale = Math.max(scale, Math.abs(values[i] - value));
  if (scale === 0) return { value, standardError: samples > 1 ? 0 : Infinity, samples, skewness: 0, largestShare: 0 };
  for (let i = 0; i < samples; i++) {
    const deviation = (values[i] - value) / scale;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  return {
    value,
    standardError: scale * Math.sqrt(squares / (samples - 1) / samples),
    samples,
    skewness: cubes / samples / (squares / samples) ** 1.5,
    largestShare: 1 / squares,
  };
}

/** Terms whose mean is the unbiased variance, whatever the law. Its interval needs `allowForCentre`. */
export function squaredDeviations(values: ArrayLike<number>): number[] {
  const [centre, n] = [mean(values), values.length];
  return Array.from(values, (x) => ((x - centre) ** 2 * n) / (n - 1));
}

/**
 * Widens an interval for the mean of `squaredDeviations` by what their centre leaves unknown. About the true mean they
 * would average s² (1 + (T² - 1) / n), where T is Student's. That is the whole error for a law such as ±1.
 */
export function allowForCentre([low, high]: Interval, variance: number, samples: number, alpha: number): Interval {
  const t = tQuantile(alpha / 2, samples - 1);
  return [low - variance / samples, high + (variance * t * t) / samples];
}

/**
 * A two-sided interval that misses the truth with a chance of about `alpha`.
 *
 * Student's interval misses too often on the long side of a skewed law, such as that of a squared error: a sample
 * that lacks large values has both a low mean and a small spread. So that side is lengthened by the first
 * Cornish-Fisher term of the studentised mean, γ (2t² + 1) / (6 √n). The short side is left as it is.
 */
export function interval({ value, standardError, samples, skewness }: Estimate, alpha: number): Interval {
  if (samples < 2 || !Number.isFinite(standardError)) return [-Infinity, Infinity];
  const t = -tQuantile(alpha / 2, samples - 1);
  const shift = (skewness * (2 * t * t + 1)) / (6 * Math.sqrt(samples));
  return [value - (t - Math.min(shift, 0)) * standardError, value + (t + Math.max(shift, 0)) * standardError];
}

/** The exact interval for the variance of a centred Gaussian, from the mean square of `dof` independent values. */
export function gaussianVarianceInterval(meanSquare: number, dof: number, alpha: number): Interval {
  const bound = (p: number): number => (dof * meanSquare) / chiSquareQuantile(p, dof);
  return [bound(1 - alpha / 2), bound(alpha / 2)];
}

/**
 * Whether one sample carries so much of the variance that the interval is not to be trusted. Under an exponential
 * tail the largest share is near (log n)²/n; four times that, or a half, marks a tail that is heavier.
 */
export function hasHeavyTail({ largestShare, samples }: Estimate): boolean {
  return samples >= 16 && largestShare > Math.min(Math.max((4 * Math.log(samples) ** 2) / samples, 0.1), 0.5);
}

/**
 * Whether the central limit has set in. Cochran asks for 25 γ² samples of skewness γ; 10 γ² serve here, as `interval`
 * corrects for the first order of γ.
 */
export function isNearNormal(estimate: Estimate): boolean {
  return !hasHeavyTail(estimate) && estimate.samples >= 10 * estimate.skewness ** 2;
}

/** Under a heavy tail, such as a lognormal one, the standard error tends to come out low: there it is doubled. */
export function cautiousInterval(estimate: Estimate, alpha: number, nearNormal = true): Interval {
  const caution = nearNormal && isNearNormal(estimate) ? 1 : 2;
  return interval({ ...estimate, standardError: caution * estimate.standardError }, alpha);
}

/** The least and the most that two ranges can differ by. */
export const apart = (a: Interval, b: Interval): Interval => [
  Math.max(a[0] - b[1], b[0] - a[1], 0),
  Math.max(a[1] - b[0], b[1] - a[0]),
];
