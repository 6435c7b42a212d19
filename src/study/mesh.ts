// A study's resolutions, in its setting.
import type { NoiseSpec } from '../noise/path.js';
import { settingOf } from '../setting/setting.js';
import { divisions, farFrom } from './plan/grids.js';
import { type Ensemble, refinementOf, type Resolution, type Study } from './study.js';

/** The number of modes on a grid of n points, which is the length of a state. */
export function modeCount({ setting }: Ensemble, n: number): number {
  return settingOf(setting).domain.withPoints(n).size;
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
