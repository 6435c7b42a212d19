import { type Command, Option } from 'commander';
import { FILES } from '../../api/options/commands.js';
import type { VerifyRun } from '../../api/suite/verify.js';
import { DEFAULT_DRIFT } from '../../solver/solver.js';
import { addReportingAction } from '../options.js';
import { addSolverOptions } from '../solver-options.js';
import { addSuiteOptions } from '../suite-options.js';

export function register(program: Command): void {
  const command = program.command('verify').description('check a solver; the built-in one by default');
  addSuiteOptions(addSolverOptions(command), DEFAULT_DRIFT)
    .option('--golden <folder>', 'also compare the solver with the baseline recorded in this folder')
    .option('--update', 'record that baseline, unless a check refutes the solver')
    .addOption(
      new Option('--list', 'name the checks that would run, without starting the solver').conflicts([
        'update',
        ...Object.keys(FILES),
      ]),
    );
  addReportingAction(command, async ([solver], options: VerifyRun & { list?: boolean }, caller) =>
    options.list
      ? (await import('../../api/suite/list.js')).listChecks({ ...options, solver }, caller)
      : (await import('../../api/suite/verify.js')).runVerify({ ...options, solver }, caller),
  );
}
