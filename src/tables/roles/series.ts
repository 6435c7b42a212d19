// From one block of rows to its series: levels from coarse to fine, each with an error.
import { InputError } from '../../errors.js';
import { type Cell, type Column, NotConvergence, quoted, requireNumbers } from './column.js';
import { axisOf } from '../column-names.js';
import { type Reading, withColumnPrecision } from '../formats/number.js';
import type { ReadingOptions } from '../options.js';
import type { RateAudit } from './printed-rates.js';
import { chooseResolution, convincing, levelsOf, resolutionsOf } from './choose-resolution.js';
import { type Measured, measuredColumns } from './measured-columns.js';
import { type Kind, readingsOf, stepOf } from './steps.js';

export interface Level {
  row: number;
  line: number;
  /** The resolution as printed, the step that it stands for, and the relative rounding of that. */
  x: number;
  step: number;
  stepRounding: number;
  y: Reading;
  standardError?: number;
}

export interface TableSeries {
  name: string;
  x: { name: string; kind: Kind; dimension: number };
  values: boolean;
  levels: Level[];
  printed: RateAudit[];
  /** For values: the cells of the rates printed beside them. */
  printedCells: { column: string; cells: Cell[] }[];
  /** The counts look like those of a mesh in several dimensions, and nothing says how many. */
  dimensionUnknown: boolean;
}

export interface BlockReading {
  series: TableSeries[];
  /** Which column was taken for what. */
  taken: string;
}

/** More than any refinement has; it bounds the work of comparing conventions. */
const MOST_LEVELS = 200;

function describe(
  { name, kind, dimension }: TableSeries['x'],
  measured: readonly Measured[],
  columns: readonly Column[],
): string {
  const meaning = {
    step: 'the step',
    count: `a count (step ∝ count^${dimension === 1 ? '-1' : `(-1/${dimension})`})`,
    level: 'a level that halves the step',
  }[kind];
  const parts = measured.map(({ column, values, spread, rates }) =>
    [
      `"${column.name}" as ${values ? 'values' : 'errors'}`,
      spread && `standard errors "${spread.name}"`,
      rates.length > 0 && `printed rates ${quoted(rates)}`,
    ]
      .filter(Boolean)
      .join(', with '),
  );
  const used = measured
    .flatMap(({ column, spread, rates }) => [column, spread, ...rates])
    .map((column) => column?.cells);
  const rest = columns.filter((column) => column.name !== name && !used.includes(column.cells));
  return [`"${name}" as ${meaning}`, ...parts, ...(rest.length > 0 ? [`not used: ${quoted(rest)}`] : [])].join('; ');
}

export function readBlock(
  columns: readonly Column[],
  positions: readonly number[],
  options: ReadingOptions,
): BlockReading {
  if (columns[0].cells.length > MOST_LEVELS) {
    throw new NotConvergence(`The table is past the limit of ${MOST_LEVELS} levels. Keep one row for each resolution.`);
  }
  const candidates = columns.filter(({ position, bracketed }) => positions.includes(position) && !bracketed);
  const x = chooseResolution(columns, candidates, options);
  const resolutions = resolutionsOf(columns, x, options);
  const [{ kind }] = resolutions;
  const levels = levelsOf(resolutions, options.dimension);
  const measured = measuredColumns(columns, x, levels, options);
  const audits = measured.map(({ column, values, rates }) => {
    const overall = column.cells.some((cell) => cell.overall)
      ? [{ ...column, name: 'overall order', cells: column.cells.map(({ line }) => ({ line, text: '' })) }]
      : [];
    return values
      ? []
      : (rates.length > 0 ? rates : overall)
          .map((each) => levels.audit(each, column))
          .filter((audit) => audit.rates.length > 0);
  });

  const shown = new Set(
    audits
      .flat()
      .filter(
        (audit) =>
          convincing(audit) &&
          (audit.against === x || [x, audit.against].every(({ name }) => axisOf(name) === 'total')),
      )
      .map((audit) => audit.dimension),
  );
  const dimension = kind === 'count' ? (options.dimension ?? (shown.size === 1 ? [...shown][0] : 1)) : 1;
  // Halving a mesh multiplies its cells by 4 or 8, and its unknowns by at least 3 after the first few levels.
  const fast = (levels.steps.at(-2) ?? 0) / levels.steps[levels.steps.length - 1] > 2.9;
  const mayBeTotal = axisOf(x.name) === 'total' || (x.named && x.role === 'unknown' && axisOf(x.name) === 'any');
  const dimensionUnknown =
    kind === 'count' && options.dimension === undefined && shown.size === 0 && fast && mayBeTotal;
  const xs = readingsOf(resolutions[0]);
  const series = measured.map(({ column, values, spread, rates }, k): TableSeries => {
    for (const each of [column, ...(spread ? [spread] : []), ...rates]) requireNumbers(each);
    const rows = levels.order.filter((row) => column.cells[row].reading);
    const ys = withColumnPrecision(rows.map((row) => column.cells[row].reading as Reading));
    const toLevel = (row: number, i: number): Level => {
      const { value = NaN } = spread?.cells[row].reading ?? {};
      if (value < 0)
        throw new InputError(
          `Line ${column.cells[row].line}: the standard error under "${spread?.name}" is negative. Correct it.`,
        );
      const percent = spread?.cells[row].text.endsWith('%') && !column.cells[row].text.endsWith('%');
      return {
        row,
        line: column.cells[row].line,
        x: xs[row].value,
        step: stepOf(xs[row].value, kind, dimension),
        stepRounding: kind === 'level' ? 0 : xs[row].rounding / xs[row].value / dimension,
        y: ys[i],
        standardError: Number.isFinite(value) ? value * (percent ? Math.abs(ys[i].value) : 1) : undefined,
      };
    };
    const printedCells = values ? rates.map(({ name, cells }) => ({ column: name, cells })) : [];
    return {
      name: column.name,
      x: { name: x.name, kind, dimension },
      values,
      levels: rows.map(toLevel),
      printed: audits[k],
      printedCells,
      dimensionUnknown,
    };
  });
  return { series, taken: describe(series[0].x, measured, columns) };
}
