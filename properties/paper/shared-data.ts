// The equation and the data that several statements share.
import { polynomialDrift } from '../../src/drift/drift.js';

/** Section 4: f(u) = u⁴ - u⁵, with q = 6, from u₀ = Σ e_k / k². This u₀ is bounded, and in Ḣ^γ for γ < 3/2. */
export const EXAMPLE = { drift: polynomialDrift([0, 0, 0, 0, 1, -1]), initial: (k: number): number => k ** -2 };

/** 2^from, ..., 2^to, in either direction. */
export function powersOfTwo(from: number, to: number): number[] {
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => 2 ** (from + i * Math.sign(to - from)));
}

/** Σ term(k) over k = 1..n. */
export function sumTo(n: number, term: (k: number) => number): number {
  let sum = 0;
  for (let k = n; k >= 1; k--) sum += term(k);
  return sum;
}

/** The function with these sine coefficients for k = 1..n. */
export function modes(n: number, coefficient: (k: number) => number): Float64Array {
  return Float64Array.from({ length: n }, (_, i) => coefficient(i + 1));
}

/** sin(kπ/2): the signs with which modes pile up at x = 1/2. */
export const peaked = (k: number): number => [0, 1, 0, -1][k % 4];
