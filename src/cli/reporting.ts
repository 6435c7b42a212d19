// Turns how a command's work ended into output and an exit code.
import { once } from 'node:events';
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import type { Command } from 'commander';
import type { Caller, Outcome } from '../api/caller.js';
import { carryOut, supersede } from '../api/output/course.js';
import { filesOfRun } from '../api/output/run-files.js';
import type { Run } from '../api/unfinished.js';
import { InputError } from '../errors.js';
import type { Content } from '../files/write.js';
import { exitCode, type Report } from '../harness/report.js';
import { renderTerminal } from '../report/text/terminal.js';
import { FROM_WHEEL, INSTALLED_COMMAND, shellCommand } from '../text.js';
import { complain, warn } from './process.js';
import { showProgress } from './progress.js';

interface OutputOptions {
  json?: boolean;
  verbose?: boolean;
}

/** How this program was started, as a user would type it again. */
function launcher(): string[] {
  const script = process.argv[1] ?? '';
  if (FROM_WHEEL || /node_modules[\\/]/.test(script)) return [...INSTALLED_COMMAND];
  return script.endsWith('.js') ? ['node', relative(process.cwd(), script)] : ['spde-check'];
}

function runOf(command: string, seed?: number): Run {
  return { command, seed, replay: shellCommand([...launcher(), ...process.argv.slice(2)]) };
}

function print(report: Report<unknown>, { json, verbose }: OutputOptions): void {
  const { stdout } = process;
  const look = { colour: stdout.isTTY && stdout.hasColors(), width: stdout.isTTY ? stdout.columns : undefined };
  stdout.write(
    json ? `${JSON.stringify(report)}\n` : renderTerminal(report, { ...look, verbose, launcher: launcher() }),
  );
}

async function pipe(pieces: AsyncIterable<Content>): Promise<void> {
  // The process ends here if the reader has seen enough, which is no failure.
  process.exitCode = 0;
  for await (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
}

/** Supersedes the reports that a command line names which could not be parsed, read as far as it can be. */
export async function reportBadUsage(program: Command, words: string[], message: string): Promise<void> {
  const flags = program.commands.flatMap((command) => command.options);
  const options = Object.fromEntries(
    flags.map((flag) => [flag.name(), { type: flag.required ? ('string' as const) : ('boolean' as const) }]),
  );
  const { values, positionals } = parseArgs({ args: words, options, strict: false });
  const [name = '', ...args] = positionals;
  const error = new InputError(message.replace(/^error: /, ''));
  (await supersede(filesOfRun(name, args, values), runOf(name), error)).forEach(complain);
}

/** Runs `work` as the command, and sets the exit code. */
export async function reporting(command: Command, work: (caller: Caller) => Promise<Outcome>): Promise<void> {
  const options = command.opts<OutputOptions & { seed?: number }>();
  const output = { write: pipe, isTerminal: process.stdout.isTTY };
  // Files come first, since a reader that closes the pipe, such as `head`, ends the process.
  const { report, holds, errors, remarks } = await carryOut(
    runOf(command.name(), options.seed),
    filesOfRun(command.name(), command.args, { ...options }),
    { launcher: launcher(), oversight: {}, progress: showProgress, output },
    work,
  );
  process.exitCode = errors.length > 0 ? 2 : report ? exitCode(report) : 0;
  remarks.forEach(warn);
  if (report && (holds === 'findings' || (holds && options.json))) print(report, options);
  errors.forEach(complain);
}
