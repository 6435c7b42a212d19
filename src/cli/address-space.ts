// Under a cap on virtual memory Node needs a flag that it takes only at its start, so the program is started again.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { descriptorNamed } from '../files/destination.js';
import { addressSpaceCap, capTooLow, NO_GUARD_PAGES } from '../machine/address-space.js';

/** Tells the second process the number of the first. */
const STARTED_BY = 'SPDE_CHECK_STARTED_BY';

const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How V8 and the C++ library end a process that can get no more memory. */
const OUT_OF_MEMORY = ['SIGABRT', 'SIGTRAP', 'SIGILL', 'SIGSEGV'];

/** The standard streams, and each descriptor that an argument names, as /dev/fd/63 from the shell's <(...) does. */
function descriptorsToPass(): (number | 'ignore')[] {
  const named = process.argv.flatMap((word) => descriptorNamed(word.slice(word.indexOf('=') + 1)) ?? []);
  const passed = [0, 1, 2, ...named.filter(isOpen)];
  return Array.from({ length: Math.max(...passed) + 1 }, (_, i) => (passed.includes(i) ? i : 'ignore'));
}

const isOpen = (descriptor: number): boolean => existsSync(`/proc/self/fd/${descriptor}`);

async function runAgain(cap: number): Promise<void> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [NO_GUARD_PAGES, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: descriptorsToPass(),
    env: { ...process.env, [STARTED_BY]: `${process.pid}` },
  });
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
  if (signal === null) {
    process.exitCode = code ?? 2;
    return;
  }
  if (OUT_OF_MEMORY.includes(signal)) throw new InputError(`Node ended with ${signal}. ${capTooLow(cap)}`);
  process.removeAllListeners(signal).kill(process.pid, signal);
}

/** A kill -9 of the first process cannot be forwarded, so the second looks out for it. */
function endWith(parent: number): void {
  setInterval(() => process.ppid !== parent && process.kill(process.pid, 'SIGKILL'), 100).unref();
}

export function runWithinAddressSpace(run: () => Promise<void>): Promise<void> {
  const [cap, parent] = [addressSpaceCap(), process.env[STARTED_BY]];
  if (parent === undefined) return cap === undefined ? run() : runAgain(cap);
  // The solver's command may itself be spde-check.
  delete process.env[STARTED_BY];
  endWith(Number(parent));
  return run();
}
