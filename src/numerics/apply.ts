// A function applied to many numbers.
import { compileFunction } from 'node:vm';

export type Loop = (from: Float64Array, to: Float64Array, first: number, end: number, stride: number) => void;
const loops = new WeakMap<(u: number) => number, Loop>();

/** Each f gets a loop of its own, so that the compiler can inline it. One that had met several would be far slower. */
export function applyFunction(f: (u: number) => number): Loop {
  let loop = loops.get(f);
  if (!loop) {
    const source = 'return (from, to, i, end, stride) => { for (; i < end; i += stride) to[i] = f(from[i]); };';
    loops.set(f, (loop = compileFunction(source, ['f'])(f) as Loop));
  }
  return loop;
}
