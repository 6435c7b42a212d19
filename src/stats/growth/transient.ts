// A ratio that grows over all sizes tried may still be bounded: log² n / n^0.05 rises until n = 2e17, and the sum of
// k^-1.001 gains almost as steadily as that of 1/k. Both show it in the decay a of their gains (see gains.ts), whose
// limit is above 0. So growth counts as lasting only where that limit is seen to be 0 or less.
import type { Measurement } from '../measurement.js';
import {
  differences,
  LAST_DECAY,
  localExponents,
  type Model,
  MODELS,
  ofSquare,
  partialSum,
  powerAndLogarithm,
  shiftedLogarithm,
} from './models.js';

/** The least power n^-p that a refutation has to rule out in a computed ratio, and in a sampled one. */
const RULED_OUT = { exact: 0.002, sampled: 0.015 };
/** Growth that bends ever faster is followed over a refinement by this factor. */
const HORIZON = 1e6;
/** Gains that grow at least like this power of n need no model. */
const CLEAR_POWER = 0.1;
/** A sum counts as harmonic if its decay is found to be 0 to within this. */
const HARMONIC = 5e-5;
/** What rounding and a sum's last terms do to a decay. */
const DECAY_NOISE = 1e-9;
/** A sampled ratio is fitted as n^p (log n)^q, which misses p by about this much for log n plus a constant. */
const MISFIT = 0.005;

/** Where growth that seems to be dying away is heading. */
export interface Transient {
  /** The limit of the gains' decay, if they have settled on it. */
  decay?: number;
  /** The log n by which the growth would have ended, if its course shows that. */
  end?: number;
}

/** Every `stride`-th entry, ending on the last. */
const every = <T>(stride: number, values: readonly T[]): T[] =>
  values.filter((_, i) => (values.length - 1 - i) % stride === 0);

/** A model's estimate from the ratios that end `back` sizes before the last; NaN if they are too few. */
function estimate({ points, decay }: Model, r: number[], x: number[], back = 0): number {
  const [from, to] = [r.length - back - points, r.length - back];
  return from < 0 ? NaN : decay(r.slice(from, to), x.slice(from, to));
}

/** Between which values the limit of the decay lies, by one model. */
interface Decay {
  value: number;
  /** By how much the last estimates differ, and sampling moves them. */
  doubt: number;
  least: number;
  /** Even if the estimates approach it as slowly as 1 / log n. */
  most: number;
}

/** By the model whose last estimates agree best: on all sizes, or on every second one. */
function limitOfDecay(logs: number[], ratios: Measurement, models: readonly Model[]): Decay | undefined {
  const isShrinking = estimate(LAST_DECAY, ratios.values, logs) > RULED_OUT.exact;
  const found = [1, 2].flatMap((stride) =>
    models.flatMap((model) => {
      const x = every(stride, logs);
      const [value, before, earlier] = [0, 1, 2].map((back) => estimate(model, every(stride, ratios.values), x, back));
      const change = value - before;
      if (!Number.isFinite(change)) return [];
      const [low, high] = ratios.interval((r) => estimate(model, every(stride, r), x));
      // Two estimates may agree by chance.
      const doubt = Math.max(Math.abs(change), Math.abs(before - earlier) / 4 || 0) + (high - low) / 2;
      const steps = Math.max(x.at(-2)!, logs.at(-1)! - logs[0]) / (x.at(-1)! - x.at(-2)!);
      const most = value + steps * (isShrinking ? doubt : Math.max(change, 0));
      return Number.isFinite(doubt) ? { value, doubt, least: value - doubt + 3 * Math.min(change, 0), most } : [];
    }),
  );
  return found.sort((a, b) => a.doubt - b.doubt)[0];
}

/**
 * The decay of a partial sum or of its root, by its model on all sizes at once. That cannot be tried one size earlier,
 * but each term of the model mends an error that is about n times that of the next.
 */
function decayOfSeries(logs: number[], r: number[]): Pick<Decay, 'value' | 'doubt'> | undefined {
  const terms = Math.min(r.length - 3, 4);
  const found = [(model: Model): Model => model, ofSquare].flatMap((of) => {
    const [value, before, earlier] = [0, 1, 2].map((fewer) =>
      terms < fewer ? NaN : estimate(of(partialSum(0, terms - fewer)), r, logs),
    );
    const [mended, mendedBefore] = [value - before, before - earlier].map(Math.abs);
    const share = 2 * Math.exp(-logs.at(-3 - terms)!);
    // A term may be absent, as every second one is from the Euler-Maclaurin formula.
    const doubt = share * Math.max(mended, share * mendedBefore || 0) + DECAY_NOISE;
    return mended > 2 * mendedBefore || !(Math.abs(value) < RULED_OUT.exact) ? [] : { value, doubt };
  });
  return found.sort((a, b) => a.doubt - b.doubt)[0];
}

