// Streams of standard normal numbers. A stream is named by a seed and labels, and cut into numbered blocks, each of which
// can be drawn by itself and to any length. seedrandom makes the key; the kernel's ziggurat makes the numbers.
import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';
import { kernel, MODES, scratch } from './kernel.js';

/** 128 bits. */
export type StreamKey = readonly [number, number, number, number];

/** The keys of a family of streams, by number. Hashing the name keeps seeds such as 1 and 11 unrelated. */
export function streamKeys(seed: number, ...labels: (string | number)[]): (index: number) => StreamKey {
  const hash = createHash('sha256').update(JSON.stringify([seed, ...labels]));
  const family = hash.digest('base64').slice(0, 22);
  return (index) => {
    const random = seedrandom.tychei(`${index}:${family}`);
    return [random.int32(), random.int32(), random.int32(), random.int32()];
  };
}

/** Draws the first `count` numbers of a block into one lane of the pair at this address, by default `scratch.modes`. */
export function drawNormals(key: StreamKey, block: number, lane: number, count: number, at = MODES): void {
  kernel.normals(key[0], key[1], key[2], key[3], block, at + 8 * lane, count);
}

const BLOCK_LENGTH = 256;

/** Independent standard normal numbers, the same for the same seed and labels. */
export function normalStream(seed: number, ...labels: (string | number)[]): () => number {
  const key = streamKeys(seed, 'stream', ...labels)(0);
  const drawn = new Float64Array(BLOCK_LENGTH);
  let block = 0;
  let next = BLOCK_LENGTH;
  return () => {
    if (next === BLOCK_LENGTH) {
      drawNormals(key, block++, 0, BLOCK_LENGTH);
      for (let i = 0; i < BLOCK_LENGTH; i++) drawn[i] = scratch.modes[2 * i];
      next = 0;
    }
    return drawn[next++];
  };
}
