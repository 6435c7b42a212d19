// The ways in which a table may be refined, each scored on its own column's numbers and name.
// All scores in this folder are points on one scale, on which CLEAR (readings.ts) decides between two readings.
import { fitOrder } from '../../stats/order.js';
import { axisOf, isResolution, type Role } from '../column-names.js';
import { isBlank } from '../formats/number.js';
import { areRoundSteps, isMonotone, isNumbering, looksChosen } from '../number-patterns.js';
import type { ReadingOptions } from '../options.js';
import { type Column, columnsCalled, distinct, NotConvergence, quoted, valuesOf } from './column.js';
import type { Kind, Resolution } from './steps.js';

export interface Axis extends Resolution {
  score: number;
}

const SHAPE = {
  // Any error is monotone and nearly geometric too, so these only tell a resolution from noise.
  monotone: 1,
  geometric: 1,
  // Either of these alone decides between two columns without names; when they disagree, we ask.
  chosen: 3,
  leading: 3,
  // Numbers such as 0.1, 0.2, 0.3 are times or parameters, however round.
  evenlySpaced: -4,
  // Consecutive numbers may be just an index: alone they fall short of PLAUSIBLE, and with rates they reach it.
  index: 3,
  rows: 1.5,
};

/** A column with all the marks of a resolution, and no name to help. */
export const WELL_SHAPED = SHAPE.monotone + SHAPE.geometric + SHAPE.chosen + SHAPE.leading;
/** The least score of a resolution: that of a leading column that is monotone and nearly geometric. */
export const PLAUSIBLE = SHAPE.monotone + SHAPE.geometric + SHAPE.leading;

const NAME: Record<Role, number> = {
  // Each of these three stands clear of the next, whatever the shapes.
  step: 13,
  count: 13,
  scale: 3,
  unknown: 0,
  // A well-shaped parameter, tolerance or cost is a resolution only if printed rates are taken in it.
  parameter: -5,
  other: -6,
  value: -8,
  norm: -8,
  rate: -8,
  spread: -12,
  error: -12,
};

/** A second measure of the same mesh loses to the first even if the printed rates are taken in it. */
const SPARE = -8;
/** Whole numbers are more often counts than steps, but errors that fall the other way leave that in doubt. */
const WHOLE_STEPS = -4.5;
/** Between resolutions that give the same order: a step before a count, and the left one before the right. */
const TIE = { step: 0.5, position: -0.001 };
/** It bounds the work on a wide table; no table has more resolutions than this, in all their kinds. */
const MOST_AXES = 6;

export const namesAxis = ({ role }: Column): boolean => role === 'step' || role === 'count';

/** Whether a column numbers its rows, as a data frame's index or a refinement level does. */
export function isIndex(column: Column): boolean {
  if (!distinct(column).every(Number.isInteger)) return false;
  const values = distinct(column).toSorted((a, b) => a - b);
  // 1, 2 may as well be two spacings or two counts.
  return (
    column.role !== 'step' && isNumbering(values) && (values.length > 2 || values[0] === 0 || column.role !== 'count')
  );
}

/** The rows' own numbers, for a table without a resolution. They start again at each row that lacks its rates. */
function rowNumbers(columns: readonly Column[]): Column {
  const lacks = ({ cells }: Column, row: number): boolean => isBlank(cells[row].text) || !cells[row].reading?.value;
  const rates = columns.filter((column) => lacks(column, 0) && !lacks(column, 1));
  let level = 0;
  const cells = columns[0].cells.map(({ line, after }, row) => {
    level = rates.length > 0 && rates.every((column) => lacks(column, row)) ? 1 : level + 1;
    return { line, after, text: String(level), reading: { value: level, rounding: 0 } };
  });
  return { name: 'row', position: 0, role: 'scale', named: false, cells };
}

/** The rows numbered from the bottom, if positive rates that end one row early suggest that the finest comes first. */
function rowsUpward(columns: readonly Column[]): Column[] {
  const endsEarly = (column: Column): boolean => {
    const values = valuesOf(column);
    return !values.at(-1) && values.slice(0, -1).every((value) => value > 0);
  };
  if (!columns.some(endsEarly)) return [];
  return [rowNumbers(columns.map((column) => ({ ...column, cells: column.cells.toReversed() })))].map((column) => ({
    ...column,
    cells: column.cells.toReversed(),
  }));
}

/** Refinements keep their ratio within a factor of 2.5 in the logarithm, even as 1, 2, 5 or 10, 20, 30. */
export function isNearlyGeometric(values: readonly number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  const strides = sorted.slice(1).map((value, i) => Math.log(value / sorted[i]));
  return Math.min(...strides) > Math.log(1.1) && Math.max(...strides) < 2.5 * Math.min(...strides);
}

