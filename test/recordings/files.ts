import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type ReadOptions, readRecording } from '../../src/recordings/read.js';
import type { Recording } from '../../src/recordings/recording.js';
import { npyData, npyHeader } from '../../src/report/files/npy.js';
import { ROOT, scratch } from '../support/cli.js';

export const fixture = (name: string) => join(ROOT, 'test/recordings/fixtures', name);

export const read = (file: string, options: Partial<ReadOptions> = {}) =>
  readRecording(file, { mostValues: 6e6, ...options });

/** What scripts/recording_fixtures.py writes. */
export const value = (path: number, frame: number, point: number) =>
  (((31 * path + 17 * frame ** 2 + 7 * point ** 2 + 3 * frame * point) % 101) - 50) / 8;

export function written(content: string | Uint8Array, name = 'run') {
  const file = join(scratch(), name);
  writeFileSync(file, content);
  return file;
}

/** A .npy file with `entry` at each index. */
export function npyOf(shape: number[], entry: (...indices: number[]) => number, isFortran = false) {
  const values = new Float64Array(shape.reduce((a, b) => a * b));
  const indices = shape.map(() => 0);
  const fastestFirst = isFortran ? [...shape.keys()] : [...shape.keys()].reverse();
  for (let i = 0; i < values.length; i++) {
    values[i] = entry(...indices);
    for (const axis of fastestFirst) if ((indices[axis] = (indices[axis] + 1) % shape[axis]) > 0) break;
  }
  const header = Buffer.from(npyHeader(shape));
  if (isFortran) header.write('True ', header.indexOf('False'));
  return written(Buffer.concat([header, npyData(values)]));
}

export function expectValues({ stretches, n, dimension }: Recording, expected = value) {
  const points = n ** dimension;
  const isWrong = ({ path, first, frames, values }: Recording['stretches'][number]) =>
    values.length !== frames * points ||
    values.some((each, i) => each !== expected(path, first + Math.floor(i / points), i % points));
  expect(stretches.length).toBeGreaterThan(0);
  expect(stretches.find(isWrong)).toBeUndefined();
}

export async function expectRefusal(reading: Promise<unknown>, message: RegExp) {
  await expect(reading).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  await expect(reading).rejects.toThrow(/^.*\.$/);
}

/** The five interior points of (0, 1). */
export const X = [1, 2, 3, 4, 5].map((j) => j / 6);
