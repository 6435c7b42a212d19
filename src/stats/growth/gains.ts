// Does a ratio r stay bounded as a size n grows? Four sizes give three gains g = Δr / Δ log n, and r is bounded when
// its gains are summable. Their decay a = -Δ log g / Δ log n tells the cases apart:
//
//   n^p          a = -p             unbounded: the gains do not shrink
//   log n        a = 0
//   √(log n)     a = 1 / (2 log n)  unbounded: they shrink, but 1/a rises at least as fast as log n (Raabe's test)
//   log log n    a = 1 / log n
//   1 - n^(-p)   a = p              bounded: they shrink geometrically
import type { Measurement } from '../measurement.js';
import type { Decision } from '../sequential.js';
import { differences } from './models.js';

/** A decay below this counts as none: over six doublings the gains shrink by under 5%, or 15% where they are sampled. */
const NO_DECAY = { exact: 0.01, sampled: 0.04 };
/** The least decay that counts as geometric: the gains shrink by 10% a doubling. */
const CLEAR_DECAY = 0.15;
/** An exact ratio that gains less than this share of itself has settled: room for a quadrature's error. */
const EXACT_RESOLUTION = 1e-9;
/** Extrapolation magnifies such errors: a hidden gain counts from this share of the ratio. */
const HIDDEN_RESOLUTION = 1e-6;
/** Gains that shrink over a narrower range than this factor cannot be told from a transient on top of a small power. */
const LEAST_SPAN = 32;
/** A computed 1/a has to rise this much faster than log n, to be clear of the sum of 1 / (k log^1.01 k), which converges. */
const RAABE = 1.1;

type Statistic = (ratios: number[]) => number;

/** The decision from the four levels `at`, where `logs` holds log n for every level. */
function decideOn(at: number[], logs: number[], ratios: Measurement, resolution: number): Decision {
  const low = (statistic: Statistic): number => ratios.interval(statistic)[0];
  const high = (statistic: Statistic): number => ratios.interval(statistic)[1];
  const x = at.map((level) => logs[level]);
  const gain =
    (from: number, to: number): Statistic =>
    (r) =>
      (r[at[to]] - r[at[from]]) / (x[to] - x[from]);
  const [g1, g2, g3] = [gain(0, 1), gain(1, 2), gain(2, 3)];
  const a1: Statistic = (r) => Math.log(g1(r) / g2(r)) / ((x[2] - x[0]) / 2);
  const a2: Statistic = (r) => Math.log(g2(r) / g3(r)) / ((x[3] - x[1]) / 2);
  /** Positive when the last gain is more than a decay of `a` would leave. */
  const beyond =
    (a: number): Statistic =>
    (r) =>
      g3(r) - g2(r) * Math.exp((-a * (x[3] - x[1])) / 2);
  /** Positive when 1/a rises faster than `slope` times log n. */
  const slowing =
    (slope: number): Statistic =>
    (r) =>
      a1(r) - a2(r) - slope * (x[2] - x[1]) * a1(r) * a2(r);

  const exact = ratios.paths === undefined;
  const size = Math.abs(ratios.values[at[3]]);
  const rising = (g: Statistic): boolean => low(g) > EXACT_RESOLUTION * size;
  const steady = [g1, g2, g3].every(rising);
  const logLogDecay = 1 / Math.max(x[2], x[2] - logs[0]);

  if (rising(g2) && rising(g3) && low(beyond(exact ? NO_DECAY.exact : NO_DECAY.sampled)) >= 0) return 'refuted';
  if (steady && low(slowing(exact ? RAABE : 1)) >= 0 && low(a1) > 0 && low(beyond(logLogDecay)) >= 0) return 'refuted';

  // What is left of the gains once Aitken's extrapolation has taken a falling transient out, as from 3/√n + n^0.05.
  const left: Statistic = (r) => g3(r) - (g3(r) - g2(r)) ** 2 / (g3(r) - 2 * g2(r) + g1(r));
  const exponent =
    (from: number): Statistic =>
    (r) =>
      Math.log(r[at[from + 1]] / r[at[from]]) / (x[from + 1] - x[from]);
  const isUncovering = (): boolean =>
    low((r) => exponent(2)(r) - exponent(1)(r)) > 0 &&
    high((r) => g3(r) - 2 * g2(r) + g1(r)) < 0 &&
    g3(ratios.values) > g2(ratios.values);
  if (!exact && isUncovering() && left(ratios.values) > Math.max(resolution * size, -low(left))) return 'inconclusive';
  // A rise after a pause or a fall is a staircase or a zigzag, whose last step says little.
  if (rising(g2) && high(g1) <= EXACT_RESOLUTION * size) return 'inconclusive';
  const tolerance = (exact ? EXACT_RESOLUTION : resolution) * size;
  const level = high(gain(1, 3)) <= tolerance && low(gain(1, 3)) >= -tolerance;
  // Growth below the resolution still shows over the whole range. Where it may, the gains have to be seen to shrink.
  const whole = gain(0, 3);
  const creeping = !exact && low(whole) + whole(ratios.values) > 0 && high((r) => g3(r) - whole(r)) >= 0;
  if (!rising(g3) && (high(g3) <= tolerance || level)) return creeping ? 'inconclusive' : 'passed';
  const isShort = !exact && x[3] - x[0] < Math.log(LEAST_SPAN) - 1e-9 && high(g3) > tolerance;
  const shrinking = !isShort && rising(g2) && high(beyond(Math.max(CLEAR_DECAY, 1.25 * logLogDecay))) <= 0;
  // A decay that is itself fading is a transient, which may be uncovering slow growth.
  return shrinking && !(steady && low(slowing(0.5)) > 0) ? 'passed' : 'inconclusive';
}

