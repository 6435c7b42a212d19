// One call of the library, from checked options to plain data, in whichever thread.
import { BlowUpError, type PackedError, packError } from '../../errors.js';
import type { Report } from '../../harness/report.js';
import type { Desk } from '../../study/run/desk.js';
import { INSTALLED_COMMAND } from '../../text.js';
import type { Caller, Outcome } from '../caller.js';
import { outsideOptions } from '../options/solver.js';
import { carryOut } from '../output/course.js';
import { filesOfRun } from '../output/run-files.js';
import { argumentsIn, commandLine, holdsObjects, SAME_CALL } from '../replay.js';
import type { States } from './states.js';

export interface Call {
  command: 'verify' | 'audit' | 'converge' | 'solve' | 'inspect';
  /** They have passed the command's rules. */
  options: Record<string, unknown> & { seed: number };
  draftEnding: string;
}

export interface Answer {
  report?: Report<unknown>;
  error?: PackedError;
  /** Of `solve`. */
  states?: States;
}

async function work({ command, options }: Call, caller: Caller, keep: (states: States) => void): Promise<Outcome> {
  if (command === 'verify') return (await import('../suite/verify.js')).runVerify(options, caller);
  if (command === 'audit') return (await import('../suite/audit.js')).runAudit(options, caller);
  if (command === 'converge') return (await import('../study/converge.js')).runConverge(options, caller);
  if (command === 'inspect')
    return (await import('../inspect/inspect.js')).runInspect(
      { ...options, recording: options.recording as string },
      caller,
    );
  const [{ runSolve }, { inMemory }] = await Promise.all([import('../study/solve.js'), import('./states.js')]);
  return runSolve(options, caller, inMemory(keep));
}

export async function perform(call: Call, { oversight }: Pick<Desk, 'oversight'>): Promise<Answer> {
  const { command, options, draftEnding } = call;
  const replay = holdsObjects(options) ? SAME_CALL : commandLine([...INSTALLED_COMMAND, command], options);
  const paths = argumentsIn(options).filter((given) => typeof given === 'string');
  const outside = outsideOptions(options as Parameters<typeof outsideOptions>[0]);
  let states: States | undefined;
  const ending = await carryOut(
    { command, seed: options.seed, replay },
    filesOfRun(command, paths, options),
    { launcher: INSTALLED_COMMAND, oversight: { ...oversight, outside }, draftEnding },
    (caller) => work(call, caller, (kept) => (states = kept)),
  );
  // As --json prints it: without undefined fields, and with null for a number that is not finite.
  const report = ending.holds && (JSON.parse(JSON.stringify(ending.report)) as Report<unknown>);
  if (ending.errors.length > 0) return { report, error: packError(ending.errors[0]) };
  const blewUp = command === 'solve' && report?.checks.find(({ verdict }) => verdict === 'refuted');
  return blewUp ? { report, error: packError(new BlowUpError(blewUp.summary)) } : { report, states };
}
