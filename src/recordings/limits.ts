// What a file may ask of the reader. Each is checked from headers, before the work that it bounds.
import { InputError } from '../errors.js';
import { count, show } from '../text.js';

/** Bytes, once unpacked. */
export const MOST_BYTES = {
  /** A member of an archive, or an HDF5 dataset. */
  array: 4 * 2 ** 30,
  /** A compressed variable of MATLAB's format 5, which has this limit in MATLAB too. */
  variable: 2 * 2 ** 30,
  /** A compressed chunk of an HDF5 dataset, which is unpacked whole. */
  chunk: 256 * 2 ** 20,
  text: 256 * 2 ** 20,
  json: 128 * 2 ** 20,
  /** What describes one array: its name, type and shape. */
  header: 2 ** 20,
};

/** Members of an archive, variables and fields of a MATLAB file, or objects of an HDF5 file. */
const MOST_MEMBERS = 10_000;

/** Structs within structs. */
export const MOST_DEPTH = 16;

/** In one frame. */
export const MOST_POINTS = 2 ** 16;

/** Each has a fingerprint in memory. */
export const MOST_PATHS = 5_000_000;

/** Text is held in memory, as a vector of times is. */
export const MOST_NUMBERS_IN_TEXT = 2 ** 25;
export const MOST_TIMES = 2 ** 22;

export const MOST_STRETCHES = 20_000;

/** Deflate cannot shrink anything by more than this factor. */
export const MOST_DEFLATION = 1032;

export function showBytes(bytes: number): string {
  if (bytes < 2 ** 20) return count(bytes, 'byte');
  return bytes < 2 ** 30 ? `${show(bytes / 2 ** 20)} MiB` : `${show(bytes / 2 ** 30)} GiB`;
}

export function requireBytes(what: string, bytes: number, kind: keyof typeof MOST_BYTES): void {
  if (bytes <= MOST_BYTES[kind]) return;
  throw new InputError(
    `${what} takes ${showBytes(bytes)}, above the limit of ${showBytes(MOST_BYTES[kind])}. Save fewer paths or frames, or save the array as .npy, which may be of any size.`,
  );
}

export function requireMembers(file: string, members: number): void {
  if (members <= MOST_MEMBERS) return;
  throw new InputError(
    `${file} has more than the limit of ${count(MOST_MEMBERS, 'member')}. Stack the frames into one array, and save that.`,
  );
}
