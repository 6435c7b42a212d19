import type { Command } from 'commander';
import { CONVERGE } from '../../api/options/commands.js';
import type { ConvergeRun } from '../../api/study/converge.js';
import { DEFAULTS } from '../../study/plan/limits.js';
import { addReportingAction, flag, workersOption } from '../options.js';
import { addExpectOptions, addProblemOptions } from '../study-options.js';

export function register(program: Command): void {
  const command = program.command('converge').description("measure a solver's strong and weak errors and their orders");
  addProblemOptions(command, {
    paths: `${DEFAULTS.studyPaths}; ${DEFAULTS.rectanglePaths} on a rectangle; more with a multiplier`,
    time: '1; without --steps, shorter if the default steps are too long to show an order',
  })
    .addOption(flag(CONVERGE, '--preset <name>', "take the options that are not given from the paper's experiment"))
    .optionsGroup('Levels:')
    .addOption(
      flag(
        CONVERGE,
        '--refine <what>',
        'what the levels refine (default: whichever of --steps and --modes varies, else time)',
      ),
    )
    .addOption(
      flag(CONVERGE, '--steps <list>', 'number of time steps at each level, as 16,32,64, or one number for all'),
    )
    .addOption(flag(CONVERGE, '--modes <list>', 'modes, or grid points per axis, at each level, or one number for all'))
    .addOption(
      flag(
        CONVERGE,
        '--reference <by>',
        'what computes the reference solution: the solver itself, or a built-in scheme (default: self)',
      ),
    )
    .addOption(
      flag(
        CONVERGE,
        '--reference-steps <n>',
        "time steps of the reference (default: 16 times the finest level's, if steps vary)",
      ),
    )
    .addOption(
      flag(
        CONVERGE,
        '--reference-modes <n>',
        "modes or points of the reference (default: 4 times the finest level's, if modes vary)",
      ),
    )
    .optionsGroup('Weak errors:')
    .addOption(
      flag(
        CONVERGE,
        '--observable <formula>',
        'measure the weak errors of this function of the final state: "norm^2", "integral", "u(0.5)^2", "integral(cos(u))"',
      ),
    );
  addExpectOptions(command)
    .optionsGroup('Scale:')
    .addOption(workersOption())
    .addOption(flag(CONVERGE, '--shard <i/n>', 'compute the i-th of n parts, from 1, into --out, for merge'))
    .option('--checkpoint <file>', 'keep the checkpoint here (default: under .spde-check/)')
    .option('--no-checkpoint', 'neither write nor resume a checkpoint');
  addReportingAction(command, async ([solver], options: ConvergeRun, caller) =>
    (await import('../../api/study/converge.js')).runConverge({ checkpoint: true, ...options, solver }, caller),
  ).option('--out <file>', 'save the JSON report, or with --shard the shard');
}
