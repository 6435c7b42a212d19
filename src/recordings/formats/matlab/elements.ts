// The tagged elements of MATLAB's format 5, which `save -v6` and `save -v7` write. It is parsed here, as the libraries
// for it unpack a whole file in memory.
import { MOST_BYTES } from '../../limits.js';
import type { NumberType } from '../binary-numbers.js';
import { type Bytes, take } from '../bytes.js';
import { damaged } from '../stored.js';

export const [MATRIX, COMPRESSED] = [14, 15];

const CODES: Record<number, string> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

export interface Cursor {
  bytes: Bytes;
  isLittleEndian: boolean;
}

export interface Tag {
  type: number;
  length: number;
  /** The position after the element's data and its padding. */
  end: number;
}

export const wordsOf = ({ isLittleEndian }: Cursor, data: Buffer): number[] =>
  Array.from({ length: data.length >> 2 }, (_, i) =>
    isLittleEndian ? data.readUInt32LE(4 * i) : data.readUInt32BE(4 * i),
  );

export const skipTo = ({ bytes }: Cursor, position: number): Promise<void> =>
  bytes.skip(Math.max(0, position - bytes.position));

export async function readTag(cursor: Cursor): Promise<Tag> {
  const { bytes } = cursor;
  const [first] = wordsOf(cursor, await take(bytes, 4));
  // Up to four bytes share eight with their tag.
  if (first >>> 16 > 0) return { type: first & 0xffff, length: first >>> 16, end: bytes.position + 4 };
  const [length] = wordsOf(cursor, await take(bytes, 4));
  return { type: first, length, end: bytes.position + (first === COMPRESSED ? length : 8 * Math.ceil(length / 8)) };
}

/** The data of an element that describes an array. */
export async function readElement(cursor: Cursor): Promise<Buffer> {
  const { length, end } = await readTag(cursor);
  if (length > MOST_BYTES.header) throw damaged(cursor.bytes.file, 'the header of a variable is too long');
  const data = await take(cursor.bytes, length);
  await skipTo(cursor, end);
  return data;
}

/** MATLAB stores whole doubles in the smallest type that holds them, so this may differ from the array's class. */
export function numberTypeOf({ bytes, isLittleEndian }: Cursor, { type }: Tag): NumberType {
  if (!CODES[type]) throw damaged(bytes.file, `an array has numbers of the unknown type ${type}`);
  return { code: CODES[type], isLittleEndian };
}
