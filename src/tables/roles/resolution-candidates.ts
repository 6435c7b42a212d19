// Which columns may be the one that is refined, and whether they hold steps or counts.
import { InputError } from '../../errors.js';
import { fitOrder } from '../../stats/order.js';
import { type Column, columnsCalled, NotConvergence, quoted, requireNumbers, valuesOf } from './column.js';
import { axisOf, isLogarithm, isResolution, namesError } from '../column-names.js';
import type { ReadingOptions } from '../options.js';
import { isMonotone, isNumbering, looksChosen } from '../number-patterns.js';
import type { Kind } from './steps.js';

const given = (column: Column): number[] => valuesOf(column).filter((value) => !Number.isNaN(value));
const distinct = (column: Column): number[] => [...new Set(given(column))];

/** Whether a column numbers its rows, as a data frame's index or a refinement level does. */
export function isIndex(column: Column): boolean {
  const values = distinct(column).sort((a, b) => a - b);
  // 1, 2 may as well be two spacings or two counts.
  return (
    column.role !== 'step' && isNumbering(values) && (values.length > 2 || values[0] === 0 || column.role !== 'count')
  );
}

/** The columns that may be refined: the one asked for, or those named so, or else the first that could be. */
export function candidatesOf(columns: readonly Column[], options: ReadingOptions): Column[] {
  if (options.x !== undefined) {
    const found = columnsCalled(columns, options.x);
    if (found.length === 0)
      throw new NotConvergence(
        `No column is called "${options.x}". Give --x one of ${quoted(columns)}, or its position.`,
      );
    return found.slice(0, 1);
  }
  const asked = (options.y ?? []).flatMap((name) => columnsCalled(columns, name));
  const varying = columns.filter(
    (column) => distinct(column).length > 1 && !asked.includes(column) && !column.bracketed,
  );
  const named = varying.filter(({ role }) => isResolution(role));
  const measured = named.filter((column) => !isIndex(column));
  if (measured.length > 0) return options.kind === 'level' && named.some(isIndex) ? named.filter(isIndex) : measured;
  const [first, second] = varying.filter((column) => !isIndex(column) && column.role !== 'parameter');
  const values = first ? distinct(first) : [];
  const evenlySpaced =
    values.length > 2 &&
    values.every((value, i) => Math.abs(value - values[0] - i * (values[1] - values[0])) < 1e-9) &&
    !values.every(Number.isInteger);
  if (first?.role === 'unknown' && second && !evenlySpaced && values.every((value) => value > 0)) {
    if (
      looksChosen(values) ||
      (named.length === 0 && !first.named && isMonotone(values) && !looksChosen(distinct(second)))
    )
      return [first];
    if (named.length === 0 && namesError(second.role) && looksChosen(values.toSorted((a, b) => a - b))) return [first];
  }
  if (named.length > 0) return named.slice(0, 1);
  if (options.kind === 'level' && varying.some(isIndex)) return varying.filter(isIndex).slice(0, 1);
  if (columns.some(({ role }) => role === 'error'))
    columns.filter(({ role }) => role === 'step' || role === 'count').forEach(requireNumbers);
  const hint = columns.some(({ name }) => isLogarithm(name))
    ? 'Give steps and errors, not their logarithms.'
    : 'Name it with --x.';
  throw new NotConvergence(
    `None of ${quoted(columns) || 'the columns'} is plainly a step or a count that varies. ${hint}`,
  );
}

/** `measured` is a column of errors: it settles the kind of whole numbers under a name that could mean either. */
export function kindOf(column: Column, measured: Column | undefined): Kind {
  const values = given(column);
  if (isIndex(column)) {
    throw new InputError(
      `"${column.name}" holds consecutive whole numbers. Give --kind level if each halves the step, or --kind count if they are counts.`,
    );
  }
  if (column.role === 'step') return 'step';
  if (!values.every(Number.isInteger)) {
    if (column.role !== 'count' || values.every((value) => value <= 1)) return 'step';
    return 'count';
  }
  if (column.role === 'count') return 'count';
  const pairs = valuesOf(column)
    .map((x, i) => [x, Math.abs(measured?.cells[i].reading?.value ?? NaN)])
    .filter(([x, y]) => x > 0 && y > 0);
  const falling =
    fitOrder(
      pairs.map(([x]) => x),
      pairs.map(([, y]) => y),
    ) < -0.05;
  // 2, 4, 6, 8 under "level" or "k" may be exponents.
  const exponents = /lev|lvl|ref|cycle|^[kjil]$/i.test(column.name) && values.every((value) => value < 16);
  if (falling && !exponents) return 'count';
  throw new InputError(
    `"${column.name}" could hold steps, counts or the numbers of levels. Say which with --kind step, count or level.`,
  );
}

/** Whether steps are c / count, rounded to so few digits that the counts are the better measure. */
function areRoundedFrom(steps: Column, counts: Column): boolean {
  const products = (side: number): number[] =>
    steps.cells.map(
      ({ reading }, i) => ((reading?.value ?? NaN) + side * (reading?.rounding ?? 0)) * valuesOf(counts)[i],
    );
  return (
    Math.max(...products(-1.001)) <= Math.min(...products(1.001)) &&
    Math.max(...products(0)) > 1.005 * Math.min(...products(0))
  );
}

/** A mesh has one size, however many ways there are to count it; its unknowns also change with the degree. */
export function withoutSpareTotals(columns: readonly Column[]): Column[] {
  const [mesh] = ['space', 'any', 'total'].flatMap((axis) => columns.filter(({ name }) => axisOf(name) === axis));
  return columns.filter((column) => column === mesh || axisOf(column.name) !== 'total');
}

/** Of several columns that are refined together, those between which a choice changes the order. */
export function rivalsAmong(candidates: readonly Column[]): Column[] {
  const narrow = (columns: readonly Column[], keep: (column: Column) => boolean): Column[] =>
    columns.some(keep) ? columns.filter(keep) : [...columns];
  const axis = ({ name }: Column): ReturnType<typeof axisOf> => axisOf(name);
  let rivals = narrow(candidates, (column) => distinct(column).length > 1);
  rivals = narrow(rivals, (column) => column.cells.every(({ reading }) => reading));
  rivals = narrow(rivals, (column) => axis(column) !== 'samples');
  rivals = narrow(rivals, ({ role }) => role !== 'scale');
  rivals = withoutSpareTotals(rivals);
  if (rivals.some((column) => axis(column) === 'space')) rivals = rivals.filter((column) => axis(column) !== 'any');
  const [first, ...others] = rivals.toSorted((a, b) => Number(b.role === 'step') - Number(a.role === 'step'));
  // Within a tenth, the power between two of them is 1 but for rounding or an end point: N = 1/h + 1.
  const proportional = (other: Column): boolean =>
    distinct(other).length === distinct(first).length &&
    Math.abs(Math.abs(fitOrder(valuesOf(first), valuesOf(other))) - 1) < 0.1;
  const counted = candidates.find(
    (column) => first.role === 'step' && column.role === 'count' && areRoundedFrom(first, column),
  );
  return [counted ?? first, ...others.filter((other) => !proportional(other))];
}
