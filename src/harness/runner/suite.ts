// Runs a list of checks across worker threads. A check is code and cannot be sent, so each worker lists them anew.
import { type AdmissibleDrift, type DriftConstants, specOf } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { threadsThatFit } from '../../machine/address-space.js';
import type { Oversight } from '../../solver/oversight.js';
import type { KnownDescription, Solver, SolverSource } from '../../solver/solver.js';
import type { Desk } from '../../study/run/desk.js';
import { openPool, runAll } from '../../study/run/pool.js';
import { shellCommand } from '../../text.js';
import type { Check, CheckResult, Context } from '../check.js';
import { divideChecks, runCheck, type Selection } from './run-check.js';

/** A function that returns the checks, named by its module's URL and its export, with its argument. */
export interface SuiteSource {
  module: string;
  name: string;
  argument?: unknown;
}

/** Checks or a solver given as objects cannot be sent to a worker, so all then runs in this thread. */
export interface SuiteRun extends Omit<Context, 'solver' | 'largestData'>, Selection {
  suite: SuiteSource | Check[];
  solver: SolverSource | Solver;
  /** The command that repeats the run, if there is one; `--only ID` is added for each check. */
  replay?: string;
  oversight?: Oversight;
  onProgress?: (done: number, total: number) => void;
}

export interface SuiteResults extends Pick<Context, 'seed' | 'alpha' | 'drift'> {
  checks: CheckResult[];
  /** The ids of the checks that `skip` left out. */
  leftOut: string[];
  solver: KnownDescription;
  /** What ended the run early, if anything did, and the ids of the checks that are therefore missing from `checks`. */
  failure?: { error: unknown; unfinished: string[] };
}

interface CheckJob extends Omit<SuiteRun, 'drift' | keyof Selection | 'oversight' | 'onProgress'> {
  drift: { expression: string; constants: DriftConstants };
  id: string;
}

async function listChecks(suite: SuiteRun['suite']): Promise<Check[]> {
  if (Array.isArray(suite)) return suite;
  const { module, name, argument } = suite;
  const exports = (await import(module)) as Record<string, (argument: unknown) => Check[] | Promise<Check[]>>;
  return exports[name](argument);
}

export async function checkJob(
  { suite, id, replay, ...job }: CheckJob,
  desk: Desk,
): Promise<[CheckResult, KnownDescription]> {
  const checks = await listChecks(suite);
  const solver = await desk.solver(job.solver);
  const drift: AdmissibleDrift = { ...parseDrift(job.drift.expression), constants: job.drift.constants };
  const [check] = checks.filter((each) => each.id === id);
  // Our own schemes promise more than the protocol asks of others.
  const largestData = !('solve' in job.solver) && job.solver.kind === 'builtin' ? 1e4 : undefined;
  const result = await runCheck(
    check,
    checks.length,
    { ...job, solver, drift, largestData },
    replay === undefined
      ? `make the same call with only: ${JSON.stringify(id)}; it is seeded`
      : `${replay} ${shellCommand(['--only', id])}`,
  );
  // The description's warnings are the run's, and have reached its oversight.
  return JSON.parse(JSON.stringify([result, { ...solver, warnings: undefined }])) as [CheckResult, KnownDescription];
}

/**
 * The results in the suite's order, and what the solver said of itself. Neither depends on the number of workers.
 * After an error no check is started, and those under way are finished. The error is thrown only if none has a verdict.
 */
export async function runSuite(run: SuiteRun): Promise<SuiteResults> {
  const { only, skip, oversight, onProgress, drift, ...settings } = run;
  const { selected, leftOut } = divideChecks(await listChecks(run.suite), { only, skip });
  const isPlain = !Array.isArray(run.suite) && !('solve' in run.solver);
  const threads = isPlain ? threadsThatFit(Math.min(run.workers, selected.length)) : 1;
  const pool = openPool(threads, oversight);
  const here = new URL(import.meta.url);
  const results = new Map<string, CheckResult>();
  let solver: KnownDescription | undefined;
  let failure: SuiteResults['failure'];
  const tasks = selected.map(({ id }) => async (): Promise<void> => {
    const job: CheckJob = { ...settings, id, drift: { ...specOf(drift), constants: drift.constants } };
    const [result, description] = await pool.run<[CheckResult, KnownDescription]>(here, 'checkJob', job);
    solver = description;
    results.set(id, result);
    onProgress?.(results.size, selected.length);
  });
  try {
    onProgress?.(0, selected.length);
    await runAll(tasks.values(), threads);
  } catch (error) {
    if (!solver) throw error;
    failure = { error, unfinished: selected.map(({ id }) => id).filter((id) => !results.has(id)) };
  } finally {
    await pool.close();
  }
  const checks = selected.flatMap(({ id }) => results.get(id) ?? []);
  return {
    seed: run.seed,
    alpha: run.alpha,
    drift,
    checks,
    leftOut: leftOut.map(({ id }) => id),
    solver: solver!,
    failure,
  };
}
