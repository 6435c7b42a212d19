// A thread in a long loop reads no message, so it is also told to stop through shared memory: see thread.ts.
let flag: Int32Array | undefined;

/** Called once by a thread of ours, which serves a single run. */
export function haltOn(shared: Int32Array): void {
  flag = shared;
}

/** For a loop that may run long while its thread has a solver's process to close. */
export function throwIfHalted(): void {
  if (flag && Atomics.load(flag, 0) !== 0) throw new Error('The pool is closed.');
}
