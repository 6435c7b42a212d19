// The verdict of `order` on a claimed order.
import type { Finding, Statement } from '../../harness/check.js';
import type { Interval } from '../../stats/estimate.js';
import type { Analysis } from '../../tables/analysis/series-order.js';
import { ALPHA, defaultMargin, noisyRates } from '../../tables/analysis/fit.js';
import { count, show, showInterval } from '../../text.js';

type Judged = Omit<Statement, 'id'> & Finding;

/** Whether a caveat leaves it possible that the true order is on the other side of the measured one. */
function mayRefute({ caveats, rates, fitted, series }: Analysis, least: number, tooLow: boolean): boolean {
  if (series.dimensionUnknown) return false;
  const [before, last] = rates.slice(-2).map((rate) => rate ?? NaN);
  return caveats.every(({ kind }) => {
    if (kind === 'floor' || kind === 'failed-run') return fitted.length > 2;
    // A close reference only raises the slope, and rates that fall away from the claim will not reach it.
    return tooLow && (kind === 'reference' || (kind === 'drift' && last < Math.min(before, least)));
  });
}

/**
 * Three levels leave one residual, and Student's interval is then 13 of its standard errors wide on each side. Such a
 * table also passes if both local rates lie half a margin inside the bounds, and within half a margin of each other.
 * With normal scatter of any size, an order on a bound passes in one way or the other in under 5% of tables.
 */
function bothRatesHold(
  { fitted, basis, rounding, inflation }: Analysis,
  [least, most]: Interval,
  margin: number,
): boolean {
  if (fitted.length !== 3 || basis !== 'residuals') return false;
  const rates = noisyRates(fitted).map(({ rate }) => rate);
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  const room = margin / 2;
  return high - low < room && low - rounding - inflation > least + room && high + rounding < most - room;
}

/** The order is at least `expected` less the default margin, or, given a margin, that close to it on either side. */
export function judgeOrder(analysis: Analysis, expected: number, within: number | undefined): Judged {
  const { series, order, interval, rounding, inflation, caveats } = analysis;
  const margin = within ?? defaultMargin(expected);
  const [least, most] = [expected - margin, within === undefined ? Infinity : expected + margin];
  const wanted =
    within === undefined
      ? `at least ${show(expected)} (less a margin of ${show(margin, 2)})`
      : `within ${show(within)} of ${show(expected)}`;
  // Residuals can vanish by an accident of rounding, so the range is never narrower than the printed digits allow.
  const low = Math.min(interval?.[0] ?? order, order - rounding) - inflation;
  const high = Math.max(interval?.[1] ?? order, order + rounding);
  const measured = `"${series.name}": the order is ${show(order)}${interval ? ` in ${showInterval(interval)}` : ''}`;
  const common = {
    claim: `The order of "${series.name}" in "${series.x.name}" is ${wanted}.`,
    evidence: { order, interval, expected, margin },
    level: analysis.basis === 'standard errors' || analysis.basis === 'residuals' ? ALPHA : undefined,
  };
  if ((high < least || low > most) && mayRefute(analysis, least, high < least)) {
    return { ...common, verdict: 'refuted', summary: `${measured}, not ${wanted}.` };
  }
  const undecided = (why: string): Judged => ({ ...common, verdict: 'inconclusive', summary: `${measured}, ${why}` });
  if (caveats.length > 0) {
    const remedy = caveats.some(({ kind }) => ['floor', 'drift', 'sign-change', 'failed-run'].includes(kind))
      ? ' Add levels, or choose the asymptotic ones with --levels.'
      : '';
    return undecided(`but the fit may mislead. ${caveats.map(({ message }) => message).join(' ')}${remedy}`);
  }
  const inside = low >= least && high <= most;
  if (inside || bothRatesHold(analysis, [least, most], margin)) {
    const power = `${count(analysis.fitted.length, 'level')}; an order below ${show(least, 3)}${within === undefined ? '' : ` or above ${show(most, 3)}`} over these levels would not have passed`;
    return {
      ...common,
      verdict: 'passed',
      summary: `${measured}, ${inside ? '' : 'and both local rates are '}${wanted}.`,
      power,
    };
  }
  if (series.dimensionUnknown)
    return undecided(
      `in "${series.x.name}" itself. Give --dimension to say whether the claim is about that or about the mesh size.`,
    );
  const coarse = interval !== null && (order - rounding < interval[0] || order + rounding > interval[1]);
  const remedy = coarse
    ? 'Print more digits.'
    : analysis.basis === 'standard errors'
      ? 'Add samples or levels.'
      : 'Add levels, or drop the coarsest with --levels.';
  return undecided(
    `and the table allows ${showInterval([low, high], 3)}: it does not decide whether the order is ${wanted}. ${remedy}`,
  );
}
