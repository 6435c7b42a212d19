import { mergeShards } from '../../study/store/merge.js';
import type { Caller, Outcome } from '../caller.js';
import { expectationOf, type ExpectOptions, refuseUnmeasured } from '../options/expectation.js';
import { studyReplay } from './replay.js';
import { studyReport } from './report.js';

export async function runMerge(
  shards: readonly string[],
  options: ExpectOptions,
  { launcher, oversight }: Caller,
): Promise<Outcome> {
  // A claim that is malformed is refused before any file is read.
  expectationOf(options);
  const record = mergeShards(shards);
  for (const text of record.warnings ?? []) oversight.warn?.(text);
  const expectation = expectationOf(options, record.study.observable) ?? record.expectation;
  refuseUnmeasured(record.study, expectation);
  const replay = studyReplay(launcher, record.study, record.origin.source, expectation);
  return { report: studyReport({ ...record, expectation }, replay) };
}
