import { parseSettings } from '../../drift/parse.js';
import { InputError, isError } from '../../errors.js';
import { isSource } from '../../solver/guarded-solver.js';
import type { SolverSource } from '../../solver/solver.js';
import { withStudy } from '../../study/converge.js';
import { gather, type OpenStudy } from '../../study/run/gather.js';
import { openCheckpoint } from '../../study/store/checkpoint.js';
import { originOf } from '../../study/store/identity.js';
import { type StudyRecord, writeRecord } from '../../study/store/record.js';
import { show } from '../../text.js';
import { type Caller, type Outcome, progressOf } from '../caller.js';
import { type Checked, type CONVERGE, defaultWorkers } from '../options/commands.js';
import { expectationOf, refuseUnmeasured } from '../options/expectation.js';
import { type NamedSolver, solverOf } from '../options/solver.js';
import { SAME_CALL } from '../replay.js';
import { studyReplay } from './replay.js';
import { blowUpReport, shardReport, studyReport } from './report.js';
import { addStepAdvice } from './step-advice.js';

export type ConvergeRun = Checked<typeof CONVERGE> & NamedSolver;

/** An object is probed as a module is. Its record is never stored. */
const NO_FILE: SolverSource = { kind: 'module', path: '' };

export async function runConverge(options: ConvergeRun, caller: Caller): Promise<Outcome> {
  const { workers = defaultWorkers(), shard = { index: 1, count: 1 }, checkpoint: kept = false, out } = options;
  const [solver, expectation] = [solverOf(options), expectationOf(options, options.observable)];
  const source = isSource(solver) ? solver : undefined;
  if (!source && (options.shard || kept !== false)) {
    throw new InputError(
      'A shard or a checkpoint identifies its solver by the source file, and a solver given as an object has none. Give the path of its module.',
    );
  }
  if (options.shard && out === undefined) {
    throw new InputError(`--shard needs a file for merge to read. Add --out shard-${shard.index}.json.`);
  }
  const shardFile = options.shard && out;

  async function measure(open: OpenStudy): Promise<Outcome> {
    const { study } = open;
    refuseUnmeasured(study, expectation);
    const progress = progressOf(caller, 'path');
    if (options.time === undefined && study.time !== 1)
      progress.note(
        `The final time is ${show(study.time)}, so that these step sizes are small enough to show an order. --time sets another.`,
      );
    const replay = source ? studyReplay(caller.launcher, study, source, expectation) : SAME_CALL;
    try {
      const heading = { study, origin: await originOf(open, source ?? NO_FILE), shard };
      const named = typeof kept === 'string' ? kept : undefined;
      const checkpoint = kept === false ? undefined : openCheckpoint(heading, named, (text) => progress.note(text));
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
      if (shardFile !== undefined) writeRecord(shardFile, { ...record, warnings: [...(caller.warnings ?? [])] });
      return {
        report: shardFile === undefined ? studyReport(record, replay) : shardReport(record, shardFile, replay),
        onceSaved() {
          if (failure) throw failure;
          checkpoint?.remove();
        },
      };
    } catch (error) {
      await addStepAdvice(error, typeof open.engine === 'string' ? undefined : open.engine);
      if (!isError(error, 'BlowUpError')) throw error;
      return { report: blowUpReport(study, error.message, replay) };
    }
  }

  return withStudy({ ...options, solver, parameters: parseSettings(options.set) }, measure, caller.oversight);
}
