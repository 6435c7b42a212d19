// The commands as functions. Their work is loaded when one is called, as claims import this too.
import { InputError } from '../../errors.js';
import type { Report } from '../../harness/report.js';
import type { StudyResult } from '../../study/analysis/summary.js';
import type { InspectResult } from '../inspect/result.js';
import { AUDIT, CONVERGE, INSPECT, type Rules, SOLVE, VERIFY } from '../options/commands.js';
import { readOptions } from '../options/read.js';
import { pathIn, readSolver, refuseSeveralSolvers } from '../options/solver.js';
import type {
  AuditOptions,
  ConvergeOptions,
  InspectOptions,
  Solution,
  SolveOptions,
  VerifyOptions,
} from '../options/types.js';
import type { Answer, Call } from './perform.js';

/** Flags that only shape what a command prints. */
const PRINTING = ['json', 'verbose'];

function readClaims(claims: unknown): string | unknown[] {
  const path = pathIn(claims);
  if (path !== undefined) return path;
  const list = [claims].flat();
  if (list.length === 0)
    throw new InputError("The list of claims is empty. Give at least one, or leave `claims` out for the paper's.");
  return list;
}

async function call(command: Call['command'], rules: Rules, given: object, recording?: string): Promise<Answer> {
  const printing = PRINTING.find((name) => Object.hasOwn(given ?? {}, name));
  if (printing) {
    throw new InputError(
      `${command} has no option "${printing}", as it prints nothing. Leave it out, and use what the call resolves to.`,
    );
  }
  const subjects = command === 'inspect' ? [] : [command === 'audit' ? 'claims' : 'solver'];
  const options = readOptions(command, given, rules, [...subjects, 'signal']);
  const { solver, claims, signal } = given as Record<string, unknown>;
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw new InputError(`${command} was given a signal that is no AbortSignal. Give that of an AbortController.`);
  signal?.throwIfAborted();
  refuseSeveralSolvers(solver, options.exec);
  const subject =
    solver !== undefined ? readSolver(solver) : claims !== undefined ? { claims: readClaims(claims) } : {};
  return (await import('./dispatch.js')).dispatch(
    { command, options: { ...subject, ...(recording !== undefined && { recording }), ...options } },
    signal,
  );
}

/** Checks a solver, and resolves to the report that `spde-check verify --json` prints. */
export async function verify(options: VerifyOptions = {}): Promise<Report> {
  return (await call('verify', VERIFY, options)).report as Report;
}

/** Checks claims, or the paper's, and resolves to the report that `spde-check audit --json` prints. */
export async function audit(options: AuditOptions = {}): Promise<Report> {
  return (await call('audit', AUDIT, options)).report as Report;
}

/**
 * Measures strong errors and their orders, and with an `observable` weak ones, and resolves to the report that
 * `spde-check converge --json` prints. That of a shard, or of a solver that blew up, has no errors or orders in its
 * result. That of a solver that takes only a seed has only the weak ones: its lists of strong errors are
 * empty, and its orders null.
 */
export async function converge(options: ConvergeOptions = {}): Promise<Report<StudyResult>> {
  return (await call('converge', CONVERGE, options)).report as Report<StudyResult>;
}

/** Checks a simulation from its output file, and resolves to the report that `spde-check inspect --json` prints. */
export async function inspect(file: string | URL, options: InspectOptions = {}): Promise<Report<InspectResult>> {
  const path = pathIn(file);
  if (path === undefined)
    throw new InputError('inspect was given no file. Give its path or its file: URL, and then the options.');
  return (await call('inspect', INSPECT, options, path)).report as Report<InspectResult>;
}

/** Simulates paths, as `spde-check solve` does, and resolves to them. */
export async function solve(options: SolveOptions = {}): Promise<Solution> {
  const { report, states } = await call('solve', SOLVE, options);
  const { t, x, y, paths, values } = states!;
  const state = (index: number): number[] => x.map((_, j) => values[index * x.length + j]);
  const u = Array.from({ length: paths }, (_, path) => t.map((_, step) => state(path * t.length + step)));
  return { t, x, ...(y && { y }), u, ...(report!.warnings.length > 0 && { warnings: report!.warnings }) };
}
