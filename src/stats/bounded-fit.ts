// Least squares where the model is off by terms of known shape and bounded size. Every estimate is a weighted sum of
// the equations, so its standard error and the most that those terms can move it are both known.
import { dot } from '../numerics/dot.js';
import type { Interval } from './estimate.js';

/** A term that the model leaves out: `column` times an unknown number in `range`. */
export interface Bias {
  column: Float64Array;
  range: Interval;
}

/** Σ factors[j] vectors[j]. */
export function combine(vectors: readonly ArrayLike<number>[], factors: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [j, vector] of vectors.entries())
    if (factors[j]) for (let i = 0; i < sum.length; i++) sum[i] += factors[j] * vector[i];
  return sum;
}

/**
 * For the weights alone, each bias counts as noise whose deviation is this share of its bound. An interval adds the
 * whole bound to some four standard errors, and this is about the share that makes it shortest. Any would be valid.
 */
const AS_NOISE = 0.4;

/** A column is told from the others if more than this share of it is left beside them. */
const DISTINCT = 1e-9;

/**
 * The weights that estimate the factor of each `free` column, and then of each bias, from equations whose noise has
 * variance 1. A factor that the equations do not determine gets weights that are not finite.
 */
export function boundedFit(free: readonly Float64Array[], biases: readonly Bias[]): Float64Array[] {
  const [rows, size] = [free[0].length, free.length + biases.length];
  const bounds = biases.map(({ range }) => AS_NOISE * Math.max(-range[0], range[1]));
  const columns = [...biases.map(({ column }, j) => combine([column], [bounds[j]])), ...free].map((column, j) => {
    const padded = new Float64Array(rows + biases.length);
    padded.set(column);
    if (j < biases.length) padded[rows + j] = 1;
    return padded;
  });
  // Gram-Schmidt, done twice over, as the equations of a run with little noise differ in size by many orders.
  const triangle = columns.map(() => new Float64Array(size));
  for (const [j, column] of columns.entries()) {
    const before = Math.sqrt(dot(column, column));
    for (let step = 0; step < 2 * j; step++) {
      const [earlier, share] = [columns[step % j], dot(columns[step % j], column)];
      triangle[step % j][j] += share;
      for (let i = 0; i < column.length; i++) column[i] -= share * earlier[i];
    }
    const after = Math.sqrt(dot(column, column));
    triangle[j][j] = j < biases.length || after > DISTINCT * before ? after : 0;
    for (let i = 0; i < column.length; i++) column[i] = triangle[j][j] && column[i] / after;
  }
  const weights: Float64Array[] = columns.map((column) => column.slice(0, rows));
  for (let j = size - 1; j >= 0; j--) {
    const later = triangle[j].map((entry, i) => (i === j ? 1 : triangle[i][i] && -entry) / (triangle[j][j] || 1));
    weights[j] = combine(weights, later);
  }
  return [
    ...free.map((_, j) =>
      triangle[biases.length + j][biases.length + j]
        ? weights[biases.length + j]
        : weights[biases.length + j].fill(NaN),
    ),
    ...bounds.map((bound, j) => combine([weights[j]], [bound])),
  ];
}

/** The least and the most that the biases add to the estimate with these weights. */
export function biasOf(weights: Float64Array, biases: readonly Bias[]): Interval {
  const sum: Interval = [0, 0];
  for (const { column, range } of biases) {
    const effect = dot(weights, column);
    sum[0] += Math.min(effect * range[0], effect * range[1]);
    sum[1] += Math.max(effect * range[0], effect * range[1]);
  }
  return sum;
}
