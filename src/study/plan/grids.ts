// Numbers of points that a solver takes.
import { InputError } from '../../errors.js';
import type { Domain } from '../../setting/domain.js';
import { spacingOf } from '../../setting/axis.js';
import { type Setting, settingOf } from '../../setting/setting.js';
import { nearestSize, sizesAround } from '../../setting/sizes.js';
import type { KnownDescription } from '../../solver/solver.js';
import { LIMITS } from './limits.js';

/** How many times finer than the finest level the reference is by default, where the levels differ. */
export const FINER = { steps: 16, modes: 4 };

/** Below √2, so that sizes in that ratio all serve as levels, and no level is finer by only a few points. */
const LEAST_REFINEMENT = 1.4;

/** A reference may fall this short of four times finer, so that 33 serves for 9. */
const SHORTFALL = 0.9;

/** The N of an order in space: n, less one where both ends hold a point. */
export function divisions({ points }: Domain, n: number): number {
  return Math.min(n, spacingOf(points, n).cells);
}

const pointsOf = (domain: Domain, parts: number): number => 2 * parts - divisions(domain, parts);

/** The n nearest to this one that the solver takes. */
export function sizeNear(domain: Domain, n: number): number {
  return nearestSize(domain.sizes, n, domain.grid(1).n);
}

/** Up to `most` sizes that the solver takes, each about twice as fine as the last, from about N = `first`. */
export function ladder(domain: Domain, first: number, most: number): number[] {
  const rungs: number[] = [];
  for (let parts = first; parts <= LIMITS.modes && rungs.length < most; parts *= 2) {
    const [n, last] = [sizeNear(domain, pointsOf(domain, parts)), rungs.at(-1)];
    if (last === undefined || divisions(domain, n) >= LEAST_REFINEMENT * divisions(domain, last)) rungs.push(n);
  }
  return rungs;
}

/** The size of a reference that is far enough from a level of n points, if the domain has one. */
export function farFrom(domain: Domain, n: number): number | undefined {
  const wanted = pointsOf(domain, FINER.modes * divisions(domain, n));
  const nearest = nearestSize(domain.sizes, wanted);
  return nearest >= SHORTFALL * wanted ? nearest : sizesAround(domain.sizes, wanted).above;
}

/** The largest n on which a setting is served. */
export function mostPoints({ domain, noise }: Setting): number {
  return Math.min(LIMITS.modes, domain.mostPoints, noise.mostPoints);
}

/** Refuses sizes that the solver does not take, and names the nearest that it does. */
export function requireTaken(solver: KnownDescription, sizes: readonly number[], flag: string): void {
  const setting = settingOf(solver);
  const reason = sizes.map(setting.objection).find(Boolean);
  if (reason === undefined) return;
  const { below: largest } = sizesAround(setting.domain.sizes, mostPoints(setting));
  const nearest = new Set(sizes.map((n) => Math.min(sizeNear(setting.domain, n), largest ?? Infinity)));
  const remedy =
    largest === undefined
      ? `Let it take an n of at most ${mostPoints(setting)}`
      : `The nearest size that it takes is ${flag} ${[...nearest].join(',')}`;
  throw new InputError(`The solver "${solver.name}" ${reason}. ${remedy}.`);
}
