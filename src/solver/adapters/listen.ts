// Reads a solver's messages off its standard output: a line of JSON each, and the frames that the line announces.
import { constants } from 'node:buffer';
import { type Announced, announced, bytesIn, withFrames } from '../protocol/frames.js';
import { excerpt, parseLine } from '../protocol/wire.js';
import type { Supervisor } from './supervisor.js';

/** A message may take this much for fields that we do not know. */
const SPARE_BYTES = 2 ** 24;
const LINE_FEED = 10;

const CHATTER = 'Standard output is for the protocol alone, one JSON object a line: print all else to standard error.';

/** What to do about a line that is not a JSON object. */
function remedyFor(line: string): string {
  if (line === '{') return 'Print each object on one line, without indentation.';
  if (line.startsWith("{'")) return 'JSON has double quotes: in Python, print json.dumps(...).';
  return line.startsWith('{"')
    ? `It starts like one: was it cut short, or is a number written as JSON does not allow, such as "1." or ".5"?`
    : CHATTER;
}

/** Says what the next message may be: about so many bytes long, and with frames or without. */
export type Allow = (bytes: number, hasFrames: boolean) => void;

/** Delivers each message to the supervisor, and fails it on anything else. */
export function listen(solver: Supervisor<unknown>): Allow {
  let pieces: Buffer[] = [];
  let [received, allowed, hasFrames] = [0, SPARE_BYTES, false];
  /** A line whose frames have not all come. */
  let pending: { line: object; frames: Announced; lacks: number } | undefined;

  /** Takes the first line that is not blank out of the pieces. Trimming drops a carriage return and a byte-order mark. */
  function nextLine(): string | undefined {
    const whole = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    let [start, line] = [0, ''];
    for (let end; line === '' && (end = whole.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
      line = whole.toString('utf8', start, end).trim();
    }
    pieces = [whole.subarray(start)];
    return line || undefined;
  }

  const tooMuch = (): void =>
    solver.fail(
      `wrote more than ${Math.floor(allowed / 2 ** 20)} MiB to standard output, too much for its answer. ${CHATTER}`,
    );
  const undue = (text: string): void =>
    solver.fail(`printed ${excerpt(text)} on standard output when no answer was expected. ${CHATTER}`);

  function begin(text: string): void {
    const line = parseLine(text);
    if (typeof line !== 'object' || line === null) {
      return solver.fail(`printed ${excerpt(text)} on standard output, which is not a JSON object. ${remedyFor(text)}`);
    }
    if (!solver.isWaiting) return undue(text);
    const frames = hasFrames ? announced(line) : [];
    if (!frames) {
      return solver.fail(
        `answered ${excerpt(text)}, whose "frames" cannot be read. Give a list such as [{ "name": "u", "shape": [2, 1, 8] }].`,
      );
    }
    if (bytesIn(frames) > allowed) return tooMuch();
    pending = { line, frames, lacks: bytesIn(frames) - pieces[0].length };
  }

  function read(chunk: Buffer): void {
    received += chunk.length;
    if (received > allowed) tooMuch();
    if (solver.hasFailed) return;
    pieces.push(chunk);
    if (pending) pending.lacks -= chunk.length;
    else if (chunk.includes(LINE_FEED)) {
      const text = nextLine();
      if (text !== undefined) begin(text);
    }
    if (!pending || pending.lacks > 0) return;
    const [{ line, frames }, bytes] = [pending, Buffer.concat(pieces)];
    [pending, pieces] = [undefined, [bytes.subarray(bytesIn(frames))]];
    const extra = nextLine();
    if (extra === undefined) solver.deliver(withFrames(line, frames, bytes));
    else undue(extra);
  }

  // A last line may lack its line feed, but a frame that is cut short must not be made whole by one.
  solver.child.stdout?.on('data', read).on('end', () => pending ?? read(Buffer.of(LINE_FEED)));
  return (bytes, framed) => {
    [received, allowed, hasFrames] = [0, Math.min(SPARE_BYTES + bytes, constants.MAX_STRING_LENGTH), framed];
  };
}
