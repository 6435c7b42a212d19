// Parts a table's labels from its values: a row of places on top, and columns of paths, indices or times on the left.
import { InputError } from '../../../errors.js';
import { count } from '../../../text.js';
import { evenSpacing } from '../../layout/times.js';
import { type Contents, inMemory, type Label } from '../stored.js';
import { numberIn, numbersAmong } from './cells.js';
import { pathLength } from './paths.js';
import type { Rows } from './rows.js';

/** Fewer numbers may be evenly spaced by chance, and fewer still may rise by chance. */
const LEAST_RAMP = 4;
const LEAST_RISE = 12;

const COLUMN_NAMES = {
  path: /^(path|run|sample|trajectory|reali[sz]ation)s?(_?id)?$/i,
  t: /^(t|times?)(\s*[([\\/].*)?$/i,
  x: /^x(\s*[([\\/].*)?$/i,
  index: /^(index|step|frame|row|id|unnamed: 0)$/i,
};
type Kind = keyof typeof COLUMN_NAMES | 'unnamed';

const isRamp = (values: Float64Array): boolean => values.length >= LEAST_RAMP && evenSpacing(values) !== undefined;
const isCounting = (values: Float64Array): boolean => values.every((value, i) => value === i + Number(values[0] === 1));
const isRising = (values: Float64Array): boolean => values.every((value, i) => i === 0 || value > values[i - 1]);

const columnOf = ({ values, width }: Rows, column: number, rows = values.length / width): Float64Array =>
  new Float64Array(rows).map((_, row) => values[row * width + column]);

/** A first row that rises evenly, after a corner of any value, is no frame. */
function withoutRamp(table: Rows): Rows {
  const { values, width, header, breaks, notes } = table;
  if (header.length === width || values.length < 3 * width || !isRamp(values.subarray(1, width))) return table;
  return {
    ...table,
    header: Array.from(values.subarray(0, width), String),
    mark: '.',
    values: values.subarray(width),
    breaks: breaks.map((row) => row - 1).filter((row) => row > 0),
    notes: [...notes, 'Took the first row, which rises evenly, as labels of the columns.'],
  };
}

function kindOf(table: Rows, column: number): Kind | undefined {
  const name = table.header.length === table.width ? table.header[column] : undefined;
  const named = Object.entries(COLUMN_NAMES).find(([, pattern]) => pattern.test(name ?? ''))?.[0];
  if (named) return named as Kind;
  if (name?.includes('=') || column > table.width - 3) return undefined;
  const [whole, next, last] = [column, column + 2, table.width - 2].map((each) => columnOf(table, each));
  const values = isRising(whole) ? whole : whole.subarray(0, table.breaks[0]);
  if (isCounting(values) && (name === '' || values.length >= LEAST_RAMP)) return 'index';
  const risesAlone =
    values.length >= LEAST_RISE &&
    isRising(values) &&
    ![next, last].some((each) => isRising(each.subarray(0, values.length)));
  return name === '' || isRamp(values) || risesAlone ? 'unnamed' : undefined;
}

function refuseLongForm(file: string, table: Rows, kinds: Kind[]): void {
  const [first, second] = [0, 1].map((column) => columnOf(table, column));
  const repeats = (a: Float64Array, b: Float64Array): boolean =>
    a.findIndex((value) => value !== a[0]) >= LEAST_RAMP &&
    isRamp(b.subarray(0, LEAST_RAMP)) &&
    b.lastIndexOf(b[0]) > 0;
  const isLong = kinds.includes('x') && kinds.includes('t');
  if (isLong || (table.width === 3 && (repeats(first, second) || repeats(second, first))))
    throw new InputError(
      `${file} has one line for each time and grid point. Pivot it, so that each line is one frame.`,
    );
}

/** What the header says of the columns of values: `0.25`, `x=0.25`, `x=0.25 y=0.5` or `t=0.1`. */
function columnLabels(file: string, { header, width, mark }: Rows, skipped: number): Label[] {
  const cells = header.length === width || header.length === width - skipped ? header.slice(skipped - width) : [];
  if (cells.length === 0) return [];
  if (cells.every((cell) => cell.startsWith('k=')))
    throw new InputError(`${file} holds coefficients of modes. Write it with solve --space grid, or to a .json file.`);
  const labels = ([undefined, 't', 'x', 'y'] as const).flatMap((role): Label[] => {
    const pattern = role ? new RegExp(`(?:^|[ (])${role} ?= ?([^\\s)]+)`) : /^(.*)$/;
    const values = Float64Array.from(cells, (cell) => numberIn(pattern.exec(cell)?.[1] ?? '', mark) ?? NaN);
    return values.every(Number.isFinite) && (role || !isCounting(values)) ? [{ axis: -1, role, values }] : [];
  });
  const isFrameWithHole =
    skipped === 0 && numberIn(cells[0]) === undefined && numbersAmong(cells) === width - 1 && width > 1;
  if (isFrameWithHole || (labels.length > 0 && !labels[0].role && !isRising(labels[0].values)))
    throw new InputError(
      `The first row of ${file} is neither a whole frame nor a row of x coordinates. Fill in its missing cell, or remove it.`,
    );
  return labels;
}

export function labelledTable(file: string, read: Rows): Contents {
  const table = withoutRamp(read);
  const { values, width, notes } = table;
  const kinds: Kind[] = [];
  while (kinds.length < width) {
    const kind = kindOf(table, kinds.length);
    if (!kind || kinds.includes(kind) || (kind === 'unnamed' && kinds.includes('t'))) break;
    kinds.push(kind);
  }
  refuseLongForm(file, table, kinds);
  const labels = columnLabels(file, table, kinds.length);

  const [total, points] = [values.length / width, width - kinds.length];
  const along = kinds.findIndex((kind) => kind !== 'path' && kind !== 'index');
  const [paths, places, indices] = [kinds.indexOf('path'), along, kinds.indexOf('index')].map((at) =>
    at < 0 ? undefined : columnOf(table, at),
  );
  const rows = pathLength(file, { total, breaks: table.breaks, paths, places, indices }, notes);
  const shape = paths || rows < total ? [total / rows, rows, points] : [rows, points];
  if (places)
    labels.push({
      axis: -2,
      role: (['t', 'x'] as const).find((role) => role === kinds[along]),
      values: places.subarray(0, rows),
    });
  if (kinds.length > 0) {
    const names = kinds.map((kind) => (kind === 'unnamed' ? 'rising numbers' : kind));
    notes.push(`Took ${count(kinds.length, 'column')} on the left as labels: ${names.join(', ')}.`);
  }
  for (let row = 0; row < total && kinds.length > 0; row++)
    values.copyWithin(row * points, row * width + kinds.length, (row + 1) * width);

  const isOurs = kinds.join() === 'path,t' && labels[0].role === 'x';
  const dimension = labels.some(({ role }) => role === 'y') ? 2 : isOurs ? 1 : undefined;
  const arrays = [inMemory('', shape, values.subarray(0, total * points))];
  return { arrays, labels, dimension, ...(isOurs ? { axes: ['path', 't', 'x'] } : { notes }) };
}
