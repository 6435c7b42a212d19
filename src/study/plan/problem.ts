import { specOf } from '../../drift/drift.js';
import { compileFormula, parseDrift } from '../../drift/parse.js';
import { InputError } from '../../errors.js';
import type { Mode } from '../../setting/grid.js';
import { recordedSpec, settingOf, startForNoise } from '../../setting/setting.js';
import { hasOtherStart, sameStart } from '../../solver/fixed-start.js';
import type { KnownDescription, Solver, SolverSource } from '../../solver/solver.js';
import { count, show } from '../../text.js';
import { DEFAULTS, LIMITS } from './limits.js';
import type { InitialData, Ensemble } from '../study.js';

/** What to solve, and with what. A value that the solver has fixed takes the place of the default. */
export interface ProblemSpec {
  /** By default the paper's scheme. A solver given as an object runs in this thread. */
  solver?: SolverSource | Solver;
  /** A formula; by default u - u^3. */
  drift?: string;
  /** By default zero; or, if the multiplier is small there, a state at which the noise acts. */
  initial?: InitialData;
  /** Values of the names in the formulas. */
  parameters?: Record<string, string>;
  /** These three are 1 by default, though a study may choose a shorter time. */
  time?: number;
  diffusion?: number;
  sigma?: number;
  paths?: number;
  seed?: number;
}

export function requireWhole(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(
    `Cannot use ${value} as ${name}. Give a whole number from ${least} to ${count(most, '', '').trim()}.`,
  );
}

function requireSize(name: string, value: number, least: number): number {
  if (value >= least && value <= LIMITS.largest) return value;
  throw new InputError(`Cannot use ${value} as ${name}. Give a number from ${show(least)} to ${show(LIMITS.largest)}.`);
}

const NUMBER = String.raw`[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?`;
const LIST = new RegExp(String.raw`^${NUMBER}(\s*,\s*${NUMBER})*,?$`, 'i');

/** Text such as `1,0,0.5` or `[2]` is a list of coefficients. A lone number is a constant function. */
function readInitial(initial: InitialData): InitialData {
  if (typeof initial !== 'string') return [...initial];
  const text = initial.trim();
  const inner = /^\[(.*)\]$/s.exec(text)?.[1].trim() ?? text;
  if (!LIST.test(inner) || (inner === text && !text.includes(',') && Number(text) !== 0)) return text;
  return inner.replace(/,$/, '').split(',').map(Number);
}

/** An initial value that is asked for is the solver's fixed one, however it is written, if this many modes agree. */
const COMPARED_MODES = 256;

export function readProblem(spec: ProblemSpec, solver: KnownDescription, defaultPaths: number): Ensemble {
  const [{ parameters = {} }, { fixed = {} }, setting] = [spec, solver, recordedSpec(settingOf(solver))];
  const acting = startForNoise(settingOf(solver));
  const problem: Ensemble = {
    drift:
      (spec.drift === undefined ? fixed.drift : undefined) ??
      specOf(parseDrift(spec.drift ?? DEFAULTS.drift, parameters)),
    initial: readInitial(spec.initial ?? (acting.length > 0 ? acting : [0])),
    parameters: Object.fromEntries(Object.entries(parameters).toSorted(([a], [b]) => (a < b ? -1 : 1))),
    time: requireSize('the final time', spec.time ?? 1, 1 / LIMITS.largest),
    diffusion: requireSize('the diffusion', spec.diffusion ?? fixed.diffusion ?? 1, 1 / LIMITS.largest),
    sigma: requireSize('sigma', spec.sigma ?? fixed.sigma ?? 1, 0),
    paths: requireWhole('the number of paths', spec.paths ?? defaultPaths, 1, LIMITS.paths),
    seed: requireWhole('the seed', spec.seed ?? 1, 0, 2 ** 32 - 1),
    ...(setting && { setting }),
  };
  if (fixed.initial === undefined) return problem;
  const own = { ...problem, initial: readInitial(fixed.initial) };
  // A list may be longer than the usual grid.
  const { n } = settingOf(setting).domain.withModes(Math.max(COMPARED_MODES, problem.initial.length));
  if (spec.initial === undefined || sameStart(initialModes(problem, n), initialModes(own, n))) return own;
  throw new InputError(
    `The solver "${solver.name}" ${hasOtherStart(solver)}, not ${String(spec.initial)}. Leave --initial out, or let the solver take the initial value.`,
  );
}

/** The initial value's coefficients, in the modes of a grid of n points. */
export function initialModes({ initial, parameters, setting }: Ensemble, n: number): Float64Array {
  const { domain } = settingOf(setting);
  const { modes } = domain.withPoints(n);
  const [width, height] = domain.lengths.map((length) => show(length));
  const finite = (value: number, where: () => string): number => {
    if (Number.isFinite(value)) return value;
    const rest = height ? ` and 0 < y < ${height}` : `, or for every k ≥ ${modes[0].waves[0].number}`;
    throw new InputError(
      `The initial value is ${value} at ${where()}. Give one that is finite for 0 < x < ${width}${rest}.`,
    );
  };
  const inMode = (value: number, { waves }: Mode): number =>
    finite(value, () => `k = ${waves.map(({ number }) => number).join(', ')}`);
  if (typeof initial !== 'string') {
    // A list means one function on every kind of points, though their grids may hold the modes in another order.
    const usual = settingOf({ domain: setting?.domain }).domain;
    const listed = new Map(initial.map((c, i) => [usual.mode(i + 1).name, c]));
    return Float64Array.from(modes, (mode) => inMode(listed.get(mode.name) ?? 0, mode));
  }
  const { variable, evaluate } = compileFormula(initial, ['x', 'k'], parameters, height && 'y');
  if (variable !== 'k') {
    const at = (x: number, y: number): number =>
      finite(evaluate(x, y), () => `x = ${show(x)}${height ? `, y = ${show(y)}` : ''}`);
    return domain.project(at, modes.length);
  }
  if (!height) return Float64Array.from(modes, (mode) => inMode(evaluate(mode.waves[0].number), mode));
  throw new InputError(
    'The modes of a rectangle have two indices, so k is not defined. Give --initial as a formula in x and y, or as a list.',
  );
}
