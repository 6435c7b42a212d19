// Reading a dataset in boxes of whole chunks, so that each chunk is unpacked once.
import { setImmediate } from 'node:timers/promises';
import { BLOCK_VALUES, bytesOf, decoder, type NumberType } from '../binary-numbers.js';
import { type Block, product, stridesOf } from '../stored.js';

/** The library keeps some kilobytes for each chunk of a request. */
const MOST_CHUNKS = 1024;

function boxOf(sizes: number[], chunk: number[] | undefined): number[] {
  const box = sizes.map((size, axis) => Math.min(size, chunk?.[axis] ?? 1));
  const most = Math.min(BLOCK_VALUES, chunk ? MOST_CHUNKS * product(box) : Infinity);
  for (let axis = sizes.length - 1; axis >= 0; axis--)
    box[axis] = Math.min(sizes[axis], box[axis] * Math.max(1, Math.floor(most / product(box))));
  return box;
}

export async function* readBoxes(
  read: (at: number[], size: number[], target: Uint8Array) => void,
  type: NumberType,
  sizes: number[],
  chunk: number[] | undefined,
): AsyncGenerator<Block> {
  const box = boxOf(sizes, chunk);
  const counts = sizes.map((size, axis) => Math.ceil(size / box[axis]));
  const [buffer, decode] = [new Uint8Array(product(box) * bytesOf(type)), decoder(type, product(box))];
  for (let i = 0; i < product(counts); i++) {
    const at = stridesOf(counts).map((stride, axis) => (Math.floor(i / stride) % counts[axis]) * box[axis]);
    const size = box.map((side, axis) => Math.min(side, sizes[axis] - at[axis]));
    const raw = buffer.subarray(0, product(size) * bytesOf(type));
    read(at, size, raw);
    for (const [part, values] of decode(raw).entries()) yield { at, size, values, isImaginary: part === 1 };
    // The library never waits, and an interrupt needs a turn of the event loop.
    await setImmediate();
  }
}
