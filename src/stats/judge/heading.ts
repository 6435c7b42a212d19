// The order that the local rates of a sampled error are heading for. A strong error √(a h + b h²) has rates that fall
// from 1 to 1/2, and its slope over any sizes lies between.
import type { Interval } from '../estimate.js';
import { differences } from '../growth/models.js';
import type { Measurement } from '../measurement.js';
import { localRates } from '../order.js';

export interface Heading {
  value: number;
  interval: Interval;
  /** Whether the local rates are seen to change: at half the width of an interval, which is about 2.5 standard errors. */
  moves: boolean;
  /** Whether they move so far that the value rests on which next term fits best. */
  movesFar: boolean;
  /** Whether the noise could hide a movement that matters. */
  isBlurred: boolean;
  /** If they are not seen to slow down, no fit shows where they stop: this is how far they may go. */
  mayReach?: number;
}

/** The next term of an error is smaller by h, as in every weak error, or by √h. */
const NEXT_TERMS = [1, 1 / 2];
/** Local rates that move by more than this may also be only halfway, which a next term smaller by h^(1/4) stands for. */
const FAR = { change: 0.1, nextTerm: 1 / 4 };

/** Orders of SDE schemes come in halves, so rates that have only begun to move may go this far. */
const HALF_ORDER = 1 / 2;
/** Changes of the rates have slowed if the last is under this share of the first. One change alone counts from this size. */
const [SLOWED, LONE_CHANGE] = [0.85, 0.05];

/** Whether the local rates, which move in the direction `sign`, do so at least as fast at the end as at the start. */
function keepsPace(h: readonly number[], errors: Measurement, sign: number): boolean {
  const changes = (values: number[]): number[] =>
    differences(localRates(h, values.map(Math.abs))).map((change) => sign * change);
  const seen = changes(errors.values);
  const last = seen.at(-1)!;
  if (seen.length === 1) return last > LONE_CHANGE;
  const [low] = errors.interval((values) => changes(values).at(-1)!);
  return last > SLOWED * seen[0] && low + last > 0;
}

/** Weighted least squares of log error on 1, log h and h^s, by Gram and Schmidt. */
function fitOf(
  h: readonly number[],
  weights: number[],
  s: number,
): (errors: number[]) => { order: number; bend: number; misfit: number } {
  const dot = (a: number[], b: number[]): number => a.reduce((sum, ai, i) => sum + weights[i] * ai * b[i], 0);
  const share = (y: number[], x: number[]): number => dot(y, x) / dot(x, x);
  const without = (y: number[], x: number[]): number[] => y.map((yi, i) => yi - share(y, x) * x[i]);
  const one = h.map(() => 1);
  const [logs, next] = [h.map(Math.log), h.map((size) => (size / h[0]) ** s)].map((x) => without(x, one));
  const [ownLogs, ownNext] = [without(logs, next), without(next, logs)];
  return (errors) => {
    const y = without(
      errors.map((error) => Math.log(Math.abs(error))),
      one,
    );
    const rest = without(without(y, logs), ownNext);
    return { order: share(y, ownLogs), bend: share(y, ownNext), misfit: dot(rest, rest) };
  };
}

export function headingOf(h: readonly number[], errors: Measurement): Heading {
  const widths = h
    .map((_, level) => errors.interval((values) => Math.log(Math.abs(values[level]))))
    .map(([low, high]) => high - low);
  const weights = widths.map((width) => (widths[0] / width) ** 2 || 1);
  const rates = localRates(h, errors.values.map(Math.abs));
  const movesFar = Math.abs(rates[0] - rates.at(-1)!) > FAR.change;
  const terms = h.length > 3 ? [...NEXT_TERMS, ...(movesFar ? [FAR.nextTerm] : [])] : [1];
  const fits = terms.map((s) => fitOf(h, weights, s));
  const [best] = fits.toSorted((a, b) => a(errors.values).misfit - b(errors.values).misfit);
  // For rates that rise, a slower term promises a higher order. So there it has to fit better by more than the noise.
  const lead = (values: number[]): number => fits[0](values).misfit - best(values).misfit;
  const fit = rates.at(-1)! > rates[0] && errors.interval(lead)[0] + lead(errors.values) <= 0 ? fits[0] : best;
  const { order, bend } = fit(errors.values);
  const [low, high] = errors.interval((values) => fit(values).bend);
  const [least, most] = errors.interval((values) => {
    const local = localRates(h, values.map(Math.abs));
    return local[0] - local.at(-1)!;
  });
  const [moves, sign] = [low + bend > 0 || high + bend < 0, Math.sign(rates.at(-1)! - rates[0])];
  return {
    value: order,
    interval: errors.interval((values) => fit(values).order),
    moves,
    movesFar,
    isBlurred: most - least > FAR.change,
    ...(moves && keepsPace(h, errors, sign) && { mayReach: rates[0] + sign * HALF_ORDER }),
  };
}
