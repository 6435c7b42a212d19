import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULTS, LIMITS } from '../../study/plan/limits.js';
import type { Shard } from '../../study/store/record.js';
import { addReportingAction, integerOption, workersOption } from '../options.js';
import type { ConvergeOptions } from '../run-converge.js';
import { addExpectOptions, addProblemOptions } from '../study-options.js';

function listOption(most: number): (text: string) => number[] {
  return (text) => text.split(',').map(integerOption(1, most));
}

function shardOption(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= LIMITS.shards) return { index, count };
  throw new InvalidArgumentError(`Give I/N, where I counts from 1 to N and N is at most ${LIMITS.shards}, as in 1/4.`);
}

export function register(program: Command): void {
  const command = program.command('converge').description("measure a solver's strong errors and their orders");
  addProblemOptions(command, DEFAULTS.studyPaths)
    .addOption(new Option('--preset <name>', "the paper's experiment, for whatever is not given").choices(['paper']))
    .optionsGroup('Levels:')
    .addOption(
      new Option('--refine <what>', '(default: what the lists vary, else time)').choices(['time', 'space', 'both']),
    )
    .option('--steps <list>', 'time steps of each level, as 16,32,64, or one for all', listOption(LIMITS.steps))
    .option('--modes <list>', 'modes or grid points of each level, or one for all', listOption(LIMITS.modes))
    .addOption(
      new Option('--reference <by>', "the solver itself, or the paper's scheme (default: self)").choices([
        'self',
        'builtin',
      ]),
    )
    .option('--reference-steps <n>', '(default: 16 times the finest, if steps vary)', integerOption(1, LIMITS.steps))
    .option('--reference-modes <n>', '(default: 4 times the finest, if modes vary)', integerOption(1, LIMITS.modes));
  addExpectOptions(command)
    .optionsGroup('Scale:')
    .addOption(workersOption())
    .option('--shard <i/n>', 'compute the i-th of n parts, from 1, into --out, for merge', shardOption)
    .option('--checkpoint <file>', 'keep the checkpoint here (default: under .spde-check/)')
    .option('--no-checkpoint', 'neither keep nor resume one');
  addReportingAction(command, async (module: string | undefined, options: ConvergeOptions) =>
    (await import('../run-converge.js')).converge(module, options),
  ).option('--out <file>', 'save the JSON report, or with --shard the shard');
}
