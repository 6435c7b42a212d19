import { setImmediate } from 'node:timers/promises';
import Tinypool from 'tinypool';
import { reviveError } from '../../errors.js';
import { type Job, runJob } from './pool-worker.js';

/** Runs exported functions of our own modules, on plain data, in worker threads. */
export interface Pool {
  /** Calls the export `name` of `module`. Jobs start in the order given. */
  run<Result>(module: URL, name: string, argument: unknown): Promise<Result>;
  /** Drops the jobs that have not started, and stops the threads. */
  close(): Promise<void>;
}

/** With one worker there is no thread: the jobs run here, one after another. */
export function openPool(workers: number): Pool {
  const threads =
    workers > 1
      ? new Tinypool({
          filename: new URL('pool-worker.js', import.meta.url).href,
          name: 'runJob',
          minThreads: workers,
          maxThreads: workers,
          // An idle worker must keep its event loop turning: it may own a solver's process.
          useAtomics: false,
          // By default each thread would grow to hold some 50 MB of short-lived garbage.
          resourceLimits: { maxYoungGenerationSizeMb: 12 },
        })
      : undefined;
  let queue: Promise<unknown> = Promise.resolve();
  let closed = false;

  const runHere = (job: Job): ReturnType<typeof runJob> => {
    // Waiting a turn of the event loop lets signals and timers through between jobs.
    const turn = queue.then(() => setImmediate());
    const next = turn.then(() => (closed ? { error: { name: 'Error', message: 'The pool is closed.' } } : runJob(job)));
    queue = next;
    return next;
  };

  return {
    async run<Result>(module: URL, name: string, argument: unknown): Promise<Result> {
      const job = { module: module.href, name, argument };
      const answer = (await (threads ? threads.run(job) : runHere(job))) as Awaited<ReturnType<typeof runJob>>;
      if (answer.error) throw reviveError(answer.error);
      return answer.value as Result;
    },
    async close(): Promise<void> {
      closed = true;
      await threads?.destroy();
    },
  };
}

/**
 * Runs the tasks in order, several at a time. After a failure none is started, and the earliest failure is thrown,
 * so that it does not depend on the number of threads.
 */
export async function runAll(tasks: Iterator<() => Promise<void>>, lanes: number): Promise<void> {
  let started = 0;
  const failures: [order: number, error: unknown][] = [];
  const lane = async (): Promise<void> => {
    for (let task = tasks.next(); !task.done && failures.length === 0; task = tasks.next()) {
      const order = started++;
      await task.value().catch((error: unknown) => failures.push([order, error]));
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (failures.length > 0) throw failures.toSorted(([a], [b]) => a - b)[0][1];
}
