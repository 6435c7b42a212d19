// What every format gives: a list of arrays, each of which can be read a block at a time.
import { InputError } from '../../errors.js';
import type { Stated } from '../recording.js';

/** A box of an array. Its axes are in the order of storage, with the last one varying fastest. */
export interface Block {
  at: number[];
  size: number[];
  /** They may be overwritten once the next block is asked for. */
  values: Float64Array;
  isImaginary?: boolean;
}

export interface Numbers {
  /** Whether the first axis of the shape varies fastest, as in Fortran and MATLAB. Blocks then have the axes reversed. */
  isReversed: boolean;
  isComplex: boolean;
  /** The spacing of the stored numbers at 1. */
  epsilon: number;
  /** Whether blocks may come in another order than that of storage. */
  isScattered?: boolean;
  blocks: () => AsyncIterable<Block> | Iterable<Block>;
}

/** What is there in place of numbers that can be read, and what to do about it. */
export interface Obstacle {
  /** Goes on from "It is ...". */
  what: string;
  remedy: string;
  /** Whether it may well be the simulation, so that no other array is taken in its place unasked. */
  isRival?: boolean;
}

export interface StoredArray {
  /** Empty for the one array of a file that has no names. */
  name: string;
  /** As the program that wrote it shows it. */
  shape: number[];
  content: Numbers | Obstacle;
}

export type NumericArray = StoredArray & { content: Numbers };

/** Numbers that a table writes beside its rows or above its columns. */
export interface Label {
  /** Counted back from the last axis, which is -1. */
  axis: number;
  /** What the table calls them, if anything. */
  role?: 't' | 'x' | 'y';
  values: Float64Array;
}

export interface Contents {
  arrays: StoredArray[];
  labels?: Label[];
  /** The axes of the simulation, if the file says which they are. */
  axes?: string[];
  dimension?: 1 | 2;
  stated?: Stated;
  notes?: string[];
  close?: () => void;
}

export const hasNumbers = (array: StoredArray): array is NumericArray => 'blocks' in array.content;

export const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

/** The distance in storage between neighbours along each axis. */
export const stridesOf = (sizes: readonly number[]): number[] => sizes.map((_, axis) => product(sizes.slice(axis + 1)));

export const showShape = (shape: readonly number[]): string => `(${shape.join(', ')})`;

export const notNumbers = (what: string): Obstacle => ({ what, remedy: 'Save the values as one array of floats.' });

export const damaged = (file: string, cause: string): InputError =>
  new InputError(`${file} is truncated or damaged: ${cause}. Check that it was written and copied to the end.`);

/** Successive values of an array, from the one at `start`, as the few boxes that they fill. */
export function* blocksOf(sizes: readonly number[], start: number, values: Float64Array): Generator<Block> {
  const strides = stridesOf(sizes);
  for (let done = 0; done < values.length;) {
    const [position, left] = [start + done, values.length - done];
    const at = strides.map((stride, axis) => Math.floor(position / stride) % sizes[axis]);
    const cut = strides.findIndex((stride) => position % stride === 0 && stride <= left);
    const size = sizes.map((whole, axis) =>
      axis < cut ? 1 : axis > cut ? whole : Math.min(whole - at[axis], Math.floor(left / strides[axis])),
    );
    yield { at, size, values: values.subarray(done, (done += product(size))) };
  }
}

export function inMemory(name: string, shape: number[], values: Float64Array, isReversed = false): NumericArray {
  const blocks = (): Iterable<Block> => blocksOf(isReversed ? shape.toReversed() : shape, 0, values);
  return { name, shape, content: { isReversed, isComplex: false, epsilon: Number.EPSILON, blocks } };
}
