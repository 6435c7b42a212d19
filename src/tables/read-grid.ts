// One table in, its series out, with an account of what was taken for what.
import { withOneColumnPerLevel, withOneResolution } from './formats/crossed-tables.js';
import type { Grid } from './formats/grid.js';
import { isBlank } from './formats/number.js';
import { orient } from './formats/orientation.js';
import { withVariablesAcross } from './formats/variable-rows.js';
import { InputError, isError } from '../errors.js';
import type { ReadingOptions } from './options.js';
import { accountOf, type ColumnAccount, describeRest } from './roles/account.js';
import { keysOf } from './roles/axes.js';
import { type Block, blocksOf, sideBySide, withoutHalfRows } from './roles/blocks.js';
import { type Column, columnsCalled, NotConvergence } from './roles/column.js';
import type { Effort } from './roles/effort.js';
import { columnsOf } from './roles/grid-to-columns.js';
import { asMultilevel, MULTILEVEL_NOTE } from './roles/multilevel.js';
import { bestReading, type Reading } from './roles/readings.js';
import { readBlock, type TableSeries } from './roles/series.js';

export interface GridReading {
  /** Which column was taken for what. A column that blocks read differently is there once for each way. */
  columns: ColumnAccount[];
  taken: string[];
  series: TableSeries[];
  notes: string[];
  /** What may be a series and was not read. */
  unread: string[];
}

const ONE_LEVEL = 'The table has only one level, and an order needs two. Add a finer one.';
const NO_HEADER =
  'The table has no header, so the role of each column was guessed from its numbers. If the guess is wrong, give --x and --y.';
/** More than any refinement has; it bounds the work of comparing conventions. */
const MOST_LEVELS = 200;
/** Each column of each block is scored against its neighbours. This allows the most series, with ten columns each. */
const MOST_SCORED = 5000;

/** The studies that stand side by side, or those of them that the flags speak of. */
function partsOf(columns: Column[], { x, y }: ReadingOptions): Column[][] {
  const parts = sideBySide(columns);
  const has = (part: readonly Column[], name: string): boolean =>
    columnsCalled(columns, name).some((column) => part.includes(column));
  const wanted = parts.filter((part) => !y || y.some((name) => has(part, name)));
  const apart = wanted.every((part) => (x === undefined || has(part, x)) && (y ?? []).every((name) => has(part, name)));
  return apart && wanted.length > 0 ? wanted : [columns];
}

/** A log's runs need not print the same quantities: a block has only the columns in which it has entries. */
function withoutBlankColumns(block: Block): Block {
  const columns = block.columns.filter(({ cells }) => cells.some(({ text }) => !isBlank(text)));
  return columns.length > 1 ? { ...block, columns } : block;
}

function blocksIn(columns: Column[], options: ReadingOptions): Block[] {
  const blocks = partsOf(columns, options)
    .map(withoutHalfRows)
    .flatMap((part) => {
      if (!(part[0]?.cells.length > 1)) throw new NotConvergence(ONE_LEVEL);
      const own = blocksOf(part, keysOf(part, options));
      return own.length > 1 && !options.y ? own.map(withoutBlankColumns) : own;
    });
  if (blocks.some((block) => block.columns[0].cells.length > MOST_LEVELS))
    throw new NotConvergence(`The table exceeds the limit of ${MOST_LEVELS} levels. Keep one row for each resolution.`);
  if (blocks.reduce((sum, block) => sum + block.columns.length, 0) > MOST_SCORED)
    throw new InputError(`The table exceeds the limit of ${MOST_SCORED} columns in all its blocks. Split it.`);
  return blocks;
}

/** Each block's best reading. A column that holds errors in one block does so in the others, though it fails there. */
function readingsOf(blocks: readonly Block[], options: ReadingOptions, effort: Effort): Reading[] {
  const errorsIn = (reading?: Reading): number[] =>
    (reading?.assigned ?? []).filter(({ role }) => role === 'errors').map(({ column }) => column.position);
  const alone = blocks.map(({ columns }) => {
    try {
      return bestReading(columns, options, effort);
    } catch (error) {
      if (blocks.length === 1 || !isError(error, 'InputError')) throw error;
      return undefined;
    }
  });
  const elsewhere = new Set(alone.flatMap(errorsIn));
  return blocks.map(({ columns }, i) => {
    const [reading, own] = [alone[i], errorsIn(alone[i])];
    const lacks = columns.some(({ position }) => elsewhere.has(position) && !own.includes(position));
    return reading && !lacks ? reading : bestReading(columns, options, effort, elsewhere);
  });
}

function withoutRepeats<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** A time history, such as MOOSE writes of its refinement steps, opens with a row of zeros from before the first solve. */
function withoutZeroRow(grid: Grid): Grid {
  const { cells } = grid.rows[0];
  const zeros = grid.rows.length > 2 && cells.length > 2 && cells.every((cell) => cell === '0');
  return zeros ? { ...grid, rows: grid.rows.slice(1) } : grid;
}

export function readGrid(whole: Grid, options: ReadingOptions, effort: Effort): GridReading {
  const found = withoutZeroRow(whole);
  const turned = withVariablesAcross(found);
  const { grid, across } = turned
    ? { grid: turned, across: true }
    : orient(withOneColumnPerLevel(withOneResolution(found, options.x)));
  if (grid.rows.length < 2) throw new NotConvergence(ONE_LEVEL);
  const columns = columnsOf(grid);
  const all = blocksIn(columns, options);
  const lone = all.filter((block) => block.columns[0].cells.length < 2);
  const several = all.filter((block) => !lone.includes(block));
  if (several.length === 0) throw new NotConvergence(ONE_LEVEL);
  const multilevel = several.map((block) => asMultilevel(block.columns));
  const blocks = several.map((block, i) => ({ ...block, columns: multilevel[i] ?? block.columns }));
  const read = readingsOf(blocks, options, effort).map((reading, i) =>
    readBlock(reading, blocks[i].labels ?? [], options),
  );
  const guessed = !columns.some(({ named }) => named) && (options.x === undefined || options.y === undefined);
  const accounts = withoutRepeats(read.flatMap((each) => each.columns));
  const passedOver = columns
    .filter(({ position }) => !accounts.some((account) => account.position === position))
    .map((column) => accountOf(column, 'unused', { reason: options.y ? 'not chosen by --y' : 'no numbers' }));
  return {
    columns: [...accounts, ...passedOver].sort((a, b) => a.position - b.position),
    taken: withoutRepeats([
      ...read.map(({ taken }) => (across ? `levels run across; ${taken}` : taken)),
      ...describeRest(passedOver),
    ]),
    series: read.flatMap(({ series }, i) =>
      series.map((each) => (blocks[i].label ? { ...each, name: `${blocks[i].label}: ${each.name}` } : each)),
    ),
    notes: [
      ...(found === whole ? [] : [`Line ${whole.rows[0].line} holds only zeros, and was left out.`]),
      ...(guessed ? [NO_HEADER] : []),
      ...(multilevel.some(Boolean) ? [MULTILEVEL_NOTE] : []),
      ...read.flatMap(({ notes }) => notes),
    ],
    unread: withoutRepeats([
      ...read.flatMap(({ unread }) => unread),
      ...lone.map(
        ({ label }) => `The block "${label}" has only one level, and was left out. Add a level, or remove it.`,
      ),
    ]),
  };
}
