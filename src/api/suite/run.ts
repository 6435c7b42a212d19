import { admit } from '../../drift/assumption.js';
import type { Drift } from '../../drift/drift.js';
import { firstWrongValue } from '../../drift/evaluation/far-out.js';
import { parseDrift, parseSettings } from '../../drift/parse.js';
import { InputError } from '../../errors.js';
import type { Context } from '../../harness/check.js';
import { runSuite, type SuiteRun, type SuiteResults } from '../../harness/runner/suite.js';
import { isSource } from '../../solver/guarded-solver.js';
import { DEFAULT_DRIFT } from '../../solver/solver.js';
import { type Caller, progressOf } from '../caller.js';
import { type Checked, defaultWorkers, type SUITE, SUITE_DEFAULTS } from '../options/commands.js';

type Options = Checked<typeof SUITE>;

/** What the options give every check. An inadmissible drift is refused with the reason. */
export function settingsOf(options: Options): Omit<Context, 'solver' | 'largestData'> {
  const { seed, alpha = SUITE_DEFAULTS.alpha, budget = SUITE_DEFAULTS.budget, workers = defaultWorkers() } = options;
  const drift = admit(parseDrift(options.drift ?? DEFAULT_DRIFT, parseSettings(options.set)));
  return { seed, alpha, budget, workers, drift, full: false };
}

/** The lemmas, which run with a built-in solver, evaluate the drift far beyond the values that a user's solver is given. */
function checkFarOut(drift: Drift): void {
  const wrongAt = firstWrongValue(drift);
  if (wrongAt === undefined) return;
  throw new InputError(
    `In double precision the drift ${drift.expression} has a wrong value at u = ${wrongAt}, which the checks reach. Write it so that no operation cancels or overflows, as 2/(1 + exp(-2u)) does for 1 + tanh(u).`,
  );
}

/** Runs a suite as the options ask, but for what `run` says, and tells of its progress. */
export async function runChecks(
  options: Options,
  caller: Caller,
  run: Pick<SuiteRun, 'suite' | 'solver' | 'replay'> & Partial<Pick<SuiteRun, 'full' | 'only' | 'skip'>>,
): Promise<SuiteResults> {
  const [{ only, skip }, settings] = [options, settingsOf(options)];
  if (isSource(run.solver) && run.solver.kind === 'builtin') checkFarOut(settings.drift);
  const progress = progressOf(caller, 'check');
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  try {
    return await runSuite({ ...settings, only, skip, oversight: caller.oversight, onProgress, ...run });
  } finally {
    progress.stop();
  }
}
