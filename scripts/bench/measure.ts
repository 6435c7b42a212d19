// What every benchmark needs: running a program, timing it, and printing Markdown.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandLine } from '../../src/api/replay.js';
import { messageOf } from '../../src/errors.js';
import { shellCommand, show } from '../../src/text.js';
import { inProject } from '../calibration/subjects.js';

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export interface Run {
  output: string;
  errors: string;
  /** Wall time of the whole process. */
  seconds: number;
}

/** Throws unless the program exits with one of these codes. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}, codes = [0]): Run {
  const started = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, { ...options, encoding: 'utf8' });
  if (error || !codes.includes(status!)) throw error ?? new Error(stderr || stdout);
  return { output: stdout, errors: stderr, seconds: (performance.now() - started) / 1000 };
}

/** Makes the process tell its peak memory, in kilobytes, as it ends. */
const TELL_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

interface Cost {
  seconds: number;
  megabytes: number;
}

const PROGRAM = [process.execPath, '--import', TELL_PEAK, inProject('dist/src/cli/main.js')];

/** The time and the peak memory of one of our commands, as a whole process. Any verdict will do. */
function costOf(line: string, cwd?: string): Cost {
  const { seconds, errors } = run(line, [], { shell: true, cwd }, [0, 1, 3]);
  return { seconds, megabytes: (Number(errors.trim().split('\n').at(-1)) * 1024) / 1e6 };
}

export const runCommand = (name: string, options: object): Cost => costOf(commandLine([...PROGRAM, name], options));

export const runWords = (words: string[], cwd: string): Cost => costOf(shellCommand([...PROGRAM, ...words]), cwd);

export function inTemporaryFolder<Value>(use: (folder: string) => Value): Value {
  const folder = mkdtempSync(join(tmpdir(), 'spde-check-bench-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** NaN, and a line on what to install, if the measurement cannot be made here. */
export function optional(measure: () => number, needs: string): number {
  try {
    return measure();
  } catch (error) {
    console.error(`Not measured, as it needs ${needs}: ${messageOf(error).trim().split('\n').at(-1)}`);
    return NaN;
  }
}

export const figure = (value: number, unit = ''): string =>
  Number.isNaN(value) ? 'not measured' : show(value, 3) + unit;

export function printTable(header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}
