// Standard errors from batches of frames. What is summed is an innovation times something known before it, so the sums
// of different batches are uncorrelated, whether or not the run is stationary.
import { type Estimate, estimateMean, interval, type Interval } from '../../stats/estimate.js';

/** An estimate, with the least and the most that an honest solver's own errors may have added to it. */
export interface Figure extends Estimate {
  bias: Interval;
}

export const total = (sums: ArrayLike<number>): number => Float64Array.from(sums).reduce((a, b) => a + b, 0);

/** `parts` are what each batch adds to the error of `value`. The standard error is not let fall below `least`. */
export function figureOf(value: number, parts: ArrayLike<number>, bias: Interval = [0, 0], least = 0): Figure {
  const estimate = estimateMean(Float64Array.from(parts, (part) => part * parts.length));
  const standardError = Math.max(estimate.standardError, least);
  return { ...estimate, value, standardError: Number.isFinite(value + standardError) ? standardError : Infinity, bias };
}

/** The quotient of two sums, each given by batch. */
export function ratioOf(above: ArrayLike<number>, below: ArrayLike<number>, bias?: Interval): Figure {
  const [value, scale] = [total(above) / total(below), total(below)];
  return figureOf(
    value,
    Float64Array.from(above, (sum, batch) => (sum - value * below[batch]) / scale),
    bias,
  );
}

/** Holds the true value but for a chance of about `alpha`, whatever the bias is within its bounds. */
export function rangeOf(figure: Figure, alpha: number): Interval {
  const [low, high] = interval(figure, alpha);
  const range: Interval = [low - figure.bias[1], high - figure.bias[0]];
  return Number.isNaN(range[0] - range[1]) ? [-Infinity, Infinity] : range;
}

export const within = (size: number): Interval => [-size, size];

export const widened = (figure: Figure, [low, high]: Interval): Figure => ({
  ...figure,
  bias: [figure.bias[0] + low, figure.bias[1] + high],
});
