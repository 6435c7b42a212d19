// Sine transforms on K midpoints, by one complex FFT of length L = K/2.
//
// Extend u = Σ c_k √2 sin(kθ), θ = πx, to the whole circle, and sample it at θ_m = (4m + 1) α, α = π/2K, m < K. Every
// midpoint of (0,1) is one of these, or the mirror image of one, where the sample is -u. Packed in twos,
//
//   u(θ_2m) + i u(θ_2m+1) = Σ_k c_k (A_k ω^km + B_k ω^-km),   ω = e^(2πi/L),
//   A_k = (e^(ikα) + i e^(5ikα)) / (√2 i),   B_k = -(e^(-ikα) + i e^(-5ikα)) / (√2 i).
//
// `phases` holds A_k and B_k for k = 1..L. They serve the modes beyond L too, as A_(K-k) = -i B_k and B_(K-k) = i A_k.
// Every routine needs room for L + 1 entries at `grid`.
import { fftFromScrambled, fftToScrambled } from './fft';
import { add, held, mul, sub } from './lanes';

/** A plan is five 32-bit words: L, the FFT's leaf, whether it halves, and the addresses of twiddles and phases. */
function word(plan: usize, index: usize): usize {
  return load<u32>(plan + (index << 2));
}

function toScrambled(plan: usize, grid: usize): void {
  fftToScrambled(grid, word(plan, 0), word(plan, 1), word(plan, 2) !== 0, word(plan, 3));
}

/** Entry L then repeats entry 0. */
function fromScrambled(plan: usize, grid: usize): void {
  const end = grid + (word(plan, 0) << 5);
  fftFromScrambled(grid, word(plan, 0), word(plan, 1), word(plan, 2) !== 0, word(plan, 3));
  v128.store(end, v128.load(grid));
  v128.store(end, v128.load(grid, 16), 16);
}

/** The samples of the function with these n ≤ L modes, in the FFT's scrambled order. */
export function synthesise(plan: usize, modes: usize, n: usize, grid: usize): void {
  const length = word(plan, 0);
  const phases = word(plan, 4) - 32;
  const zero = f64x2.splat(0);
  // Entry k gets A_k c_k and B_(L-k) c_(L-k). Those up to `alone` get only the first, and so their mirror images only the second.
  const alone = min(n, length - 1 - min(n, length - 1));
  modes -= 16;
  let k: usize = 1;
  for (; k <= alone; k++) {
    const c = v128.load(modes + (k << 4));
    const phase = phases + (k << 5);
    const up = grid + (k << 5);
    const down = grid + ((length - k) << 5);
    v128.store(up, mul(c, v128.load64_splat(phase)));
    v128.store(up, mul(c, v128.load64_splat(phase, 8)), 16);
    v128.store(down, mul(c, v128.load64_splat(phase, 16)));
    v128.store(down, mul(c, v128.load64_splat(phase, 24)), 16);
  }
  if (k > n) memory.fill(grid + (k << 5), 0, (length - 1 - 2 * alone) << 5);
  else {
    for (; k < length - alone; k++) {
      const c = v128.load(modes + (k << 4));
      const d = v128.load(modes + ((length - k) << 4));
      const a = phases + (k << 5);
      const b = phases + ((length - k) << 5);
      v128.store(grid + (k << 5), add(mul(c, v128.load64_splat(a)), mul(d, v128.load64_splat(b, 16))));
      v128.store(grid + (k << 5), add(mul(c, v128.load64_splat(a, 8)), mul(d, v128.load64_splat(b, 24))), 16);
    }
  }
  const last = n < length ? zero : v128.load(modes + (length << 4));
  const phase = phases + (length << 5);
  v128.store(grid, add(mul(last, v128.load64_splat(phase)), mul(last, v128.load64_splat(phase, 16))));
  v128.store(grid, add(mul(last, v128.load64_splat(phase, 8)), mul(last, v128.load64_splat(phase, 24))), 16);
  toScrambled(plan, grid);
}

