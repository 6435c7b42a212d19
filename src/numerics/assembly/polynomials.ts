// Polynomials of the samples of a function, in any order. The number of points is even.
import { add, held, mul, square, sub } from './lanes';

/**
 * Replaces each sample v by odd(v) + s·even(v): the two parts of a polynomial, and s the sample's entry in `wave`.
 * `coefficients` holds `pairs` pairs (a_2j, a_2j+1), lowest first, and at least three. Leaves max v² at `out`.
 */
export function polynomial(
  grid: usize,
  points: usize,
  wave: usize,
  coefficients: usize,
  pairs: usize,
  out: usize,
): void {
  const end = grid + (points << 4);
  const top = coefficients + ((pairs - 1) << 4);
  const a0 = v128.load64_splat(coefficients);
  const a1 = v128.load64_splat(coefficients, 8);
  const a2 = v128.load64_splat(coefficients, 16);
  const a3 = v128.load64_splat(coefficients, 24);
  const topEven = v128.load64_splat(top);
  const topOdd = v128.load64_splat(top, 8);
  let largest = f64x2.splat(0);
  for (; grid < end; grid += 32, wave += 16) {
    const v = v128.load(grid);
    const w = v128.load(grid, 16);
    const vv = mul(v, v);
    const ww = mul(w, w);
    largest = f64x2.pmax(largest, f64x2.pmax(vv, ww));
    let vEven = mul(topEven, vv);
    let vOdd = mul(topOdd, vv);
    let wEven = mul(topEven, ww);
    let wOdd = mul(topOdd, ww);
    for (let pair = top - 16; pair > coefficients + 16; pair -= 16) {
      vEven = mul(add(vEven, v128.load64_splat(pair)), vv);
      wEven = mul(add(wEven, v128.load64_splat(pair)), ww);
      vOdd = mul(add(vOdd, v128.load64_splat(pair, 8)), vv);
      wOdd = mul(add(wOdd, v128.load64_splat(pair, 8)), ww);
    }
    vEven = mul(add(mul(add(vEven, a2), vv), a0), v128.load64_splat(wave));
    v128.store(grid, add(mul(add(mul(add(vOdd, a3), vv), a1), v), vEven));
    wEven = mul(add(mul(add(wEven, a2), ww), a0), v128.load64_splat(wave, 8));
    v128.store(grid, add(mul(add(mul(add(wOdd, a3), ww), a1), w), wEven), 16);
  }
  v128.store(out, largest);
}

/** The same as `polynomial` for a·v + b·v³, in half the time. */
export function oddCubic(grid: usize, points: usize, a: f64, b: f64, out: usize): void {
  const linear = held(a);
  const cubic = held(b);
  let largest = f64x2.splat(0);
  for (const end = grid + (points << 4); grid < end; grid += 32) {
    const v = v128.load(grid);
    const w = v128.load(grid, 16);
    const vv = mul(v, v);
    const ww = mul(w, w);
    largest = f64x2.pmax(largest, f64x2.pmax(vv, ww));
    v128.store(grid, mul(add(mul(cubic, vv), linear), v));
    v128.store(grid, mul(add(mul(cubic, ww), linear), w), 16);
  }
  v128.store(out, largest);
}

/** The same as `polynomial` for a·v⁴ + b·v⁵, which is the drift of the paper's experiment, in half the time. */
export function quarticQuintic(grid: usize, points: usize, wave: usize, a: f64, b: f64, out: usize): void {
  const quartic = held(a);
  const quintic = held(b);
  let largest = f64x2.splat(0);
  for (const end = grid + (points << 4); grid < end; grid += 32, wave += 16) {
    const v = v128.load(grid);
    const w = v128.load(grid, 16);
    const vv = mul(v, v);
    const ww = mul(w, w);
    largest = f64x2.pmax(largest, f64x2.pmax(vv, ww));
    v128.store(grid, mul(square(vv), add(mul(quartic, v128.load64_splat(wave)), mul(quintic, v))));
    v128.store(grid, mul(square(ww), add(mul(quartic, v128.load64_splat(wave, 8)), mul(quintic, w))), 16);
  }
  v128.store(out, largest);
}

/**
 * Replaces each sample v by p(s·v), with s its entry in `scales`, by Horner's rule. The `count` coefficients come lowest
 * first. The number of points is a multiple of four, as that many are worked on at a time.
 */
export function horner(grid: usize, scales: usize, points: usize, coefficients: usize, count: usize): void {
  const top = coefficients + ((count - 1) << 3);
  for (const end = grid + (points << 4); grid < end; grid += 64, scales += 32) {
    const a = mul(v128.load(grid), v128.load64_splat(scales));
    const b = mul(v128.load(grid, 16), v128.load64_splat(scales, 8));
    const c = mul(v128.load(grid, 32), v128.load64_splat(scales, 16));
    const d = mul(v128.load(grid, 48), v128.load64_splat(scales, 24));
    let atA = v128.load64_splat(top);
    let atB = atA;
    let atC = atA;
    let atD = atA;
    for (let at = top - 8; at >= coefficients; at -= 8) {
      const coefficient = v128.load64_splat(at);
      atA = add(mul(atA, a), coefficient);
      atB = add(mul(atB, b), coefficient);
      atC = add(mul(atC, c), coefficient);
      atD = add(mul(atD, d), coefficient);
    }
    v128.store(grid, atA);
    v128.store(grid, atB, 16);
    v128.store(grid, atC, 32);
    v128.store(grid, atD, 48);
  }
}

/**
 * Writes p(y), or v·p(y), to `out` for each sample v, with y = 2 (scale·v)² - 1. The `count` ≥ 1 coefficients come
 * lowest first, and the number of points is a multiple of four. Leaves max y at `largest`. `out` may be `grid`.
 */
export function halfSeries(
  out: usize,
  grid: usize,
  points: usize,
  scale: f64,
  coefficients: usize,
  count: usize,
  isOdd: bool,
  largest: usize,
): void {
  const top = coefficients + ((count - 1) << 3);
  const factor = held(2 * scale * scale);
  const one = held(1);
  let most = f64x2.splat(-1);
  for (const end = grid + (points << 4); grid < end; grid += 64, out += 64) {
    const a = sub(mul(factor, square(v128.load(grid))), one);
    const b = sub(mul(factor, square(v128.load(grid, 16))), one);
    const c = sub(mul(factor, square(v128.load(grid, 32))), one);
    const d = sub(mul(factor, square(v128.load(grid, 48))), one);
    most = f64x2.pmax(most, f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
    let atA = v128.load64_splat(top);
    let atB = atA;
    let atC = atA;
    let atD = atA;
    for (let at = top - 8; at >= coefficients; at -= 8) {
      const coefficient = v128.load64_splat(at);
      atA = add(mul(atA, a), coefficient);
      atB = add(mul(atB, b), coefficient);
      atC = add(mul(atC, c), coefficient);
      atD = add(mul(atD, d), coefficient);
    }
    if (isOdd) {
      atA = mul(atA, v128.load(grid));
      atB = mul(atB, v128.load(grid, 16));
      atC = mul(atC, v128.load(grid, 32));
      atD = mul(atD, v128.load(grid, 48));
    }
    v128.store(out, atA);
    v128.store(out, atB, 16);
    v128.store(out, atC, 32);
    v128.store(out, atD, 48);
  }
  v128.store(largest, most);
}
