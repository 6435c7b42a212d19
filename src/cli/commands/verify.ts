import type { Command } from 'commander';
import { addReportingAction } from '../options.js';
import { addSolverOptions } from '../solver-options.js';
import { addSuiteOptions } from '../suite-options.js';

export function register(program: Command): void {
  const command = program.command('verify').description('check a solver; the built-in one by default');
  addSuiteOptions(addSolverOptions(command), 'u - u^3')
    .option('--golden <folder>', 'also say what has moved since the baseline in this folder')
    .option('--update', 'record that baseline, unless a check refutes the solver');
  addReportingAction(command, async (module: string | undefined) =>
    (await import('../run-verify.js')).runVerify(command, module),
  );
}
