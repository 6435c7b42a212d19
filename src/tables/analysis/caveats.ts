// What makes a fitted order misleading. The thresholds are judgements, each explained where it stands.
import { DEFAULT_MARGINS } from '../../stats/judge/claim.js';
import { hasDropped, ROUNDING_FLOOR } from '../../stats/judge/plateau.js';
import { fitOrder, LEAST_ORDER } from '../../stats/order.js';
import { show } from '../../text.js';
import { type Fit, fitErrors, noisyRates, sizesOf, stepsOf } from './fit.js';
import { solveIncreasing } from './richardson.js';
import type { Level } from '../roles/series.js';

export interface Caveat {
  kind: 'floor' | 'drift' | 'sign-change' | 'few-levels' | 'reference' | 'failed-run' | 'noise';
  message: string;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/**
 * Whether errors go on falling after `before` steep rates: at an order of 0.4 or more, just under that of a scheme of
 * order 1/2, and without slowing by a third. One such rate suffices only after a single steep one, which is no trend.
 */
function keepsFalling(levels: readonly Level[], after: readonly { rate: number }[], before: number): boolean {
  const rates = after.map(({ rate }) => rate);
  const steady = Math.min(...rates) >= 0.4 && rates[rates.length - 1] > (2 / 3) * median(rates);
  return steady && (rates.length > 1 || before === 1) && Math.min(...sizesOf(levels)) > ROUNDING_FLOOR;
}

/**
 * How many levels lie above a plateau that is flat enough to be left out of the fit: under a quarter of the rate so far.
 * One that is less flat may be a second term of the error, such as h^(1/4) under h, whose order is the true one.
 */
export function levelsAboveFloor(levels: readonly Level[]): number {
  const rates = noisyRates(levels);
  for (let k = 1; k < rates.length; k++) {
    const typical = median(rates.slice(0, k).map(({ rate }) => rate));
    const rest = fitErrors([levels[k], levels[levels.length - 1]]);
    const noise = (rest.interval?.[1] ?? rest.order) - rest.order;
    const isFlat = rest.order < typical / 4 && rates[k].rate < 0.6 * typical;
    const stalled = isFlat && hasDropped(typical, { value: rest.order, noise });
    if (keepsFalling(levels, rates.slice(k), k)) continue;
    // At a low order, one flat pair of levels is ordinary scatter.
    if (!stalled || typical < (rates.length - k > 1 ? 0.2 : 0.75)) continue;
    // The last levels before the floor are already bent by it.
    let above = k;
    while (above > 1 && rates[above - 1].rate < 0.8 * typical) above--;
    return above + 1;
  }
  return levels.length;
}

export function floorCaveat(levels: readonly Level[], above: number, at: (level: Level) => string): Caveat {
  const lowest = Math.min(...sizesOf(levels));
  const cause =
    lowest < ROUNDING_FLOOR ? 'a rounding floor' : 'a plateau (another source of error, a tolerance, or a wrong limit)';
  return {
    kind: 'floor',
    message: `Beyond ${at(levels[above - 1])} the errors stop falling, at ${cause} near ${show(lowest, 2)}; the order is fitted to the coarser levels.`,
  };
}

/**
 * Whether the local rates are still on their way. The last must be further from the order than the margin and its
 * noise, and either end a steady trend or break with those before it. Mere scatter widens the interval instead,
 * unless that comes from standard errors, which do not see it.
 */
export function driftCaveat(
  rates: readonly { rate: number; noise: number }[],
  { order, basis }: Fit,
): Caveat | undefined {
  if (rates.length < 2) return undefined;
  // Near order 0 the margin vanishes.
  const strays = ({ rate, noise }: { rate: number; noise: number }): boolean =>
    Math.abs(rate - order) > Math.max(DEFAULT_MARGINS.table(order), LEAST_ORDER) + noise;
  const values = rates.map(({ rate }) => rate);
  const [last, earlier] = [values[values.length - 1], values.slice(0, -1)];
  const moves = values
    .slice(1)
    .map((value, i) => value - values[i])
    .slice(-2);
  const trend = moves.every((move) => move * (last - order) > -0.02 * Math.abs(last - order) ** 2);
  const breaks = Math.abs(last - median(earlier)) > 2 * (Math.max(...earlier) - Math.min(...earlier));
  const drifting = strays(rates[rates.length - 1]) && (trend || breaks);
  if (!drifting && !(basis === 'standard errors' && rates.some(strays))) return undefined;
  const shown = values
    .slice(-6)
    .map((value) => show(value, 3))
    .join(', ');
  const finding = drifting
    ? `are still drifting (${shown}): the levels are not yet asymptotic`
    : `(${shown}) differ by more than the standard errors explain`;
  return { kind: 'drift', message: `The local rates ${finding}.` };
}

/**
 * The order p for which errors C (h^p − r^p), measured against a reference of step r, would show the fitted one.
 * That is the worst case, in which the reference errs in the same direction as every level.
 */
export function orderWithoutReference(levels: readonly Level[], order: number, reference: number): number {
  const h = stepsOf(levels);
  const apparent = (p: number): number =>
    fitOrder(
      h,
      h.map((step) => Math.expm1(p * Math.log(step / reference))),
    );
  return order <= 0 ? order : solveIncreasing(apparent, order, 0, order);
}
