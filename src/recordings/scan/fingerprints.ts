// A fingerprint of 64 bits for each path, to find two that are equal. It is a sum over the values, so they may come in
// any order: each is hashed with its point, and weighted by its frame. The weights add up to zero, and so does the
// fingerprint of a path that never moves.
import type { Layout } from '../layout/axes.js';
import { eachRow, type Placed } from './placement.js';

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

export function fingerprints({ paths, frames, points }: Layout): Fingerprints {
  const sums = new Int32Array(2 * paths);
  const keys = Int32Array.from({ length: points }, (_, point) => scramble(point + 1));
  // Differences of these cancel in the sum, and are odd, so that a product with one loses no bits.
  const level = (frame: number): number => (scramble(frame + 1) & ~1) | (frame & 1);
  let weights = new Int32Array(0);

  function add(block: Placed): void {
    const { corner, axes, values } = block;
    const [start, span] = [corner[1], axes.find(({ step }) => step[1] > 0)?.size ?? 1];
    if (weights.length < span) weights = new Int32Array(span);
    const weight = weights;
    for (let i = 0; i < span; i++) weight[i] = level((start + i + 1) % frames) - level(start + i);

    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    const { size, step } = axes[axes.length - 1];
    const [pathStep, frameStep, pointStep] = step.map((each) => each | 0);
    eachRow(block, (index, path, frame, point) => {
      let [p, f, j] = [(2 * path) | 0, (frame - start) | 0, point | 0];
      for (
        let i = index | 0, end = (index + size) | 0;
        i < end;
        i++, p += 2 * pathStep, f += frameStep, j += pointStep
      ) {
        // Zero has two signs.
        const mask = values[i] === 0 ? 0 : -1;
        const a = scramble((words[2 * i] & mask) ^ keys[j]);
        const b = scramble((words[2 * i + 1] & mask) ^ a);
        sums[p] += Math.imul(b, weight[f]);
        sums[p + 1] += Math.imul(scramble((a + b) | 0), weight[f]);
      }
    });
  }
  return { add, twins: () => firstTwins(sums) };
}
