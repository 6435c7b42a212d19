// Stored floats and integers as doubles.
import { endianness } from 'node:os';
import { type Bytes, fill } from './bytes.js';
import { type Block, blocksOf, product } from './stored.js';

export interface NumberType {
  /** NumPy's code of one real number, such as `f8`: float, integer or unsigned, and its bytes. */
  code: string;
  isLittleEndian: boolean;
  /** Whether real and imaginary parts alternate. */
  isPaired?: boolean;
}

const VIEWS: Record<string, new (buffer: ArrayBuffer, offset: number, length: number) => ArrayLike<number | bigint>> = {
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
};

/** Small enough to stay in the processor's cache between the passes over a block. */
export const BLOCK_VALUES = 2 ** 17;

export const isKnown = ({ code }: NumberType): boolean => Object.hasOwn(VIEWS, code);

export const bytesOf = ({ code, isPaired }: NumberType): number => Number(code.slice(1)) * (isPaired ? 2 : 1);

export const epsilonOf = (code: string): number => ({ f2: 2 ** -10, f4: 2 ** -23 })[code] ?? Number.EPSILON;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction ? NaN : Infinity);
}

let halves: Float64Array | undefined;

/** Turns raw bytes, which it may reorder, into real parts and any imaginary ones. Each call reuses the same memory. */
export function decoder(type: NumberType, most: number): (raw: Uint8Array<ArrayBuffer>) => Float64Array[] {
  const { code, isLittleEndian, isPaired } = type;
  const width = Number(code.slice(1));
  const doubles = new Float64Array(code === 'f8' ? 0 : most * (isPaired ? 2 : 1));
  const parts = isPaired ? [new Float64Array(most), new Float64Array(most)] : [];

  function widen(view: ArrayLike<number | bigint>): Float64Array {
    if (view instanceof Float64Array) return view;
    if (code === 'f2') {
      halves ??= Float64Array.from({ length: 2 ** 16 }, (_, bits) => half(bits));
      for (let i = 0; i < view.length; i++) doubles[i] = halves[view[i] as number];
    } else if (width === 8) for (let i = 0; i < view.length; i++) doubles[i] = Number(view[i]);
    else doubles.set(view as ArrayLike<number>);
    return doubles.subarray(0, view.length);
  }

  return ({ buffer, byteOffset, length }) => {
    if (width > 1 && isLittleEndian !== (endianness() === 'LE'))
      Buffer.from(buffer, byteOffset, length)[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
    const values = widen(new VIEWS[code](buffer, byteOffset, length / width));
    if (!isPaired) return [values];
    return parts.map((part, offset) => {
      for (let i = 0; 2 * i < values.length; i++) part[i] = values[2 * i + offset];
      return part.subarray(0, values.length / 2);
    });
  };
}

/** The array that comes next in the bytes; `sizes` are in the order of storage. */
export async function* streamBlocks(bytes: Bytes, type: NumberType, sizes: number[]): AsyncGenerator<Block> {
  const total = product(sizes);
  const most = Math.min(total, BLOCK_VALUES);
  const [buffer, decode] = [new Uint8Array(most * bytesOf(type)), decoder(type, most)];
  for (let start = 0; start < total; start += most) {
    const raw = buffer.subarray(0, Math.min(most, total - start) * bytesOf(type));
    await fill(bytes, raw);
    for (const [part, values] of decode(raw).entries())
      for (const block of blocksOf(sizes, start, values)) yield { ...block, isImaginary: part === 1 };
  }
}
