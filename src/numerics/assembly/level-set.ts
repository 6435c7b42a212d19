// The intervals of (0,1) on which a function lies beyond a level, from its samples on a fine grid.
//
// Between two samples the function is the polynomial through the eight nearest. With eight points a mode that is within
// 6e-7 of the highest mode's size. At a kink, an end that is misplaced by δ moves the integral of the drift by δ² only.
import { add, held, mul } from './lanes';

/** A dip that is shallower than this share of the function's size is passed over. Its area is below rounding. */
const SHALLOW: f64 = 1e-12;
/** In cells. The polynomial's own error is far larger. */
const PRECISION: f64 = 1e-9;

/** Row p gives the coefficient of t^p from the samples at t = -3.5, ..., 3.5. */
const LAGRANGE = memory.data(8 * 64, 16);

function buildLagrange(): void {
  for (let i = 0; i < 8; i++) {
    const column = LAGRANGE + 8 * i;
    store<f64>(column, 1);
    for (let j = 0; j < 8; j++) {
      for (let p = 7; p >= 0 && j !== i; p--) {
        const lower = p > 0 ? load<f64>(column + 64 * (p - 1)) : 0;
        store<f64>(column + 64 * p, (lower - (f64(j) - 3.5) * load<f64>(column + 64 * p)) / f64(i - j));
      }
    }
  }
}
buildLagrange();

/** The cell in hand: its polynomial less the level, its lane, its middle in cells, and the least depth that counts. */
const LOCAL = memory.data(8 * 8, 16);
let lane: usize = 0;
let origin: f64 = 0;
let shallow: f64 = 0;

/** The list that is being made: where it lies, its room and its length in ends for each lane, and the width of a cell. */
let list: usize = 0;
let room: usize = 0;
const FOUND = memory.data(8, 8);
let spacing: f64 = 0;

function valueAt(t: f64): f64 {
  const square = t * t;
  const low = load<f64>(LOCAL) + t * load<f64>(LOCAL, 8) + square * (load<f64>(LOCAL, 16) + t * load<f64>(LOCAL, 24));
  const high =
    load<f64>(LOCAL, 32) + t * load<f64>(LOCAL, 40) + square * (load<f64>(LOCAL, 48) + t * load<f64>(LOCAL, 56));
  return low + square * square * high;
}

function addEnd(t: f64): void {
  const index = load<usize>(FOUND + (lane << 2));
  store<usize>(FOUND + (lane << 2), index + 1);
  if (index >= room) return;
  const x = (origin + t) * spacing;
  const interval = list + 80 * (index >> 1) + (lane << 3);
  store<f64>(interval + 32 * (index & 1), Math.cos(Math.PI * x));
  store<f64>(interval + 32 * (index & 1), Math.sin(Math.PI * x), 16);
  store<f64>(interval, index & 1 ? x - load<f64>(interval, 64) : x, 64);
}

/** The one zero between two places, by the secant method. */
function zeroBetween(from: f64, to: f64, first: f64, last: f64): f64 {
  for (let round = 0; round < 16 && first !== last; round++) {
    const next = to - (last * (to - from)) / (last - first);
    if (Math.abs(next - to) < PRECISION) return next;
    from = to;
    first = last;
    to = next;
    last = valueAt(to);
  }
  return to;
}

/** Adds an end for each change of sign in a stretch with these values at its ends, which leaves its chord by at most `sag`. */
function search(from: f64, to: f64, first: f64, last: f64, sag: f64): void {
  const changes = first > 0 !== last > 0;
  // The slope then varies by less than half, so that the secant method converges.
  if (Math.abs(last - first) > 16 * sag) {
    if (changes) addEnd(Math.min(to, Math.max(from, zeroBetween(from, to, first, last))));
  } else if (sag <= shallow) {
    if (changes) addEnd(from + ((to - from) * first) / (first - last));
  } else if (changes || Math.min(Math.abs(first), Math.abs(last)) <= sag) {
    const cut = (from + to) / 2;
    const middle = valueAt(cut);
    search(from, cut, first, middle, sag / 4);
    search(cut, to, middle, last, sag / 4);
  }
}

/** Fills LOCAL from the eight samples at `stencil`, and returns how far it can leave a chord of one cell. */
function interpolate(stencil: usize, level: f64, side: f64): f64 {
  const a = v128.load64_lane(stencil, v128.load64_zero(stencil), 1, 16);
  const b = v128.load64_lane(stencil, v128.load64_zero(stencil, 32), 1, 48);
  const c = v128.load64_lane(stencil, v128.load64_zero(stencil, 64), 1, 80);
  const d = v128.load64_lane(stencil, v128.load64_zero(stencil, 96), 1, 112);
  let bend: f64 = 0;
  let power: f64 = 4;
  for (let p = 0; p < 8; p++, power *= 0.5) {
    const row = LAGRANGE + 64 * p;
    const outer = add(mul(a, v128.load(row)), mul(d, v128.load(row, 48)));
    const halves = add(outer, add(mul(b, v128.load(row, 16)), mul(c, v128.load(row, 32))));
    const term = f64x2.extract_lane(halves, 0) + f64x2.extract_lane(halves, 1);
    store<f64>(LOCAL + 8 * p, side * (p === 0 ? term - level : term));
    bend += f64(p * (p - 1)) * power * Math.abs(term);
  }
  return bend / 8;
}

