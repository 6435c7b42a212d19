// From what the user said to a study in which every choice is made.
import { admit, slopeBound } from '../../drift/assumption.js';
import { parseDrift } from '../../drift/parse.js';
import { InputError, isError } from '../../errors.js';
import { eigenvalue } from '../../numerics/basis.js';
import type { KnownDescription, NoiseKind } from '../../solver/solver.js';
import { count } from '../../text.js';
import { DEFAULTS, LIMITS } from './limits.js';
import { type ProblemSpec, readProblem, requireWhole } from './problem.js';
import { type Ensemble, type Refinement, refinementOf, type Resolution, type Study } from '../study.js';

/** A convergence study, in the words of the command line. Everything has a default. */
export interface StudySpec extends ProblemSpec {
  /** The paper's experiment, for whatever is not given. */
  preset?: 'paper';
  /** By default whichever of `steps` and `modes` has several values; else time. */
  refine?: Refinement;
  /** One value for each level, or one for all. */
  steps?: number[];
  modes?: number[];
  /** Who computes the reference: the solver itself, by default, or the paper's scheme. */
  reference?: 'self' | 'builtin';
  referenceSteps?: number;
  referenceModes?: number;
}

const PAPER = {
  drift: 'u^4 - u^5',
  initial: '1/k^2',
  paths: 1000,
  modes: [512],
  steps: [128, 256, 512, 1024],
  referenceSteps: 8192,
};

/** How many times finer than the finest level the reference is by default, where the levels differ. */
const FINER = { steps: 16, modes: 4 };

function refinementAsked({ refine, steps = [], modes = [] }: StudySpec): Refinement {
  return refine ?? (modes.length <= 1 ? 'time' : steps.length > 1 ? 'both' : 'space');
}

function withPreset(spec: StudySpec): StudySpec {
  if (spec.preset === undefined) return spec;
  const { drift = PAPER.drift, initial = PAPER.initial, paths = PAPER.paths } = spec;
  if (refinementAsked(spec) !== 'time') return { ...spec, drift, initial, paths };
  const { steps = PAPER.steps, modes = PAPER.modes } = spec;
  const fits = steps.every((level) => level < PAPER.referenceSteps && PAPER.referenceSteps % level === 0);
  return {
    ...spec,
    drift,
    initial,
    paths,
    steps,
    modes,
    referenceSteps: spec.referenceSteps ?? (fits ? PAPER.referenceSteps : undefined),
  };
}

/** The first of least, 2 least, 4 least, ... whose step the solver accepts, and has τ (sup f' - λ₁) ≤ 1/2. */
export function enoughSteps(
  { drift, time, diffusion }: Ensemble,
  { maxStep = Infinity }: KnownDescription,
  least: number,
): number {
  const slope = slopeBound(parseDrift(drift.expression));
  const needed = time * Math.max(1 / maxStep, Number.isFinite(slope) ? 2 * (slope - eigenvalue(1, diffusion)) : 0);
  let steps = least;
  while (steps < needed && steps <= LIMITS.steps) steps *= 2;
  if (steps <= LIMITS.steps) return steps;
  throw new InputError(
    `Time ${time} takes more than ${count(LIMITS.steps, 'step')} of a length that suits this drift and solver. Shorten --time.`,
  );
}

function listsOf(spec: StudySpec, enough: (least: number) => number): { steps: number[]; modes: number[] } {
  const refine = refinementAsked(spec);
  if (refine === 'time')
    return { steps: spec.steps ?? [1, 2, 4, 8].map((r) => r * enough(16)), modes: spec.modes ?? [32] };
  if (refine === 'space') return { steps: spec.steps ?? [enough(64)], modes: spec.modes ?? [4, 8, 16, 32] };
  // Along M = N², or a multiple of it if that step is too long.
  const modes = spec.modes ?? spec.steps?.map((steps) => Math.round(Math.sqrt(steps))) ?? [4, 8, 16];
  const coarsest = Math.max(Math.min(...modes) ** 2, 1);
  return { steps: spec.steps ?? modes.map((n) => (n * n * enough(coarsest)) / coarsest), modes };
}

