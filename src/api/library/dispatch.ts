// Gives each call of the library a thread of its own. There it can be stopped at any point, what it prints is dropped,
// and a module of claims finds a console, a process and a kernel that are nobody else's.
import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { rmSync } from 'node:fs';
import { unlessAborted } from '../../abort.js';
import { reviveError } from '../../errors.js';
import { destinationOf } from '../../files/destination.js';
import { threadsThatFit } from '../../machine/address-space.js';
import { startThread } from '../../study/run/thread.js';
import { defaultWorkers } from '../options/commands.js';
import { holdsObjects } from '../replay.js';
import type { Answer, Call } from './perform.js';

const PERFORM = new URL('perform.js', import.meta.url).href;

/** A thread takes some 50 MB, so calls beyond this number, or that of the processors, wait their turn. */
const AT_ONCE = 16;
const turns = { taken: 0, waiting: new Set<() => void>() };

async function inTurn<Value>(work: () => Promise<Value>, signal?: AbortSignal): Promise<Value> {
  while (turns.taken >= threadsThatFit(Math.max(AT_ONCE, defaultWorkers()))) {
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => turns.waiting.add((wake = resolve)));
    await unlessAborted(woken, signal).finally(() => turns.waiting.delete(wake));
  }
  turns.taken++;
  try {
    return await work();
  } finally {
    turns.taken--;
    for (const wake of turns.waiting) wake();
  }
}

/** A thread that is stopped cannot remove its unfinished file of paths. */
function removeDraft({ command, options, draftEnding }: Call): void {
  const file = command === 'solve' ? (options.csv ?? options.out) : undefined;
  const destination = typeof file === 'string' ? destinationOf(file) : undefined;
  if (destination?.kind !== 'file') return;
  try {
    rmSync(destination.path + draftEnding);
  } catch {
    // It was finished, or never begun.
  }
}

async function inThread(call: Call, signal?: AbortSignal): Promise<Answer> {
  signal?.throwIfAborted();
  const thread = startThread({ savesRequests: false }, true);
  try {
    return (await unlessAborted(thread.run({ module: PERFORM, name: 'perform', argument: call }), signal)) as Answer;
  } finally {
    await thread.close();
    removeDraft(call);
  }
}

async function here(call: Call, signal?: AbortSignal): Promise<Answer> {
  const { perform } = await import('./perform.js');
  signal?.throwIfAborted();
  return perform(call, { oversight: { signal, savesRequests: false } });
}

/** Rejects with the first thing that went wrong, and gives that error the report, if the run has one to show. */
export async function dispatch(asked: Omit<Call, 'draftEnding'>, given?: AbortSignal): Promise<Answer> {
  const call = { ...asked, draftEnding: `.${randomBytes(4).toString('hex')}.partial` };
  // This follows the caller's signal without listening to it. Node warns of more than ten listeners.
  const signal = given && AbortSignal.any([given]);
  if (signal) setMaxListeners(0, signal);
  const answer = await (holdsObjects(call.options) ? here(call, signal) : inTurn(() => inThread(call, signal), signal));
  given?.throwIfAborted();
  const { error, report } = answer;
  if (error) throw Object.assign(reviveError(error), report && { report });
  return answer;
}
