// A document in, its series out, with an account of what was taken for what.
import { InputError, isError } from '../errors.js';
import { count } from '../text.js';
import { blocksOf, sideBySide, withoutHalfRows } from './roles/blocks.js';
import { NotConvergence } from './roles/column.js';
import { withOneColumnPerLevel, withOneResolution } from './formats/crossed-tables.js';
import { decode } from './formats/decode.js';
import { findGrids } from './formats/find-tables.js';
import type { Grid } from './formats/grid.js';
import { isResolution, roleOf } from './column-names.js';
import type { ReadingOptions } from './options.js';
import { orient } from './formats/orientation.js';
import { candidatesOf } from './roles/resolution-candidates.js';
import { readBlock, type TableSeries } from './roles/series.js';
import { columnsOf } from './roles/grid-to-columns.js';

export interface TableReading {
  /** From 1, as --table counts. */
  number: number;
  line: number;
  title?: string;
  /** Which column was taken for what. */
  taken: string[];
  series: TableSeries[];
  notes: string[];
}

export interface Unread {
  number: number;
  line: number;
  reason: string;
  /** Whether it seems to be a convergence table all the same. */
  relevant: boolean;
}

const MOST_TABLES = 200;
const MOST_SERIES = 500;
const ONE_LEVEL = 'The table has only one level, and an order needs two. Add a finer one.';

function readGrid(found: Grid, options: ReadingOptions): Pick<TableReading, 'taken' | 'series' | 'notes'> {
  const { grid, across } = orient(withOneColumnPerLevel(withOneResolution(found, options.x)));
  if (grid.rows.length < 2) throw new NotConvergence(ONE_LEVEL);
  const columns = columnsOf(grid);
  const parts = options.x === undefined && options.y === undefined ? sideBySide(columns) : [columns];
  const blocks = parts.map(withoutHalfRows).flatMap((part) => {
    const candidates = candidatesOf(part, options);
    return blocksOf(part, candidates).map((block) => ({
      ...block,
      positions: candidates.map(({ position }) => position),
    }));
  });
  const lone = blocks.filter((block) => block.columns[0].cells.length < 2);
  const readings = blocks
    .filter((block) => !lone.includes(block))
    .map((block) => ({ label: block.label, ...readBlock(block.columns, block.positions, options) }));
  if (readings.length === 0) throw new NotConvergence(ONE_LEVEL);
  const guessed = !columns.some(({ named }) => named) && (options.x === undefined || options.y === undefined);
  return {
    taken: [...new Set(readings.map(({ taken }) => (across ? `levels run across; ${taken}` : taken)))],
    series: readings.flatMap(({ label, series }) =>
      series.map((each) => (label ? { ...each, name: `${label}: ${each.name}` } : each)),
    ),
    notes: [
      ...(guessed
        ? ['The table has no header, so its columns were told by their numbers. Correct that with --x and --y.']
        : []),
      ...lone.map(({ label }) => `The block "${label}" has only one level, and was left out.`),
    ],
  };
}

/** Whether a table names a resolution anywhere; beside such tables, bare rows of numbers are a log's chatter. */
function isNamed({ header, rows }: Grid): boolean {
  return [...header.flat(), ...rows.slice(0, 20).map(({ cells }) => cells[0])].some((name) =>
    isResolution(roleOf(name ?? '')),
  );
}

/** In a table of timings, "Error" may be the time taken to compute one. */
function isAboutCost({ title = '' }: Grid): boolean {
  return /^(?:table\W*\d*\W*)?(?:(?:cpu|run|wall) ?times?|timings?)\W*$/i.test(title);
}

/** Gives every series a name of its own, with its table's title or number where that is needed. */
function nameSeries(tables: readonly TableReading[]): void {
  const titled = new Set(tables.map(({ title }) => title)).size === tables.length;
  const names = tables.flatMap(({ series }) => series.map(({ name }) => name));
  const seen = new Map<string, number>();
  for (const { number, title, series } of tables) {
    for (const each of series) {
      if (tables.length > 1 && new Set(names).size < names.length)
        each.name = `${titled && title && title.length <= 40 ? title : `table ${number}`}: ${each.name}`;
      const times = (seen.get(each.name) ?? 0) + 1;
      seen.set(each.name, times);
      if (times > 1) each.name += ` (${times})`;
    }
  }
}

export function readTables(
  input: string | Uint8Array,
  options: ReadingOptions,
): { tables: TableReading[]; unread: Unread[] } {
  const found = findGrids(decode(input));
  const someNamed = found.some(isNamed);
  const grids = found.filter((grid) => !someNamed || grid.header.length > 0 || isNamed(grid));
  if (grids.length === 0) {
    throw new InputError(
      'No table was found. Give at least two rows, each with a step or a count and an error, such as "0.1, 3.1e-3".',
    );
  }
  if (options.table !== undefined && options.table > grids.length) {
    throw new InputError(
      `There is no table ${options.table}: the input holds ${count(grids.length, 'table')}. Give --table a lower number.`,
    );
  }
  const [tables, unread]: [TableReading[], Unread[]] = [[], []];
  grids.forEach((grid, i) => {
    if (options.table !== undefined && options.table !== i + 1) return;
    const place = { number: i + 1, line: grid.rows[0].line };
    try {
      if (grids.length > 1 && options.table === undefined && isAboutCost(grid))
        throw new NotConvergence('Its title says that it holds timings. To read it all the same, give --table.');
      tables.push({ ...place, title: grid.title, ...readGrid(grid, options) });
    } catch (error) {
      if (!isError(error, 'InputError')) throw error;
      unread.push({
        ...place,
        reason: error.message,
        relevant: !(error instanceof NotConvergence) && (!someNamed || isNamed(grid)),
      });
    }
    if (tables.length > MOST_TABLES || tables.reduce((sum, { series }) => sum + series.length, 0) > MOST_SERIES) {
      throw new InputError(
        `The input is past the limit of ${MOST_TABLES} tables and ${MOST_SERIES} series. Choose among them with --table or --y.`,
      );
    }
  });
  nameSeries(tables);
  if (tables.length > 0) return { tables, unread };
  const { number, line, reason } =
    unread.find(({ relevant }) => relevant) ?? unread.find((each) => isNamed(grids[each.number - 1])) ?? unread[0];
  throw new InputError(grids.length > 1 ? `Table ${number}, from line ${line}: ${reason}` : reason);
}
