// The covariance of a Wiener process W(1): of the equation's own, and of its values on a grid.
import type { Grid } from '../grid.js';
import { productNumber } from '../product.js';

/** Between the modes of one grid, counted from 1. */
export interface Covariance {
  variances: Float64Array;
  between: (k: number, j: number) => number;
  /**
   * Gives independent standard normal numbers, one for each mode, this covariance. It is linear, and grids that are
   * given the same first numbers get nearly the same function.
   */
  colour: (white: ArrayLike<number>) => Float64Array;
  /** The values of a coloured vector. They need not be zero at an end where the solution is. */
  toValues: (coefficients: ArrayLike<number>) => Float64Array;
  /** The variance at each point. */
  atPoints: () => Float64Array;
}

/** What a spectrum or a kernel says. */
export interface Colour {
  /** The variance in mode k. */
  power: (k: number) => number;
  on: (grid: Grid) => Covariance;
  /** Whether the modes are independent, and have the same variance on every grid. */
  isDiagonal: boolean;
  /** Whether it is one Brownian motion, the same at every point. */
  isUniform: boolean;
  /** The order in 1/n at which the modes beyond a grid fall off in the solution, for additive noise. It may be infinite. */
  smoothness: number;
  /** An order in space that no scheme exceeds. It is the smoothness, unless a multiplier vanishes at the ends. */
  ceiling: number;
  /** The largest n on which it can be drawn. */
  mostPoints: number;
}

export function once<Value>(compute: () => Value): () => Value {
  let kept: { value: Value } | undefined;
  return () => (kept ??= { value: compute() }).value;
}

/** Σ q e(x)² at each point. The squares of an axis's waves are summed first, as there are n² modes on a rectangle. */
function varianceAtPoints(grid: Grid, variances: Float64Array): Float64Array {
  const [xs, ys] = grid.axes;
  const squares = (axis: typeof xs, i: number): Float64Array =>
    axis.toValues(new Float64Array(i).fill(1, i - 1)).map((value) => value * value);
  const inY = ys?.waves.map((_, j) => squares(ys, j + 1));
  const sums = new Float64Array(grid.values);
  for (let i = 1; i <= grid.along; i++) {
    const row = inY
      ? inY[0].map((_, y) => inY.reduce((sum, each, j) => sum + variances[productNumber([i, j + 1]) - 1] * each[y], 0))
      : [variances[i - 1]];
    if (row.every((entry) => entry === 0)) continue;
    const inX = squares(xs, i);
    for (let at = 0; at < sums.length; at++) sums[at] += inX[Math.floor(at / row.length)] * row[at % row.length];
  }
  return sums;
}

export function diagonalCovariance(grid: Grid, variances: Float64Array): Covariance {
  const roots = variances.map(Math.sqrt);
  return {
    variances,
    between: (k, j) => (k === j ? variances[k - 1] : 0),
    colour: (white) => roots.map((root, i) => root * (white[i] ?? 0)),
    toValues: grid.toValues,
    atPoints: once(() => varianceAtPoints(grid, variances)),
  };
}