/** The gains of exact ratios over the last `count` steps; none unless those steps are of one length. */
function lastGains(logs: number[], ratios: number[], count: number): number[] {
  const steps = differences(logs).slice(-count);
  const even = steps.length === count && steps.every((step) => Math.abs(step / steps[0] - 1) < 1e-6);
  return even ? differences(ratios).slice(-count) : [];
}

/**
 * Whether slow growth lies under a transient, as in 1/√n + (log n)/100. Aitken's extrapolation takes the transient out
 * of three gains. What is left of a bounded ratio is a second transient, which shrinks.
 */
function hidesGrowth(logs: number[], ratios: number[]): boolean {
  const gains = lastGains(logs, ratios, 4);
  if (gains.length === 0) return false;
  const changes = differences(gains);
  const shrinking = [0, 1].every((i) => changes[i + 1] / changes[i] > 0 && changes[i + 1] / changes[i] < 1);
  const [before, last] = [0, 1].map((i) => gains[i + 2] - changes[i + 1] ** 2 / (changes[i + 1] - changes[i]));
  const step = logs.at(-1)! - logs.at(-2)!;
  const floor = HIDDEN_RESOLUTION * Math.abs(ratios.at(-1)!);
  return shrinking && before > floor && last > before * Math.exp(-CLEAR_DECAY * step);
}

/**
 * Whether the ratios at four or more increasing sizes have stopped growing (`passed`) or gain like an unbounded
 * function there (`refuted`). A sampled ratio counts as level once growth like n^resolution is excluded.
 *
 * Sampled ratios are read over their whole range, where noise matters least. Exact ones are read at the last four
 * sizes and again at every second size, and the two readings have to agree.
 */
export function decideOnGains(sizes: readonly number[], ratios: Measurement, resolution: number): Decision {
  if (ratios.distrust) return 'inconclusive';
  const last = sizes.length - 1;
  const logs = sizes.map(Math.log);
  const strides = ratios.paths === undefined ? [1, Math.min(2, last / 3)] : [last / 3];
  const [decision, ...others] = strides.map((stride) => {
    const at = [3, 2, 1, 0].map((back) => Math.round(last - back * stride));
    return decideOn(at, logs, ratios, resolution);
  });
  const misleading = ratios.paths === undefined && decision === 'passed' && hidesGrowth(logs, ratios.values);
  return !misleading && others.every((other) => other === decision) ? decision : 'inconclusive';
}