/** The midpoint rule for the first n ≤ L modes of the sampled function: the adjoint of `synthesise`, over K. */
export function analyse(plan: usize, grid: usize, modes: usize, n: usize): void {
  const length = word(plan, 0);
  const end = grid + (length << 5);
  const last = modes + (n << 4);
  const weight = held(0.5 / f64(length));
  fromScrambled(plan, grid);
  for (let up = grid + 32, down = end - 32, phase = word(plan, 4); modes < last; up += 32, down -= 32, phase += 32) {
    const a = add(mul(v128.load(up), v128.load64_splat(phase)), mul(v128.load(up, 16), v128.load64_splat(phase, 8)));
    const b = add(
      mul(v128.load(down), v128.load64_splat(phase, 16)),
      mul(v128.load(down, 16), v128.load64_splat(phase, 24)),
    );
    v128.store(modes, mul(weight, add(a, b)));
    modes += 16;
  }
}

/**
 * `synthesise` for all K modes, of which the k-th lies at `first + (k - 1)·stride`. The last is taken without its √2,
 * so that the modes are orthonormal on the grid.
 */
export function synthesiseAll(plan: usize, first: usize, stride: i32, grid: usize): void {
  const length = word(plan, 0);
  const middle = first + (length - 1) * stride;
  const last = middle + length * stride;
  const lastPhase = word(plan, 4) + ((length - 1) << 5);
  const c = v128.load(middle);
  const top = v128.load(last);
  v128.store(grid, add(top, mul(c, add(v128.load64_splat(lastPhase), v128.load64_splat(lastPhase, 16)))));
  v128.store(grid, add(top, mul(c, add(v128.load64_splat(lastPhase, 8), v128.load64_splat(lastPhase, 24)))), 16);
  // Entry k is A_k (c_k + i c_(K-k)) + B_(L-k) (c_(L-k) - i c_(L+k)).
  let offset: usize = stride;
  for (let a = word(plan, 4), b = lastPhase - 32, entry = grid + 32; a < lastPhase; a += 32, b -= 32, entry += 32) {
    const upRe = v128.load(first - stride + offset);
    const upIm = v128.load(last - offset);
    const aRe = v128.load64_splat(a);
    const aIm = v128.load64_splat(a, 8);
    const re = sub(mul(aRe, upRe), mul(aIm, upIm));
    const im = add(mul(aIm, upRe), mul(aRe, upIm));
    const downRe = v128.load(middle - offset);
    const downIm = v128.load(middle + offset);
    const bRe = v128.load64_splat(b, 16);
    const bIm = v128.load64_splat(b, 24);
    v128.store(entry, add(re, add(mul(bRe, downRe), mul(bIm, downIm))));
    v128.store(entry, add(im, sub(mul(bIm, downRe), mul(bRe, downIm))), 16);
    offset += stride;
  }
  toScrambled(plan, grid);
}

/** The inverse of `synthesiseAll`: its adjoint, over K. */
export function analyseAll(plan: usize, grid: usize, first: usize, stride: i32): void {
  const length = word(plan, 0);
  const end = grid + (length << 5);
  const weight = held(0.5 / f64(length));
  fromScrambled(plan, grid);
  let high = first + (2 * length - 1) * stride;
  v128.store(high, mul(weight, add(v128.load(grid), v128.load(grid, 16))));
  for (let up = grid + 32, down = end - 32, phase = word(plan, 4); up <= end; up += 32, down -= 32, phase += 32) {
    const upRe = v128.load(up);
    const upIm = v128.load(up, 16);
    const aRe = v128.load64_splat(phase);
    const aIm = v128.load64_splat(phase, 8);
    const re = add(mul(aRe, upRe), mul(aIm, upIm));
    const im = sub(mul(aRe, upIm), mul(aIm, upRe));
    const downRe = v128.load(down);
    const downIm = v128.load(down, 16);
    const bRe = v128.load64_splat(phase, 16);
    const bIm = v128.load64_splat(phase, 24);
    // At k = L the two places are one, and the second value is the right one.
    high -= stride;
    v128.store(high, mul(weight, add(im, sub(mul(bIm, downRe), mul(bRe, downIm)))));
    v128.store(first, mul(weight, add(re, add(mul(bRe, downRe), mul(bIm, downIm)))));
    first += stride;
  }
}