/**
 * Writes the samples at `grid` to `line` in the order of x, continued for four points beyond each end as an odd
 * function. Before them come two pairs: max |u|, and from its n `modes` a bound on how far it leaves a cell's chord.
 */
export function inOrder(line: usize, grid: usize, slots: usize, points: usize, modes: usize, n: usize): void {
  const first = line + 96;
  const last = first + ((points - 1) << 4);
  let size = f64x2.splat(0);
  for (let at = first; at < last; at += 32, slots += 8) {
    const even = v128.load(grid + (load<u32>(slots) << 3));
    const odd = v128.load(grid + (load<u32>(slots, 4) << 3));
    size = f64x2.pmax(size, f64x2.pmax(f64x2.abs(even), f64x2.abs(odd)));
    v128.store(at, even);
    v128.store(at, f64x2.neg(odd), 16);
  }
  for (let i: usize = 0; i < 64; i += 16) {
    v128.store(first - 16 - i, f64x2.neg(v128.load(first + i)));
    v128.store(last + 16 + i, f64x2.neg(v128.load(last - i)));
  }
  let bend = f64x2.splat(0);
  for (let k: f64 = 1; k <= f64(n); k++, modes += 16)
    bend = add(bend, mul(f64x2.splat(k * k), f64x2.abs(v128.load(modes))));
  const angle = Math.PI / f64(points);
  v128.store(line, size);
  v128.store(line, mul(bend, f64x2.splat((Math.SQRT2 * angle * angle) / 8)), 16);
}

/**
 * Lists the intervals (a, b) on which side·(u - level) > 0, which must not hold for u = 0. Each is five pairs at `out`:
 * cos πa, sin πa, cos πb, sin πb and b - a; all 0 where a lane has fewer than the other. Returns four times their number,
 * plus those of `lanes` that have at most `most`. The others are left out.
 */
export function intervalsBeyond(
  line: usize,
  points: usize,
  level: f64,
  side: f64,
  lanes: i32,
  out: usize,
  most: usize,
): i32 {
  list = out;
  room = 2 * most;
  spacing = 1 / f64(points);
  store<u64>(FOUND, 0);
  const sign = held(side);
  const atEnds = held(-side * level);
  const sag = v128.load(line, 16);
  const zero = held(0);
  let last = atEnds;
  // Cell j runs from midpoint j - 1 to midpoint j. The outer halves of the first and the last are left out.
  for (let j: usize = 0; j <= points; j++) {
    let first = last;
    let suspects = 0;
    // A call inside this loop would keep its state out of the registers.
    for (; j <= points; j++, first = last) {
      last = j < points ? add(mul(sign, v128.load(line + (j << 4), 96)), atEnds) : atEnds;
      const isNear = f64x2.le(f64x2.pmin(f64x2.abs(first), f64x2.abs(last)), sag);
      suspects = lanes & i64x2.bitmask(v128.or(isNear, v128.xor(f64x2.gt(first, zero), f64x2.gt(last, zero))));
      if (suspects) break;
    }
    for (lane = 0; lane < 2; lane++) {
      if (!(suspects & (1 << i32(lane)))) continue;
      origin = f64(j);
      shallow = SHALLOW * load<f64>(line + (lane << 3));
      const own = interpolate(line + 32 + (j << 4) + (lane << 3), level, side);
      const before = lane ? f64x2.extract_lane(first, 1) : f64x2.extract_lane(first, 0);
      const after = lane ? f64x2.extract_lane(last, 1) : f64x2.extract_lane(last, 0);
      search(j === 0 ? 0 : -0.5, j === points ? 0 : 0.5, before, after, own);
      if (load<usize>(FOUND + (lane << 2)) > room) lanes &= ~(1 << i32(lane));
    }
  }
  return evenOut(lanes);
}

/** Fills up the shorter lane's list with empty intervals, and returns what `intervalsBeyond` does. */
function evenOut(lanes: i32): i32 {
  const first = lanes & 1 ? load<usize>(FOUND) >> 1 : 0;
  const second = lanes & 2 ? load<usize>(FOUND, 4) >> 1 : 0;
  const shorter = list + (first < second ? 0 : 8);
  for (let at: usize = 80 * min(first, second); at < 80 * max(first, second); at += 16) store<f64>(shorter + at, 0);
  return (i32(max(first, second)) << 2) | lanes;
}
