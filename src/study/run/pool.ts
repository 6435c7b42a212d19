import { setImmediate } from 'node:timers/promises';
import { unlessAborted } from '../../abort.js';
import type { Oversight } from '../../solver/oversight.js';
import { doJob, openDesk } from './desk.js';
import { startThread, type Thread } from './thread.js';

/** Runs exported functions of our own modules, on plain data, in worker threads. It serves one run. */
export interface Pool {
  /** Calls the export `name` of `module`, on the argument and the thread's `Desk`. Jobs start in the order given. */
  run<Result>(module: URL, name: string, argument: unknown): Promise<Result>;
  /** Drops the jobs that have not started, closes the solvers and stops the threads. */
  close(): Promise<void>;
}

function thisThread(oversight: Oversight): Thread {
  const desk = openDesk(oversight);
  return {
    async run(job) {
      // Waiting a turn of the event loop lets signals and timers through between jobs.
      await setImmediate(undefined, { signal: oversight.signal });
      return doJob(job, desk);
    },
    close: () => desk.close(),
  };
}

/** With one worker there is no thread: the jobs run here, one after another, and their data need not be plain. */
export function openPool(workers: number, oversight: Oversight = {}): Pool {
  const threads = workers > 1 ? Array.from({ length: workers }, () => startThread(oversight)) : [thisThread(oversight)];
  const idle = [...threads];
  const queue: ((thread: Thread) => void)[] = [];
  let isClosed = false;

  async function run(module: URL, name: string, argument: unknown): Promise<unknown> {
    const thread = idle.shift() ?? (await new Promise<Thread>((resolve) => queue.push(resolve)));
    try {
      if (isClosed) throw new Error('The pool is closed.');
      return await thread.run({ module: module.href, name, argument });
    } finally {
      const next = queue.shift();
      if (next) next(thread);
      else idle.push(thread);
    }
  }

  return {
    run: <Result>(...job: Parameters<typeof run>) => unlessAborted(run(...job), oversight.signal) as Promise<Result>,
    async close(): Promise<void> {
      isClosed = true;
      await Promise.all(threads.map((thread) => thread.close()));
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
