// The options that name a solver. Like the command files, this loads nothing heavy.
import type { Command } from 'commander';
import { SOLVER } from '../api/options/commands.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../solver/solver.js';
import { flag } from './options.js';

export function addSolverOptions(command: Command): Command {
  command
    .argument('[solver]', 'your solver: a Python or MATLAB function, or a TypeScript or JavaScript module')
    .option('--exec <command>', 'a command that runs your solver, speaking the protocol')
    .option(
      '--scheme <name>',
      'a built-in solver: backward-euler (default), implicit-euler, tamed-exponential or collocation',
    )
    .addOption(
      flag(
        SOLVER,
        '--python <path>',
        'the interpreter or environment that runs a .py solver (default: the active one)',
      ),
    )
    .addOption(
      flag(SOLVER, '--matlab <path>', 'the MATLAB or Octave that runs a .m solver (default: the one on the path)'),
    )
    .addOption(
      flag(
        SOLVER,
        '--timeout <seconds>',
        `longest wait for one answer of your solver (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      ),
    )
    .optionsGroup('Domain and noise, for --scheme collocation; for your own solver they must match its description:');
  return addSettingOptions(command);
}

export function addSettingOptions(command: Command): Command {
  return command
    .addOption(
      flag(
        SOLVER,
        '--length <L>',
        'length of the interval, as 2 or "2*pi", or sides of a rectangle, as 3,2 (default: 1)',
      ),
    )
    .addOption(flag(SOLVER, '--boundary <kind>', 'the boundary condition (default: dirichlet)'))
    .addOption(flag(SOLVER, '--points <kind>', 'where the grid points lie (default: depends on --boundary)'))
    .addOption(flag(SOLVER, '--spectrum <formula>', "the noise's variance in each mode, in lambda or k (default: 1)"))
    .addOption(
      flag(
        SOLVER,
        '--kernel <formula>',
        "or the noise's covariance at the distance r; 1 gives the same Brownian motion everywhere",
      ),
    )
    .addOption(flag(SOLVER, '--multiplier <formula>', 'the g of sigma g(u) dW, in u (default: 1)'))
    .addOption(flag(SOLVER, '--calculus <name>', 'the integral that g(u) dW means (default: ito)'));
}
