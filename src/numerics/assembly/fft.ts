// In-place complex FFTs of length 2^a, 3·2^a or 5·2^a. An entry is 32 bytes: two real parts, then two imaginary parts.
// One direction leaves its output in digit-reversed order and the other reads that order, so nothing is ever permuted.
// The passes are: radix 2 if `halve`, radix 4 as often as it goes, and a leaf of 3, 4 or 5 that needs no twiddles.
import { add, mul, sub } from './lanes';
import { leaves } from './leaves';

/** y_m = Σ_k Y_k e^(2πi km/length), by decimation in frequency. */
export function fftToScrambled(data: usize, length: usize, leaf: usize, halve: bool, twiddles: usize): void {
  const end = data + (length << 5);
  let span = length;
  if (halve) {
    span >>= 1;
    split2(data, span << 5, twiddles);
    twiddles += span << 4;
  }
  while (span > leaf) {
    span >>= 2;
    split4(data, end, span << 5, twiddles);
    twiddles += span * 48;
  }
  leaves(data, data + 16, end, leaf);
}

/** Y_k = Σ_m y_m e^(-2πi km/length), by decimation in time: the adjoint of `fftToScrambled`, pass by pass. */
export function fftFromScrambled(data: usize, length: usize, leaf: usize, halve: bool, twiddles: usize): void {
  const end = data + (length << 5);
  const top = halve ? length >> 1 : length;
  // Exchanging real and imaginary parts reverses the direction of a transform.
  leaves(data + 16, data, end, leaf);
  let table = twiddles + (halve ? top << 4 : 0) + ((top - leaf) << 4);
  for (let span = leaf; span < top; span <<= 2) {
    table -= span * 48;
    join4(data, end, span << 5, table);
  }
  if (halve) join2(data, top << 5, twiddles);
}

function split2(data: usize, half: usize, table: usize): void {
  for (let p = data; p < data + half; p += 32, table += 16) {
    const q = p + half;
    const re = sub(v128.load(p), v128.load(q));
    const im = sub(v128.load(p, 16), v128.load(q, 16));
    v128.store(p, add(v128.load(p), v128.load(q)));
    v128.store(p, add(v128.load(p, 16), v128.load(q, 16)), 16);
    const cos = v128.load64_splat(table);
    const sin = v128.load64_splat(table, 8);
    v128.store(q, sub(mul(re, cos), mul(im, sin)));
    v128.store(q, add(mul(re, sin), mul(im, cos)), 16);
  }
}

function join2(data: usize, half: usize, table: usize): void {
  for (let p = data; p < data + half; p += 32, table += 16) {
    const q = p + half;
    const cos = v128.load64_splat(table);
    const sin = v128.load64_splat(table, 8);
    const re = add(mul(v128.load(q), cos), mul(v128.load(q, 16), sin));
    const im = sub(mul(v128.load(q, 16), cos), mul(v128.load(q), sin));
    v128.store(q, sub(v128.load(p), re));
    v128.store(q, sub(v128.load(p, 16), im), 16);
    v128.store(p, add(v128.load(p), re));
    v128.store(p, add(v128.load(p, 16), im), 16);
  }
}

function split4(data: usize, end: usize, quarter: usize, twiddles: usize): void {
  for (let block = data; block < end; block += quarter << 2) {
    let a = block;
    let table = twiddles;
    do {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const aRe = v128.load(a);
      const cRe = v128.load(c);
      const evenSumRe = add(aRe, cRe);
      const evenGapRe = sub(aRe, cRe);
      const aIm = v128.load(a, 16);
      const cIm = v128.load(c, 16);
      const evenSumIm = add(aIm, cIm);
      const evenGapIm = sub(aIm, cIm);
      const bRe = v128.load(b);
      const dRe = v128.load(d);
      const oddSumRe = add(bRe, dRe);
      const oddGapRe = sub(bRe, dRe);
      const bIm = v128.load(b, 16);
      const dIm = v128.load(d, 16);
      const oddSumIm = add(bIm, dIm);
      const oddGapIm = sub(bIm, dIm);
      v128.store(a, add(evenSumRe, oddSumRe));
      v128.store(a, add(evenSumIm, oddSumIm), 16);
      let re = sub(evenSumRe, oddSumRe);
      let im = sub(evenSumIm, oddSumIm);
      let cos = v128.load64_splat(table, 16);
      let sin = v128.load64_splat(table, 24);
      v128.store(c, sub(mul(re, cos), mul(im, sin)));
      v128.store(c, add(mul(re, sin), mul(im, cos)), 16);
      re = sub(evenGapRe, oddGapIm);
      im = add(evenGapIm, oddGapRe);
      cos = v128.load64_splat(table);
      sin = v128.load64_splat(table, 8);
      v128.store(b, sub(mul(re, cos), mul(im, sin)));
      v128.store(b, add(mul(re, sin), mul(im, cos)), 16);
      re = add(evenGapRe, oddGapIm);
      im = sub(evenGapIm, oddGapRe);
      cos = v128.load64_splat(table, 32);
      sin = v128.load64_splat(table, 40);
      v128.store(d, sub(mul(re, cos), mul(im, sin)));
      v128.store(d, add(mul(re, sin), mul(im, cos)), 16);
      a += 32;
      table += 48;
    } while (a < block + quarter);
  }
}

function join4(data: usize, end: usize, quarter: usize, twiddles: usize): void {
  for (let block = data; block < end; block += quarter << 2) {
    let a = block;
    let table = twiddles;
    do {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      let re = v128.load(b);
      let im = v128.load(b, 16);
      let cos = v128.load64_splat(table);
      let sin = v128.load64_splat(table, 8);
      const bRe = add(mul(re, cos), mul(im, sin));
      const bIm = sub(mul(im, cos), mul(re, sin));
      re = v128.load(d);
      im = v128.load(d, 16);
      cos = v128.load64_splat(table, 32);
      sin = v128.load64_splat(table, 40);
      const dRe = add(mul(re, cos), mul(im, sin));
      const dIm = sub(mul(im, cos), mul(re, sin));
      const oddSumRe = add(bRe, dRe);
      const oddGapRe = sub(bRe, dRe);
      const oddSumIm = add(bIm, dIm);
      const oddGapIm = sub(bIm, dIm);
      // V8 puts off all arithmetic until a store needs it, and then runs out of registers. These two make it work here.
      v128.store(b, oddSumRe);
      v128.store(b, oddSumIm, 16);
      re = v128.load(c);
      im = v128.load(c, 16);
      cos = v128.load64_splat(table, 16);
      sin = v128.load64_splat(table, 24);
      const cRe = add(mul(re, cos), mul(im, sin));
      const cIm = sub(mul(im, cos), mul(re, sin));
      re = v128.load(a);
      im = v128.load(a, 16);
      const evenSumRe = add(re, cRe);
      const evenGapRe = sub(re, cRe);
      const evenSumIm = add(im, cIm);
      const evenGapIm = sub(im, cIm);
      v128.store(a, add(evenSumRe, oddSumRe));
      v128.store(a, add(evenSumIm, oddSumIm), 16);
      v128.store(b, add(evenGapRe, oddGapIm));
      v128.store(b, sub(evenGapIm, oddGapRe), 16);
      v128.store(c, sub(evenSumRe, oddSumRe));
      v128.store(c, sub(evenSumIm, oddSumIm), 16);
      v128.store(d, sub(evenGapRe, oddGapIm));
      v128.store(d, add(evenGapIm, oddGapRe), 16);
      a += 32;
      table += 48;
    } while (a < block + quarter);
  }
}
