// From what the user said to a study in which every choice is made.
import { admit } from '../../drift/assumption.js';
import { parseDrift } from '../../drift/parse.js';
import { InputError, isError } from '../../errors.js';
import { settingOf } from '../../setting/setting.js';
import type { KnownDescription, NoiseKind } from '../../solver/solver.js';
import { count } from '../../text.js';
import { readObservable } from '../observable/read.js';
import { bestOf, type Circumstances, defaultGrids, defaultPaths, defaultSteps, defaultTime } from './defaults.js';
import { requireTaken } from './grids.js';
import { LIMITS } from './limits.js';
import { type ProblemSpec, readProblem, requireWhole } from './problem.js';
import { referenceOf, type ReferenceSpec } from './reference.js';
import { requireStable } from './steps.js';
import { type Ensemble, type Refinement, refinementOf, type Resolution, type Study } from '../study.js';

/** A convergence study, in the words of the command line. Everything has a default. */
export interface StudySpec extends ProblemSpec, ReferenceSpec {
  /** The paper's experiment, for whatever is not given. */
  preset?: 'paper';
  /** By default whichever of `steps` and `modes` has several values; else time. */
  refine?: Refinement;
  /** One value for each level, or one for all. */
  steps?: number[];
  modes?: number[];
  /** A formula in the final state, whose weak errors are then measured. */
  observable?: string;
}

const PAPER = {
  drift: 'u^4 - u^5',
  initial: '1/k^2',
  paths: 1000,
  modes: [512],
  steps: [128, 256, 512, 1024],
  referenceSteps: 8192,
};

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

function levelsOf(spec: StudySpec, steps: readonly number[], modes: readonly number[]): Resolution[] {
  const refine = refinementAsked(spec);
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
    n: modes[i] ?? modes[0],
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
  const read = readProblem(spec, solver, 1);
  const asked = { ...read, paths: spec.paths ?? defaultPaths(read, refinementAsked(spec), spec) };
  const noise = noiseFor(solver);
  const observable = spec.observable?.trim();
  if (observable !== undefined) readObservable(observable, asked.parameters, settingOf(asked.setting).domain);
  else if (noise === 'seed' && asked.sigma > 0) {
    throw new InputError(
      `The solver "${solver.name}" takes only a seed, so its levels cannot share a noise path, which a strong error needs. Measure its weak errors with --observable "norm^2"${solver.fixed?.sigma === undefined ? ', or use --sigma 0' : ''}. Or let it accept given noise: "ou" or "increments", or for a function the argument dW.`,
    );
  }
  const circumstances: Circumstances = { ...spec, problem: asked, solver, noise, refine: refinementAsked(spec) };
  const { name, orders = null, sizes } = solver;
  const exponent = exponentOf(asked);

  function studyOn(modes: number[]): Study {
    for (const n of modes) requireWhole('a number of modes', n, 1, LIMITS.modes);
    requireTaken(solver, modes, '--modes');
    const problem = (spec.time ?? spec.steps) ? asked : { ...asked, time: defaultTime(circumstances, modes) };
    const levels = levelsOf(spec, spec.steps ?? defaultSteps({ ...circumstances, problem }, modes), modes);
    requireStable(problem, solver, levels, '--steps');
    return {
      ...problem,
      // Without noise every path is the same.
      paths: problem.sigma === 0 ? 1 : problem.paths,
      solver: { name, noise, orders, ...(sizes && { sizes }) },
      levels,
      reference: referenceOf(spec, problem, solver, levels),
      ...exponent,
      ...(observable !== undefined && { observable }),
    };
  }

  const grids = spec.modes ? [spec.modes] : defaultGrids(circumstances, spec.steps);
  const studies = grids.flatMap((modes) => {
    try {
      return [studyOn(modes)];
    } catch (error) {
      if (!isError(error, 'InputError')) throw error;
      return [];
    }
  });
  // If no grids serve, the refusal is that of the usual ones.
  return studies.length > 0 ? bestOf(studies) : studyOn(grids[0]);
}
