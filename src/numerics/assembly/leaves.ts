// The innermost pass of an FFT: transforms of 3, 4 or 5 neighbouring entries, with the sign e^(+2πi km/size).
import { add, held, mul, sub } from './lanes';

/** `re` and `im` are the addresses of the first entry's two parts. */
export function leaves(re: usize, im: usize, end: usize, size: usize): void {
  if (size === 3) leaves3(re, im, end);
  else if (size === 4) leaves4(re, im, end);
  else leaves5(re, im, end);
}

function leaves3(re: usize, im: usize, end: usize): void {
  const half = held(0.5);
  const sin = held(Math.sqrt(0.75));
  for (; re < end; re += 96, im += 96) {
    const sumRe = add(v128.load(re, 32), v128.load(re, 64));
    const sumIm = add(v128.load(im, 32), v128.load(im, 64));
    const gapRe = mul(sin, sub(v128.load(re, 32), v128.load(re, 64)));
    const gapIm = mul(sin, sub(v128.load(im, 32), v128.load(im, 64)));
    const firstRe = v128.load(re);
    const firstIm = v128.load(im);
    const restRe = sub(firstRe, mul(half, sumRe));
    const restIm = sub(firstIm, mul(half, sumIm));
    v128.store(re, add(firstRe, sumRe));
    v128.store(im, add(firstIm, sumIm));
    v128.store(re, sub(restRe, gapIm), 32);
    v128.store(im, add(restIm, gapRe), 32);
    v128.store(re, add(restRe, gapIm), 64);
    v128.store(im, sub(restIm, gapRe), 64);
  }
}

function leaves4(re: usize, im: usize, end: usize): void {
  for (; re < end; re += 128, im += 128) {
    const evenSumRe = add(v128.load(re), v128.load(re, 64));
    const evenGapRe = sub(v128.load(re), v128.load(re, 64));
    const evenSumIm = add(v128.load(im), v128.load(im, 64));
    const evenGapIm = sub(v128.load(im), v128.load(im, 64));
    const oddSumRe = add(v128.load(re, 32), v128.load(re, 96));
    const oddGapRe = sub(v128.load(re, 32), v128.load(re, 96));
    const oddSumIm = add(v128.load(im, 32), v128.load(im, 96));
    const oddGapIm = sub(v128.load(im, 32), v128.load(im, 96));
    v128.store(re, add(evenSumRe, oddSumRe));
    v128.store(im, add(evenSumIm, oddSumIm));
    v128.store(re, sub(evenGapRe, oddGapIm), 32);
    v128.store(im, add(evenGapIm, oddGapRe), 32);
    v128.store(re, sub(evenSumRe, oddSumRe), 64);
    v128.store(im, sub(evenSumIm, oddSumIm), 64);
    v128.store(re, add(evenGapRe, oddGapIm), 96);
    v128.store(im, sub(evenGapIm, oddGapRe), 96);
  }
}

/** cos(2π/5) and cos(4π/5) are -1/4 ± √5/4. */
function leaves5(re: usize, im: usize, end: usize): void {
  const quarter = held(0.25);
  const root = held(Math.sqrt(5) / 4);
  const sin1 = held(Math.sqrt((5 + Math.sqrt(5)) / 8));
  const sin2 = held(Math.sqrt((5 - Math.sqrt(5)) / 8));
  for (; re < end; re += 160, im += 160) {
    let outer = add(v128.load(re, 32), v128.load(re, 128));
    let inner = add(v128.load(re, 64), v128.load(re, 96));
    let rest = sub(v128.load(re), mul(quarter, add(outer, inner)));
    const nearRe = add(rest, mul(root, sub(outer, inner)));
    const farRe = sub(rest, mul(root, sub(outer, inner)));
    const totalRe = add(v128.load(re), add(outer, inner));
    outer = sub(v128.load(re, 32), v128.load(re, 128));
    inner = sub(v128.load(re, 64), v128.load(re, 96));
    const nearTurnRe = add(mul(sin1, outer), mul(sin2, inner));
    const farTurnRe = sub(mul(sin2, outer), mul(sin1, inner));
    v128.store(re, totalRe);

    outer = sub(v128.load(im, 32), v128.load(im, 128));
    inner = sub(v128.load(im, 64), v128.load(im, 96));
    const nearTurnIm = add(mul(sin1, outer), mul(sin2, inner));
    const farTurnIm = sub(mul(sin2, outer), mul(sin1, inner));
    outer = add(v128.load(im, 32), v128.load(im, 128));
    inner = add(v128.load(im, 64), v128.load(im, 96));
    v128.store(re, sub(nearRe, nearTurnIm), 32);
    v128.store(re, sub(farRe, farTurnIm), 64);
    v128.store(re, add(farRe, farTurnIm), 96);
    v128.store(re, add(nearRe, nearTurnIm), 128);
    rest = sub(v128.load(im), mul(quarter, add(outer, inner)));
    const nearIm = add(rest, mul(root, sub(outer, inner)));
    const farIm = sub(rest, mul(root, sub(outer, inner)));
    v128.store(im, add(v128.load(im), add(outer, inner)));
    v128.store(im, add(nearIm, nearTurnRe), 32);
    v128.store(im, add(farIm, farTurnRe), 64);
    v128.store(im, sub(farIm, farTurnRe), 96);
    v128.store(im, sub(nearIm, nearTurnRe), 128);
  }
}
