// A fingerprint of 64 bits for each path, to find two that are equal. It is a sum over the values, so they may come in
// any order: each is hashed with its point, and weighted by its frame. The weights add up to zero, and so does the
// fingerprint of a path that never moves.
import type { Layout } from '../layout/axes.js';
import { type Axis, eachRow, type Placed, spanOf } from './placement.js';

/** A bijection of 32 bits in which every bit acts on every other. */
export function scramble(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

export interface Fingerprints {
  add: (block: Placed) => void;
  twins: () => [number, number] | undefined;
}

function firstTwins(sums: Int32Array): [number, number] | undefined {
  const paths = sums.length / 2;
  // An open hash table of 1 + path, as a Map of millions would take ten times the memory.
  const table = new Int32Array(Math.ceil(1.3 * paths) + 1);
  for (let path = 0; path < paths; path++) {
    const [low, high] = [sums[2 * path], sums[2 * path + 1]];
    if (low === 0 && high === 0) continue;
    let slot = (low >>> 0) % table.length;
    for (; table[slot] > 0; slot = (slot + 1) % table.length) {
      const other = table[slot] - 1;
      if (sums[2 * other] === low && sums[2 * other + 1] === high) return [other, path];
    }
    table[slot] = path + 1;
  }
  return undefined;
}

/** What the innermost loop works on. `words` are the bits of `values`, and `weights` begin at the block's first frame. */
interface Tables {
  values: Float64Array;
  words: Int32Array;
  keys: Int32Array;
  weights: Int32Array;
  sums: Int32Array;
}

/** Every `| 0` keeps V8 to integer arithmetic, which is several times faster here. */
function addRow(
  tables: Tables,
  { size, stride, step }: Axis,
  index: number,
  path: number,
  frame: number,
  point: number,
): void {
  const { values, words, keys, weights, sums } = tables;
  const di = stride | 0;
  const dp = (2 * step[0]) | 0;
  const df = step[1] | 0;
  const dj = step[2] | 0;
  for (let left = size | 0, i = index | 0, p = (2 * path) | 0, f = frame | 0, j = point | 0; left > 0; left--) {
    // Zero has two signs.
    const mask = values[i] === 0 ? 0 : -1;
    const a = scramble((words[i << 1] & mask) ^ keys[j]);
    const b = scramble((words[(i << 1) | 1] & mask) ^ a);
    sums[p] = (sums[p] + Math.imul(b, weights[f])) | 0;
    sums[p | 1] = (sums[p | 1] + Math.imul(scramble((a + b) | 0), weights[f])) | 0;
    i = (i + di) | 0;
    p = (p + dp) | 0;
    f = (f + df) | 0;
    j = (j + dj) | 0;
  }
}

export function fingerprints({ paths, frames, points }: Layout): Fingerprints {
  const sums = new Int32Array(2 * paths);
  const keys = Int32Array.from({ length: points }, (_, point) => scramble(point + 1));
  // Differences of these cancel in the sum. All but the last are odd, so that a product with one loses no bits.
  const level = (frame: number): number => (frame === frames ? level(0) : (scramble(frame + 1) & ~1) | (frame & 1));
  let weights = new Int32Array(0);

  function add(block: Placed): void {
    const { corner, row, values } = block;
    const [start, span] = [corner[1], spanOf(block, 1)];
    if (weights.length < span) weights = new Int32Array(span);
    for (let i = 0; i < span; i++) weights[i] = (level(start + i + 1) - level(start + i)) | 0;
    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    const tables = { values, words, keys, weights, sums };
    eachRow(block, (index, path, frame, point) => addRow(tables, row, index, path, frame - start, point));
  }
  return { add, twins: () => firstTwins(sums) };
}
