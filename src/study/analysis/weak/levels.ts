// The weak error of each level, and whether the paths resolve it.
import { settingOf } from '../../../setting/setting.js';
import { type Estimate, estimateMean, interval } from '../../../stats/estimate.js';
import { meshSize } from '../../mesh.js';
import { isPiecewise, readObservable } from '../../observable/read.js';
import { groupSizes, layoutOf } from '../../store/layout.js';
import type { Tally } from '../../store/tally.js';
import type { Study } from '../../study.js';
import { meanAt } from '../summary.js';

/** An error is `lost` in sampling, or is `zero` up to rounding, or else it is `resolved`. */
export type WeakStatus = 'resolved' | 'lost' | 'zero';

/** A mean over the paths. Its standard error is infinite where the paths do not show one. */
export interface PathMean extends Estimate {
  /** How far each group of paths pulls it from its value. Groups are independent. */
  influences: number[];
}

export interface WeakLevel {
  h: number;
  /** Of the level's observable less the reference's. */
  difference: PathMean;
  /** The number of paths on which the two differ by more than rounding. */
  differing: number;
  status: WeakStatus;
}

/** The chance that an error of zero passes for a resolved one: three standard errors, and more with few paths. */
export const RESOLUTION = 0.0027;

/** Fewer differences may all have one sign by that chance, and then an indicator's have no spread at all. */
export const FEWEST_DIFFERING = 10;

/** Sums along the tree round by under 1e-14, so a variance of this share of the mean square still has four digits. */
const CANCELLED = 1e-10;

export function pathMean(study: Study, tally: Tally, index: number): PathMean {
  const [{ paths, sigma }, { groups }] = [study, tally];
  const [value, sizes] = [meanAt(study, tally, index), groupSizes(paths)];
  const influences = groups.map((group, g) => (groups.length / paths) * (group[index] - sizes[g] * value));
  const exact = sigma === 0 && { standardError: 0, samples: Infinity };
  return { ...estimateMean(influences), ...exact, value, influences };
}

/** The spread of single paths is the better known. Where their squares cancel, that of the groups has to serve. */
function withSpreadOfPaths(estimate: PathMean, meanSquare: number, paths: number): PathMean {
  const variance = meanSquare - estimate.value ** 2;
  const isSound = paths > 1 && variance > Math.max(CANCELLED * meanSquare, Number.MIN_VALUE / CANCELLED);
  return isSound ? { ...estimate, standardError: Math.sqrt(variance / (paths - 1)) } : estimate;
}

export function measureWeakLevels(study: Study, tally: Tally): WeakLevel[] {
  const { paths, sigma, observable, parameters, setting } = study;
  const mayHide = sigma > 0 && isPiecewise(readObservable(observable!, parameters, settingOf(setting).domain));
  return layoutOf(study).weak!.levels.map((at, i): WeakLevel => {
    const [meanSquare, rounding, share] = [at.square, at.rounding, at.differs].map((j) => meanAt(study, tally, j));
    const difference = withSpreadOfPaths(pathMean(study, tally, at.difference), meanSquare, paths);
    const level = { h: meshSize(study, study.levels[i]), difference, differing: Math.round(share * paths) };
    // An event that no path has met is not known to be impossible, so a standard error of zero would be untrue.
    if (level.differing === 0 && mayHide)
      return { ...level, difference: { ...difference, standardError: Infinity }, status: 'lost' };
    if (level.differing === 0 || Math.max(Math.abs(difference.value), difference.standardError) <= rounding)
      return { ...level, status: 'zero' };
    const [low, high] = sigma === 0 ? [difference.value, difference.value] : interval(difference, RESOLUTION);
    const isClear = (low > rounding || high < -rounding) && (sigma === 0 || level.differing >= FEWEST_DIFFERING);
    return { ...level, status: isClear ? 'resolved' : 'lost' };
  });
}
