// A table's series as the judge of orders takes it.
import type { Interval } from '../../stats/estimate.js';
import type { ErrorsByLevel, Slope } from '../../stats/judge/errors-by-level.js';
import { type Fit, fitErrors, noisyRates, sizesOf, stepsOf } from './fit.js';
import type { Analysis } from './series-order.js';

/** Without standard errors a table may come from few paths, and a single rate is then commonly off by this much. */
const SCATTER = 0.5;

/** Residuals can vanish by an accident of rounding, so the interval is never narrower than the printed digits allow. */
function slopeOf({ order, interval, basis, rounding }: Fit, inflation: number): Slope {
  const [low, high] = interval ?? [order, order];
  return {
    value: order,
    interval: [Math.min(low, order - rounding) - inflation, Math.max(high, order + rounding)],
    noise: rounding + (basis === 'standard errors' ? high - order : SCATTER),
  };
}

function twoRatesOf({ fitted, basis, rounding, inflation }: Analysis): Slope['twoRates'] {
  if (fitted.length !== 3 || basis !== 'residuals') return undefined;
  const rates = noisyRates(fitted).map(({ rate }) => rate);
  const [low, high]: Interval = [Math.min(...rates), Math.max(...rates)];
  return { gap: high - low, range: [low - rounding - inflation, high + rounding] };
}

export function errorsByLevel(analysis: Analysis): ErrorsByLevel {
  const { series, fitted, inflation } = analysis;
  const overall = { ...slopeOf(analysis, inflation), twoRates: twoRatesOf(analysis) };
  const slopeFrom = (first: number): Slope => (first === 0 ? overall : slopeOf(fitErrors(fitted.slice(first)), 0));
  if (!series.values) return { h: stepsOf(fitted), errors: sizesOf(fitted), slopeFrom };
  // Three values stand for two errors: their differences.
  const errors = fitted.slice(1).map(({ y }, i) => Math.abs(y.value - fitted[i].y.value));
  return { h: stepsOf(fitted.slice(0, -1)), errors, slopeFrom };
}
