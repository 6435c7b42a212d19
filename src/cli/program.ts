import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { compileLess } from '../machine/compiler.js';
import { MANUAL_IS_IN } from './manual-folder.js';
import { printable } from '../text.js';
import * as audit from './commands/audit.js';
import * as converge from './commands/converge.js';
import * as drift from './commands/drift.js';
import * as explain from './commands/explain.js';
import * as init from './commands/init.js';
import * as inspect from './commands/inspect.js';
import * as merge from './commands/merge.js';
import * as order from './commands/order.js';
import * as serve from './commands/serve.js';
import * as solve from './commands/solve.js';
import * as verify from './commands/verify.js';

const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

/** Whether this word is a flag whose value is missing, as after an empty shell variable, before a report's flag. */
function wouldSwallowReport(program: Command, word: string, next = ''): boolean {
  const takesValue = program.commands.some(({ options }) =>
    options.some(({ long, required }) => required && long === word),
  );
  return takesValue && /^--(junit|html|out)(=|$)/.test(next);
}

/** Runs the command that the process's arguments name. */
export async function runProgram(): Promise<void> {
  // Replies are read into many small arrays. By default each thread's heap would grow to four times what it has to hold.
  setFlagsFromString('--heap-growing-percent=20');
  compileLess();
  const program = new Command('spde-check')
    .description('Check solvers, drifts and numerical claims for du = (Δu + f(u)) dt + g(u) dW.')
    .version(version)
    .addHelpText(
      'after',
      `\nExit codes: 0 proved or passed, 1 refuted, 2 bad input or unusable solver, 3 inconclusive.\n\n${MANUAL_IS_IN}`,
    )
    .configureOutput({ outputError: (text, write) => write(`${printable(text.trim().replaceAll('\n', ' '))}\n`) })
    .exitOverride();
  for (const command of [verify, drift, audit, order, inspect, converge, merge, solve, serve, init, explain])
    command.register(program);

  const words = process.argv.slice(2);
  const isBare = (word: string, i: number): boolean => wouldSwallowReport(program, word, words[i + 1]);
  try {
    const bare = words.find(isBare);
    if (bare) program.error(`error: ${bare} lacks its value. Is a variable of the shell empty?`);
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    if (error.exitCode === 0) return;
    const { reportBadUsage } = await import('./reporting.js');
    await reportBadUsage(
      program,
      words.filter((word, i) => !isBare(word, i)),
      error.message,
    );
  }
}
