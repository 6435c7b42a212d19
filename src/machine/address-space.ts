// A cap on virtual memory (ulimit -v), as login nodes have. Node reserves far more of it than it ever uses.
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** Without this flag of Node's, each thread reserves 10 GB to guard the kernel's memory. With it, bounds are tested. */
export const NO_GUARD_PAGES = '--disable-wasm-trap-handler';

/**
 * Bytes for the process, and for each worker thread. Measured as VmPeak under Node 20 on x86-64: 1.4 GB and 0.87 GB.
 * The rest is room for the heap to grow.
 */
const NEEDS = { process: 1.8e9, thread: 1e9 };

/** In bytes, if there is a cap. Only Linux enforces one. */
export function addressSpaceCap(): number | undefined {
  try {
    const soft = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1];
    return soft === undefined ? undefined : Number(soft);
  } catch {
    return undefined;
  }
}

/** As many of the threads wanted as the cap has room for. A worker starts none: its siblings have taken the room. */
export function threadsThatFit(wanted: number): number {
  const cap = addressSpaceCap();
  if (cap === undefined) return wanted;
  return Math.min(wanted, isMainThread ? Math.max(Math.floor((cap - NEEDS.process) / NEEDS.thread), 1) : 1);
}

/** The cause and the remedy, for a run that has met the cap. */
export function capTooLow(cap: number): string {
  const kibibytes = (bytes: number): number => Math.round(bytes / 1024);
  const enough = 1e6 * Math.ceil(kibibytes(Math.max(NEEDS.process, 1.5 * cap)) / 1e6);
  return `Virtual memory is capped at ${(cap / 1e9).toFixed(1)} GB (ulimit -v ${kibibytes(cap)}), which is too little for this run. Raise the cap to ulimit -v ${enough} or more, or run on a compute node.`;
}