function levelsOf(spec: StudySpec, enough: (least: number) => number): Resolution[] {
  const [refine, { steps, modes }] = [refinementAsked(spec), listsOf(spec, enough)];
  const length = Math.max(steps.length, modes.length);
  if (length < 2 || length > LIMITS.levels) {
    const example = refine === 'space' ? '--modes 4,8,16,32' : '--steps 16,32,64,128';
    throw new InputError(
      `A study takes from 2 to ${LIMITS.levels} levels, not ${length}. Give a list, such as ${example}.`,
    );
  }
  if ([steps, modes].some((list) => list.length !== 1 && list.length !== length)) {
    throw new InputError(
      `--steps has ${count(steps.length, 'value')} and --modes has ${modes.length}. Give one value for each level, or one for all.`,
    );
  }
  const levels = Array.from({ length }, (_, i) => ({
    n: requireWhole('a number of modes', modes[i] ?? modes[0], 1, LIMITS.modes),
    steps: requireWhole('a number of steps', steps[i] ?? steps[0], 1, LIMITS.steps),
  })).toSorted((a, b) => a.steps - b.steps || a.n - b.n);
  const found = refinementOf(levels);
  const follows = (fine: Resolution, coarse: Resolution): boolean =>
    found === 'space' ? fine.n > coarse.n : fine.steps > coarse.steps && fine.n >= coarse.n;
  if (!levels.slice(1).every((level, i) => follows(level, levels[i]))) {
    throw new InputError(
      'Each level must be finer than the one before. Leave out repeated values, and let modes grow with steps.',
    );
  }
  if (found !== refine && spec.refine !== undefined) {
    throw new InputError(
      `--refine ${refine} does not fit these --steps and --modes, which refine ${found}. Leave out --refine, or change the lists.`,
    );
  }
  return levels;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function referenceOf(spec: StudySpec, levels: readonly Resolution[]): Study['reference'] {
  const [refine, finest, by] = [refinementOf(levels), levels[levels.length - 1], spec.reference ?? 'self'];
  const unit = levels.reduce((lcm, { steps }) => (lcm > LIMITS.steps ? lcm : (lcm * steps) / gcd(lcm, steps)), 1);
  const wanted = refine === 'space' ? unit : unit * Math.ceil((FINER.steps * finest.steps) / unit);
  if (unit > LIMITS.steps || (spec.referenceSteps === undefined && wanted > LIMITS.steps)) {
    throw new InputError(
      `A reference that every level's steps divide would pass the limit of ${count(LIMITS.steps, 'step')}. Choose fewer steps, or steps with more factors in common.`,
    );
  }
  const steps = requireWhole("the reference's steps", spec.referenceSteps ?? wanted, 1, LIMITS.steps);
  const modes = finest.n * (refine === 'time' ? 1 : FINER.modes);
  if (spec.referenceModes === undefined && modes > LIMITS.modes) {
    throw new InputError(
      `A reference ${FINER.modes} times finer than the finest level would pass the limit of ${count(LIMITS.modes, 'mode')}. Choose fewer modes.`,
    );
  }
  const n = requireWhole("the reference's modes", spec.referenceModes ?? modes, 1, LIMITS.modes);
  if (steps % unit !== 0) {
    throw new InputError(
      `Levels share the reference's noise, so their steps must divide its ${steps}. Give --reference-steps a multiple of ${unit}, such as ${wanted}.`,
    );
  }
  if (n < finest.n)
    throw new InputError(`The reference has fewer modes than a level. Give --reference-modes ${finest.n} or more.`);
  if (by === 'self' && n === finest.n && steps === finest.steps) {
    throw new InputError(
      `The reference is the finest level itself. Raise --reference-${refine === 'space' ? 'modes' : 'steps'}.`,
    );
  }
  return { n, steps, by };
}

/** The kind of noise to give a solver: the exact convolution if it takes that, and a seed only as a last resort. */
export function noiseFor({ noise }: KnownDescription): NoiseKind {
  return (['ou', 'increments'] as const).find((kind) => noise.includes(kind)) ?? 'seed';
}

function exponentOf({ drift }: Ensemble): Pick<Study, 'q' | 'admissible'> {
  try {
    return { q: admit(parseDrift(drift.expression)).constants.q, admissible: true };
  } catch (error) {
    if (!isError(error, 'InputError')) throw error;
    return { q: 2, admissible: false };
  }
}

export function planStudy(given: StudySpec, solver: KnownDescription): Study {
  const spec = withPreset(given);
  const problem = readProblem(spec, solver, DEFAULTS.studyPaths);
  const noise = noiseFor(solver);
  if (noise === 'seed' && problem.sigma > 0) {
    throw new InputError(
      `The solver "${solver.name}" takes only a seed, so its levels cannot share a noise path, which a strong error needs. Let it accept "ou" or "increments", or use --sigma 0; verify examines the law of its own noise.`,
    );
  }
  const levels = levelsOf(spec, (least) => enoughSteps(problem, solver, least));
  return {
    ...problem,
    // Without noise every path is the same.
    paths: problem.sigma === 0 ? 1 : problem.paths,
    solver: { name: solver.name, noise, orders: solver.orders },
    levels,
    reference: referenceOf(spec, levels),
    ...exponentOf(problem),
  };
}
