// NumPy's .npy format, version 1.0, for an array of doubles in C order: a header, and then the numbers as they come.
import { endianness } from 'node:os';

/** The magic string, the version, and two bytes for the length of the rest of the header. */
const PREFIX = Buffer.from('\x93NUMPY\x01\x00\x00\x00', 'latin1');

/** The format asks that the data begin at a multiple of this. */
const ALIGNMENT = 64;

/** For two or more axes. */
export function npyHeader(shape: readonly number[]): Uint8Array {
  const fields = `{'descr': '${endianness() === 'LE' ? '<' : '>'}f8', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const length = ALIGNMENT * Math.ceil((PREFIX.length + fields.length + 1) / ALIGNMENT) - PREFIX.length;
  const header = Buffer.concat([PREFIX, Buffer.from(`${fields.padEnd(length - 1)}\n`)]);
  header.writeUInt16LE(length, PREFIX.length - 2);
  return header;
}

/** A copy, as the values may be overwritten before they are written out. */
export const npyData = (values: Float64Array): Uint8Array => new Uint8Array(values.slice().buffer);
