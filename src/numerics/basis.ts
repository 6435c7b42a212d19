// The basis e_k(x) = √2 sin(kπx) of L²(0,1). A vector of modes holds the coefficients of e_1..e_n.
import { waveTransform } from './chirp.js';
import { gridSize, sampleVector } from './grid.js';
import { scratch } from './kernel.js';

/** λ_k = ν (kπ)², the eigenvalue of -ν ∂ₓₓ for e_k. */
export function eigenvalue(k: number, diffusion = 1): number {
  return diffusion * (k * Math.PI) ** 2;
}

function scaled(vector: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
  return vector;
}

/** The values at x_j = (j + 1/2)/points, j = 0..points-1. Fastest for a power of two of at least 2n points. */
export function onMidpoints(modes: ArrayLike<number>, points: number): Float64Array {
  if (points < 2 * modes.length || gridSize(points) !== points) {
    const sum = { inputs: modes.length, outputs: points, period: points, inShift: 1, outShift: 0.5 };
    return scaled(waveTransform({ ...sum, shape: 'sine' })(modes), Math.SQRT2);
  }
  const { slots } = sampleVector(modes, points);
  const values = new Float64Array(points);
  for (let j = 0; j < points; j++) values[j] = j % 2 ? -scratch.grid[slots[j]] : scratch.grid[slots[j]];
  return values;
}

/** The eight-point Gauss-Legendre rule on (-1, 1), as nodes and weights. */
export const GAUSS_RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
].flatMap(([node, weight]) => [
  [-node, weight],
  [node, weight],
]);

/**
 * Panels enough to project on n modes by that rule. They end at the multiples of 0.05 and 1/256 of the length, so a jump
 * there does no harm; one elsewhere costs up to 1e-4 of its height.
 */
export const gaussPanels = (n: number): number => 1280 * Math.ceil(n / 1280);
