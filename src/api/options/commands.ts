// The options of each command and their rules, in the order of its flags, which replay commands keep.
// The command line reads this at its start, so it loads nothing heavy.
import { DEFAULT_ALPHA, DEFAULT_SEED } from '../../harness/report.js';
import { usableProcessors } from '../../machine/processors.js';
import { BOUNDARIES, CALCULI, POINTS } from '../../setting/spec.js';
import { LIMITS } from '../../study/plan/limits.js';
import type { Shard } from '../../study/store/record.js';
import { NORMS } from '../../study/study.js';
import { choice, number, numbers, positive, refuse, type Rule, sidesIn, text, texts, whole, yesOrNo } from './rules.js';

export type Rules = Record<string, Rule<unknown>>;

/** Options that have passed these rules. */
export type Checked<Table extends Rules> = { [Name in keyof Table]?: ReturnType<Table[Name]> } & { seed: number };

const MOST_WORKERS = 256;

export const SUITE_DEFAULTS = { seed: DEFAULT_SEED, alpha: DEFAULT_ALPHA, budget: 1 };
/** The drift of the paper's experiment. */
export const AUDIT_DRIFT = 'u^4 - u^5';
export const defaultWorkers = (): number => Math.min(usableProcessors(), MOST_WORKERS);

const isPlain = (given: unknown): given is Record<string, unknown> =>
  Object.prototype.toString.call(given) === '[object Object]';

const SETTINGS = "values by name, as in { a: 0.3 }, or a list such as ['a=0.3']";
const setting = ([name, value]: [string, unknown]): string =>
  typeof value === 'string' || Number.isFinite(value) ? `${name}=${value as string | number}` : refuse(SETTINGS);
const set: Rule<string[] | undefined> = (given) =>
  texts(SETTINGS)(isPlain(given) ? Object.entries(given).map(setting) : given);

const initial: Rule<string> = (given) => {
  if (typeof given === 'string' || Number.isFinite(given)) return `${given as string | number}`;
  const list = Array.isArray(given) || given instanceof Float64Array ? [...(given as Iterable<unknown>)] : [];
  return list.length > 0 && list.every(Number.isFinite)
    ? `[${list.join(',')}]`
    : refuse('a formula in x (and y) or in k, or a list of finite coefficients');
};

const shard: Rule<Shard> = (given) => {
  const typed = isPlain(given) ? [given.index, given.count].join('/') : typeof given === 'string' ? given : '';
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(typed.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= LIMITS.shards) return { index, count };
  return refuse(`I/N, where I counts from 1 to N and N is at most ${LIMITS.shards}, as in 1/4`);
};

/** A formula is kept as it is, and read when the work starts. A rectangle's sides are kept as the flag has them. */
const length: Rule<number | string> = (given) => {
  const side = (each: unknown): number | string => (typeof each === 'string' ? each : positive(each));
  const kept = Array.isArray(given) && given.length > 0 ? Array.from(given, side).join(',') : side(given);
  return sidesIn(`${kept}`).length <= 2
    ? kept
    : refuse('one length for an interval, or two for a rectangle, as in 3,2');
};

/** A constant may be given as a number. */
function formula(wanted: string): Rule<string> {
  return (given) => (Number.isFinite(given) ? `${given as number}` : text(wanted)(given));
}

/** Thirty years, in seconds. */
const FOR_EVER = 1e9;

const [file, folder] = [text('the name of a file'), text('the name of a folder')];
const checks = texts('the id of a check or of a group of checks, or a list of them');
const drift = text('a formula in u, such as "u - u^3"');
const alpha = number('a number from 1e-9 to 0.2', (value) => value >= 1e-9 && value <= 0.2);
const [seed, workers] = [whole(0, 2 ** 32 - 1), whole(1, MOST_WORKERS)];
const [steps, modes] = [whole(1, LIMITS.steps), whole(1, LIMITS.modes)];

const SETTING = {
  length,
  boundary: choice(BOUNDARIES),
  points: choice(POINTS),
  spectrum: formula('a formula in lambda or in k, such as "1/(1 + lambda)"'),
  kernel: formula('a formula in the distance r, such as "exp(-r)"'),
  multiplier: formula('a formula in u, such as "u"'),
  calculus: choice(CALCULI),
};

export const SOLVER = {
  exec: text('a command, such as "python3 solver.py"'),
  scheme: text('the name of a built-in solver, such as "implicit-euler"'),
  python: text('a Python interpreter, or the folder of an environment'),
  matlab: text('the program of MATLAB or of Octave'),
  timeout: (given: unknown): number => positive(given === Infinity ? FOR_EVER : given),
  ...SETTING,
};

export const FILES = { junit: file, html: file, svg: folder, csv: file, latex: file };

export const SUITE = {
  drift,
  set,
  only: checks,
  skip: checks,
  seed,
  alpha,
  budget: number('a number from 0.1 to 100', (value) => value >= 0.1 && value <= 100),
  workers,
};

export const PROBLEM = {
  ...SOLVER,
  drift,
  initial,
  set,
  time: positive,
  diffusion: positive,
  sigma: number('a number of at least 0', (value) => value >= 0),
  paths: whole(1, LIMITS.paths),
  seed,
};

export const EXPECT = { expect: positive, margin: positive, norm: choice(NORMS), alpha };

export const VERIFY = { ...SOLVER, ...SUITE, golden: folder, update: yesOrNo, ...FILES };

export const AUDIT = { full: yesOrNo, ...SUITE, ...FILES };

export const CONVERGE = {
  ...PROBLEM,
  preset: choice(['paper']),
  refine: choice(['time', 'space', 'both']),
  steps: numbers(steps),
  modes: numbers(modes),
  reference: choice(['self', 'builtin']),
  referenceSteps: steps,
  referenceModes: modes,
  observable: text('a formula in the final state, such as "norm^2"'),
  ...EXPECT,
  workers,
  shard,
  /** `true` keeps it under the name that the study gives. */
  checkpoint: (given: unknown): string | boolean => (typeof given === 'boolean' ? given : file(given)),
  ...FILES,
  out: file,
};

export const SOLVE = {
  ...PROBLEM,
  steps,
  modes,
  every: steps,
  space: choice(['grid', 'modes']),
  workers,
  ...FILES,
  out: file,
};

export const INSPECT = {
  dt: positive,
  step: positive,
  axes: (given: unknown): string =>
    text('the names of the axes, such as "path,x,t"')(Array.isArray(given) ? given.join(',') : given),
  variable: text('the name of an array in the file'),
  drift: formula('a formula in u, such as "u - u^3"'),
  set,
  diffusion: positive,
  sigma: PROBLEM.sigma,
  ...SETTING,
  only: checks,
  skip: checks,
  seed,
  alpha,
  budget: SUITE.budget,
  ...FILES,
};
