import { settingOf } from '../../setting/setting.js';
import type { SettingSpec } from '../../setting/spec.js';
import { type Estimate, estimateMean, type Interval, interval, mean } from '../../stats/estimate.js';
import { fitOrder, ROUNDING, slopeWeights } from '../../stats/order.js';
import { FINAL_SIZE, groupSizes, INITIAL_SIZE, type LevelLayout, layoutOf } from '../store/layout.js';
import { countsTail, meshSize, meshSizes, modeCount } from '../mesh.js';
import { isWhiteOnInterval } from '../setting.js';
import { byNorm, type Norm, type Refinement, refinementOf, type Study } from '../study.js';
import type { Tally } from '../store/tally.js';
import type { WeakResult } from './weak/summary.js';

/**
 * What a study measured. Lists run over the levels, coarsest first; null stands for what cannot be estimated.
 * `domain` and `points` are left out for the paper's, and each field of the noise where it has its default.
 */
export interface StudyResult extends Omit<SettingSpec, 'sizes'> {
  /** Orders are in the time step, or for `space` in L/N. */
  refine: Refinement;
  steps: number[];
  modes: number[];
  referenceSteps: number;
  referenceModes: number;
  paths: number;
  q: number;
  errors: Record<Norm, number[]>;
  standardErrors: Record<Norm, (number | null)[]>;
  /** The order between each level and the next. */
  localRates: Record<Norm, (number | null)[]>;
  /** The least-squares order over all levels. */
  orders: Record<Norm, number | null>;
  /** 95% intervals for the orders over these levels. */
  intervals: Record<Norm, Interval | null>;
  /** With an observable. Where its levels are not `coupled`, the lists of the five fields above are empty, and the rest null. */
  weak?: WeakResult;
}

/** One level's error in one norm. */
export interface Measurement {
  error: number;
  /** Whether the error is zero, or so small beside the solution that it is rounding. */
  vanishes: boolean;
  /** How far each group of paths pulls log(error) from its value. Groups are independent. */
  influences: number[];
  /** How much log(error) may be too high, for being the largest of many noisy values. */
  excess: number;
}

export type Measurements = Record<Norm, Measurement[]>;

/** In standard errors: the largest of some thousand normal values lies within this of nearly all the others. */
const TIED = 5;

/**
 * Where the error is level in time, its maximum picks the luckiest step, and the more so the more steps there are.
 * The steps that are statistically tied with it show how much: it exceeds their mean by about its bias.
 */
function excessOf({ error, influences }: Measurement, meanSquares: readonly number[]): number {
  const { standardError } = estimateMean(influences);
  if (!(standardError > 0 && standardError < Infinity)) return 0;
  const gaps = meanSquares.map((square) => Math.log(error / Math.sqrt(square)));
  return mean(gaps.filter((gap) => gap <= TIED * standardError));
}

/** A mean over all paths of the sum at `index` in the groups. */
export function meanAt({ paths }: Study, { groups }: Tally, index: number): number {
  return groups.reduce((sum, group) => sum + group[index], 0) / paths;
}

/** The mean square of the reference, at the start or the end, whichever is larger. */
export function squaredSize(study: Study, tally: Tally): number {
  return Math.max(meanAt(study, tally, INITIAL_SIZE), meanAt(study, tally, FINAL_SIZE));
}

/** error = moment^(1/power). Its relative spread is that of the groups' sums at `index`, plus the exact `tail`. */
function measurer(study: Study, tally: Tally) {
  const [{ paths }, { groups }, sizes] = [study, tally, groupSizes(study.paths)];
  return (moment: number, power: number, index: number, tail: number, size: number): Measurement => {
    const [error, centre] = [moment ** (1 / power), meanAt(study, tally, index)];
    const scale = centre + tail > 0 ? groups.length / (paths * power * (centre + tail)) : 0;
    const influences = groups.map((group, g) => scale * (group[index] - sizes[g] * centre));
    return { error, vanishes: error <= ROUNDING * Math.sqrt(size), influences, excess: 0 };
  };
}

function measureLevel(study: Study, tally: Tally, at: LevelLayout, steps: number): Record<Norm, Measurement> {
  const { paths, reference, sigma, diffusion, time, q } = study;
  const [{ squares }, measure] = [tally, measurer(study, tally)];
  const meanOf = (index: number): number => meanAt(study, tally, index);
  const [{ domain, noise }, resolved] = [settingOf(study.setting), modeCount(study, reference.n)];
  const tails = at.watched.map((step) =>
    countsTail(study) ? sigma ** 2 * noise.tail(resolved, (time * step) / steps, diffusion) : 0,
  );
  const meanSquares = tails.map((tail, i) => squares[at.squaresAt + i] / paths + tail);

  const atStep = (i: number, size: number): Measurement => {
    const distances = at.sampled.map((sample) => Math.abs(sample - i));
    const nearest = distances.indexOf(Math.min(...distances));
    return measure(meanSquares[i], 2, at.groupAt + 1 + nearest, tails[at.sampled[nearest]], size);
  };

  const size = squaredSize(study, tally);
  const durations = at.watched.map((step, i) => (time * (step - (at.watched[i - 1] ?? 0))) / steps);
  // The tail adds to a power of the norm only where that is a sum over modes.
  const tail = q === 2 ? tails.reduce((sum, each, i) => sum + each * durations[i], 0) : 0;
  const peak = atStep(meanSquares.indexOf(Math.max(...meanSquares)), size);
  return {
    supL2: { ...peak, excess: excessOf(peak, meanSquares) },
    finalL2: atStep(meanSquares.length - 1, meanOf(FINAL_SIZE)),
    lqLq: measure(
      meanOf(at.groupAt) + tail,
      q,
      at.groupAt,
      tail,
      size * Math.min(time, 1) * domain.volume ** (2 / q - 1),
    ),
  };
}

