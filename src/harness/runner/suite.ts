// Runs a list of checks across worker threads. A check is code and cannot be sent, so each worker lists them anew.
import { type AdmissibleDrift, type DriftConstants, specOf } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { threadsThatFit } from '../../machine/address-space.js';
import { openSolver } from '../../solver/guarded-solver.js';
import type { OpenSolver, KnownDescription, SolverSource } from '../../solver/solver.js';
import { openPool, runAll } from '../../study/run/pool.js';
import { shellCommand } from '../../text.js';
import type { Check, CheckResult, Context } from '../check.js';
import { runCheck, selectChecks } from './run-check.js';

/** A function that returns the checks, named by its module's URL and its export, with its argument. */
export interface SuiteSource {
  module: string;
  name: string;
  argument?: unknown;
}

export interface SuiteRun extends Omit<Context, 'solver' | 'largestData'> {
  suite: SuiteSource;
  solver: SolverSource;
  only?: string[];
  /** The command that repeats the run; `--only ID` is added for each check. */
  replay: string;
  onProgress?: (done: number, total: number) => void;
}

export interface SuiteResults extends Pick<Context, 'seed' | 'alpha' | 'drift'> {
  checks: CheckResult[];
  solver: KnownDescription;
  /** What ended the run early, if anything did, and the ids of the checks that are therefore missing from `checks`. */
  failure?: { error: unknown; unfinished: string[] };
}

interface CheckJob extends Omit<SuiteRun, 'drift' | 'only' | 'onProgress'> {
  drift: { expression: string; constants: DriftConstants };
  id: string;
}

async function listChecks({ module, name, argument }: SuiteSource): Promise<Check[]> {
  const exports = (await import(module)) as Record<string, (argument: unknown) => Check[] | Promise<Check[]>>;
  return exports[name](argument);
}

/** This thread's solver, kept between checks, as starting one can take seconds. */
let opened: Promise<OpenSolver> | undefined;

export async function checkJob({ suite, id, replay, ...job }: CheckJob): Promise<[CheckResult, KnownDescription]> {
  const checks = await listChecks(suite);
  const solver = await (opened ??= openSolver(job.solver));
  const drift: AdmissibleDrift = { ...parseDrift(job.drift.expression), constants: job.drift.constants };
  const [check] = checks.filter((each) => each.id === id);
  // Our own schemes promise more than the protocol asks of others.
  const largestData = job.solver.kind === 'builtin' ? 1e4 : undefined;
  const result = await runCheck(
    check,
    checks.length,
    { ...job, solver, drift, largestData },
    `${replay} ${shellCommand(['--only', id])}`,
  );
  return JSON.parse(JSON.stringify([result, solver])) as [CheckResult, KnownDescription];
}

export async function closeJob(): Promise<void> {
  const solver = await opened?.catch(() => undefined);
  opened = undefined;
  await solver?.close();
}

/**
 * The results in the suite's order, and what the solver said of itself. Neither depends on the number of workers.
 * After an error no check is started, and those under way are finished. The error is thrown only if none has a verdict.
 */
export async function runSuite(run: SuiteRun): Promise<SuiteResults> {
  const { only, onProgress, drift, ...settings } = run;
  const selected = selectChecks(await listChecks(run.suite), only);
  const threads = threadsThatFit(Math.min(run.workers, selected.length));
  const pool = openPool(threads);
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
    // All threads are idle, so each gets one of these, and its solver sees its input end.
    await Promise.all(Array.from({ length: threads }, () => pool.run(here, 'closeJob', undefined)));
  } catch (error) {
    if (!solver) throw error;
    failure = { error, unfinished: selected.map(({ id }) => id).filter((id) => !results.has(id)) };
  } finally {
    await pool.close();
    await closeJob();
  }
  const checks = selected.flatMap(({ id }) => results.get(id) ?? []);
  return { seed: run.seed, alpha: run.alpha, drift, checks, solver: solver!, failure };
}
