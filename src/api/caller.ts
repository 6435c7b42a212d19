// What passes between the work of a command and whoever calls it: the command line, or the library.
import type { Content } from '../files/write.js';
import type { Report } from '../harness/report.js';
import type { Oversight } from '../solver/oversight.js';
import type { Failure } from './unfinished.js';

/** Tells how far a long job has come. */
export interface Progress {
  /** The first call starts the clock, so work that was done before it does not flatter the time remaining. */
  update(done: number, total: number): void;
  /** Tells of something on the way. */
  note(text: string): void;
  /** To be called before anything else is printed. */
  stop(): void;
}

/** The work prints nothing itself. */
export interface Caller {
  /** The words with which a replay command starts. */
  launcher: readonly string[];
  oversight: Oversight;
  /** What the oversight has been told so far. It is added to the report. */
  warnings?: ReadonlySet<string>;
  /** `unit` is what is counted, in the singular. */
  progress?: (unit: string) => Progress;
  /** Standard output, for paths that are sent to `-`. */
  output?: { write(pieces: AsyncIterable<Content>): Promise<void>; isTerminal: boolean };
  /** The ending of a file of paths until it is whole, if not the usual one. */
  draftEnding?: string;
}

export function progressOf({ progress }: Caller, unit: string): Progress {
  return progress?.(unit) ?? { update() {}, note() {}, stop() {} };
}

/** What the work of a command comes to. */
export interface Outcome {
  /** None where the command's output takes the report's place. */
  report?: Report<unknown>;
  /** What ended the run early; the report then holds what was found until then. */
  failure?: Failure;
  /** Called once every output is written. If it throws, the run has failed. */
  onceSaved?: () => void;
}
