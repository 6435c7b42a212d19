// A bound on what the midpoint rule gets wrong of a polynomial P(u) of high degree, on a grid that is too coarse to be exact.
//
// Weigh the Fourier coefficient of e^(imπx) by e^(sm). Their sum for u is W = Σ √2 |c_k| cosh(sk), and for a product it is
// at most the product of the sums. So the coefficients of P(u) from M on sum to at most |P|(W) e^(-sM), where |P| has the
// absolute values of P's coefficients. On K points, the odd part of P goes wrong from M = 2K - n, and the even part from K - n.
import { type Halves, halvesAt } from './chebyshev.js';
import type { Pair } from './kernel.js';

/** s·n. It gives about the best bound for the rough states that white noise makes. Found by experiment. */
const WEIGHT = 5;
/** A coefficient goes with its conjugate, and may be both missed and misplaced: 2 (1 + 4/π), rounded up. */
const SPREAD = 5;

/** The points a mode at which that bound is as a rule far below 1e-11, for an odd polynomial and for any other. */
export const pointsAMode = ([even]: Halves): number => (even.length > 0 ? 8 : 4);

/** The bound on the error of F(u) in L², for one lane of n modes. The polynomial is in u/radius. */
export function aliasingBound(
  halves: Halves,
  radius: number,
  n: number,
  points: number,
): (u: Pair, lane: number) => number {
  const s = WEIGHT / n;
  const weights = new Float64Array(n).map((_, k) => (Math.SQRT2 * Math.cosh(s * (k + 1))) / radius);
  const [even, odd] = [points - n, 2 * points - n].map((from, parity) =>
    halves[parity].map((term) => SPREAD * Math.abs(term) * Math.exp(-s * from)),
  );
  const majorant: Halves = [even, odd];
  return (u, lane) => {
    let x = 0;
    for (let k = 0; k < n; k++) x += weights[k] * Math.abs(u[2 * k + lane]);
    return halvesAt(majorant, x, 2 * x * x + 1);
  };
}
