// Arithmetic on pairs of n modes, entry by entry. `out` may be one of the operands.
import { add, held, mul, square, sub } from './lanes';

export function product(out: usize, a: usize, b: usize, n: usize): void {
  for (let i: usize = 0; i < n << 4; i += 16) v128.store(out + i, mul(v128.load(a + i), v128.load(b + i)));
}

export function productPlus(out: usize, a: usize, b: usize, c: usize, n: usize): void {
  for (let i: usize = 0; i < n << 4; i += 16) {
    v128.store(out + i, add(mul(v128.load(a + i), v128.load(b + i)), v128.load(c + i)));
  }
}

/** a·b + c·d. */
export function twoProducts(out: usize, a: usize, b: usize, c: usize, d: usize, n: usize): void {
  for (let i: usize = 0; i < n << 4; i += 16) {
    v128.store(out + i, add(mul(v128.load(a + i), v128.load(b + i)), mul(v128.load(c + i), v128.load(d + i))));
  }
}

/** a + sign·b. */
export function sum(out: usize, a: usize, sign: f64, b: usize, n: usize): void {
  const factor = held(sign);
  for (let i: usize = 0; i < n << 4; i += 16) v128.store(out + i, add(v128.load(a + i), mul(factor, v128.load(b + i))));
}

/** Leaves Σ ab at `out`. */
export function dot(a: usize, b: usize, n: usize, out: usize): void {
  let total = f64x2.splat(0);
  for (let i: usize = 0; i < n << 4; i += 16) total = add(total, mul(v128.load(a + i), v128.load(b + i)));
  v128.store(out, total);
}

/**
 * In the lanes whose bits are set, moves u by the δ with u + δ = known + gain·(force + slope·δ), for one slope a lane.
 * Leaves δ at `move`, and Σ δ², Σ (u + δ)² and Σ force·δ at `out`.
 */
export function relax(
  u: usize,
  move: usize,
  known: usize,
  gain: usize,
  force: usize,
  slopes: usize,
  n: usize,
  lanes: i32,
  out: usize,
): void {
  const slope = v128.load(slopes);
  let change = f64x2.splat(0);
  let size = change;
  let along = change;
  if (lanes === 3 && !v128.any_true(slope)) {
    for (let i: usize = 0; i < n << 4; i += 16) {
      const f = v128.load(force + i);
      const next = add(v128.load(known + i), mul(v128.load(gain + i), f));
      const step = sub(next, v128.load(u + i));
      change = add(change, square(step));
      size = add(size, square(next));
      along = add(along, mul(f, step));
      v128.store(move + i, step);
      v128.store(u + i, next);
    }
  } else {
    // A lane without a slope gets the same digits as above.
    const mask = i64x2.replace_lane(i64x2.splat(-i64(lanes & 1)), 1, -i64(lanes >> 1));
    const one = held(1);
    for (let i: usize = 0; i < n << 4; i += 16) {
      const before = v128.load(u + i);
      const g = v128.load(gain + i);
      const f = v128.load(force + i);
      const next = f64x2.div(add(v128.load(known + i), mul(g, sub(f, mul(slope, before)))), sub(one, mul(g, slope)));
      const step = sub(next, before);
      change = add(change, square(step));
      size = add(size, square(next));
      along = add(along, mul(f, step));
      v128.store(move + i, step);
      v128.store(u + i, v128.bitselect(next, before, mask));
    }
  }
  v128.store(out, change);
  v128.store(out, size, 16);
  v128.store(out, along, 32);
}
