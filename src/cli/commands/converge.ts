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
    time: '1; without --steps, less if the noise needs that to show an order',
  })
    .addOption(flag(CONVERGE, '--preset <name>', "the paper's experiment, for whatever is not given"))
    .optionsGroup('Levels:')
    .addOption(flag(CONVERGE, '--refine <what>', '(default: what the lists vary, else time)'))
    .addOption(flag(CONVERGE, '--steps <list>', 'time steps of each level, as 16,32,64, or one for all'))
    .addOption(flag(CONVERGE, '--modes <list>', 'modes or points an axis of each level, or one for all'))
    .addOption(flag(CONVERGE, '--reference <by>', 'the solver itself, or a built-in scheme (default: self)'))
    .addOption(flag(CONVERGE, '--reference-steps <n>', '(default: 16 times the finest, if steps vary)'))
    .addOption(flag(CONVERGE, '--reference-modes <n>', '(default: 4 times the finest, if modes vary)'))
    .optionsGroup('Weak errors:')
    .addOption(
      flag(
        CONVERGE,
        '--observable <formula>',
        'measure those of a formula in the final state: "norm^2", "integral", "u(0.5)^2", "integral(cos(u))"',
      ),
    );
  addExpectOptions(command)
    .optionsGroup('Scale:')
    .addOption(workersOption())
    .addOption(flag(CONVERGE, '--shard <i/n>', 'compute the i-th of n parts, from 1, into --out, for merge'))
    .option('--checkpoint <file>', 'keep the checkpoint here (default: under .spde-check/)')
    .option('--no-checkpoint', 'neither keep nor resume one');
  addReportingAction(command, async ([solver], options: ConvergeRun, caller) =>
    (await import('../../api/study/converge.js')).runConverge({ checkpoint: true, ...options, solver }, caller),
  ).option('--out <file>', 'save the JSON report, or with --shard the shard');
}
