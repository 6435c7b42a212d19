// One frame's step of one mode c under the force F, for a family of schemes:
//
//     gain (c⁺ - c) + x c - Δ ((1 - ω) F + ω F⁺) = noise,     x = ν λ Δ.
//
// m implicit Euler steps keep the share (1 + x/m)^-m of a mode, and m explicit ones (1 - x/m)^m. Both are e^-rate with
// rate = log(1 + κ x)/κ, for κ = ±1/m, and κ = 0 is the exact semigroup. A steady state is exact for every κ.

export interface Propagator {
  rate: number;
  /** e^-rate. */
  kept: number;
  gain: number;
  /** The derivatives of the gain by the rate, by x and by κ. */
  byRate: number;
  byX: number;
  byKappa: number;
  /** The ω that is exact both for a constant force and for one that decays with the mode. */
  omega: number;
}

/** Below this the closed forms cancel, and their leading terms serve. */
const TINY = 1e-4;

/** Beyond these a band is not resolved. They only keep the first iterations of a fit finite. */
const [MOST_X, LEAST_KEPT] = [3, 0.1];

export function propagatorOf(given: number, kappa: number): Propagator {
  const x = Math.min(Math.max(given, 0), MOST_X);
  if (x < TINY)
    return {
      rate: x,
      kept: 1 - x,
      gain: 1 + (x * (1 + kappa)) / 2,
      byRate: -1 / TINY,
      byX: (1 + kappa) / 2,
      byKappa: x / 2,
      omega: 0.5,
    };
  const z = Math.max(kappa * x, LEAST_KEPT - 1);
  const isSmall = Math.abs(z) < TINY;
  const rate = isSmall ? x * (1 - z / 2 + (z * z) / 3) : (x * Math.log1p(z)) / z;
  const [kept, lost] = [Math.exp(-rate), -Math.expm1(-rate)];
  const byRate = (-x * kept) / lost ** 2;
  const rateByKappa = isSmall ? -(x * x) / 2 : (x * (x / (1 + z) - rate)) / z;
  return {
    rate,
    kept,
    gain: x / lost,
    byRate,
    byX: 1 / lost + byRate / (1 + z),
    byKappa: byRate * rateByKappa,
    omega: ((1 / rate - kept / lost) * rate) / lost,
  };
}
