// Writes the files of a starter into the current folder, and overwrites nothing.
import { closeSync, lstatSync, mkdirSync, openSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { writeAll } from '../files/descriptor.js';

/** What stands where this file is to go: the file itself, even as a broken link, or a file in place of its folder. */
function obstacle(file: string): string | undefined {
  const parts = file.split('/');
  return parts
    .map((_, i) => parts.slice(0, i + 1).join('/'))
    .find(
      (path) =>
        lstatSync(path, { throwIfNoEntry: false }) &&
        (path === file || !statSync(path, { throwIfNoEntry: false })?.isDirectory()),
    );
}

/** Writes every file or none. `ifTaken` is the remedy where a name is in use. */
export function writeNewFiles(files: Record<string, string>, ifTaken: string): void {
  const made: string[] = [];
  let remedy = ifTaken;
  try {
    const taken = Object.keys(files).flatMap((file) => obstacle(file) ?? []);
    if (taken.length > 0) throw new Error(`${taken.join(', ')} ${taken.length > 1 ? 'are' : 'is'} in the way`);
    remedy = 'Run init in a folder that you may write to, and that has room.';
    for (const [file, text] of Object.entries(files)) {
      const newFolder = mkdirSync(dirname(file), { recursive: true });
      if (newFolder !== undefined) made.push(newFolder);
      const descriptor = openSync(file, 'wx');
      made.push(file);
      try {
        writeAll(descriptor, Buffer.from(text));
      } finally {
        closeSync(descriptor);
      }
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw new InputError(`Nothing was written: ${messageOf(error)}. ${remedy}`);
  }
}
