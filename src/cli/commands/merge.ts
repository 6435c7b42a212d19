import type { Command } from 'commander';
import { addReportingAction } from '../options.js';
import { addExpectOptions, expectationOf, type ExpectOptions } from '../study-options.js';

export function register(program: Command): void {
  const command = program
    .command('merge')
    .description('join the shards of a study into the report that one run would give')
    .argument('<shards...>', 'the files that converge --shard I/N --out FILE wrote, in any order');
  addReportingAction(addExpectOptions(command), async (shards: string[], options: ExpectOptions) => {
    const { mergeShards } = await import('../../study/store/merge.js');
    const { replayableReport } = await import('../study-replay.js');
    const expectation = expectationOf(options);
    const record = mergeShards(shards);
    return { report: replayableReport({ ...record, expectation: expectation ?? record.expectation }) };
  }).option('--out <file>', 'save the JSON report');
}
