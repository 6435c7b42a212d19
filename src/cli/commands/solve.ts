import type { Command } from 'commander';
import { SOLVE } from '../../api/options/commands.js';
import type { SolveRun } from '../../api/study/solve.js';
import { addReportingAction, flag, workersOption } from '../options.js';
import { addProblemOptions } from '../study-options.js';

export function register(program: Command): void {
  const command = program.command('solve').description('simulate paths to CSV, JSON or .npy, with a picture');
  addProblemOptions(command, { paths: '1', time: '1' })
    .optionsGroup('Resolution:')
    .addOption(flag(SOLVE, '--steps <n>', 'time steps (default: 256, or as many as the drift and cfl need)'))
    .addOption(flag(SOLVE, '--modes <n>', 'modes, or grid points on each axis (default: 64; 32 on a rectangle)'))
    .addOption(flag(SOLVE, '--every <n>', 'keep every n-th step, and the last (default: 1)'))
    .addOption(
      flag(SOLVE, '--space <name>', 'write the values at the points, or the coefficients of the modes').default('grid'),
    )
    .addOption(workersOption());
  addReportingAction(command, async ([solver], options: SolveRun, caller) =>
    (await import('../../api/study/solve.js')).runSolve({ ...options, solver }, caller),
  ).option('--out <file>', 'write the paths to a .json or .npy file, or else as CSV; - is standard output');
  // Here the table that a user means is the paths.
  const csv = command.options.find(({ long }) => long === '--csv');
  if (csv) csv.conflicts('out').description = 'write the paths as CSV';
}