/** The log n at which exponents that fall ever faster reach 0, as at the foot of n / (n + 1000), if that is within sight. */
function endOfBend(logs: number[], ratios: Measurement): number | undefined {
  const falls = (r: number[]): number[] =>
    differences(localExponents(r, logs))
      .map((change) => -change)
      .slice(-3);
  const seen = falls(ratios.values);
  const factors = seen.slice(1).map((fall, i) => fall / seen[i]);
  const isRegular = seen[0] > DECAY_NOISE && factors.every((factor) => factor > 1.1 && factor < 1.5 * factors[0]);
  if (!isRegular || !(ratios.interval((r) => falls(r).at(-1)! - falls(r).at(-2)!)[0] > 0)) return undefined;
  const [exponent, factor] = [localExponents(ratios.values, logs).at(-1)!, factors.at(-1)!];
  const ahead =
    (Math.log1p((exponent * (1 - 1 / factor)) / seen.at(-1)!) / Math.log(factor)) * (logs.at(-1)! - logs.at(-2)!);
  return ahead < Math.log(HORIZON) ? logs.at(-1)! + ahead : undefined;
}

/** The fit of n^p (log n)^q, on every second size if there are enough. Its logarithm is at least that of 2. */
function fitOn(logs: number[], r: number[], back = 0): { p: number; q: number; shift: number } {
  const [stride, shift] = [logs.length >= 7 ? 2 : 1, Math.max(Math.LN2 - logs[0], 0)];
  const [values, x] = [r, logs].map((all) => every(stride, all.slice(0, all.length - back)));
  return { ...powerAndLogarithm(values, x, shift), shift };
}

/** Why a ratio that grows at these log n may still be bounded; nothing if its growth is seen to last. */
export function transientIn(logs: number[], ratios: Measurement): Transient | undefined {
  const bend = endOfBend(logs, ratios);
  if (bend !== undefined) return { end: bend };
  const { p, q, shift } = fitOn(logs, ratios.values);
  const course = p < -DECAY_NOISE && q > 0 ? { end: Math.max(q / -p - shift, logs.at(-1)! + Math.LN10) } : {};
  const settled = (decay: number): Transient => ({ decay, end: logs.at(-1)! + Math.log(100) / decay });

  const isExact = ratios.paths === undefined;
  // Four sizes fit this model, and leave nothing to try it on.
  if (isExact && logs.length === 4 && estimate(shiftedLogarithm, ratios.values, logs) > HARMONIC) return course;

  const decay = limitOfDecay(logs, ratios, MODELS);
  if (decay && decay.least > DECAY_NOISE) {
    const gap = Math.abs(decay.value - estimate(LAST_DECAY, ratios.values, logs));
    return gap < Math.max(decay.value / 5, RULED_OUT.exact) ? settled(decay.value) : course;
  }
  if (!isExact) {
    const [low, high] = ratios.interval((r) => fitOn(logs, r).p);
    return low > -RULED_OUT.sampled && high > -MISFIT ? undefined : course;
  }
  if ((limitOfDecay(logs, ratios, [LAST_DECAY])?.most ?? 0) < -CLEAR_POWER) return undefined;
  const series = decay && decay.doubt < DECAY_NOISE ? undefined : decayOfSeries(logs, ratios.values);
  if (series && series.value > series.doubt) return settled(series.value);
  const isHarmonic = series && series.doubt < HARMONIC && series.value > -series.doubt;
  return isHarmonic || (decay && decay.most <= RULED_OUT.exact) ? undefined : course;
}

/** Whether a sampled ratio grows like a power above `least`. That shows through noise that hides the course of its gains. */
export function growsLikePower(logs: number[], ratios: Measurement, least: number): boolean {
  if (ratios.paths === undefined || ratios.distrust) return false;
  const at = [0, 1, 2, 3].map((third) => Math.round((third * (logs.length - 1)) / 3));
  const [x, on] = [at.map((level) => logs[level]), (r: number[]): number[] => at.map((level) => r[level])];
  const exponents = [0, 1, 2].map((i) => ratios.interval((r) => localExponents(on(r), x)[i])[0]);
  return exponents.every((low) => low > least) && estimate(LAST_DECAY, on(ratios.values), x) < 0;
}

/** The power p of a ratio that falls or is level only because a logarithm holds it down, as in n^0.1 / log n. */
export function powerUnderLogarithm(logs: number[], ratios: Measurement): number | undefined {
  const [{ p, q }, before] = [0, 1].map((back) => fitOn(logs, ratios.values, back));
  const steps = logs.at(-1)! / (logs.at(-1)! - logs.at(-2)!);
  const isSteady = q < 0 && steps * Math.abs(p - before.p) < p / 2;
  const least = ratios.paths === undefined ? RULED_OUT.exact : RULED_OUT.sampled;
  return isSteady && ratios.interval((r) => fitOn(logs, r).p)[0] > least ? p : undefined;
}
