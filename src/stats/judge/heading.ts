// The order that the local rates of a sampled error are heading for. A strong error √(a h + b h²) has rates that fall
// from 1 to 1/2, and its slope over any sizes lies between.
import type { Interval } from '../estimate.js';
import type { Measurement } from '../measurement.js';
import { localRates } from '../order.js';

export interface Heading {
  value: number;
  interval: Interval;
  /** Whether the local rates are seen to change: at half the width of an interval, which is about 2.5 standard errors. */
  moves: boolean;
  /** Whether they move so far that the value rests on which next term fits best. */
  movesFar: boolean;
}

/** The next term of an error is smaller by h, as in every weak error, or by √h. The first is taken where both fit alike. */
const NEXT_TERMS = [1, 1 / 2];
/** Local rates that move by more than this may also be only halfway, which a next term smaller by h^(1/4) stands for. */
const FAR = { change: 0.1, nextTerm: 1 / 4 };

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
  const [fit] = terms
    .map((s) => fitOf(h, weights, s))
    .sort((a, b) => a(errors.values).misfit - b(errors.values).misfit);
  const { order, bend } = fit(errors.values);
  const [low, high] = errors.interval((values) => fit(values).bend);
  return {
    value: order,
    interval: errors.interval((values) => fit(values).order),
    moves: low + bend > 0 || high + bend < 0,
    movesFar,
  };
}
