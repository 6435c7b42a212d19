// Every file that spde-check writes goes through here, and is written whole or left as it was.
//
// write-file-atomic and atomically both call write(2) once and ignore its count, so on a full disk they put half a file
// in place and report success. That is why neither is used.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { pause, writeAll } from './descriptor.js';
import { destinationOf, existingIdentity } from './destination.js';

export type Content = string | Uint8Array;

export interface OpenOutput {
  write(content: Content): void;
  /** Puts what was written in the place of the old file. */
  commit(): void;
  /** Drops what is not committed. To be called in any case. */
  close(): void;
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

/** Whether a write failed for a full disk, a quota or a limit on the size of files. */
export function lacksRoom(error: unknown): boolean {
  const { cause } = error as { cause?: NodeJS.ErrnoException };
  // Node 20 has no name for EDQUOT, and gives its number.
  return ['ENOSPC', 'EFBIG', 'EDQUOT'].includes(codeOf(cause)) || cause?.errno === -constants.errno.EDQUOT;
}

function writing<Value>(path: string, act: () => Value): Value {
  try {
    return act();
  } catch (cause) {
    const remedy = lacksRoom({ cause })
      ? 'Free some space, or raise the quota or ulimit -f, and run again.'
      : 'Name a file in a folder that you may write to.';
    throw new InputError(`Cannot write ${path} (${messageOf(cause)}). ${remedy}`, { cause });
  }
}

/** Not Node's recursive mkdir, which loops for ever where the system refuses a folder as missing, as under /proc. */
function makeFolder(folder: string): void {
  if (fs.existsSync(folder) || dirname(folder) === folder) return;
  makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    // Another process, such as a second shard, may just have made it.
    if (!fs.existsSync(folder)) throw error;
  }
}

/** Windows refuses a rename while another program, such as a virus scanner, has either file open. */
function renamePatiently(from: string, to: string): void {
  for (let wait = 10; ; wait *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const isLocked = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error));
      if (!isLocked || wait > 2000) throw error;
      pause(wait);
    }
  }
}

/** Not every user and file system can do these, and the content matters more. */
function keepOwnership(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  for (const keep of [() => fs.fchownSync(descriptor, uid, gid), () => fs.fchmodSync(descriptor, mode)]) {
    try {
      keep();
    } catch {
      continue;
    }
  }
}

/** Writes beside the file, and renames at the end. */
function replacement(path: string, suffix?: string): OpenOutput {
  makeFolder(dirname(path));
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error('it is a folder');
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const draft = suffix ? path + suffix : join(dirname(path), `.spde-check-${randomBytes(6).toString('hex')}.tmp`);
  if (suffix) fs.rmSync(draft, { force: true });
  let descriptor: number | undefined = fs.openSync(draft, 'wx');
  const own = existingIdentity(descriptor);
  const isOurs = (): boolean => own === undefined || existingIdentity(draft) === own;
  if (old) keepOwnership(descriptor, old);
  const release = (): void => {
    const open = descriptor;
    descriptor = undefined;
    if (open !== undefined) fs.closeSync(open);
  };
  return {
    write: (content) => writeAll(descriptor!, content),
    commit() {
      // A network file system may tell of a full disk only now.
      fs.fsyncSync(descriptor!);
      if (!isOurs()) throw new Error('another run is writing it too');
      release();
      renamePatiently(draft, path);
    },
    close() {
      try {
        release();
      } finally {
        if (isOurs()) fs.rmSync(draft, { force: true });
      }
    },
  };
}

function inPlace(descriptor: number, close = (): void => {}): OpenOutput {
  // Fails if the descriptor is not open for writing.
  fs.writeSync(descriptor, Buffer.alloc(0));
  return { write: (content) => writeAll(descriptor, content), commit() {}, close };
}

/** With `draftSuffix` the unfinished file is the path with that ending, so a killed run's is replaced by the next's. */
export function openOutput(path: string, draftSuffix?: string): OpenOutput {
  const output = writing(path, () => {
    const destination = destinationOf(path);
    if (destination.kind === 'file') return replacement(destination.path, draftSuffix);
    if (destination.kind === 'descriptor') return inPlace(destination.descriptor);
    const descriptor = fs.openSync(destination.path, 'w');
    return inPlace(descriptor, () => fs.closeSync(descriptor));
  });
  return {
    write: (content) => writing(path, () => output.write(content)),
    commit: () => writing(path, () => output.commit()),
    close: () => writing(path, () => output.close()),
  };
}

/**
 * Refuses an unusable output path now, before the work whose result would be lost. Creates its folder. It tries the
 * real thing, as Node's test of access ignores the access lists of Windows; a named pipe would take that for its end.
 */
export function prepareOutput(path: string): void {
  if (destinationOf(path).kind !== 'device') openOutput(path).close();
}

export function writeOutput(path: string, content: Content): void {
  const output = openOutput(path);
  try {
    output.write(content);
    output.commit();
  } finally {
    output.close();
  }
}
