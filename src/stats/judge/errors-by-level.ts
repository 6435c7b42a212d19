// What the judge of orders is given. Its callers differ in where the interval of a slope comes from.
import { type Estimate, type Interval, interval } from '../estimate.js';
import type { Measurement } from '../measurement.js';
import { type Heading, headingOf } from './heading.js';
import { estimateOrder, fitOrder, localRates } from '../order.js';

/** The slope of log error against log h over some levels. */
export interface Slope {
  value: number;
  /** At the level at which a claim is to be tested. */
  interval: Interval;
  /** How far chance and rounding commonly move it: about two standard errors. */
  noise: number;
  /** Where the interval rests on a single residual: the two local rates, and their range with what may bias them. */
  twoRates?: { gap: number; range: Interval };
}

/** Two or more levels, coarsest first. */
export interface ErrorsByLevel {
  h: readonly number[];
  /** All above zero. */
  errors: readonly number[];
  /** Whether the errors were computed, so that every digit of a local rate means something. */
  exact?: boolean;
  /** The slope from this level to the finest. */
  slopeFrom(first: number): Slope;
  /** For sampled errors: where their local rates are heading. */
  heading?: () => Heading;
}

const exactSlope = (value: number): Slope => ({ value, interval: [value, value], noise: 0 });

export function estimatedSlope(estimate: Estimate, alpha: number, intervalOf = interval): Slope {
  return { value: estimate.value, interval: intervalOf(estimate, alpha), noise: 2 * estimate.standardError };
}

/** From squared errors by level and then by path. A single path stands for a problem without noise. */
export function rootMeanSquares(
  h: readonly number[],
  squares: readonly (readonly number[])[],
  alpha: number,
  intervalOf = interval,
): ErrorsByLevel {
  const exact = squares[0].length === 1;
  return {
    h,
    errors: squares.map((level) => Math.sqrt(level.reduce((sum, each) => sum + each) / level.length)),
    exact,
    slopeFrom(first) {
      const estimate = estimateOrder(h.slice(first), squares.slice(first), 2);
      return exact ? exactSlope(estimate.value) : estimatedSlope(estimate, alpha, intervalOf);
    },
  };
}

/** From errors of either sign, which are computed or are means over paths. */
export function measuredErrors(h: readonly number[], measurement: Measurement): ErrorsByLevel {
  return {
    h,
    errors: measurement.values.map(Math.abs),
    exact: measurement.paths === undefined,
    ...(measurement.paths && { heading: () => headingOf(h, measurement) }),
    slopeFrom(first) {
      const slope = (values: number[]): number => {
        const [steps, sizes] = [h.slice(first), values.slice(first).map(Math.abs)];
        return steps.length === 2 ? localRates(steps, sizes)[0] : fitOrder(steps, sizes);
      };
      const [value, range] = [slope(measurement.values), measurement.interval(slope)];
      return { value, interval: range, noise: range[1] - value };
    },
  };
}