/** The errors, from the tally of all the study's paths. */
export function measureErrors(study: Study, tally: Tally): Measurements {
  const levels = layoutOf(study).levels.map((at, i) => measureLevel(study, tally, at, study.levels[i].steps));
  return byNorm((norm) => levels.map((level) => level[norm]));
}

/** The root mean square distance from each level to the next at the final time; none if the tally lacks them. */
export function measureNeighbours(study: Study, tally: Tally): Measurement[] {
  const [{ neighboursAt }, measure] = [layoutOf(study), measurer(study, tally)];
  const size = meanAt(study, tally, FINAL_SIZE);
  const found = study.levels
    .slice(1)
    .map((_, i) => measure(meanAt(study, tally, neighboursAt + i), 2, neighboursAt + i, 0, size));
  return found.some(({ error }) => Number.isNaN(error)) ? [] : found;
}

/** The standard error counts the bias too. Without noise there is none, though there is one path only. */
function estimateFrom(study: Study, value: number, influences: readonly number[], bias: number): Estimate {
  const spread = estimateMean(influences);
  const estimate = { ...spread, value, standardError: Math.hypot(spread.standardError, bias) };
  return study.sigma === 0 ? { ...estimate, standardError: 0, samples: Infinity } : estimate;
}

/**
 * The order over the levels from `first` up to `end`, or null where an error vanishes. Levels share their paths, so
 * each group of whole paths is given its influence on the slope, as in the jackknife.
 */
export function orderOver(study: Study, all: readonly Measurement[], first = 0, end = all.length): Estimate | null {
  const [h, levels] = [meshSizes(study).slice(first, end), all.slice(first, end)];
  if (levels.length < 2 || levels.some(({ vanishes }) => vanishes)) return null;
  const weights = slopeWeights(h.map(Math.log));
  const influences = levels[0].influences.map((_, g) =>
    levels.reduce((sum, level, i) => sum + weights[i] * level.influences[g], 0),
  );
  const errors = levels.map(({ error }) => error);
  const bias = levels.reduce((sum, { excess }, i) => sum + weights[i] * excess, 0);
  return estimateFrom(study, fitOrder(h, errors), influences, bias);
}

/**
 * What the reference's own error adds to a slope in time, if the two errors are alike. At order 1 and above they point
 * one way, and their difference is C (τ^p - τ_ref^p). At order 1/2 and below they are noise, and subtract in squares.
 */
function referenceBias(study: Study, order: number): number {
  const [h, finest, p] = [meshSizes(study), meshSize(study, study.reference), Math.max(order, 1 / 4)];
  const power = Math.min(Math.max(1 / p, 1), 2);
  const shares = h.map((size) => (1 - (finest / size) ** (p * power)) ** (1 / power));
  return finest < h.at(-1)! ? fitOrder(h, shares) : 0;
}

/**
 * The 95% interval of an order. With smooth noise the paths may agree so closely that the reference matters more than
 * chance does. So in time it is widened on each side by one and a half times that bias, whose size is only estimated.
 */
export function reportedInterval(study: Study, order: Estimate | null): Interval | null {
  if (!order || !Number.isFinite(order.standardError)) return null;
  const isWidened = !isWhiteOnInterval(study.setting) && refinementOf(study.levels) === 'time';
  const [[low, high], room] = [interval(order, 0.05), isWidened ? 1.5 * referenceBias(study, order.value) : 0];
  return [low - room, high + room];
}

/** The part of a result that says what was run. */
type StudyOutline = Omit<StudyResult, 'errors' | 'standardErrors' | 'localRates' | 'orders' | 'intervals'>;

function outlineOf({ setting, levels, reference, paths, q }: Study): StudyOutline {
  return {
    ...setting,
    refine: refinementOf(levels),
    steps: levels.map(({ steps }) => steps),
    modes: levels.map(({ n }) => n),
    referenceSteps: reference.steps,
    referenceModes: reference.n,
    paths,
    q,
  };
}

/** Levels with noise of their own have no strong errors. The fields are there all the same, so that every result has one type. */
export function withoutStrongErrors(study: Study): StudyResult {
  return {
    ...outlineOf(study),
    errors: byNorm(() => []),
    standardErrors: byNorm(() => []),
    localRates: byNorm(() => []),
    orders: byNorm(() => null),
    intervals: byNorm(() => null),
  };
}

export function summarise(study: Study, measurements: Measurements): StudyResult {
  const { levels } = study;
  const orders = byNorm((norm) => orderOver(study, measurements[norm]));
  const standardError = ({ error, influences, excess }: Measurement): number | null => {
    const relative = estimateFrom(study, error, influences, excess).standardError;
    return Number.isFinite(relative) ? error * relative : null;
  };
  return {
    ...outlineOf(study),
    errors: byNorm((norm) => measurements[norm].map(({ error }) => error)),
    standardErrors: byNorm((norm) => measurements[norm].map(standardError)),
    localRates: byNorm((norm) =>
      levels.slice(1).map((_, i) => orderOver(study, measurements[norm], i, i + 2)?.value ?? null),
    ),
    orders: byNorm((norm) => orders[norm]?.value ?? null),
    intervals: byNorm((norm) => reportedInterval(study, orders[norm])),
  };
}
