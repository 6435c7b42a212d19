// A solver in any language: a command that speaks the protocol on its standard input and output.
import { constants } from 'node:buffer';
import { shellCommand } from '../../text.js';
import type { Connection } from './connection.js';
import { readReply } from '../protocol/reply.js';
import { Supervisor } from './supervisor.js';
import { excerpt, parseLine, requestLine } from '../protocol/wire.js';

/** A reply may take this much a number (the longest double has 24 characters), and this much for unknown fields. */
const BYTES = { perNumber: 64, spare: 2 ** 24 };
const LINE_FEED = 10;

const CHATTER = 'Standard output is for the protocol alone, one JSON object a line: print all else to standard error.';
const SLOW = 'Does it end each line and flush its output? If it is only slow, raise --timeout.';

/** What to do about a line that is not a JSON object. */
function remedyFor(line: string): string {
  if (line === '{') return 'Print each object on one line, without indentation.';
  if (line.startsWith("{'")) return 'JSON has double quotes: in Python, print json.dumps(...).';
  return line.startsWith('{"')
    ? `It starts like one: was it cut short, or is a number written as JSON does not allow, such as "1." or ".5"?`
    : CHATTER;
}

/** The command in a form whose standard input can be redirected as a whole. */
function asOneCommand(command: string): string {
  if (!/[;&|<#\n]/.test(command)) return command;
  return process.platform === 'win32' ? `(${command})` : shellCommand(['sh', '-c', command]);
}

export function connectCommand(command: string, timeoutSeconds: number): Connection {
  const solver = new Supervisor<unknown>(command, timeoutSeconds);
  let pieces: Buffer[] = [];
  let [received, allowed] = [0, BYTES.spare];

  function read(chunk: Buffer): void {
    received += chunk.length;
    if (received > allowed) {
      solver.fail(
        `wrote more than ${Math.floor(allowed / 2 ** 20)} MiB to standard output, too much for its answer. ${CHATTER}`,
      );
    }
    const lastBreak = chunk.lastIndexOf(LINE_FEED);
    if (solver.hasFailed) return;
    pieces.push(chunk);
    if (lastBreak < 0) return;
    const whole = Buffer.concat(pieces);
    const end = whole.length - chunk.length + lastBreak;
    pieces = [whole.subarray(end + 1)];
    // Trimming drops blank lines, a carriage return and a byte-order mark.
    const text = whole.toString('utf8', 0, end).trim();
    if (text !== '') take(text);
  }

  function take(lines: string): void {
    const [first, ...more] = lines.split('\n', 100).map((line) => line.trim());
    const message = parseLine(first);
    const extra = solver.isWaiting ? more.find((line) => line !== '') : first;
    if (typeof message !== 'object' || message === null) {
      solver.fail(`printed ${excerpt(first)} on standard output, which is not a JSON object. ${remedyFor(first)}`);
    } else if (extra !== undefined) {
      solver.fail(`printed ${excerpt(extra)} on standard output when no answer was due. ${CHATTER}`);
    } else solver.deliver(message);
  }

  solver.child.stdout?.on('data', read).on('end', () => read(Buffer.of(LINE_FEED)));

  return {
    label: command,
    describe: () => solver.expect('its description', SLOW),
    async ask(request) {
      const line = requestLine(request);
      const numbers = request.paths * request.save.length * request.initial.length;
      // A reply may repeat the request among its unknown fields.
      const room = BYTES.spare + 2 * line.length + BYTES.perNumber * numbers;
      [received, allowed] = [0, Math.min(room, constants.MAX_STRING_LENGTH)];
      return readReply(await solver.expect('its reply', SLOW, () => solver.child.stdin?.write(line)), request);
    },
    lastWords: () => solver.lastWords('Its last lines of standard error:'),
    replay: (file) => `${asOneCommand(command)} < ${shellCommand([file])}`,
    close: () => solver.close(),
  };
}
