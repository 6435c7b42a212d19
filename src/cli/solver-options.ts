// The options that name a solver. Like the command files, this loads nothing heavy.
import type { Command } from 'commander';
import { SOLVER } from '../api/options/commands.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../solver/solver.js';
import { flag } from './options.js';

export function addSolverOptions(command: Command): Command {
  return command
    .argument('[module]', 'a TypeScript or JavaScript module that exports your solver by default')
    .option('--exec <command>', 'a command that runs your solver, speaking the protocol')
    .option(
      '--scheme <name>',
      'a built-in solver: backward-euler (default), implicit-euler, tamed-exponential or collocation',
    )
    .addOption(
      flag(
        SOLVER,
        '--timeout <seconds>',
        `longest wait for one answer of your solver (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      ),
    )
    .addOption(
      flag(SOLVER, '--length <L>', 'of the interval (0, L), for collocation: a number, or "2*pi" (default: 1)'),
    )
    .addOption(flag(SOLVER, '--boundary <kind>', 'what holds at its ends (default: dirichlet)'))
    .addOption(flag(SOLVER, '--points <kind>', "where a grid's values lie (default: by the boundary)"));
}
