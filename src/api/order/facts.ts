// What `order` says beside its verdicts: what it took for what, the orders, and the warnings.
import type { Analysis } from '../../tables/analysis/series-order.js';
import type { TableReading, Unread } from '../../tables/read.js';
import { percent, show, showInterval } from '../../text.js';

/** A long log may hold any number of tables that are about something else. */
const MOST_PASSED_OVER = 10;
const MOST_LINES = 30;

const BASES = {
  'standard errors': '95%, from the standard errors; their correlation is unknown, so the worst is assumed',
  residuals: '95%, if the residuals are independent',
  'local orders': 'the range of the last two local orders',
};

/** Such as "1.977 in [1.931, 2.022] (95%, if the residuals are independent)". */
function describeOrder({ order, interval, basis }: Analysis): string {
  return interval && basis
    ? `${show(order)} in ${showInterval(interval)} (${BASES[basis]})`
    : `${show(order)}, with no interval`;
}

export function orderFact(analysis: Analysis): [string, string] {
  const { series, fitted, levels, extrapolation } = analysis;
  const { limit = null, gci = null } = extrapolation ?? {};
  const parts = [
    `"${series.name}": ${describeOrder(analysis)}`,
    fitted.length < levels.length && `over ${fitted.length} of ${levels.length} levels`,
    limit !== null && `extrapolated limit ${show(limit, 7)}`,
    gci !== null && `fine-grid convergence index ${percent(gci, 4)}`,
    analysis.caveats.length > 0 && 'see the warnings',
  ];
  return ['order', parts.filter(Boolean).join('; ')];
}

/** Which columns were taken for what; among `several` tables, with the place of this one. */
export function readingFacts({ number, line, title, taken }: TableReading, several: boolean): [string, string][] {
  const place = `table ${number}, from line ${line}${title && title.length <= 60 ? ` (${title})` : ''}: `;
  return taken.map((text) => ['read', several ? place + text : text]);
}

function linesOf(unread: readonly Unread[]): string {
  const lines = unread.slice(0, MOST_LINES).map(({ line }) => line);
  const rest = unread.length > MOST_LINES ? ` and ${unread.length - MOST_LINES} more, which --json lists,` : '';
  return `from line${lines.length > 1 ? 's' : ''} ${lines.join(', ')}${rest}`;
}

export function readingWarnings(tables: readonly TableReading[], unread: readonly Unread[]): string[] {
  const numbered = unread.filter(({ number }) => number !== undefined);
  const passedOver = numbered.filter(({ relevant }) => !relevant);
  const stray = unread.filter(({ number }) => number === undefined);
  const more = passedOver.slice(MOST_PASSED_OVER);
  return [
    ...new Set(tables.flatMap((table) => [...table.notes, ...table.unread])),
    ...[...numbered.filter(({ relevant }) => relevant), ...passedOver.slice(0, MOST_PASSED_OVER)].map(
      ({ number, line, reason }) => `Table ${number}, from line ${line}, was not audited. ${reason}`,
    ),
    ...(more.length > 0 ? [`The tables ${linesOf(more)} were not audited either: they hold no errors to fit.`] : []),
    ...(stray.length > 0 ? [`The rows ${linesOf(stray)} were left out. ${stray[0].reason}`] : []),
  ];
}

export function fitWarnings({ series, caveats, notes }: Analysis): string[] {
  return [...caveats.map(({ message }) => message), ...notes].map((text) => `"${series.name}": ${text}`);
}
