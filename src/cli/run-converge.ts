import { parseSettings } from '../drift/parse.js';
import { InputError, isError } from '../errors.js';
import { blowUpReport, shardReport } from '../api/study/report.js';
import { openCheckpoint } from '../study/store/checkpoint.js';
import { withStudy } from '../study/converge.js';
import { gather } from '../study/run/gather.js';
import { originOf } from '../study/store/identity.js';
import type { StudySpec } from '../study/plan/levels.js';
import { type Shard, type StudyRecord, writeRecord } from '../study/store/record.js';
import type { Outcome } from './output/outcome.js';
import { showProgress } from './progress.js';
import { solverSource } from './solver-options.js';
import { expectationOf, type ExpectOptions, type ProblemOptions } from './study-options.js';
import { replayableReport, studyReplay } from './study-replay.js';

export interface ConvergeOptions extends Omit<StudySpec, keyof ProblemOptions>, ProblemOptions, ExpectOptions {
  out?: string;
  workers: number;
  shard?: Shard;
  checkpoint?: string | false;
}

export async function converge(module: string | undefined, options: ConvergeOptions): Promise<Outcome> {
  const { workers, shard = { index: 1, count: 1 }, checkpoint: named, out } = options;
  const [source, expectation] = [solverSource(module, options), expectationOf(options)];
  if (options.shard && out === undefined) {
    throw new InputError(`--shard needs a file for merge to read. Add --out shard-${shard.index}.json.`);
  }
  const shardFile = options.shard && out;

  return withStudy({ ...options, solver: source, parameters: parseSettings(options.set) }, async (open) => {
    const { study } = open;
    const [progress, replay] = [showProgress('path'), studyReplay(study, source, expectation)];
    try {
      const heading = { study, origin: await originOf(open, source), shard };
      const checkpoint = named === false ? undefined : openCheckpoint(heading, named, (text) => progress.note(text));
      const work = checkpoint?.work ?? { tallies: [] };
      await gather(open, work, {
        workers,
        shard,
        compareNoiseless: true,
        onProgress: (done, total) => progress.update(done, total),
        onWork: () => checkpoint?.update(),
      })
        .finally(() => progress.stop())
        .catch((error: unknown) => {
          // The paths done since the last save outlive a solver that dies.
          if (isError(error, 'SolverError')) checkpoint?.flush();
          throw error;
        });

      const failure = checkpoint?.flush();
      const { tallies, noiseless } = work;
      const record: StudyRecord = { kind: 'shard', ...heading, expectation, tallies, noiseless };
      if (shardFile !== undefined) writeRecord(shardFile, record);
      return {
        report: shardFile === undefined ? replayableReport(record) : shardReport(record, shardFile, replay),
        onceSaved() {
          if (failure) throw failure;
          checkpoint?.remove();
        },
      };
    } catch (error) {
      if (!isError(error, 'BlowUpError')) throw error;
      return { report: blowUpReport(study, error.message, replay) };
    }
  });
}
