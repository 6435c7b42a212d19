// The grids and the steps of a study's levels, where the user gives none.
import { InputError } from '../../errors.js';
import { settingOf } from '../../setting/setting.js';
import { describeSizes } from '../../setting/sizes.js';
import type { KnownDescription, NoiseKind } from '../../solver/solver.js';
import { referenceFarFrom, valueCount } from '../mesh.js';
import { isWhiteOnInterval } from '../setting.js';
import type { Ensemble, Refinement, Study } from '../study.js';
import { divisions, FINER, ladder, sizeNear } from './grids.js';
import { timeForGrid, timeForSteps, volatilityOf } from './horizon.js';
import { DEFAULTS, LIMITS } from './limits.js';
import { finerSize, type ReferenceSpec } from './reference.js';
import { enoughSteps } from './steps.js';

/** What the defaults depend on. */
export interface Circumstances extends ReferenceSpec {
  problem: Ensemble;
  solver: KnownDescription;
  refine: Refinement;
  noise: NoiseKind;
}

/** On an interval of up to this length, the modes beyond N = 4 are stationary by time 1, so the order in space shows. */
const SHORT = 8;
const MOST_STRETCH = 16;

/** Values times steps of one path, beyond which the grids give way: about those of the usual study of time and space. */
const CHEAP = 3e5;

/** Whether the solver says nothing of its grid or noise, and so keeps the defaults that were made for the paper's problem. */
const isPlain = ({ problem, solver: { domain, points, sizes, cfl } }: Circumstances): boolean =>
  !(domain ?? points ?? sizes ?? cfl ?? problem.setting);

/**
 * By the dimension: the n of a study in time, and the fewest steps of its coarsest level; those of a study in space; and
 * those of the coarsest level when both are refined.
 */
const USUAL = [
  { n: 32, inTime: 16, inSpace: 64, inBoth: 16 },
  { n: 16, inTime: 8, inSpace: 32, inBoth: 2 },
];
const usualFor = ({ setting }: Ensemble): (typeof USUAL)[number] => USUAL[settingOf(setting).domain.dimension - 1];

/** The error that a multiplier makes on smooth noise has few degrees of freedom. It needs paths more than it needs points. */
const wantsPaths = (problem: Ensemble, refine: Refinement): boolean =>
  refine === 'time' && volatilityOf(problem) !== undefined;

export function defaultPaths(problem: Ensemble, refine: Refinement, { reference }: ReferenceSpec): number {
  const { dimension } = settingOf(problem.setting).domain;
  const usual = dimension === 1 ? DEFAULTS.studyPaths : DEFAULTS.rectanglePaths;
  return wantsPaths(problem, refine) && reference !== 'builtin' ? usual * 2 ** dimension : usual;
}

/** How many times finer than usual the grids have to be, for a long interval: a power of two. */
function stretchOf({ setting, diffusion, time }: Ensemble): number {
  const length = settingOf(setting).domain.length / Math.max(1, Math.sqrt(diffusion * time));
  return Math.min(2 ** Math.max(0, Math.ceil(Math.log2(length / SHORT))), MOST_STRETCH);
}

const DOUBLINGS = [1, 2, 4, 8];

const halvings = (from: number, to: number): number[] => (from < to ? [] : [from, ...halvings(from / 2, to)]);

/** Against a built-in reference a stencil's error stays, and with smooth noise it hides that of the step on usual grids. */
function pointsInTime(problem: Ensemble, reference: ReferenceSpec['reference']): number {
  const [{ domain, noise }, { n }] = [settingOf(problem.setting), usualFor(problem)];
  if (reference === 'builtin' && noise.isTraceClass) return domain.dimension === 1 ? 4 * n : n;
  return wantsPaths(problem, 'time') ? n / 2 : n;
}

function allGrids({ problem, solver, refine, reference }: Circumstances, steps?: number[]): number[][] {
  const [{ domain }, stretch] = [settingOf(solver), stretchOf(problem)];
  if (refine === 'time') return halvings(pointsInTime(problem, reference), 4).map((n) => [sizeNear(domain, n)]);
  if (refine === 'both' && steps) {
    const at = (factor: number): number[] =>
      steps.map((each) => sizeNear(domain, Math.round(factor * Math.sqrt(each))));
    return halvings(stretch, 1 / 8).map(at);
  }
  const lengths = refine === 'space' ? [4, 3, 2] : [3, 2];
  const ladders = halvings(4 * stretch, 2).flatMap((first) => lengths.map((most) => ladder(domain, first, most)));
  if (ladder(domain, 2, 3).length >= (reference === 'builtin' ? 2 : 3)) return ladders;
  throw new InputError(
    `The solver "${solver.name}" takes only ${describeSizes(domain.sizes!)}. A study in space needs three sizes, each about twice the last, or two with --reference builtin. Declare more sizes, or use --refine time.`,
  );
}

