// Waits on a solver's process within limits of time and size, and keeps the end of its log.
import type { ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { SolverError } from '../../errors.js';
import { spawnGuarded, type Surroundings } from './guardian.js';

const LOG = { keptBytes: 8192, keptLines: 12, lineLength: 300, mostBytes: 2 ** 28 };
/** How long a process may take to leave once its input has ended, and its pipes to drain once it is killed. */
const GRACE_MS = 1000;
const TICK_MS = 100;

const ONLY_ONCE = 'It exited after one request: it must go on answering until its input ends.';

function epitaph(code: number | null, signal: string | null): string {
  if (signal) return `was killed by ${signal}`;
  if (process.platform === 'win32') return `exited with status ${code}`;
  // A POSIX shell's own statuses.
  const meanings: Record<number, string> = { 126: 'not executable', 127: 'command not found' };
  for (const [name, number] of Object.entries(constants.signals)) meanings[128 + number] ??= name;
  const meaning = meanings[code ?? 0];
  return `exited with status ${code}${meaning ? ` (${meaning})` : ''}`;
}

export class Supervisor<Message> {
  readonly child: ChildProcess;
  readonly #kill: () => void;
  readonly #gone: Promise<void>;
  readonly #timeoutSeconds: number;
  #log = Buffer.alloc(0);
  #logged = 0;
  #delivered = 0;
  #failure?: SolverError;
  #waiting?: { due: string; resolve: (message: Message) => void; reject: (error: Error) => void };

  constructor(program: string | string[], timeoutSeconds: number, surroundings?: Surroundings) {
    const guarded = spawnGuarded(program, surroundings);
    const { child } = guarded;
    [this.child, this.#kill, this.#timeoutSeconds] = [child, () => guarded.kill(), timeoutSeconds];
    // A solver that nobody is waiting for must not keep us from exiting.
    for (const handle of [child, child.channel, ...guarded.pipes]) handle?.unref();
    this.#gone = new Promise((resolve) => child.once('close', () => resolve()));
    child.stderr?.on('data', (chunk: Buffer) => this.log(chunk));
    child.on('error', (error) => this.fail(`could not be run (${error.message}).`));
    child.once('exit', (code, signal) => {
      // What it wrote before it left is read first: that may be the reply.
      void this.#end().then(() => {
        // Its description and one reply. Replaying the next request alone would show nothing wrong.
        const hint = code === 0 && this.#delivered === 2 ? ` ${ONLY_ONCE}` : '';
        this.fail(`${epitaph(code, signal)} before giving ${this.#waiting?.due ?? 'its reply'}.${hint}`);
      });
    });
  }

  get isWaiting(): boolean {
    return this.#waiting !== undefined;
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  log(chunk: Buffer): void {
    this.#log = Buffer.concat([this.#log, chunk.subarray(-LOG.keptBytes)]).subarray(-LOG.keptBytes);
    this.#logged += chunk.length;
    if (this.#logged > LOG.mostBytes) this.fail(`logged more than ${LOG.mostBytes / 2 ** 20} MiB without answering.`);
  }

  /** Calls `send`, and waits for what `deliver` is given next. `hint` follows the message if time runs out. */
  async expect(due: string, hint: string, send?: () => void): Promise<Message> {
    if (this.#failure) throw this.#failure;
    this.#logged = 0;
    // Ticks are counted, not the clock read: time in which we were busy or suspended is not the solver's.
    let ticks = Math.ceil((1000 * this.#timeoutSeconds) / TICK_MS);
    const timer = setInterval(() => {
      const waited = this.#timeoutSeconds;
      if (--ticks === 0) this.fail(`timed out: it did not give ${due} within ${waited} s. ${hint}`, waited);
    }, TICK_MS);
    try {
      return await new Promise<Message>((resolve, reject) => {
        this.#waiting = { due, resolve, reject };
        send?.();
      });
    } finally {
      clearInterval(timer);
      this.#waiting = undefined;
    }
  }

  deliver(message: Message): void {
    this.#delivered++;
    this.#waiting?.resolve(message);
    this.#waiting = undefined;
  }

  /** Kills the process. This and every later wait rejects with the reason. */
  fail(reason: string, waited?: number): void {
    this.#failure ??= Object.assign(new SolverError(reason), { waited, isFinal: true });
    this.#waiting?.reject(this.#failure);
    this.#kill();
  }

  async lastWords(heading: string): Promise<string> {
    // The log has a pipe of its own, and may lag behind the reply.
    await (this.#failure ? this.#end() : sleep(TICK_MS));
    const lines = this.#log
      .toString()
      .split(/[\r\n]+/)
      .filter((line) => line.trim() !== '')
      .slice(-LOG.keptLines)
      .map((line) => `  | ${line.length > LOG.lineLength ? `${line.slice(0, LOG.lineLength)}…` : line}`);
    return lines.length === 0 ? '' : [heading, ...lines].join('\n');
  }

  /** Ends the solver's input, lets it leave by itself unless it is at work, and kills what remains. */
  async close(): Promise<void> {
    if (!this.#failure) {
      this.#failure = new SolverError('has been closed.');
      this.child.stdin?.end();
      if (this.#waiting) this.#waiting.reject(this.#failure);
      else await this.#grace();
    }
    await this.#end();
  }

  async #end(): Promise<void> {
    this.#kill();
    await this.#grace();
  }

  #grace(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, GRACE_MS);
      void this.#gone.then(() => resolve(clearTimeout(timer)));
    });
  }
}
