// A run that fails for a step that is too long is told what to declare.
import { isError, isExplained, type SolverError } from '../../errors.js';
import type { OpenSolver } from '../../solver/solver.js';

async function adviceFor(solver: OpenSolver, hasRefused: boolean): Promise<string | undefined> {
  const [{ measurementOf }, { describeLimits, remedyFor }, { settingsOf }] = await Promise.all([
    import('../../harness/examination/stability/adopt.js'),
    import('../../harness/examination/stability/wording.js'),
    import('../suite/run.js'),
  ]);
  let copy: OpenSolver | undefined;
  try {
    // Its process may have died.
    copy = await solver.openAgain?.();
    const measurement = await measurementOf({ ...settingsOf({ seed: 0 }), solver: copy ?? solver });
    if (!measurement.found.some(({ isRefused }) => isRefused || !hasRefused)) return undefined;
    return `${describeLimits(solver, measurement)}. ${remedyFor(solver, measurement)}`;
  } catch (failure) {
    // The run's own outcome is the one to report.
    if (isExplained(failure)) return undefined;
    throw failure;
  } finally {
    await copy?.close();
  }
}

/** A state of this norm may have blown up although it is finite. */
const VAST = 1e6;

/** Warns of a limit on the step, if the largest norm of a state suggests that the run was beyond it. */
export async function warnOfStep(largest: number, solver: OpenSolver): Promise<void> {
  const advice = largest > VAST ? await adviceFor(solver, false) : undefined;
  if (advice)
    solver.warn(`The solution grows beyond a million, which suggests a step size above the stability limit. ${advice}`);
}

/** Adds to a blow-up or a refusal the limit on the step that the solver turns out to have. Any other error stays as it is. */
export async function addStepAdvice(error: unknown, solver: OpenSolver | undefined): Promise<void> {
  const hasRefused = isError(error, 'SolverError') && (error as SolverError).waited === undefined;
  if (!solver || !isExplained(error) || !(hasRefused || error.name === 'BlowUpError')) return;
  const advice = await adviceFor(solver, hasRefused);
  if (advice) error.message += `${hasRefused ? '\n' : ' '}${advice}`;
}
