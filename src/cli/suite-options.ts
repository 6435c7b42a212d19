// The options of the commands that run a list of checks.
import { type Command, Option } from 'commander';
import { DEFAULT_ALPHA } from '../harness/report.js';
import { numberOption, repeated, seedOption, setOption, workersOption } from './options.js';

export interface SuiteOptions {
  drift: string;
  set?: string[];
  only?: string[];
  seed: number;
  alpha: number;
  budget: number;
  workers: number;
}

export function addSuiteOptions(command: Command, defaultDrift: string): Command {
  return command
    .option('--drift <formula>', 'the drift f', defaultDrift)
    .addOption(setOption())
    .option('--only <id>', 'run this check alone, or all of a subject such as "ou"; repeatable', repeated)
    .addOption(seedOption())
    .addOption(
      new Option('--alpha <chance>', 'chance of any false alarm in the whole run')
        .argParser(numberOption('a number from 1e-9 to 0.2', (alpha) => alpha >= 1e-9 && alpha <= 0.2))
        .default(DEFAULT_ALPHA),
    )
    .addOption(
      new Option('--budget <factor>', 'multiplies the cases and paths that a check may draw')
        .argParser(numberOption('a number from 0.1 to 100', (budget) => budget >= 0.1 && budget <= 100))
        .default(1),
    )
    .addOption(workersOption());
}
