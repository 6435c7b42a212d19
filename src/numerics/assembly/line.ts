// Sums of waves along a line of any length: as a product with a matrix, or as the three passes of Bluestein's method.
// A line is read from neighbouring pairs, and written to pairs that lie `stride` bytes apart. `places` are 32-bit indices.
import { add, held, mul, sub } from './lanes';

/** The matrix comes in bands of four rows, column by column. Its last band is filled up with zeros. */
export function matrixTimes(
  out: usize,
  stride: usize,
  line: usize,
  matrix: usize,
  inputs: usize,
  outputs: usize,
): void {
  const end = line + (inputs << 4);
  for (let row: usize = 0; row < outputs; row += 4, out += stride << 2) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = line; at < end; at += 16, matrix += 32) {
      const entry = v128.load(at);
      a = add(a, mul(entry, v128.load64_splat(matrix)));
      b = add(b, mul(entry, v128.load64_splat(matrix, 8)));
      c = add(c, mul(entry, v128.load64_splat(matrix, 16)));
      d = add(d, mul(entry, v128.load64_splat(matrix, 24)));
    }
    v128.store(out, a);
    if (row + 1 < outputs) v128.store(out + stride, b);
    if (row + 2 < outputs) v128.store(out + 2 * stride, c);
    if (row + 3 < outputs) v128.store(out + 3 * stride, d);
  }
}

/** Fills an FFT's `length` entries with `count` of the line's pairs times the chirp, and zeros. A `sign` of -1 conjugates. */
export function chirpIn(
  grid: usize,
  length: usize,
  line: usize,
  places: usize,
  chirp: usize,
  count: usize,
  sign: f64,
): void {
  const turn = held(sign);
  memory.fill(grid + (count << 5), 0, (length - count) << 5);
  for (const end = grid + (count << 5); grid < end; grid += 32, places += 4, chirp += 16) {
    const entry = v128.load(line + (load<u32>(places) << 4));
    v128.store(grid, mul(entry, v128.load64_splat(chirp)));
    v128.store(grid, mul(entry, mul(turn, v128.load64_splat(chirp, 8))), 16);
  }
}

/** Multiplies the entries by those of the filter, or by their conjugates. */
export function chirpFilter(grid: usize, length: usize, filter: usize, sign: f64): void {
  const turn = held(sign);
  for (const end = grid + (length << 5); grid < end; grid += 32, filter += 16) {
    const re = v128.load(grid);
    const im = v128.load(grid, 16);
    const cos = v128.load64_splat(filter);
    const sin = mul(turn, v128.load64_splat(filter, 8));
    v128.store(grid, sub(mul(re, cos), mul(im, sin)));
    v128.store(grid, add(mul(re, sin), mul(im, cos)), 16);
  }
}

/** The real parts of the first `count` entries times the chirp, or its conjugate. They are written out, or added. */
export function chirpOut(
  out: usize,
  stride: usize,
  places: usize,
  grid: usize,
  chirp: usize,
  count: usize,
  sign: f64,
  adds: bool,
): void {
  const turn = held(sign);
  for (const end = grid + (count << 5); grid < end; grid += 32, places += 4, chirp += 16) {
    const at = out + usize(load<u32>(places)) * stride;
    const sin = mul(turn, v128.load64_splat(chirp, 8));
    const real = sub(mul(v128.load(grid), v128.load64_splat(chirp)), mul(v128.load(grid, 16), sin));
    v128.store(at, adds ? add(v128.load(at), real) : real);
  }
}

/** Copies the k-th pair of a list to its place in an array, or back. */
export function rearrange(list: usize, array: usize, places: usize, count: usize, toArray: bool): void {
  for (const end = list + (count << 4); list < end; list += 16, places += 4) {
    const at = array + (load<u32>(places) << 4);
    if (toArray) v128.store(at, v128.load(list));
    else v128.store(list, v128.load(at));
  }
}
