// What a sound scheme's noise may be in the modes of a grid.
import { ouModeVariance } from '../../noise/ou.js';
import type { Grid } from '../../setting/grid.js';
import type { Interval } from '../../stats/estimate.js';
import { steepness, type TestProblem, vector } from './equation.js';
import { BRIEF, faintest } from './own-noise.js';
import type { Subject } from './subject.js';

/** What given noise in mode k may be multiplied by: nothing by a solver in modes, and a stencil's factor on a grid. */
export function noiseRange({ solver }: Subject, grid: Grid, k: number): Interval {
  return solver.space === 'grid' ? grid.stencilRange(k) : [1, 1];
}

/**
 * The variance that its own W(1) may have in mode k. Many codes give a half cell at an end the noise of a whole one, which
 * refinement cures. A kernel may be taken at the points, or projected on the modes.
 */
export function powerRange(subject: Subject, grid: Grid, k: number): Interval {
  const [{ noise }, [low, high]] = [subject.setting, noiseRange(subject, grid, k)];
  const both = [noise.power(k), noise.on(grid).variances[k - 1]];
  const least = Math.min(...both) * low ** 2 * (1 - endShareOf(subject, grid, k));
  return [Math.max(least - faintest(subject), 0), Math.max(...both) * high ** 2 + faintest(subject)];
}

/** The same in a brief run, over which decay and drift can change it by twice BRIEF each. */
export function briefVarianceRange(subject: Subject, grid: Grid, k: number): Interval {
  const [low, high] = powerRange(subject, grid, k);
  const slack = 2 * BRIEF * (1 + grid.modes[k - 1].eigenvalue / grid.modes.at(-1)!.eigenvalue);
  return [low * (1 - slack), high * (1 + slack)];
}

/** What mode k may lose where half cells get the noise of whole ones. A kernel's values do not depend on the cells. */
export const endShareOf = ({ setting }: Subject, grid: Grid, k: number): number =>
  setting.noise.isDiagonal ? grid.endShare(k) : 0;

/** By this share, a kernel's variance in mode k differs between its values at the points and its projection. */
export function aliasedShare({ setting: { noise } }: Subject, grid: Grid, k: number): number {
  const ratio = noise.power(k) / noise.on(grid).variances[k - 1];
  return 1 - Math.min(ratio, 1 / ratio);
}

/** The modes that get at least this share of the largest variance, lowest first. */
export function loudModes({ setting }: Subject, grid: Grid, share: number): number[] {
  const { variances } = setting.noise.on(grid);
  const least = share * variances.reduce((a, b) => Math.max(a, b));
  return vector(grid.size, (k) => k).filter((k) => variances[k - 1] >= least && variances[k - 1] > 0);
}

export function correlationDue({ setting }: Subject, grid: Grid, k: number, j: number): number {
  const { between, variances } = setting.noise.on(grid);
  return between(k, j) / Math.sqrt(variances[k - 1] * variances[j - 1]);
}

/** Correlations this small change the variance of a sum of squares or products by under a percent. */
const UNCORRELATED = 0.02;

/** Up to `most` of these modes whose noise is independent, taken in turn. */
export function independentModes(subject: Subject, grid: Grid, modes: readonly number[], most: number): number[] {
  const taken: number[] = [];
  for (const k of modes) {
    if (taken.length < most && taken.every((j) => Math.abs(correlationDue(subject, grid, k, j)) < UNCORRELATED))
      taken.push(k);
  }
  return taken;
}

/**
 * Bounds on the true variance of mode k, if W(1) has one in this range there: a drift of slope at most L shifts the
 * mode's rate by at most L. Its constant, and with coloured noise the louder modes, may add to it.
 */
export function trueMeanSquares(problem: TestProblem): (k: number, powers?: Interval) => Interval {
  const { setting, drift, diffusion, sigma, time } = problem;
  const [{ domain, noise }, slope] = [setting, steepness(problem)];
  const fed = noise.isWhite ? 0 : slope * sigma * Math.sqrt(noise.tail(0, time, diffusion));
  return (k, [low, high] = [noise.power(k), noise.power(k)]) => {
    const lambda = domain.eigenvalue(k, diffusion);
    const memory = Math.min(time, 1 / lambda);
    const exact = sigma ** 2 * ouModeVariance(lambda, time);
    const spread = Math.exp(2 * slope * memory);
    const source = (drift.f(0) * memory) / k ** (1 / domain.dimension);
    return [(low * exact) / spread, (high * exact + source ** 2 + (fed * memory) ** 2) * spread];
  };
}
