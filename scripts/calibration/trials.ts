// The single measurements. Each takes and gives plain data, so that a worker thread can run it and a journal keep it.
import { verifySuite } from '../../properties/suites.js';
import { solverChecks } from '../../properties/index.js';
import { admit } from '../../src/drift/assumption.js';
import { parseDrift } from '../../src/drift/parse.js';
import { isError } from '../../src/errors.js';
import { diagnose } from '../../src/harness/diagnosis/diagnose.js';
import type { Verdict } from '../../src/harness/check.js';
import { readGolden } from '../../src/harness/golden.js';
import { DEFAULT_ALPHA } from '../../src/harness/report.js';
import { runCheck } from '../../src/harness/runner/run-check.js';
import { runSuite, type SuiteResults } from '../../src/harness/runner/suite.js';
import { openSolver } from '../../src/solver/guarded-solver.js';
import type { Solver } from '../../src/solver/solver.js';
import { runStudy } from '../../src/study/converge.js';
import { claimsIn, type Group, type Specimen, subjectNamed } from './subjects.js';

export interface Run {
  group: Group;
  name: string;
  seed: number;
}

export interface Verified {
  refuted: string[];
  inconclusive: string[];
  /** The diagnosis, if it is refuted. */
  cause?: string | null;
  seconds: number;
}

const IN_THIS_THREAD = { workers: 1, compareNoiseless: false };

const defaultsFor = (seed: number) => ({
  seed,
  drift: admit(parseDrift('u - u^3')),
  alpha: DEFAULT_ALPHA,
  budget: 1,
  full: false,
  workers: 1,
});

async function verify({ solver }: Specimen, seed: number): Promise<Pick<SuiteResults, 'checks' | 'solver'>> {
  const settings = defaultsFor(seed);
  if (!('solve' in solver)) {
    const suite = verifySuite({ builtin: solver.kind === 'builtin' });
    const results = await runSuite({ ...settings, suite, solver, replay: '' });
    if (results.failure) throw results.failure.error;
    return results;
  }
  const [checks, open] = [solverChecks(), await openSolver(solver)];
  const results = [];
  for (const check of checks) results.push(await runCheck(check, checks.length, { ...settings, solver: open }, ''));
  return { checks: results, solver: open };
}

/** Every check of `verify`, with its defaults. */
export async function verifyTrial({ group, name, seed }: Run): Promise<Verified> {
  const subject = await subjectNamed(group, name);
  const start = performance.now();
  const { checks, solver } = await verify(subject, seed);
  const ids = (wanted: string): string[] => checks.filter(({ verdict }) => verdict === wanted).map(({ id }) => id);
  return {
    refuted: ids('refuted'),
    inconclusive: ids('inconclusive'),
    cause: diagnose(checks, solver, true)?.cause,
    seconds: (performance.now() - start) / 1000,
  };
}

/** Whether the one check that is meant to find this fault does so, with its share of alpha in the whole of `verify`. */
export async function caughtTrial({ group, name, seed }: Run): Promise<boolean> {
  const [{ solver, refutedBy }, checks] = [await subjectNamed(group, name), solverChecks()];
  const context = { ...defaultsFor(seed), solver: await openSolver(solver) };
  const check = checks.find(({ id }) => id === refutedBy)!;
  return (await runCheck(check, checks.length, context, '')).verdict === 'refuted';
}

export interface Fitted {
  declared: number;
  /** `none`: it takes only a seed, so its levels share no noise. `failed`: it blew up, or its errors vanish. */
  slope: number | 'none' | 'failed';
}

/** The usual test: the slope of the error in time at one seed, on Allen-Cahn, against the solver's own finer run. */
export async function bandTrial({ group, name, seed }: Run): Promise<Fitted> {
  const solver = (await subjectNamed(group, name)).solver as Solver;
  const declared = solver.orders!.time;
  if (solver.noise.every((kind) => kind === 'seed')) return { declared, slope: 'none' };
  const steps = [16, 32, 64, 128];
  const time = Math.min(0.25, steps[0] * (solver.maxStep ?? Infinity));
  const spec = { solver, seed, time, steps, initial: [1], modes: [32], referenceSteps: 1024, paths: 16 };
  try {
    return { declared, slope: (await runStudy(spec, IN_THIS_THREAD)).orders.finalL2 ?? 'failed' };
  } catch (error) {
    if (isError(error, 'BlowUpError')) return { declared, slope: 'failed' };
    throw error;
  }
}

export interface Repeats {
  /** The modes of a study in golden/linear-studies.json. */
  n: number;
  paths: number;
  seeds: number[];
}

/** For how many of the seeds the 95% interval of `converge` holds the exact slope. With f = 0 its reference is exact. */
export async function coverageTrial({ n, paths, seeds }: Repeats): Promise<number> {
  const { time, steps, slope } = readGolden('linear-studies').find((study) => study.n === n)!;
  const solver = { kind: 'builtin', scheme: 'implicit-euler' } as const;
  const spec = { solver, time, steps, paths, drift: '0', modes: [n], referenceSteps: steps.at(-1) };
  let covered = 0;
  for (const seed of seeds) {
    const [low, high] = (await runStudy({ ...spec, seed, reference: 'builtin' }, IN_THIS_THREAD)).intervals.finalL2!;
    if (low <= slope && slope <= high) covered++;
  }
  return covered;
}

/** One claim, as `audit` runs it in a module of its file's size. */
export async function claimTrial({ file, id, seed }: { file: string; id: string; seed: number }): Promise<Verdict> {
  const suite = await claimsIn(file);
  const { checks, failure } = await runSuite({
    ...defaultsFor(seed),
    suite,
    only: [id],
    solver: { kind: 'builtin', scheme: 'backward-euler' },
    replay: '',
  });
  if (failure) throw failure.error;
  return checks[0].verdict;
}
