// The midpoint rule for a polynomial drift Σ a_p u^p, on a given grid, in two halves: sampling and summing.
import { InputError } from '../errors.js';
import type { Grid } from './grid.js';
import { GRID, kernel, LANES, type Pair } from './kernel.js';
import type { Lanes } from './pair.js';
import { sumSamples } from './projection.js';
import { operand } from './vector.js';
import { zeroPair } from './workspace.js';

export const MAX_DEGREE = 1023;

export interface PolynomialRule {
  /** The highest even and odd powers, or -1. */
  even: number;
  odd: number;
  /**
   * Replaces the samples of u by those of f(u), with the even part multiplied by the wave at this address. Leaves
   * max u² in `scratch.lanes`.
   */
  apply(grid: Grid, waveAddress: number): void;
  /** Sums the samples of f(u) into these lanes of `out`. */
  sum(grid: Grid, u: Pair, out: Pair, lanes: Lanes): void;
}

export function polynomialRule(coefficients: readonly number[]): PolynomialRule {
  const highest = (parity: number): number => coefficients.findLastIndex((a, p) => a !== 0 && p % 2 === parity);
  const [even, odd] = [highest(0), highest(1)];
  const pairs = Math.max(3, Math.ceil(coefficients.length / 2));
  if (coefficients.length - 1 > MAX_DEGREE) {
    throw new InputError(`The drift's degree is above the limit of ${MAX_DEGREE}. Lower it.`);
  }
  const padded = zeroPair(pairs);
  padded.set(coefficients);
  const isQuarticQuintic = coefficients.every((a, p) => a === 0 || p === 4 || p === 5);

  return {
    even,
    odd,
    apply({ points }, waveAddress) {
      if (even < 0 && odd <= 3) return kernel.oddCubic(GRID, points, padded[1], padded[3], LANES);
      if (isQuarticQuintic) return kernel.quarticQuintic(GRID, points, waveAddress, padded[4], padded[5], LANES);
      kernel.polynomial(GRID, points, waveAddress, operand(0, padded, 2 * pairs), pairs, LANES);
    },
    sum(grid, u, out, lanes) {
      sumSamples(grid, out, lanes);
      if (4 * grid.points !== (odd + 1) * u.length) return;
      // With 2K = (p+1)n the one alias of u^p is that of mode pn, (-1/2)^((p-1)/2) u_n^p, onto mode n. Taking it out
      // lets a cubic on 2^j modes do with 2n points.
      for (let lane = 0, top = u.length - 2; lane < 2; lane++, top++) {
        let alias = padded[odd] * u[top];
        for (let p = 1; p < odd; p += 2) alias *= -0.5 * u[top] * u[top];
        if (lanes & (1 << lane)) out[top] -= alias;
      }
    },
  };
}
