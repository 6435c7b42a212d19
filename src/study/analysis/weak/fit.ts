// The order of the weak errors that are resolved.
import {
  cautiousInterval,
  type Estimate,
  estimateMean,
  type Interval,
  interval,
  mean,
} from '../../../stats/estimate.js';
import type { ErrorsByLevel } from '../../../stats/judge/errors-by-level.js';
import { fitOrder, slopeWeights } from '../../../stats/order.js';
import { meshSize } from '../../mesh.js';
import { refinementOf, type Study } from '../../study.js';
import { isExactInTime } from '../cautions.js';
import { RESOLUTION, type WeakLevel } from './levels.js';

export interface WeakFit {
  /** Two or more, with errors of one sign. */
  levels: WeakLevel[];
  slope: Estimate;
  /** The interval of the slope itself, over the levels from `first` on. */
  sampling: (alpha: number, first?: number) => Interval;
  /** The order that errors with this slope have, once the reference's own is allowed for. */
  corrected: (slope: number) => number;
  /** Holds the slope and the corrected order. */
  interval: (alpha: number, first?: number) => Interval;
  /** Between neighbouring levels, coarsest first, with the reference's own error allowed for. */
  rates: { value: number; standardError: number }[];
  /** The size that the resolved levels suggest for the error at h, with the reference's own allowed for. */
  predicted: (h: number) => number;
}

export const sizeOf = ({ difference }: WeakLevel): number => Math.abs(difference.value);
export const resolvedOf = (levels: readonly WeakLevel[]): WeakLevel[] =>
  levels.filter(({ status }) => status === 'resolved');
const stepsOf = (levels: readonly WeakLevel[]): number[] => levels.map(({ h }) => h);

/** Levels share the reference, and often their paths. So each group of whole paths is given its influence on the slope. */
function slopeOf(levels: readonly WeakLevel[]): { slope: Estimate; at: (alpha: number) => Interval } {
  const [h, errors] = [stepsOf(levels), levels.map(sizeOf)];
  const [value, weights] = [fitOrder(h, errors), slopeWeights(h.map(Math.log))];
  const shares = levels.map(({ difference }) => difference.influences.map((each) => each / difference.value));
  const influences = shares[0].map((_, g) => shares.reduce((sum, level, i) => sum + weights[i] * level[g], 0));
  const slope = { ...estimateMean(influences), value };
  if (influences.length === 1 || slope.standardError === 0)
    return { slope: { ...slope, standardError: 0 }, at: () => [value, value] };

  // A logarithm is far from linear over a third of its argument. So the errors are moved in the way that most likely
  // takes the linear slope to each end of its interval, and the interval is widened to hold the slope that they then have.
  const variance = mean(influences.map((each) => each ** 2));
  const gains = shares.map((level) => mean(level.map((share, g) => share * influences[g])) / variance);
  const bent = (end: number): number => {
    const factors = gains.map((gain) => 1 + gain * (end - value));
    return factors.every((factor) => factor > 0) ? value + fitOrder(h, factors) : Math.sign(end - value) * Infinity;
  };
  return {
    slope,
    at(alpha) {
      const [[low, high], linear] = [cautiousInterval(slope, alpha), interval(slope, alpha)];
      return [Math.min(low, bent(linear[0])), Math.max(high, bent(linear[1]))];
    },
  };
}

/** No order is lower than its slope by more than this, unless the reference all but coincides with a level. */
const MOST_BIAS = 8;

/** Means subtract, so errors C h^p are measured as C (h^p - h_ref^p). This is that, up to a positive factor. */
const measuredAs = (h: number, finest: number, p: number): number =>
  p === 0 ? Math.log(h / finest) : Math.expm1(p * Math.log(h / finest)) / p;

/** The p, within MOST_BIAS of the slope, at which sizes that go as `shape` have that slope. */
function orderWith(h: readonly number[], slope: number, shape: (level: number, p: number) => number): number {
  if (!Number.isFinite(slope)) return slope;
  const slopeAt = (p: number): number =>
    fitOrder(
      h,
      h.map((_, level) => shape(level, p)),
    );
  let [low, high] = [slope - MOST_BIAS, slope + MOST_BIAS];
  for (let halving = 0; halving < 56; halving++) {
    const middle = (low + high) / 2;
    [low, high] = slopeAt(middle) < slope ? [middle, high] : [low, middle];
  }
  return high;
}