function namesEachRow({ cells }: Column): boolean {
  return cells.every(({ reading }) => !reading) && new Set(cells.map(({ text }) => text)).size === cells.length;
}

/**
 * Whether nothing measured stands before a column, and something stands after it. After a first resolution, a count is
 * the size of a system, and only round steps are a second one: errors of order 2 fall by a nice ratio too.
 */
function leads(column: Column, columns: readonly Column[]): boolean {
  const at = columns.indexOf(column);
  const before = columns
    .slice(0, at)
    .filter((each) => distinct(each).length > 1 && !isIndex(each) && each.role !== 'parameter');
  const values = distinct(column);
  const second = !values.every(Number.isInteger) && areRoundSteps(values);
  // Rows that each have a name are methods or variables, unless their numbers were chosen.
  const listed = columns.slice(0, at).some(namesEachRow) && !looksChosen(values);
  return at < columns.length - 1 && !listed && before.every((each) => second && looksChosen(distinct(each)));
}

function shapeScore(column: Column, columns: readonly Column[]): number {
  const values = distinct(column);
  const sorted = values.toSorted((a, b) => a - b);
  const evenlySpaced =
    values.length > 2 &&
    !values.every(Number.isInteger) &&
    sorted.every((value, i) => Math.abs(value - sorted[0] - i * (sorted[1] - sorted[0])) < 1e-9);
  return (
    (isMonotone(values) ? SHAPE.monotone : -SHAPE.monotone) +
    (isNearlyGeometric(values) ? SHAPE.geometric : 0) +
    (looksChosen(sorted) ? SHAPE.chosen : 0) +
    (leads(column, columns) ? SHAPE.leading : 0) +
    (evenlySpaced ? SHAPE.evenlySpaced : 0)
  );
}

function columnScore(column: Column, columns: readonly Column[]): number {
  if (column.position === 0) return SHAPE.rows;
  if (isIndex(column)) return SHAPE.index + Math.min(NAME[column.role], NAME.scale);
  if (!namesAxis(column)) return NAME[column.role] + shapeScore(column, columns);
  // Round numbers are no reason to prefer a time step to a mesh size.
  return NAME[column.role] + (isMonotone(distinct(column)) ? SHAPE.monotone : 0);
}

/** The kinds that a column's numbers admit, each with what speaks against it. */
function kindsOf(column: Column): [Kind, number][] {
  const values = distinct(column);
  if (column.position === 0) return [['level', 0]];
  if (isIndex(column))
    return [
      ['level', 0],
      ['count', -1],
    ];
  if (!values.every(Number.isInteger))
    return [[column.role === 'count' && values.some((value) => value > 1) ? 'count' : 'step', 0]];
  if (column.role === 'count') return [['count', 0]];
  const [usual, other]: Kind[] = column.role === 'step' ? ['step', 'count'] : ['count', 'step'];
  // 2, 4, 6, 8 under "level" or "k" may be exponents.
  const exponents = /lev|lvl|ref|cycle|^[kjil]$/i.test(column.name) && values.every((value) => value < 16);
  return [[usual, 0], exponents ? ['level', 0] : [other, WHOLE_STEPS]];
}

/** Whether each row has a number of its own that a resolution of this kind can have. */
function admits({ column, kind }: Resolution): boolean {
  const values = valuesOf(column);
  const fits = (value: number): boolean =>
    kind === 'level' ? Number.isInteger(value) && Math.abs(value) < 1000 : value > 1e-100 && value < 1e100;
  return values.every(fits) && new Set(values).size === values.length;
}

/** Whether steps are c / count, up to `slack` times their rounding and a share `spread` of c. */
function areReciprocal(steps: Column, counts: Column, slack = 1.001, spread = 0): boolean {
  const numbers = valuesOf(counts);
  const products = (side: number): number[] =>
    steps.cells.map(({ reading }, i) => ((reading?.value ?? NaN) + side * (reading?.rounding ?? 0)) * numbers[i]);
  return Math.max(...products(-slack)) <= (1 + spread) * Math.min(...products(slack));
}

/** Whether steps are c / count, rounded to so few digits that the counts are the better measure. */
function areRoundedFrom(steps: Column, counts: Column): boolean {
  return areReciprocal(steps, counts) && !areReciprocal(steps, counts, 0, 0.005);
}

/** A mesh has one size, however many ways there are to count it; its unknowns also change with the degree. */
export function withoutSpareTotals(columns: readonly Column[]): Column[] {
  const [mesh] = ['space', 'any', 'total'].flatMap((axis) => columns.filter(({ name }) => axisOf(name) === axis));
  return columns.filter((column) => column === mesh || axisOf(column.name) !== 'total');
}

