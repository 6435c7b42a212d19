// The options of the commands that run a list of checks.
import type { Command } from 'commander';
import { SUITE, SUITE_DEFAULTS } from '../api/options/commands.js';
import { flag, repeated, seedOption, setOption, workersOption } from './options.js';

export function addSuiteOptions(command: Command, defaultDrift: string): Command {
  const { alpha, budget } = SUITE_DEFAULTS;
  return command
    .optionsGroup('Checks:')
    .option('--drift <formula>', 'the drift f', defaultDrift)
    .addOption(setOption())
    .option('--only <id>', 'run this check alone, or a group such as "ou"; repeatable', repeated)
    .option('--skip <id>', 'leave out this check, or a group; repeatable', repeated)
    .addOption(seedOption())
    .addOption(flag(SUITE, '--alpha <chance>', 'chance of any false alarm in the whole run').default(alpha))
    .addOption(flag(SUITE, '--budget <factor>', 'multiplies the cases and paths that a check may draw').default(budget))
    .addOption(workersOption());
}
