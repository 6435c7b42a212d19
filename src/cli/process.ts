// The exit code is 2 until a command has reached its verdict, and again after any failure of ours.
import { fstatSync } from 'node:fs';
import { isExplained, messageOf } from '../errors.js';
import { writeAll } from '../files/descriptor.js';
import { addressSpaceCap, capTooLow } from '../machine/address-space.js';
import { printable } from '../text.js';

const LEAST_NODE = '20.19';

/** Taken now, as process.exit is switched off while a user's claims run. */
const exit = process.exit.bind(process);

function explanation(error: unknown): string {
  if (isExplained(error)) return `error: ${printable(error.message)}`;
  if (process.versions.node.localeCompare(LEAST_NODE, 'en', { numeric: true }) < 0)
    return `error: spde-check needs Node ${LEAST_NODE} or later, and this is ${process.versions.node}. Upgrade Node.`;
  const cap = addressSpaceCap();
  if (cap !== undefined && /alloc|memory|ENOMEM|EAGAIN/i.test(messageOf(error)))
    return `error: ${printable(messageOf(error))}. ${capTooLow(cap)}`;
  const trace = (error instanceof Error && error.stack) || messageOf(error);
  return `internal error: this is a fault in spde-check; please report it.\n${printable(trace)}`;
}

/** Tells of an error on standard error, and sets the exit code to 2. */
export function complain(error: unknown): void {
  process.exitCode = 2;
  process.stderr.write(`${explanation(error)}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`warning: ${printable(text)}\n`);
}

/** Ends the process once standard error is written: pipes on POSIX and terminals on Windows are written later. */
function leave(): void {
  process.stderr.write('', () => exit(2));
}

/** Node writes to a file behind standard output without counting the bytes taken, so a full disk would pass unseen. */
function countWrites(): void {
  process.stdout._write = (chunk: Buffer, _, done): void => {
    try {
      writeAll(process.stdout.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

export function guardProcess(): void {
  process.exitCode = 2;
  // There is nowhere to tell of this, and it changes no verdict.
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, is no failure of ours.
    if (error.code === 'EPIPE') exit();
    process.stderr.write(`error: Cannot write the output (${error.message}). Free some space, or send it elsewhere.\n`);
    leave();
  });
  // Without bigint, Node 20 keeps the finding where its loader looks, which after a pipe stops following links.
  if (fstatSync(process.stdout.fd, { bigint: true }).isFile()) countWrites();
  process.on('uncaughtException', (error) => {
    complain(error);
    leave();
  });
}
