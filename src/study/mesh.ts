// A study's resolutions, in its setting.
import type { NoiseSpec } from '../noise/path.js';
import { settingOf } from '../setting/setting.js';
import { collocation } from '../solver/schemes/collocation.js';
import type { SolverDescription } from '../solver/solver.js';
import { count } from '../text.js';
import { divisions, farFrom } from './plan/grids.js';
import { type Ensemble, refinementOf, type Resolution, type Study } from './study.js';

/** The number of modes on a grid of n points, which is the length of a state. */
export function modeCount({ setting }: Ensemble, n: number): number {
  return settingOf(setting).domain.withPoints(n).size;
}

/** The number of values on a grid of n points: n, or n² on a rectangle. Memory and work go by it. */
export function valueCount({ setting }: Pick<Ensemble, 'setting'>, n: number): number {
  return n ** settingOf(setting).domain.dimension;
}

/** The strong orders that the noise leaves to Euler's method with a stencil of second order; none without a limit. */
export function noiseOrders(setting: Ensemble['setting']): SolverDescription['orders'] {
  return collocation.ordersIn!(settingOf(setting));
}

/** Whether the study compares grids whose solutions have no limit. */
export function comparesLattices({ setting, sigma, levels, reference }: Study): boolean {
  return sigma > 0 && levels[0].n < reference.n && !settingOf(setting).noise.hasLimit;
}

/**
 * Whether the L² errors count the noise in the modes beyond the reference. That is right when the levels have fewer
 * modes than the reference, the reference holds the exact Ornstein-Uhlenbeck process in its own, and the rest is finite.
 */
export function countsTail({ levels, reference, solver, sigma, setting }: Study): boolean {
  const { hasConvolution, hasLimit } = settingOf(setting).noise;
  const isExact = hasConvolution && (reference.by === 'builtin' || solver.noise === 'ou');
  return sigma > 0 && levels[0].n < reference.n && isExact && hasLimit;
}

/** Such as "32 modes", or "16 × 16 points". */
export function describeGrid(problem: Ensemble, n: number): string {
  return settingOf(problem.setting).domain.dimension > 1 ? `${n} × ${n} points` : count(n, unitOf(problem));
}

/** By what is refined: such as "64 steps", or "32 modes". */
export function describeLevel(study: Study, { n, steps }: Resolution): string {
  return refinementOf(study.levels) === 'space' ? describeGrid(study, n) : count(steps, 'step');
}

/** What a report calls the things that n counts. */
export const unitOf = ({ setting }: Ensemble): string => (setting ? 'point' : 'mode');

/** The problem's noise at this resolution. */
export function noiseAt(problem: Ensemble, { n, steps }: Resolution): NoiseSpec {
  const { setting, seed, time, diffusion, sigma } = problem;
  return { setting: settingOf(setting), n: modeCount(problem, n), steps, seed, time, diffusion, sigma };
}

/** The h of error ≈ C h^p: the time step if it is refined, else L/N. */
export function meshSize({ levels, time, setting }: Study, { n, steps }: Resolution): number {
  const { domain } = settingOf(setting);
  return refinementOf(levels) === 'space' ? domain.length / divisions(domain, n) : time / steps;
}

export function meshSizes(study: Study): number[] {
  return study.levels.map((level) => meshSize(study, level));
}

/** The least n of a reference that is far enough from the finest grid; nothing if the solver takes no such n. */
export function referenceFarFrom({ setting, solver, levels, reference }: Study, by = reference.by): number | undefined {
  const { domain } = settingOf({ ...setting, sizes: by === 'self' ? solver.sizes : undefined });
  return farFrom(domain, levels[levels.length - 1].n);
}
