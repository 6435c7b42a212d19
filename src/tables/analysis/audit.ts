// The tables of one document: the order of every series, and every verdict on them.
import { InputError } from '../../errors.js';
import { count } from '../../text.js';
import type { ReadingOptions } from '../options.js';
import type { TableReading, Unread } from '../read.js';
import { judgeExpected } from './expected-order.js';
import type { TableCheck } from './finding.js';
import { printedChecks } from './printed-rates.js';
import { type Analysis, analyse } from './series-order.js';

export interface AuditOptions extends ReadingOptions {
  /** The claimed order: one for all series, or one for each. */
  expect?: number | readonly number[];
  /** Makes the claim two-sided: the order is this close to `expect`. By default it is at least `expect`. */
  margin?: number;
}

export type Audited = Analysis & { table: TableReading; expected?: number };

export interface Audit {
  audited: Audited[];
  /** For each series without an order, the reason. */
  barren: string[];
  checks: TableCheck[];
}

function expectations({ expect }: AuditOptions, analyses: readonly Analysis[]): (number | undefined)[] {
  const orders = [expect].flat();
  if (orders.length === 1) return analyses.map(() => orders[0]);
  if (orders.length === analyses.length) return orders;
  const names = analyses.map(({ series }) => `"${series.name}"`).join(', ');
  throw new InputError(
    `--expect has ${orders.length} orders for ${count(analyses.length, 'series', 'series')} (${names}). Give one order, or one for each.`,
  );
}

function readCheck(analyses: readonly Analysis[], tables: number, claimed: boolean): TableCheck {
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
function unjudgedChecks(
  tables: readonly TableReading[],
  unread: readonly Unread[],
  barren: readonly string[],
): TableCheck[] {
  return [
    ...unread
      .filter(({ relevant }) => relevant)
      .map(({ number, line }) => ({
        id: `table.read-${number}`,
        claim: `Table ${number} can be read.`,
        summary: `Table ${number}, from line ${line}, was not audited: see the warnings. Correct it, or choose another with --table.`,
      })),
    ...tables
      .filter((table) => table.unread.length > 0)
      .map((table) => ({
        id: `table.complete-${table.number}`,
        claim: `Every series of table ${table.number} was read.`,
        summary: table.unread.join(' '),
      })),
    ...barren.map((reason, i) => ({
      id: `order.unmeasured-${i + 1}`,
      claim: 'Every series has an order.',
      summary: `${reason} Or choose the other columns with --y.`,
    })),
  ].map((check) => ({ ...check, verdict: 'inconclusive' }));
}

export function auditSeries(tables: readonly TableReading[], unread: readonly Unread[], options: AuditOptions): Audit {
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
        : [{ id: `order.expected-${i + 1}`, ...judgeExpected(each, each.expected, options.margin) }],
    ),
    ...(claimed ? unjudgedChecks(tables, unread, barren) : []),
  ];
  return { audited, barren, checks };
}