/** Lists of the levels' n, the usual one first. The others are for where that lacks a reference, or takes too many steps. */
export function defaultGrids(given: Circumstances, steps?: number[]): number[][] {
  return allGrids(given, steps).slice(0, isPlain(given) ? 1 : undefined);
}

/**
 * Of studies on those grids, the first that has three levels, a far reference and a modest cost. Failing that it gives
 * up the cost, then the third level, and then the rest.
 */
export function bestOf(studies: readonly Study[]): Study {
  const cost = (study: Study): number => {
    const { levels, reference, setting } = study;
    const isCostly = reference.by === 'self' || settingOf(setting).domain.dimension > 1;
    const { n, steps } = isCostly ? reference : levels[levels.length - 1];
    return valueCount(study, n) * steps;
  };
  const isFar = (study: Study): boolean =>
    study.levels[0].n === study.levels.at(-1)!.n || study.reference.n >= (referenceFarFrom(study) ?? Infinity);
  const usable = studies.filter((study) => isFar(study) && cost(study) <= LIMITS.numbersAPath);
  const ample = usable.filter(({ levels }) => levels.length > 2);
  return ample.find((study) => cost(study) <= CHEAP) ?? ample.at(-1) ?? usable[0] ?? studies.at(-1)!;
}

/** The reference has the levels' steps, so that the error in time cancels. */
function stepsInSpace(given: Circumstances, finest: number): number {
  const { problem, solver, reference, noise } = given;
  const largest = reference === 'builtin' || !solver.cfl ? finest : finerSize(given, problem, solver, finest);
  const { inSpace } = usualFor(problem);
  const steps = enoughSteps(problem, solver, inSpace, largest);
  if (isPlain(given) || noise === 'ou' || problem.sigma === 0) return steps;
  // A step with τλ > 1 damps a mode's increments, and the levels would then differ by next to nothing.
  const { eigenvalue } = settingOf(solver).domain.withPoints(finest).modes.at(-1)!;
  const resolving = inSpace * Math.ceil((problem.time * problem.diffusion * eigenvalue) / inSpace);
  return resolving * valueCount(problem, finest) <= LIMITS.numbersAPath / FINER.modes
    ? Math.max(steps, resolving)
    : steps;
}

/** The final time on these grids, where the user gives neither that nor the steps. */
export function defaultTime({ problem, refine, reference }: Circumstances, modes: readonly number[]): number {
  if (isWhiteOnInterval(problem.setting) || problem.sigma === 0) return problem.time;
  const [n, usual] = [Math.max(...modes), usualFor(problem)];
  if (refine === 'time') {
    const steps = DOUBLINGS.map((r) => r * usual.inTime);
    // Steps that resolve the highest modes would leave only the stencil's error in them, against a built-in reference.
    return timeForSteps(problem, reference === 'builtin' ? Math.min(n, usual.n) : n, steps);
  }
  // The slowest mode that the coarsest level lacks should have time to fill with noise.
  const ratio = (n / Math.min(...modes)) ** 2;
  return timeForGrid(problem, {
    n,
    steps: refine === 'space' ? Math.max(usual.inSpace, 2 * ratio) : usual.inBoth * ratio,
  });
}

/** The steps of levels on these grids: one number for all, or one each. */
export function defaultSteps(given: Circumstances, modes: readonly number[]): number[] {
  const { problem, solver, refine } = given;
  const enough = (least: number, n: number): number => enoughSteps(problem, solver, least, n);
  const finest = Math.max(...modes);
  if (refine === 'time') return DOUBLINGS.map((r) => r * enough(usualFor(problem).inTime, finest));
  if (refine === 'space') return [stepsInSpace(given, finest)];
  if (isPlain(given)) {
    // Along M = N², or a multiple of it if that step is too long.
    const coarsest = Math.min(...modes) ** 2;
    return modes.map((n) => (n * n * enough(coarsest, n)) / coarsest);
  }
  // The squares of other sizes have few factors in common, so the ratio of steps is rounded to a power of two.
  const { domain } = settingOf(solver);
  const sorted = modes.toSorted((a, b) => a - b);
  const doublings = sorted.slice(1).map((n, i) => 2 * Math.log2(divisions(domain, n) / divisions(domain, sorted[i])));
  const factors = modes.map((n) =>
    doublings.slice(0, sorted.indexOf(n)).reduce((factor, each) => factor * 2 ** Math.max(1, Math.round(each)), 1),
  );
  const least = Math.max(usualFor(problem).inBoth / stretchOf(problem), Math.min(usualFor(problem).inBoth, 4));
  const coarsest = Math.max(
    enough(least, sorted[0]),
    ...modes.map((n, i) => enough(least * factors[i], n) / factors[i]),
  );
  return factors.map((factor) => factor * coarsest);
}
