// The two passes of a step of exponential Euler with the drift taken at the points.
import { add, held, mul, square, sub } from './lanes';

/** Up to this value of (τf)², three terms of the series of 1/√(1 + τ²f²) give it to rounding: the next is 2e-17. */
const SMALL: f64 = 4e-6;
/** Beyond this value of |τf| its square may overflow, and the tamed force is ±1/τ. */
const HUGE: f64 = 1e100;

function tamedExactly(force: v128, tau: f64): v128 {
  const push = mul(f64x2.splat(tau), force);
  const limit = v128.or(v128.and(push, f64x2.splat(-0.0)), f64x2.splat(1 / tau));
  const exact = f64x2.div(force, f64x2.sqrt(add(f64x2.splat(1), square(push))));
  return v128.bitselect(limit, exact, f64x2.ge(f64x2.abs(push), f64x2.splat(HUGE)));
}

/** Replaces each value f by its weight times f / √(1 + τ²f²). The number of points is even. */
export function tame(values: usize, weights: usize, points: usize, tau: f64): void {
  const step = held(tau);
  const small = held(SMALL);
  const second = held(0.5);
  const fourth = held(0.375);
  for (const end = values + (points << 4); values < end; values += 32, weights += 16) {
    const f = v128.load(values);
    const g = v128.load(values, 16);
    const ff = square(mul(step, f));
    const gg = square(mul(step, g));
    let fTamed = sub(f, mul(mul(f, ff), sub(second, mul(fourth, ff))));
    let gTamed = sub(g, mul(mul(g, gg), sub(second, mul(fourth, gg))));
    // The root and the quotient take three times as long as all the rest.
    if (v128.any_true(v128.or(f64x2.ge(ff, small), f64x2.ge(gg, small)))) {
      fTamed = v128.bitselect(tamedExactly(f, tau), fTamed, f64x2.ge(ff, small));
      gTamed = v128.bitselect(tamedExactly(g, tau), gTamed, f64x2.ge(gg, small));
    }
    v128.store(values, mul(fTamed, v128.load64_splat(weights)));
    v128.store(values, mul(gTamed, v128.load64_splat(weights, 8)), 16);
  }
}

/** z = decay·(z + term) + gain·force. Returns whether all of it is finite. */
export function exponentialStep(z: usize, decay: usize, term: usize, gain: usize, force: usize, n: usize): bool {
  let gaps = f64x2.splat(0);
  for (let i: usize = 0; i < n << 4; i += 16) {
    const start = add(v128.load(z + i), v128.load(term + i));
    const next = add(mul(v128.load(decay + i), start), mul(v128.load(gain + i), v128.load(force + i)));
    v128.store(z + i, next);
    gaps = v128.or(gaps, sub(next, next));
  }
  return !v128.any_true(gaps);
}
