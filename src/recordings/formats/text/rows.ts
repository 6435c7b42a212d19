// The rows of numbers in a table, as savetxt, `save -ascii` or a spreadsheet writes one, and the line above them.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../errors.js';
import { COMMENT } from '../../../tables/formats/delimited.js';
import { count } from '../../../text.js';
import { damaged } from '../stored.js';
import { cellsOf, type Dialect, dialectOf, numberIn, numbersAmong, requireNumbers } from './cells.js';

export interface Rows extends Dialect {
  width: number;
  /** As [row][column]. */
  values: Float64Array;
  /** The cells of the last line of words above the numbers. */
  header: string[];
  /** The rows that follow an empty line or a comment. */
  breaks: number[];
  notes: string[];
}

const PROBED_LINES = 9;

const isFilled = (line: string): boolean => /[^\s,;"]/.test(line) && !COMMENT.test(line);

/** Some lines from all over the text, which show its dialect and its width. */
function probe(text: string): string[] {
  const lines = new Map<number, string>();
  for (let i = 0; i < PROBED_LINES; i++) {
    const pattern = /(?<=^|[\r\n])[^\r\n]+/g;
    pattern.lastIndex = Math.floor((i * text.length) / PROBED_LINES);
    let match = pattern.exec(text);
    while (match && !(isFilled(match[0]) && /\d/.test(match[0]))) match = pattern.exec(text);
    if (!match) break;
    lines.set(match.index, match[0]);
  }
  return [...lines.values()];
}

/** The dialect, the cells in a row, and how many of those are empty or words before the numbers begin. */
function formOf(file: string, text: string): Dialect & { cells: number; margin: number } {
  const lines = probe(text);
  const dialect = dialectOf(lines);
  const rows = lines.map((line) => cellsOf(line, dialect.delimiter)).filter((cells) => numbersAmong(cells) > 0);
  if (rows.length === 0) {
    const isComplex = lines.some((line) => /\d[+-][\d.e+-]+[ij]/.test(line.slice(0, 200)));
    throw new InputError(
      isComplex
        ? `${file} holds complex numbers as text. Save the real values at the points.`
        : `${file} holds no rows of numbers. Save one frame to a line, or the array as .npy.`,
    );
  }
  const median = (list: number[]): number => list.sort((a, b) => a - b)[list.length >> 1];
  const cells = median(rows.map(({ length }) => length));
  const margins = rows
    .filter(({ length }) => length === cells)
    .map((row) => row.findIndex((cell) => numberIn(cell) !== undefined));
  return { ...dialect, cells, margin: Math.min(...margins) };
}

function badLine(file: string, line: number, cells: string[], expected: number, column: number): InputError {
  const cause =
    cells.length !== expected
      ? `has ${count(cells.length, 'cell')} where the others have ${expected}`
      : `has ${cells[column] ? `"${cells[column].slice(0, 40)}"` : 'nothing'} in column ${column + 1}, where a number belongs`;
  return new InputError(
    `Line ${line} of ${file} ${cause}. Check that the file is not truncated, and that every line is one whole frame.`,
  );
}

/** Whether the last cell alone lacks the exponent that a fixed format gives to all. */
const isCutShort = (cells: string[]): boolean =>
  cells.length > 2 && cells.findIndex((cell) => !/e[+-]\d\d/i.test(cell)) === cells.length - 1;

/** Whether cells that are no row of numbers were meant as one, and not as a title, a header or a footer. */
function isBrokenRow(cells: string[], width: number, isAbove: boolean, { delimiter }: Dialect): boolean {
  const numbers = numbersAmong(cells);
  const beginsWithNumber = numberIn(cells[0] ?? '') !== undefined;
  if (!isAbove) return beginsWithNumber || /^[+-]$/.test(cells[0]) || 2 * numbers > width;
  // A row of places has a word or a gap in its corner, and white space cannot show a gap.
  const hasCorner = cells.length === width ? !beginsWithNumber : cells.length === width - 1 && delimiter === ' ';
  return 2 * numbers > width && !(hasCorner && numbers === width - 1);
}

export async function readRows(file: string, text: string, signal?: AbortSignal): Promise<Rows> {
  const { cells: expected, margin, ...dialect } = formOf(file, text);
  const width = expected - margin;
  const [breaks, notes]: [number[], string[]] = [[], []];
  let [values, rows, line, skipped] = [new Float64Array(width), 0, 0, 0];
  let [header, headerLine, isHeaderComment, hasWords]: [string[], string, boolean, boolean] = [[], '', true, false];
  /** A line that may stand above or below the rows, but not among them. */
  let stray: InputError | undefined;

  for (const [whole, content] of text.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    if (++line % 4096 === 0) await setImmediate(undefined, { signal }).catch(() => signal?.throwIfAborted());
    if (!isFilled(content) || content === headerLine) {
      if (rows > 0 && breaks.at(-1) !== rows) breaks.push(rows);
      if (rows === 0 && isHeaderComment && COMMENT.test(content)) {
        const words = content.replace(COMMENT, '');
        header = cellsOf(
          words,
          words.includes(dialect.delimiter.trim() || ',') ? dialect.delimiter.trim() || ',' : ' ',
        );
      }
      continue;
    }
    const cells = cellsOf(content.replace(/ #(?: .*)?$/, ''), dialect.delimiter);
    requireNumbers(file, (rows + 1) * width);
    if ((rows + 1) * width > values.length) {
      const larger = new Float64Array(2 * values.length);
      larger.set(values);
      values = larger;
    }
    let column = margin;
    for (; column < cells.length && cells.length === expected; column++) {
      const value = numberIn(cells[column], dialect.mark);
      if (value === undefined) break;
      values[rows * width + column - margin] = value;
    }
    if (column === expected) {
      if (stray) throw stray;
      if (whole === content && isCutShort(cells)) throw damaged(file, `line ${line} ends within a number`);
      hasWords ||= margin > 0 && cells[margin - 1] !== '';
      rows++;
      continue;
    }
    if (isBrokenRow(cells.slice(margin), width, rows === 0, dialect))
      throw badLine(file, line, cells, expected, column);
    if (rows > 0) stray ??= badLine(file, line, cells, expected, column);
    else [header, headerLine, isHeaderComment] = [cells.slice(margin), content, false];
    skipped++;
  }
  if (rows === 0)
    throw new InputError(`${file} holds no whole row of numbers. Save one frame to a line, or the array as .npy.`);
  if (skipped > 0) notes.push(`Took ${count(skipped, 'line')} above or below the numbers as titles or labels.`);
  if (hasWords) notes.push('Took the words that begin each row as labels.');
  if (dialect.mark === ',') notes.push('Read commas as decimal marks.');
  return {
    ...dialect,
    width,
    values: values.subarray(0, rows * width),
    header,
    breaks: breaks.filter((row) => row < rows),
    notes,
  };
}
