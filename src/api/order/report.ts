import { InputError } from '../../errors.js';
import type { Finding, Statement } from '../../harness/check.js';
import { createReport, type Report } from '../../harness/report.js';
import { knownOptions } from '../../options.js';
import { type Analysis, analyse } from '../../tables/analysis/series-order.js';
import { type ReadingOptions, requireOptions } from '../../tables/options.js';
import { readTables, type TableReading, type Unread } from '../../tables/read.js';
import { count } from '../../text.js';
import { judgeOrder } from './claim.js';
import { convergenceFigure, ratesTable } from './exhibits.js';
import { fitWarnings, orderFact, readingFacts, readingWarnings } from './facts.js';
import { printedChecks } from './rates.js';
import { type OrderResult, seriesResult } from './result.js';

export interface TableOptions extends ReadingOptions {
  /** The claimed order: one for all series, or one for each. */
  expect?: number | readonly number[];
  /** Makes the claim two-sided: the order is this close to `expect`. By default it is at least `expect`. */
  margin?: number;
  /** What to call the input in the report. */
  name?: string;
  /** The command that the report gives for running a check again. */
  replay?: string;
}

const READING_OPTIONS = ['x', 'y', 'kind', 'dimension', 'values', 'table', 'levels', 'reference'];
export const TABLE_OPTIONS = ['expect', 'margin', ...READING_OPTIONS, 'name', 'replay'];

type Audited = Analysis & { table: TableReading; expected?: number };

function expectations({ expect }: TableOptions, analyses: readonly Analysis[]): (number | undefined)[] {
  const orders = [expect].flat();
  if (orders.length === 1) return analyses.map(() => orders[0]);
  if (orders.length === analyses.length) return orders;
  const names = analyses.map(({ series }) => `"${series.name}"`).join(', ');
  throw new InputError(
    `--expect has ${orders.length} orders for ${count(analyses.length, 'series', 'series')} (${names}). Give one order, or one for each.`,
  );
}

function readCheck(analyses: readonly Analysis[], tables: number, claimed: boolean): Statement & Finding {
  const doubtful = analyses.filter(({ caveats }) => caveats.length > 0).length;
  const sentences = [
    `Read ${count(analyses.length, 'series', 'series')} in ${count(tables, 'table')}.`,
    doubtful > 0 && `${count(doubtful, 'fit')} may mislead: see the warnings.`,
    !claimed && 'No order was claimed, so none was judged: give --expect for a verdict.',
  ];
  return {
    id: 'table.read',
    claim: 'The input holds a table from which an order can be measured.',
    verdict: 'passed',
    summary: sentences.filter(Boolean).join(' '),
  };
}

/** A claim covers the whole input, so it cannot pass while a table or a series of it has no order. */
function unjudgedChecks(unread: readonly Unread[], barren: readonly string[]): (Statement & Finding)[] {
  return [
    ...unread
      .filter(({ relevant }) => relevant)
      .map(({ number, line }) => ({
        id: `table.read-${number}`,
        claim: `Table ${number} can be read.`,
        summary: `Table ${number}, from line ${line}, was not audited: see the warnings. Mend it, or choose another with --table.`,
      })),
    ...barren.map((reason, i) => ({
      id: `order.unmeasured-${i + 1}`,
      claim: 'Every series has an order.',
      summary: `${reason} Or choose the other columns with --y.`,
    })),
  ].map((check) => ({ ...check, verdict: 'inconclusive' }));
}

/** Series that share a table and a resolution share a figure. */
function figuresOf(audited: readonly Audited[]): Report['figures'] {
  const key = ({ table, series }: Audited): string => `${table.number} ${series.x.name} ${series.values}`;
  return [...new Set(audited.map(key))].map((each, i) => {
    const panel = audited.filter((one) => key(one) === each);
    return convergenceFigure(panel, panel[0].table.title ?? 'Convergence', i + 1);
  });
}

/**
 * Audits every convergence table in a text or in the bytes of a file, as `spde-check order` does.
 * Throws an `InputError` that names the option to give if no table can be read without a guess.
 */
export function auditTable(input: string | Uint8Array, options: TableOptions = {}): Report<OrderResult> {
  requireOptions(knownOptions('auditTable', options, TABLE_OPTIONS));
  const { tables, unread } = readTables(input, options);
  const [audited, barren]: [Audited[], string[]] = [[], []];
  for (const table of tables) {
    for (const series of table.series) {
      const outcome = analyse(series, options);
      if (typeof outcome === 'string') barren.push(`"${series.name}" ${outcome}.`);
      else audited.push({ ...outcome, table });
    }
  }
  if (audited.length === 0) throw new InputError(barren[0]);
  expectations(options, audited).forEach((order, i) => (audited[i].expected = order));
  const claimed = options.expect !== undefined;
  const checks = [
    readCheck(audited, tables.length, claimed),
    ...tables.flatMap(({ series }) => series).flatMap((series, i) => printedChecks(series, `rates.printed-${i + 1}`)),
    ...audited.flatMap((each, i) =>
      each.expected === undefined
        ? []
        : [{ id: `order.expected-${i + 1}`, ...judgeOrder(each, each.expected, options.margin) }],
    ),
    ...(claimed ? unjudgedChecks(unread, barren) : []),
  ];
  return createReport({
    command: 'order',
    title: `Convergence in ${options.name ?? 'a table'}`,
    facts: [
      ...tables.flatMap((table) => readingFacts(table, tables.length + unread.length > 1)),
      ...audited.map(orderFact),
    ],
    checks: checks.map((check) => ({ ...check, replay: options.replay ?? 'spde-check order -' })),
    result: { series: audited.map((each) => seriesResult(each, each.table.number)) },
    warnings: [...readingWarnings(tables, unread), ...(claimed ? [] : barren), ...audited.flatMap(fitWarnings)],
    tables: audited.map((each, i) => ratesTable(each, i + 1)),
    figures: figuresOf(audited),
  });
}
