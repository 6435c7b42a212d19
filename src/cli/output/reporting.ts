// The course of every command that gives a report: guard its outputs, do its work, and tell how that ended.
import { parseArgs } from 'node:util';
import type { Command } from 'commander';
import { InputError, isError } from '../../errors.js';
import { existingIdentity } from '../../files/destination.js';
import { exitCode, type Report } from '../../harness/report.js';
import { renderTerminal } from '../../report/text/terminal.js';
import { failedReport, type Run, runningReport } from '../../api/unfinished.js';
import { shellCommand } from '../../text.js';
import { launcher } from '../replay.js';
import { complain } from '../process.js';
import { guardOutputs, prepareOutputs } from './guard.js';
import type { Outcome, OutputOptions } from './outcome.js';
import { holdsVerdict, markUnfinished, type Originals, writeReport } from './report-files.js';
import { filesOfRun, type RunFiles } from './run-files.js';

function runOf(command: string, seed?: number): Run {
  return { command, seed, replay: shellCommand([...launcher(), ...process.argv.slice(2)]) };
}

function print(report: Report<unknown>, { json, verbose }: OutputOptions): void {
  const { stdout } = process;
  const look = { colour: stdout.isTTY && stdout.hasColors(), width: stdout.isTTY ? stdout.columns : undefined };
  stdout.write(json ? `${JSON.stringify(report)}\n` : renderTerminal(report, { ...look, verbose }));
}

/** An earlier run's report must not stand for a run that was refused. Nothing else is touched, and no file is made. */
async function supersede(files: RunFiles, run: Run, error: unknown): Promise<void> {
  const outputs = guardOutputs(files).allowed.filter((output) => holdsVerdict(output) && existingIdentity(output.path));
  (await writeReport(failedReport(run, { error }), { ...files, outputs })).forEach(complain);
}

/** The same for a command line that could not be parsed, read as far as it can be. */
export async function reportBadUsage(program: Command, words: string[], message: string): Promise<void> {
  const flags = program.commands.flatMap((command) => command.options);
  const options = Object.fromEntries(
    flags.map((flag) => [flag.name(), { type: flag.required ? ('string' as const) : ('boolean' as const) }]),
  );
  const { values, positionals } = parseArgs({ args: words, options, strict: false });
  const [name = '', ...args] = positionals;
  await supersede(filesOfRun(name, args, values), runOf(name), new InputError(message.replace(/^error: /, '')));
}

async function conclude(
  outcome: Outcome,
  run: Run,
  files: RunFiles,
  options: OutputOptions,
  originals: Originals,
): Promise<void> {
  const { report: reached, failure } = outcome;
  const report = failure ? failedReport(run, failure, reached) : reached;
  // Tables and plots hold no verdict, so those of an earlier run stay unless this one has found something.
  const outputs = reached ? files.outputs : files.outputs.filter(holdsVerdict);
  // Files come first, since a reader that closes the pipe, such as `head`, ends the process.
  const unwritten = report ? await writeReport(report, { ...files, outputs }, originals) : [];
  const errors = [...(failure ? [failure.error] : []), ...unwritten];
  try {
    if (errors.length === 0) outcome.onceSaved?.();
  } catch (error) {
    errors.push(error);
  }
  process.exitCode = errors.length > 0 ? 2 : report ? exitCode(report) : 0;
  if (report && (reached || (options.json && isError(failure?.error, 'SolverError')))) print(report, options);
  errors.forEach(complain);
}

/** Runs `work` as the command, and sets the exit code. */
export async function reporting(command: Command, work: () => Promise<Outcome>): Promise<void> {
  const options = command.opts<OutputOptions & { seed?: number }>();
  const run = runOf(command.name(), options.seed);
  const files = filesOfRun(command.name(), command.args, { ...options });
  try {
    prepareOutputs(files);
  } catch (error) {
    complain(error);
    return supersede(files, run, error);
  }
  const originals = await markUnfinished(files.outputs, runningReport(run));
  const outcome = await work().catch((error: unknown): Outcome => ({ failure: { error } }));
  await conclude(outcome, run, files, options, originals);
}
