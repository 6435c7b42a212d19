// Where one path ends in a table, and the next begins.
import { InputError } from '../../../errors.js';
import { count } from '../../../text.js';

interface Marks {
  total: number;
  /** The rows that follow an empty line or a comment. */
  breaks: number[];
  /** The table's columns of labels. */
  paths?: Float64Array;
  places?: Float64Array;
  indices?: Float64Array;
}

function rowsWhere(column: Float64Array, test: (value: number, before: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 1; row < column.length; row++) if (test(column[row], column[row - 1])) rows.push(row);
  return rows;
}

/** The rows of each path. A column of paths shows them, or labels that start again, or empty lines at even distances. */
export function pathLength(file: string, { total, breaks, paths, places, indices }: Marks, notes: string[]): number {
  const counter = places ?? indices;
  const starts = paths
    ? rowsWhere(paths, (path, before) => path !== before)
    : counter
      ? rowsWhere(counter, (value, before) => value === counter[0] && value < before)
      : breaks;
  const rows = starts[0] ?? total;
  const odd = [...starts, total].findIndex((row, i) => row !== (i + 1) * rows);
  if (!paths && !counter && (odd >= 0 || rows === 1)) {
    if (rows > 1) notes.push('Read the rows as one path, across the empty lines and comments between them.');
    return total;
  }
  if (odd >= 0) {
    throw new InputError(
      `In ${file}, path 0 has ${count(rows, 'row')} and path ${odd} has ${(starts[odd] ?? total) - odd * rows}. Check that the file is not truncated, and save paths of one length, one after another.`,
    );
  }
  if (places?.some((place, row) => row >= rows && place !== places[row % rows]))
    throw new InputError(`The paths in ${file} do not have the same times. Save every path at the same times.`);
  if (!paths && rows < total) notes.push(`Took the table as ${count(total / rows, 'block')} of ${count(rows, 'row')}.`);
  return rows;
}
