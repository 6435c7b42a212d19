// A line of text as cells, and a cell as a number.
import { parse } from 'csv-parse/sync';
import { InputError } from '../../../errors.js';
import { type DecimalMark, decimalMark, readNumber } from '../../../tables/formats/number.js';
import { count } from '../../../text.js';
import { MOST_NUMBERS_IN_TEXT } from '../../limits.js';

export interface Dialect {
  delimiter: string;
  mark: DecimalMark;
}

/** In order of precedence, as a comma may be a decimal mark. A space stands for any run of white space. */
const DELIMITERS = [';', '\t', '|', '&', ',', ':', ' '];

/** What `readNumber` is trusted with. It also takes brackets, fractions and footnotes, which are no values of a field. */
const DIGITS = /^[+-]?[\d.,'’ ]*\d\.?(?:[edq]?[+-]?\d+)?$/i;

export function cellsOf(line: string, delimiter: string): string[] {
  const text = delimiter === ' ' ? line.trim().replace(/\s+/g, ' ') : line;
  let cells: string[] | undefined;
  try {
    if (text.includes('"')) cells = parse(text, { delimiter, relax_quotes: true, trim: delimiter.trim() !== '' })[0];
  } catch {
    // A stray quote then shows in the cell that is no number.
  }
  cells = (cells ?? text.split(delimiter)).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Undefined for a cell that holds no number; NaN and infinities are numbers here, so that the scan can place them. */
export function numberIn(cell: string, mark: DecimalMark = '.'): number | undefined {
  const plain = cell === '' ? NaN : Number(mark === '.' ? cell : cell.includes('.') ? NaN : cell.replace(',', '.'));
  if (!Number.isNaN(plain)) return plain;
  if (/^[+-]?inf(inity)?$/i.test(cell)) return cell.startsWith('-') ? -Infinity : Infinity;
  if (/^[+-]?(nan|na|#n\/a|#num!|#div\/0!)$/i.test(cell)) return NaN;
  const text = cell.replaceAll('−', '-').replace(/[\u00a0\u202f\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  if (text.length > 60 || !DIGITS.test(text) || (/\d[+-]/.test(text) && !/\.\d+[+-]\d{3}$/.test(text)))
    return undefined;
  return readNumber(text, mark)?.value;
}

export const numbersAmong = (cells: string[]): number => cells.filter((cell) => numberIn(cell) !== undefined).length;

/** That under which these lines have the most numbers. */
export function dialectOf(lines: string[]): Dialect {
  const starts = lines.map((line) => line.slice(0, 2000));
  const splits = DELIMITERS.map((delimiter) => starts.flatMap((line) => cellsOf(line, delimiter)));
  const scores = splits.map(numbersAmong);
  const best = scores.indexOf(Math.max(...scores));
  const cells = splits[best].filter((cell) => numberIn(cell) !== undefined);
  const hasOnlyCommas = cells.some((cell) => cell.includes(',')) && !cells.some((cell) => cell.includes('.'));
  return { delimiter: DELIMITERS[best], mark: decimalMark(cells) ?? (hasOnlyCommas ? ',' : '.') };
}

export function requireNumbers(file: string, numbers: number): void {
  if (numbers <= MOST_NUMBERS_IN_TEXT) return;
  throw new InputError(
    `${file} has more than the limit of ${count(MOST_NUMBERS_IN_TEXT, 'number')} in text. Save the array as .npy, which may be of any size.`,
  );
}
