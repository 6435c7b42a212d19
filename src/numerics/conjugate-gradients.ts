import { dot } from './dot.js';
import { l2Norm } from './norms.js';

/** A symmetric positive matrix H, and a diagonal that is roughly like it. */
export interface PositiveMatrix {
  apply(v: Float64Array, out: Float64Array): void;
  diagonal: Float64Array;
}

/** Writes the solution of H x = b to x. It stops when the residual has fallen by `reduction`; even before, b·x > 0. */
export type LinearSolver = (matrix: PositiveMatrix, b: Float64Array, reduction: number, x: Float64Array) => void;

/** Without rounding n rounds would do. The caller goes on from wherever this many have led. */
const mostRounds = (n: number): number => Math.min(4 * n + 20, 2000);

export function conjugateGradients(n: number): LinearSolver {
  const [residual, direction, image] = [0, 1, 2].map(() => new Float64Array(n));
  return (matrix, b, reduction, x) => {
    const { diagonal } = matrix;
    // Working with b/‖b‖ keeps the inner products from underflowing.
    const unit = l2Norm(b);
    for (let k = 0; k < n; k++) {
      residual[k] = b[k] / unit;
      direction[k] = residual[k] / diagonal[k];
      x[k] = 0;
    }
    let energy = dot(residual, direction);
    const goal = reduction ** 2 * energy;
    for (let round = 0; round < mostRounds(n) && energy > goal; round++) {
      matrix.apply(direction, image);
      const length = energy / dot(direction, image);
      if (!(length > 0 && length < Infinity)) {
        if (round === 0) x.set(direction);
        break;
      }
      const before = energy;
      energy = 0;
      for (let k = 0; k < n; k++) {
        x[k] += length * direction[k];
        residual[k] -= length * image[k];
        energy += (residual[k] * residual[k]) / diagonal[k];
      }
      const memory = energy / before;
      for (let k = 0; k < n; k++) direction[k] = residual[k] / diagonal[k] + memory * direction[k];
    }
    for (let k = 0; k < n; k++) x[k] *= unit;
  };
}
