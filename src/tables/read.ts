// A document in: the tables that were read, and those that were left out, with the reason.
import { InputError, isError } from '../errors.js';
import { count } from '../text.js';
import { isResolution, namesError, roleOf } from './column-names.js';
import { decode } from './formats/decode.js';
import { findGrids } from './formats/find-tables.js';
import type { Grid } from './formats/grid.js';
import type { ReadingOptions } from './options.js';
import { type GridReading, readGrid } from './read-grid.js';
import { NotConvergence, OnlyOrders } from './roles/column.js';
import { Effort } from './roles/effort.js';

export interface TableReading extends GridReading {
  /** From 1, as --table counts. */
  number: number;
  line: number;
  title?: string;
}

export interface Unread {
  /** None for stray rows of numbers, which --table does not count. */
  number?: number;
  line: number;
  title?: string;
  reason: string;
  /** Whether it may hold a series all the same. */
  relevant: boolean;
}

const MOST_TABLES = 200;
const MOST_SERIES = 500;
const STRAY = 'These numbers have no header that names a resolution, and show no convergence.';

const namesIn = ({ header, rows }: Grid): string[] => [
  ...header.flat(),
  ...rows.slice(0, 20).map(({ cells }) => cells[0] ?? ''),
];
const namesResolution = (grid: Grid): boolean => namesIn(grid).some((name) => isResolution(roleOf(name)));
const namesErrors = (grid: Grid): boolean => namesIn(grid).some((name) => namesError(roleOf(name)));

/** In a table of timings, "Error" may be the time taken to compute one. Savings are those of multilevel Monte Carlo. */
function isAboutCost(grid: Grid): boolean {
  const { title = '', header } = grid;
  const timings = /^(?:table\W*\d*\W*)?(?:(?:cpu|run|wall) ?times?|timings?)\W*$/i.test(title);
  return (
    timings || (/cost.*savings|\beps\b.*\bmlmc\b/i.test([title, ...header.flat()].join(' ')) && !namesErrors(grid))
  );
}

/** Reads a table, or gives the reason why it cannot. */
type Attempt = (grid: Grid, options: ReadingOptions) => GridReading | Error;

function attemptWithin(effort: Effort): Attempt {
  return (grid, options) => {
    try {
      return readGrid(grid, options, effort);
    } catch (error) {
      if (!isError(error, 'InputError')) throw error;
      return error;
    }
  };
}

/** Whether rows of numbers are a study by their numbers alone: an error that falls at each of three levels or more. */
function converges(grid: Grid, attempt: Attempt): boolean {
  const outcome = grid.rows.length > 2 && attempt(grid, {});
  if (!outcome || outcome instanceof Error) return false;
  return outcome.series.some(
    ({ levels }) =>
      levels.length > 2 && levels.slice(1).every(({ y }, i) => y.value > 0 && y.value < levels[i].y.value),
  );
}

/** Beside named tables, most bare rows of numbers are a log's chatter, and beside a tabular they are formulas. */
function isStray(grid: Grid, someNamed: boolean, attempt: Attempt): boolean {
  const bare = grid.marginal
    ? !(namesResolution(grid) && namesErrors(grid))
    : someNamed && grid.header.length === 0 && !namesResolution(grid);
  return bare && !converges(grid, attempt);
}

/** Beside tables with names, bare numbers are read only if no column of them is in doubt. */
function unlessGuessed(outcome: GridReading | Error, isBare: boolean): GridReading | Error {
  if (!isBare || outcome instanceof Error || outcome.unread.length === 0) return outcome;
  return new InputError(
    'It has no header, and its numbers leave in doubt what they are. Name its columns with --x and --y.',
  );
}

/** Whether a table that could not be read may hold a series that a claim is about. */
function isRelevant(grid: Grid, error: Error, options: ReadingOptions, someNamed: boolean, attempt: Attempt): boolean {
  const { title = '' } = grid;
  if (error instanceof OnlyOrders) return !/rate|order|eoc/i.test(title) || /errors? (?:and|&|with)/i.test(title);
  if (!(error instanceof NotConvergence))
    return !someNamed || namesResolution(grid) || namesErrors(grid) || !grid.fault;
  // --y chooses among the series, but --x does not: a table that lacks that column has gone unread.
  if (options.x === undefined || options.y !== undefined) return false;
  return !(attempt(grid, { ...options, x: undefined }) instanceof NotConvergence);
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

function requireTable(grids: readonly Grid[], { table }: ReadingOptions): void {
  if (grids.length === 0) {
    throw new InputError(
      'No table was found. Give at least two rows, each with a step or a count and an error, such as "0.1, 3.1e-3".',
    );
  }
  if (table !== undefined && table > grids.length) {
    throw new InputError(
      `There is no table ${table}: the input holds ${count(grids.length, 'table')}. Give --table a lower number.`,
    );
  }
}

function requireWithinLimits(tables: readonly TableReading[]): void {
  if (tables.length > MOST_TABLES || tables.reduce((sum, { series }) => sum + series.length, 0) > MOST_SERIES) {
    throw new InputError(
      `The input exceeds the limit of ${MOST_TABLES} tables and ${MOST_SERIES} series. Choose among them with --table or --y.`,
    );
  }
}

const placeOf = ({ rows, title }: Grid): { line: number; title?: string } => ({ line: rows[0].line, title });

export function readTables(
  input: string | Uint8Array,
  options: ReadingOptions,
): { tables: TableReading[]; unread: Unread[] } {
  const found = findGrids(decode(input));
  const someNamed = found.some(namesResolution);
  // Chatter has a share of its own, so that it cannot use up that of the tables.
  const [probe, attempt] = [new Effort(), new Effort()].map(attemptWithin);
  const stray = new Set(found.filter((grid) => isStray(grid, someNamed, probe)));
  const grids = found.filter((grid) => !stray.has(grid));
  requireTable(grids, options);
  const among = grids.length > 1 && options.table === undefined;
  const [tables, unread]: [TableReading[], Unread[]] = [[], []];
  grids.forEach((grid, i) => {
    if (options.table !== undefined && options.table !== i + 1) return;
    const place = { number: i + 1, ...placeOf(grid) };
    const outcome =
      among && isAboutCost(grid)
        ? new NotConvergence('It seems to hold timings or costs. To read it anyway, give --table.')
        : unlessGuessed(attempt(grid, options), among && someNamed && grid.header.length === 0);
    if (outcome instanceof Error) {
      // Flags hold for every table, and those that suit this one may misread another.
      const alone = among && /--(?:x|y|kind|values)\b/.test(outcome.message) ? ` Add --table ${i + 1}.` : '';
      const relevant = !(among && isAboutCost(grid)) && isRelevant(grid, outcome, options, someNamed, attempt);
      unread.push({ ...place, reason: outcome.message + alone, relevant });
    } else tables.push({ ...place, ...outcome });
    requireWithinLimits(tables);
  });
  if (tables.length === 0) {
    const { number, line, reason } =
      unread.find(({ relevant }) => relevant) ??
      unread.find((each) => namesResolution(grids[(each.number ?? 1) - 1])) ??
      unread[0];
    throw new InputError(grids.length > 1 ? `Table ${number}, from line ${line}: ${reason}` : reason);
  }
  nameSeries(tables);
  const chatter = options.table === undefined ? [...stray] : [];
  return {
    tables,
    unread: [...unread, ...chatter.map((grid) => ({ ...placeOf(grid), reason: STRAY, relevant: false }))],
  };
}
