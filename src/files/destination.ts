// Where a path really leads, whatever links and spellings lie on the way.
import { type BigIntStats, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

export type Destination =
  /** One that this process has open already. Opening it again by name would empty a file that it appends to. */
  | { kind: 'descriptor'; descriptor: number }
  /** A device or a named pipe, which is written to and never replaced. */
  | { kind: 'device'; path: string }
  /** A file or folder, which need not exist yet. Its path is absolute and holds no link. */
  | { kind: 'file'; path: string };

const STANDARD_STREAMS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
const DESCRIPTOR = new RegExp(`^/(?:dev|proc/(?:self|${process.pid}))/fd/(\\d+)$`);
const WINDOWS_DEVICE = /^(\\\\\.\\.*|(nul|con|conout\$))$/i;

/** As many as Linux follows. Beyond them the system's own complaint about a loop is left to speak. */
const MOST_LINKS = 40;

function attempt<Value>(look: () => Value): Value | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** The descriptor that a path such as /dev/stdout or /dev/fd/3 names. */
export function descriptorNamed(path: string): number | undefined {
  const descriptor = Number(DESCRIPTOR.exec(path)?.[1] ?? STANDARD_STREAMS.indexOf(path));
  return descriptor < 0 ? undefined : descriptor;
}

/** The path with its folder resolved, as far as that exists. The system resolves it: `link/..` is not `.`. */
function inRealFolder(path: string): string {
  const folder = dirname(path);
  if (folder === path) return path;
  return join(attempt(() => realpathSync.native(folder)) ?? inRealFolder(folder), basename(path));
}

export function destinationOf(given: string): Destination {
  if (process.platform === 'win32' && WINDOWS_DEVICE.test(given)) return { kind: 'device', path: given };
  let path = inRealFolder(given);
  // Links are followed one by one, as the last may lead to a descriptor, or to a file that is yet to be made.
  for (let links = 0; links < MOST_LINKS; links++) {
    const descriptor = descriptorNamed(path);
    if (descriptor !== undefined) return { kind: 'descriptor', descriptor };
    // bigint keeps a pipe out of the buffer that Node's loader reads: see cli/process.ts.
    const found = attempt(() => lstatSync(path, { bigint: true }));
    if (!found || found.isFile() || found.isDirectory()) break;
    if (!found.isSymbolicLink()) return { kind: 'device', path };
    const target = readlinkSync(path);
    path = inRealFolder(isAbsolute(target) ? target : dirname(path) + sep + target);
  }
  return { kind: 'file', path };
}

/** Numbers of files pass 2^53 on Windows, and are all 0 on some network drives. */
const numberOf = (found?: BigIntStats): string | undefined => (found?.ino ? `${found.dev}:${found.ino}` : undefined);

/** One name for an existing regular file, by whichever path, hard link or descriptor it is reached. */
export function existingIdentity(file: string | number): string | undefined {
  const found = attempt(() =>
    typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true }),
  );
  if (!found?.isFile()) return undefined;
  return numberOf(found) ?? (typeof file === 'string' ? realpathSync.native(file) : undefined);
}

/** The same for a file that may not exist yet. None for a device or descriptor, which many outputs may share. */
export function identityOf(path: string): string | undefined {
  const destination = destinationOf(path);
  if (destination.kind !== 'file') return undefined;
  // The usual file systems of macOS and Windows take names that differ in case for one.
  const ignoresCase = process.platform === 'darwin' || process.platform === 'win32';
  return (
    existingIdentity(destination.path) ?? (ignoresCase ? destination.path.normalize().toLowerCase() : destination.path)
  );
}
