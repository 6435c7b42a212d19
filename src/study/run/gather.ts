// Shares a study's paths among threads, and collects their tallies.
import { isError } from '../../errors.js';
import { threadsThatFit } from '../../machine/address-space.js';
import type { Oversight } from '../../solver/oversight.js';
import type { SolverSource } from '../../solver/solver.js';
import { valueCount } from '../mesh.js';
import { batchSize, type Engine, type Job, runJob } from './job.js';
import { openPool, runAll } from './pool.js';
import type { Shard, Work } from '../store/record.js';
import { byNorm, isUncoupled, type Study } from '../study.js';
import { measureErrors } from '../analysis/summary.js';
import { addTally, nodesLeft, pathsIn, type Span, type Tally } from '../store/tally.js';

export interface OpenStudy {
  study: Study;
  initial: Float64Array;
  engine: Engine;
  /** How a worker opens a solver of its own; none for a solver that was given as an object. */
  source?: SolverSource;
  oversight?: Oversight;
}

export interface GatherOptions {
  workers: number;
  shard?: Shard;
  /** Whether the first shard also runs the study with sigma = 0. */
  compareNoiseless: boolean;
  /** Called at the start and after each job, with the paths of this shard. */
  onProgress?: (done: number, total: number) => void;
  /** Called whenever `work` has grown. */
  onWork?: () => void;
}

/** Values times steps that the built-in schemes do in about a tenth of a second: enough to dwarf a message. */
const JOB_WORK = 2 ** 22;

/** Starting a thread costs about as much as this many jobs. */
const THREAD_JOBS = 3;

/** A step costs at least as much as this many modes. */
const STEP_OVERHEAD = 16;

/** Shards are runs of whole batches, as equal as can be. Some are empty if there are more shards than batches. */
function spanOf({ index, count }: Shard, batch: number, paths: number): Span {
  const edge = (i: number): number => Math.min(batch * Math.ceil((i * Math.ceil(paths / batch)) / count), paths);
  return { first: edge(index - 1), end: edge(index) };
}

/** Paths a job, and the threads worth starting for `left` paths. Neither changes a digit. */
function division(
  { study, engine, source }: OpenStudy,
  left: number,
  workers: number,
): { size: number; threads: number } {
  let size = batchSize(study, engine);
  if (typeof engine !== 'string') return { size, threads: source ? Math.min(workers, Math.ceil(left / size)) : 1 };
  const work = [study.reference, ...study.levels].reduce(
    (sum, { n, steps }) => sum + (valueCount(study, n) + STEP_OVERHEAD) * steps,
    0,
  );
  while (2 * size * work <= JOB_WORK) size *= 2;
  return {
    size,
    threads: Math.min(workers, Math.ceil(left / size), Math.ceil((left * work) / (THREAD_JOBS * JOB_WORK))),
  };
}

function canCompare({ study, engine }: OpenStudy): boolean {
  return study.sigma > 0 && !isUncoupled(study) && (typeof engine === 'string' || engine.fixed?.sigma === undefined);
}

/** Adds to `work` whatever it lacks of the shard. */
export async function gather(open: OpenStudy, work: Work, options: GatherOptions): Promise<void> {
  const { study, initial, engine, source } = open;
  const { shard = { index: 1, count: 1 }, onProgress, onWork } = options;
  const span = spanOf(shard, batchSize(study, engine), study.paths);
  const total = pathsIn([span]);
  const { size, threads } = division(open, total - pathsIn(work.tallies), threadsThatFit(options.workers));
  const pool = threads > 1 ? openPool(threads, open.oversight) : undefined;
  const run = (job: Job): Promise<Tally> =>
    pool ? pool.run(new URL('job.js', import.meta.url), 'runJobInWorker', { ...job, source }) : runJob(job, engine);

  async function compare(): Promise<void> {
    const quiet = { ...study, sigma: 0, paths: 1, observable: undefined };
    try {
      const measurements = measureErrors(quiet, await run({ study: quiet, initial, span: { first: 0, end: 1 } }));
      work.noiseless = byNorm((norm) => measurements[norm].map(({ error }) => error));
    } catch (error) {
      // Only a warning rests on this run. A solver that is really broken fails on the study's own paths.
      if (!isError(error, 'BlowUpError') && !isError(error, 'SolverError')) throw error;
    }
  }

  function* tasks(done: readonly Span[]): Generator<() => Promise<void>> {
    for (const node of nodesLeft(span, done, size, study.paths)) {
      yield async () => {
        addTally(work.tallies, await run({ study, initial, span: node }), study.paths);
        onWork?.();
        onProgress?.(pathsIn(work.tallies), total);
      };
    }
    if (options.compareNoiseless && shard.index === 1 && !work.noiseless && canCompare(open)) yield compare;
  }

  try {
    onProgress?.(pathsIn(work.tallies), total);
    await runAll(tasks(work.tallies.map(({ first, end }) => ({ first, end }))), Math.max(threads, 1));
  } finally {
    await pool?.close();
  }
}
