import { mergeShards } from '../../study/store/merge.js';
import type { Caller, Outcome } from '../caller.js';
import { expectationOf, type ExpectOptions } from '../options/expectation.js';
import { studyReplay } from './replay.js';
import { studyReport } from './report.js';

export async function runMerge(
  shards: readonly string[],
  options: ExpectOptions,
  { launcher, oversight }: Caller,
): Promise<Outcome> {
  const [asked, record] = [expectationOf(options), mergeShards(shards)];
  for (const text of record.warnings ?? []) oversight.warn?.(text);
  const expectation = asked ?? record.expectation;
  const replay = studyReplay(launcher, record.study, record.origin.source, expectation);
  return { report: studyReport({ ...record, expectation }, replay) };
}
