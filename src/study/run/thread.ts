// A worker thread that does one job at a time, and sees to the end of the processes that it starts.
import { Worker } from 'node:worker_threads';
import { InputError, reviveError } from '../../errors.js';
import type { Oversight } from '../../solver/oversight.js';
import type { Job } from './desk.js';
import type { Notice } from './pool-worker.js';

export interface Thread {
  run(job: Job): Promise<unknown>;
  /** Stops it, whatever it is doing. */
  close(): Promise<void>;
}

/** Started from a file, a thread would fail on the --input-type that it inherits from `node -e`. */
const ENTRY = `import(${JSON.stringify(new URL('pool-worker.js', import.meta.url).href)})`;

/**
 * How long a thread may take to close its solvers. They die with it in any case, but only the thread that started a
 * process can collect its status, and so take it off the system's list.
 */
const PATIENCE_MS = 3000;

/** What a `silent` thread prints is dropped. */
export function startThread({ warn, onSteps, onProcess, savesRequests }: Oversight, silent = false): Thread {
  const halt = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(ENTRY, {
    eval: true,
    workerData: { savesRequests, halt },
    stdout: silent,
    stderr: silent,
    // By default each thread would grow to hold some 50 MB of short-lived garbage.
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  if (silent) for (const stream of [worker.stdout, worker.stderr]) stream.resume();
  let waiting: { resolve: (value: unknown) => void; reject: (error: unknown) => void } | undefined;
  let failure: Error | undefined;
  let hasProcesses = false;

  const fail = (error: Error): void => {
    failure ??= error;
    waiting?.reject(failure);
  };
  const closed = new Promise<void>((resolve) => {
    worker.on('error', fail).on('exit', () => {
      fail(
        new InputError(
          'A thread ended before its work was done. Check that no claim or solver calls process.exit, or awaits a promise that never settles.',
        ),
      );
      resolve();
    });
    worker.on('message', (notice: Notice) => {
      if (notice.kind === 'value') waiting?.resolve(notice.value);
      else if (notice.kind === 'error') waiting?.reject(reviveError(notice.error));
      else if (notice.kind === 'warning') warn?.(notice.text);
      else if (notice.kind === 'steps') onSteps?.(notice.check, notice.steps);
      else if (notice.kind === 'closed') resolve();
      else {
        hasProcesses = true;
        onProcess?.();
      }
    });
  });

  return {
    run: (job) =>
      new Promise((resolve, reject) => {
        if (failure) throw failure;
        waiting = { resolve, reject };
        worker.postMessage(job);
      }),
    async close() {
      fail(new Error('The pool is closed.'));
      if (hasProcesses) {
        Atomics.store(halt, 0, 1);
        worker.postMessage('close');
        const timer = setTimeout(() => void worker.terminate(), PATIENCE_MS);
        await closed;
        clearTimeout(timer);
      }
      await worker.terminate();
    },
  };
}
