// The Fourier series of the indicator of a set of intervals.
import { add, mul, sub } from './lanes';

/**
 * The first K sine and cosine coefficients of the function that is 1 on some intervals of (0,1), as `synthesiseAll` takes
 * them. `intervals` is as `intervalsBeyond` leaves it. An empty one adds exactly 0.
 */
export function indicator(sines: usize, cosines: usize, points: usize, intervals: usize, count: usize): void {
  memory.fill(sines, 0, points << 4);
  memory.fill(cosines, 0, points << 4);
  for (const end = intervals + 80 * count; intervals < end; intervals += 80) {
    const aTurnCos = v128.load(intervals);
    const aTurnSin = v128.load(intervals, 16);
    const bTurnCos = v128.load(intervals, 32);
    const bTurnSin = v128.load(intervals, 48);
    v128.store(cosines, add(v128.load(cosines), v128.load(intervals, 64)));
    let aCos = aTurnCos;
    let aSin = aTurnSin;
    let bCos = bTurnCos;
    let bSin = bTurnSin;
    for (let i: usize = 16; i < points << 4; i += 16) {
      v128.store(sines + i - 16, add(v128.load(sines + i - 16), sub(aCos, bCos)));
      v128.store(cosines + i, add(v128.load(cosines + i), sub(bSin, aSin)));
      const aNext = sub(mul(aCos, aTurnCos), mul(aSin, aTurnSin));
      aSin = add(mul(aSin, aTurnCos), mul(aCos, aTurnSin));
      aCos = aNext;
      const bNext = sub(mul(bCos, bTurnCos), mul(bSin, bTurnSin));
      bSin = add(mul(bSin, bTurnCos), mul(bCos, bTurnSin));
      bCos = bNext;
    }
  }
  for (let k: usize = 1; k < points; k++) {
    const weight = f64x2.splat(Math.SQRT2 / (Math.PI * f64(k)));
    v128.store(sines + ((k - 1) << 4), mul(weight, v128.load(sines + ((k - 1) << 4))));
    v128.store(cosines + (k << 4), mul(weight, v128.load(cosines + (k << 4))));
  }
}
