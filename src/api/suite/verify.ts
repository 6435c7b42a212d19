import { recordingSuite, verifyChecks, verifySuite } from '../../../properties/suites.js';
import { InputError } from '../../errors.js';
import { prepareBaseline, RECORD_ID, unusedBaseline } from '../../harness/baseline/index.js';
import { checksNamed, divideChecks, namesIn } from '../../harness/runner/run-check.js';
import type { SuiteResults } from '../../harness/runner/suite.js';
import { isSource, openSolver } from '../../solver/guarded-solver.js';
import type { Solver, SolverSource } from '../../solver/solver.js';
import type { Caller, Outcome } from '../caller.js';
import type { Checked, VERIFY } from '../options/commands.js';
import { type NamedSolver, solverOf } from '../options/solver.js';
import { holdsObjects, replayCommand } from '../replay.js';
import { verifyReport } from './report.js';
import { runChecks } from './run.js';

export type VerifyRun = Checked<typeof VERIFY> & NamedSolver;

const isBaseline = (name: string): boolean => /^baseline\b/.test(name);
const isBuiltin = (solver: SolverSource | Solver): boolean => isSource(solver) && solver.kind === 'builtin';

function replayOf(options: VerifyRun, { launcher }: Caller, omit?: string[]): string | undefined {
  return holdsObjects(options) ? undefined : replayCommand([...launcher, 'verify'], options, omit);
}

/** The ids that a run with --update takes and leaves out. The recording goes with any `only`. */
function planRecording(options: VerifyRun, builtin: boolean, golden: string): Record<'selected' | 'leftOut', string[]> {
  const checks = [...verifyChecks({ builtin }), { id: RECORD_ID }];
  const only = options.only && [...namesIn(options.only).filter((name) => !isBaseline(name)), RECORD_ID];
  // The comparisons may be skipped too, so that one list serves the runs with and without --update.
  const skipped = checksNamed([...verifyChecks({ builtin, golden }), { id: RECORD_ID }], options.skip);
  const skip = skipped.map(({ id }) => id).filter((id) => checks.some((check) => check.id === id));
  const { selected, leftOut } = divideChecks(checks, { only, skip });
  return { selected: selected.map(({ id }) => id), leftOut: leftOut.map(({ id }) => id) };
}

/** Runs the selected checks, and then records the baseline if none refuted the solver. */
async function checkAndRecord(
  options: VerifyRun,
  caller: Caller,
  folder: string,
  selected: string[],
): Promise<SuiteResults> {
  const [solver, only] = [solverOf(options), selected.filter((id) => id !== RECORD_ID)];
  const suite = verifySuite({ builtin: isBuiltin(solver) });
  // These checks are replayed without the baseline, which may not exist yet.
  const run = { suite, solver, only, skip: [], replay: replayOf(options, caller, ['golden']) };
  const checked = only.length === 0 ? undefined : await runChecks(options, caller, run);
  if (checked && !selected.includes(RECORD_ID)) return checked;
  if (checked?.failure)
    return { ...checked, failure: { ...checked.failure, unfinished: [...checked.failure.unfinished, RECORD_ID] } };
  const checks = checked?.checks ?? [];
  const refuted = checks.filter(({ verdict }) => verdict === 'refuted').map(({ id }) => id);
  const whole = replayOf(options, caller);
  try {
    const recording = { suite: recordingSuite(folder, refuted), only: [], replay: whole && `${whole} --update` };
    const recorded = await runChecks(options, caller, { ...run, ...recording });
    return { ...recorded, checks: [...checks, ...recorded.checks] };
  } catch (error) {
    if (!checked) throw error;
    return { ...checked, failure: { error, unfinished: [RECORD_ID] } };
  }
}

export async function runVerify(options: VerifyRun, caller: Caller): Promise<Outcome> {
  const { golden, update } = options;
  const solver = solverOf(options);
  if (golden?.trim() === '' || (golden === undefined && (update || namesIn(options.only).some(isBaseline)))) {
    throw new InputError(`Name the baseline's folder, as in: --golden golden${update ? ' --update' : ''}.`);
  }
  if (golden !== undefined) {
    const open = await openSolver(solver, caller.oversight);
    try {
      prepareBaseline({ folder: golden, update }, open);
    } finally {
      await open.close();
    }
  }
  if (golden !== undefined && update) {
    const { selected, leftOut } = planRecording(options, isBuiltin(solver), golden);
    const results = await checkAndRecord(options, caller, golden, selected);
    const warnings = leftOut.includes(RECORD_ID) ? ['No baseline was recorded, as --skip leaves it out.'] : [];
    return { report: { ...verifyReport({ ...results, leftOut }), warnings }, failure: results.failure };
  }
  const suite = verifySuite({ builtin: isBuiltin(solver), golden });
  const results = await runChecks(options, caller, { suite, solver, replay: replayOf(options, caller) });
  const { checks, failure } = results;
  const warnings = golden === undefined || failure ? [] : unusedBaseline({ folder: golden }, checks);
  return { report: { ...verifyReport(results), warnings }, failure };
}
