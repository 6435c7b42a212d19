import { type Estimate, estimateMean, mean } from './estimate.js';

/** Errors that fall with a lower order than this are taken not to fall. */
export const LEAST_ORDER = 0.05;

/** Differences between levels below this share of the state are rounding, or the tolerance of an iteration. */
export const NEGLIGIBLE = 1e-6;

/** Relative to a solution. Each of some 10⁴ steps may round by 2⁻⁵², and a transform adds a factor of a few. */
export const ROUNDING = 1e-11;

/** Weights w such that Σ w_i y_i is the least-squares slope of y against x. */
export function slopeWeights(x: readonly number[]): number[] {
  const centre = mean(x);
  const spread = x.reduce((sum, xi) => sum + (xi - centre) ** 2, 0);
  return x.map((xi) => (xi - centre) / spread);
}

/** The signed least-squares p in error ≈ C h^p. */
export function fitOrder(h: readonly number[], errors: readonly number[]): number {
  return slopeWeights(h.map(Math.log)).reduce((sum, weight, i) => sum + weight * Math.log(errors[i]), 0);
}

/** The order between each level and the next. */
export function localRates(h: readonly number[], errors: readonly number[]): number[] {
  return errors.slice(1).map((error, i) => Math.log(error / errors[i]) / Math.log(h[i + 1] / h[i]));
}

/**
 * The order of error(h) = (E X(h))^(1/power), from samples X indexed by level and then by path.
 *
 * Levels share their paths, so their errors are correlated. The delta method gives each whole path its influence on
 * the slope, Σ_level w X / (power E X); those are independent, and their spread is the slope's standard error.
 */
export function estimateOrder(h: readonly number[], samples: readonly ArrayLike<number>[], power = 1): Estimate {
  const means = samples.map(mean);
  const weights = slopeWeights(h.map(Math.log));
  const influences = Array.from(samples[0], (_, path) =>
    samples.reduce((sum, level, i) => sum + (weights[i] * level[path]) / (power * means[i]), 0),
  );
  return { ...estimateMean(influences), value: fitOrder(h, means) / power };
}