/** The p at which errors that are measured against a reference at `finest` have this slope. */
function withoutReference(h: readonly number[], finest: number, slope: number): number {
  return finest === Infinity
    ? slope
    : Math.min(
        slope,
        orderWith(h, slope, (level, p) => measuredAs(h[level], finest, p)),
      );
}

/**
 * The order of the differences between neighbouring levels. An error that all levels share, or the reference's own,
 * cancels in those. It is unbounded where they do not stand out from the sampling noise.
 */
export function orderOfGaps({ levels }: WeakFit, alpha: number): Interval {
  const gaps = levels.slice(1).map(({ difference: finer }, i): WeakLevel => {
    const { value, influences } = levels[i].difference;
    const gap = influences.map((each, g) => each - finer.influences[g]);
    return { ...levels[i], difference: { ...estimateMean(gap), value: value - finer.value, influences: gap } };
  });
  if (gaps.length < 2 || changesSign(gaps) || gaps.some((gap) => sizeOf(gap) === 0)) return [-Infinity, Infinity];
  const shape = (i: number, p: number): number => levels[i + 1].h ** p * measuredAs(levels[i].h, levels[i + 1].h, p);
  const [low, high] = slopeOf(gaps)
    .at(alpha)
    .map((slope) => orderWith(stepsOf(gaps), slope, shape));
  return [low, high];
}

/** Whether resolved errors have both signs. Between them the error passes through zero, and follows no power. */
export function changesSign(levels: readonly WeakLevel[]): boolean {
  return new Set(resolvedOf(levels).map(({ difference }) => Math.sign(difference.value))).size > 1;
}

export function fitWeakOrder(study: Study, all: readonly WeakLevel[]): WeakFit | undefined {
  const levels = resolvedOf(all);
  if (levels.length < 2 || changesSign(levels)) return undefined;
  const [h, { slope }] = [stepsOf(levels), slopeOf(levels)];
  const isExact = isExactInTime(study) && refinementOf(study.levels) === 'time';
  const own = meshSize(study, study.reference);
  // A built-in reference may be no finer than a level. Nothing is known of its error then, and a warning says so.
  const finest = isExact || own >= all[all.length - 1].h ? Infinity : own;
  const sampling = (alpha: number, first = 0): Interval => slopeOf(levels.slice(first)).at(alpha);
  const corrected = (value: number, first = 0): number => withoutReference(h.slice(first), finest, value);
  const order = corrected(slope.value);
  const shape = (size: number): number => (finest === Infinity ? size ** order : measuredAs(size, finest, order));
  const constant = Math.exp(mean(levels.map((level) => Math.log(sizeOf(level) / shape(level.h)))));
  return {
    levels,
    slope,
    sampling,
    corrected,
    interval(alpha, first = 0) {
      const [low, high] = sampling(alpha, first);
      // The error of another scheme may have either sign, and so may also lower the slope.
      const room = study.reference.by === 'builtin' ? slope.value - order : 0;
      return [corrected(low, first), high + room];
    },
    rates: levels.slice(1).map((_, i) => {
      const { value, standardError } = slopeOf(levels.slice(i, i + 2)).slope;
      return { value: withoutReference(h.slice(i, i + 2), finest, value), standardError };
    }),
    predicted: (size) => constant * shape(size),
  };
}

/** The resolved errors, for the judge of orders. */
export function weakErrorsByLevel(fit: WeakFit, alpha: number): ErrorsByLevel {
  return {
    h: stepsOf(fit.levels),
    errors: fit.levels.map(sizeOf),
    slopeFrom(first) {
      const { value, standardError } = slopeOf(fit.levels.slice(first)).slope;
      return { value, interval: fit.interval(alpha, first), noise: 2 * standardError };
    },
  };
}

/** The most that a level's error can be. */
export function ceilingOf({ difference, status }: WeakLevel): number {
  return status === 'zero' ? Math.abs(difference.value) : Math.max(...interval(difference, RESOLUTION).map(Math.abs));
}

/** Local rates that rise by 1 over a level halve its error, and so may chance in a fit of two. Neither is a fault. */
const SHORTFALL = 1 / 2;

/** Whether a level that is left out lies surely far below the fitted line, as it does where the error changes sign. */
export function fallsShort(level: WeakLevel, fit: WeakFit): boolean {
  return level.status !== 'resolved' && ceilingOf(level) < SHORTFALL * fit.predicted(level.h);
}
