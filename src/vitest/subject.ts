// A solver as a test names it, and checks run on it in the test's own thread.
import { fileURLToPath } from 'node:url';
import { admit } from '../drift/assumption.js';
import { parseDrift } from '../drift/parse.js';
import { InputError } from '../errors.js';
import type { Check, CheckResult } from '../harness/check.js';
import { DEFAULT_ALPHA, DEFAULT_SEED } from '../harness/report.js';
import { runCheck } from '../harness/runner/run-check.js';
import { knownOptions } from '../options.js';
import { openSolver } from '../solver/guarded-solver.js';
import { DEFAULT_DRIFT, type OpenSolver, type Solver, type SolverSource } from '../solver/solver.js';
import { INSTALLED_COMMAND, shellCommand } from '../text.js';

/** The solver itself, its module (a path from the current folder, or a URL), or a command that speaks protocol 1. */
export type SolverUnderTest = Solver | string | URL | { exec: string };

/** As the flags of `spde-check verify`. */
export interface RunOptions {
  /** A formula in u; `u - u^3` by default. */
  drift?: string;
  seed?: number;
  /** The chance of any false alarm; 1e-4 by default. */
  alpha?: number;
  /** Multiplies the cases and paths that a check may draw. */
  budget?: number;
  /** The longest wait for one answer of a module or a command, in seconds; 60 by default. */
  timeout?: number;
}

export interface SolverInTest {
  solver: OpenSolver;
  /** Runs one check of a suite of this size. */
  run(check: Check, suiteSize: number): Promise<CheckResult>;
}

export function sourceOf(given: SolverUnderTest, { drift, timeout }: RunOptions = {}): Solver | SolverSource {
  const outside = { drift, timeoutSeconds: timeout };
  if (typeof given === 'string') return { kind: 'module', path: given, ...outside };
  if (given instanceof URL) return { kind: 'module', path: fileURLToPath(given), ...outside };
  if (typeof (given as Partial<Solver> | undefined)?.solve === 'function') return given as Solver;
  const command = (given as { exec?: unknown } | undefined)?.exec;
  if (typeof command === 'string') return { kind: 'exec', command, ...outside };
  throw new InputError('Give a solver: an object with a solve function, the path of a module, or { exec: "command" }.');
}

const OPTIONS = ['golden', 'only', 'drift', 'seed', 'alpha', 'budget', 'timeout'];

function refuseBadOptions(options: RunOptions): void {
  knownOptions('A check of a solver', options, OPTIONS);
  const { seed = DEFAULT_SEED, alpha = DEFAULT_ALPHA, budget = 1, timeout = 1 } = options;
  const wanted = [
    !(Number.isInteger(seed) && seed >= 0 && seed < 2 ** 32) && 'a whole seed from 0 to 2^32 - 1',
    !(alpha >= 1e-9 && alpha <= 0.2) && 'an alpha from 1e-9 to 0.2',
    !(budget >= 0.1 && budget <= 100) && 'a budget from 0.1 to 100',
    !(timeout > 0) && 'a timeout above 0 seconds',
  ].filter(Boolean);
  if (wanted.length > 0) throw new InputError(`Give ${wanted.join(' and ')}.`);
}

/** The command line that does the same, for a solver that has one. */
function verifyCommand(source: Solver | SolverSource, options: RunOptions & { golden?: string }): string[] | undefined {
  if ('solve' in source || source.kind === 'builtin') return undefined;
  const flags = (['drift', 'golden', 'seed', 'alpha', 'budget', 'timeout'] as const).flatMap((name) =>
    options[name] === undefined ? [] : [`--${name}`, String(options[name])],
  );
  return [
    ...INSTALLED_COMMAND,
    'verify',
    ...(source.kind === 'exec' ? ['--exec', source.command] : [source.path]),
    ...flags,
  ];
}

export async function openSubject(
  given: SolverUnderTest,
  options: RunOptions & { golden?: string },
): Promise<SolverInTest> {
  refuseBadOptions(options);
  const { seed = DEFAULT_SEED, alpha = DEFAULT_ALPHA, budget = 1 } = options;
  const drift = admit(parseDrift(options.drift ?? DEFAULT_DRIFT));
  const source = sourceOf(given, options);
  const solver = await openSolver(source);
  const command = verifyCommand(source, options);
  return {
    solver,
    run(check, suiteSize) {
      const replay = command ? shellCommand([...command, '--only', check.id]) : 'run this test again; it is seeded';
      return runCheck(check, suiteSize, { seed, alpha, budget, full: false, workers: 1, solver, drift }, replay);
    },
  };
}