/** Of the named resolutions, those that are no second measure of a mesh, and no number of samples. */
export function withoutSpares(named: readonly Column[]): Column[] {
  const refined = named.filter(({ name }) => axisOf(name) !== 'samples');
  const sizes = withoutSpareTotals(refined.length > 0 ? refined : named);
  const spaced = sizes.some(({ name }) => axisOf(name) === 'space');
  return sizes.filter(({ name }) => !spaced || axisOf(name) !== 'any');
}

/** What a named resolution gains or loses by the others beside it. */
function amongNamed(column: Column, named: readonly Column[], main: readonly Column[]): number {
  if (!named.includes(column)) return 0;
  const step = main.find(({ role }) => role === 'step');
  const exact = step && named.find((each) => each.role === 'count' && areRoundedFrom(step, each));
  if (exact && (column === exact || column === step)) return column === exact ? TIE.step : SPARE;
  return (main.includes(column) ? 0 : SPARE) + (column.role === 'step' ? TIE.step : 0);
}

/** Without names, a step is preferred to the count before it only if that has an end point too many or is of a mesh. */
function asBetterStep(column: Column, columns: readonly Column[]): number {
  const before = columns[columns.indexOf(column) - 1];
  if (column.named || !before || isIndex(before) || !distinct(before).every(Number.isInteger)) return 0;
  return areRoundSteps(distinct(column)) && !areReciprocal(column, before) ? TIE.step : 0;
}

export function askedResolution(columns: readonly Column[], x: string): Column {
  const [found] = columnsCalled(columns, x);
  if (found) return found;
  throw new NotConvergence(`No column is called "${x}". Give --x one of ${quoted(columns)}, or its position.`);
}

function offered(columns: readonly Column[], options: ReadingOptions): Column[] {
  const asked = (options.y ?? []).flatMap((name) => columnsCalled(columns, name));
  return columns.filter((column) => distinct(column).length > 1 && !asked.includes(column) && !column.bracketed);
}

/** Every way to refine one block of rows, the likeliest first. */
export function axesOf(columns: readonly Column[], options: ReadingOptions): Axis[] {
  const own = offered(columns, options);
  const named = own.filter((column) => namesAxis(column) && !isIndex(column) && admits({ column, kind: 'step' }));
  const main = withoutSpares(named);
  const rows = named.length === 0 ? [rowNumbers(columns), ...rowsUpward(columns)] : [];
  return (options.x === undefined ? [...own, ...rows] : [askedResolution(columns, options.x)])
    .flatMap((column) => {
      const score =
        columnScore(column, columns) +
        amongNamed(column, named, main) +
        asBetterStep(column, own) +
        TIE.position * column.position;
      const { kind } = options;
      if (!kind) return kindsOf(column).map(([each, doubt]): Axis => ({ column, kind: each, score: score + doubt }));
      if (column.position === 0 && kind !== 'level') return [];
      // --kind level speaks of the column that numbers the levels, as surely as a name would.
      return [{ column, kind, score: score + (kind === 'level' && isIndex(column) ? 2 * NAME.step : 0) }];
    })
    .filter(admits)
    .sort((a, b) => b.score - a.score)
    .filter(({ column }, i) => i < MOST_AXES || column.position === 0);
}

/** The columns whose numbers tell one level from another, by which a table is cut into blocks. */
export function keysOf(columns: readonly Column[], options: ReadingOptions): Column[] {
  if (options.x !== undefined) return [askedResolution(columns, options.x)];
  const own = offered(columns, options);
  const named = own.filter((column) => isResolution(column.role) && !isIndex(column));
  const numbered = own.filter((column) => isResolution(column.role) && isIndex(column));
  if (options.kind === 'level' && numbered.length > 0) return numbered;
  if (named.length > 0) return named;
  const [best] = own
    .filter((column) => isIndex(column) || distinct(column).every((value) => value > 0))
    .map((column) => ({ column, score: columnScore(column, columns) }))
    .sort((a, b) => b.score - a.score);
  // Levels that repeat from block to block were chosen, whatever their numbers.
  const repeats = best && 2 * distinct(best.column).length <= best.column.cells.length && best.score > 0;
  return [best && (best.score > PLAUSIBLE || repeats) ? best.column : rowNumbers(columns)];
}

/** Whether two lists of steps give the same orders: within a tenth, for rounding or an end point, N = 1/h + 1. */
export function areProportional(a: readonly number[], b: readonly number[]): boolean {
  return Math.abs(fitOrder(a, b) - 1) < 0.1;
}
