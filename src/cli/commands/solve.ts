import { type Command, Option } from 'commander';
import { LIMITS } from '../../study/plan/limits.js';
import { addReportingAction, integerOption, workersOption } from '../options.js';
import { replayCommand } from '../replay.js';
import type { SolveOptions } from '../run-solve.js';
import { addProblemOptions } from '../study-options.js';

export function register(program: Command): void {
  const command = program
    .command('solve')
    .description('simulate paths to CSV, JSON or .npy, with a space-time picture');
  addProblemOptions(command, 1)
    .optionsGroup('Resolution:')
    .option('--steps <n>', 'time steps (default: 256, or as many as the drift needs)', integerOption(1, LIMITS.steps))
    .option('--modes <n>', 'modes or grid points (default: 64)', integerOption(1, LIMITS.modes))
    .option('--every <n>', 'keep every n-th step, and the last (default: 1)', integerOption(1, LIMITS.steps))
    .addOption(
      new Option('--space <name>', 'write values at x = j/(n+1), or sine coefficients')
        .choices(['grid', 'modes'])
        .default('grid'),
    )
    .addOption(workersOption());
  addReportingAction(command, async (module: string | undefined, options: SolveOptions) =>
    (await import('../run-solve.js')).solve(module, options, replayCommand(command, ['out'])),
  ).option('--out <file>', 'write the paths to a .json or .npy file, or else as CSV; - is standard output');
  // Here the table that a user means is the paths.
  const csv = command.options.find(({ long }) => long === '--csv');
  if (csv) csv.conflicts('out').description = 'write the paths as CSV';
}
