import type { Command } from 'commander';
import type { ExpectOptions } from '../../api/options/expectation.js';
import { addReportingAction } from '../options.js';
import { addExpectOptions } from '../study-options.js';

export function register(program: Command): void {
  const command = program
    .command('merge')
    .description('join the shards of a study into the report that one run would give')
    .argument('<shards...>', 'the files that converge --shard I/N --out FILE wrote, in any order');
  addReportingAction(addExpectOptions(command), async (shards, options: ExpectOptions, caller) =>
    (await import('../../api/study/merge.js')).runMerge(shards, options, caller),
  ).option('--out <file>', 'save the JSON report');
}
