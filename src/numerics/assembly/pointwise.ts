// Work on the samples of a function, in any order. The number of points is even.
import { add, mul, sub } from './lanes';

/** Leaves the mean of |v|^q at `out`, for a whole q ≥ 1. */
export function meanPower(grid: usize, points: usize, q: u32, out: usize): void {
  const end = grid + (points << 4);
  let sum = f64x2.splat(0);
  for (; grid < end; grid += 32) {
    const v = f64x2.abs(v128.load(grid));
    const w = f64x2.abs(v128.load(grid, 16));
    const vv = mul(v, v);
    const ww = mul(w, w);
    let vPower = q & 1 ? v : vv;
    let wPower = q & 1 ? w : ww;
    for (let left = (q - 1) >> 1; left > 0; left--) {
      vPower = mul(vPower, vv);
      wPower = mul(wPower, ww);
    }
    sum = add(sum, add(vPower, wPower));
  }
  v128.store(out, f64x2.div(sum, f64x2.splat(f64(points))));
}

/** Leaves at `out` the largest |v| / (j + 1/2) among the samples at the midpoints j < count from either end. */
export function endSlope(grid: usize, slots: usize, points: usize, count: usize, out: usize): void {
  let largest = f64x2.splat(0);
  for (let j: usize = 0; j < count; j++) {
    const left = v128.load(grid + (load<u32>(slots + (j << 2)) << 3));
    const right = v128.load(grid + (load<u32>(slots + ((points - 1 - j) << 2)) << 3));
    const size = f64x2.pmax(f64x2.abs(left), f64x2.abs(right));
    largest = f64x2.pmax(largest, f64x2.div(size, f64x2.splat(f64(j) + 0.5)));
  }
  v128.store(out, largest);
}

/** Writes to `out` each sample times its entry in `wave`. */
export function weigh(out: usize, grid: usize, wave: usize, points: usize): void {
  for (let i: usize = 0; i < points << 4; i += 16, wave += 8) {
    v128.store(out + i, mul(v128.load(grid + i), v128.load64_splat(wave)));
  }
}

/** Leaves at `out` the largest |u|, and then the largest |Δf/Δu| between neighbouring midpoints. 0/0 is passed over. */
export function largestQuotient(u: usize, f: usize, slots: usize, points: usize, out: usize): void {
  let lastU = v128.load(u + (load<u32>(slots) << 3));
  let lastF = v128.load(f + (load<u32>(slots) << 3));
  let size = f64x2.abs(lastU);
  let quotient = f64x2.splat(0);
  for (let j: usize = 1; j < points; j++) {
    const at = load<u32>(slots + (j << 2)) << 3;
    const nextU = v128.load(u + at);
    const nextF = v128.load(f + at);
    size = f64x2.pmax(size, f64x2.abs(nextU));
    quotient = f64x2.pmax(quotient, f64x2.abs(f64x2.div(sub(nextF, lastF), sub(nextU, lastU))));
    lastU = nextU;
    lastF = nextF;
  }
  v128.store(out, size);
  v128.store(out, quotient, 16);
}
