// A grid of text as named columns of numbers.
import { InputError } from '../../errors.js';
import { type Cell, type Column, NotConvergence } from './column.js';
import { type Grid, type Row, widthOf } from '../formats/grid.js';
import { roleOf, roleUnder } from '../column-names.js';
import { type DecimalMark, decimalMark, isBlank, isNumeric, isText, readNumber, readPair } from '../formats/number.js';
import { isNumbering } from '../number-patterns.js';
import { unpack } from './compound-cells.js';

const MOST_ROWS = 2000;
const MOST_COLUMNS = 200;
/** Any column may label the blocks, and trying each takes a pass over the table. This allows 200 levels of 200 columns. */
const MOST_CELLS = 50_000;
const SUMMARY =
  /\b(average|avg|mean|fit|fitted|overall|total|expected|theory|theoretical|predicted|optimal|exact|extrapolated|limit|reference|ref)\b|∞/i;

function read(column: Column, tableMark: DecimalMark | undefined): Column {
  const texts = column.cells.map(({ text }) => text);
  const counts = column.role === 'count' && !texts.some((text) => text.startsWith('0'));
  const mark = decimalMark(texts) ?? (counts ? 'neither' : tableMark);
  const doubtful = column.cells.find(({ text }) => /^[1-9]\d{0,2},\d{3}$/.test(text));
  // With no other sign, a column in which every number has a comma is one of decimals.
  const guess = doubtful && texts.every((text) => text.includes(',') || isBlank(text)) ? ',' : '.';
  return { ...column, cells: column.cells.map((cell) => ({ ...cell, reading: readNumber(cell.text, mark ?? guess) })) };
}

/** The header's rows at the width of the table. R leaves out the name of its column of row names. */
function fitHeader({ header, rows }: Grid, width: number): string[][] {
  const named = Math.max(0, ...header.map((names) => names.length));
  if (header.length === 0 || named >= width) return header;
  const long = rows.find(({ cells }) => cells.slice(named).some((cell) => cell !== ''));
  if (!long) return header;
  const firsts = rows.map(({ cells }) => cells[0]);
  if (named === width - 1 && (isNumbering(firsts.map(Number)) || firsts.every(isText)))
    return header.map((names) => ['', ...names]);
  throw new InputError(
    `Line ${long.line} has ${long.cells.length} cells, but the header names ${named}. Name every column, and quote numbers that hold a comma.`,
  );
}

/** `0.155 | ± | 0.003` is one cell. */
function withoutSignColumns(grid: Grid): Grid {
  const signs = grid.rows[0].cells.map((_, j) => j > 0 && grid.rows.every(({ cells }) => cells[j] === '±'));
  const kept = (_: string, j: number): boolean => !signs[j] && !signs[j - 1];
  const joined = (cells: readonly string[]): string[] =>
    cells.map((cell, j) => (signs[j + 1] ? cells.slice(j, j + 3).join(' ') : cell)).filter(kept);
  return {
    ...grid,
    header: grid.header.map((names) => names.filter(kept)),
    rows: grid.rows.map((row) => ({ ...row, cells: joined(row.cells) })),
  };
}

export function columnsOf(found: Grid): Column[] {
  const grid = withoutSignColumns(found);
  const width = widthOf(grid.rows);
  if (grid.rows.length > MOST_ROWS || width > MOST_COLUMNS) {
    throw new NotConvergence(
      `The table exceeds the limit of ${MOST_ROWS} rows and ${MOST_COLUMNS} columns. Keep one row for each level.`,
    );
  }
  if (grid.rows.length * width > MOST_CELLS)
    throw new InputError('The table exceeds the limit of 50,000 cells. Keep the rows and columns that matter.');
  if (grid.fault) throw new InputError(grid.fault);
  const header = fitHeader(grid, width);
  // A row such as "Order  1.98" or "Exact  0.9713" sums up those above it.
  const numeric = grid.rows[0].cells.findIndex(isNumeric);
  const caption = ({ cells }: Row): string => cells.slice(0, numeric + 1).findLast(isText) ?? '';
  const isSummary = (row: Row): boolean =>
    !isNumeric(row.cells[numeric] ?? '') && (roleOf(caption(row)) === 'rate' || SUMMARY.test(caption(row)));
  const columns = Array.from({ length: width }, (_, j): Column => {
    const parts = [...new Set(header.map((names) => names[j] ?? ''))].filter(
      (part) => !/^(|unnamed: ?\d.*|index|row|_|\.\.\.\d|[VX]\d*|Var\d|Column ?\d)$/i.test(part),
    );
    const cells: Cell[] = [];
    for (const row of grid.rows) {
      const cell = { text: row.cells[j] ?? '', line: row.lines?.[j] ?? row.line, after: row.after };
      if (!isSummary(row)) cells.push(cell);
      else if (roleOf(caption(row)) === 'rate' && j > numeric && cells.length > 0) {
        // In brackets after a fitted order stands the theoretical one.
        const text = readPair(cell.text)?.first ?? cell.text;
        const reading = readNumber(text, text.includes(',') ? ',' : '.');
        if (reading) cells[cells.length - 1].overall = { ...cell, text, reading };
      }
    }
    return {
      name: parts.join(' ') || `column ${j + 1}`,
      position: j + 1,
      role: grid.roles?.[j] ?? roleUnder(parts),
      named: parts.length > 0,
      cells,
    };
  }).flatMap(unpack);
  const mark = decimalMark(columns.flatMap(({ cells }) => cells.map(({ text }) => text)));
  return columns
    .filter(({ role, cells }) => role === 'error' || cells.some(({ text }) => !isBlank(text)))
    .map((column) => read(column, mark));
}
