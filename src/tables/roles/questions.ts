// What is asked when no reading wins, with the flags that settle it.
import { InputError } from '../../errors.js';
import { isLogarithm, namesError } from '../column-names.js';
import type { ReadingOptions } from '../options.js';
import type { Assigned } from './assignment.js';
import {
  areProportional,
  type Axis,
  isIndex,
  isNearlyGeometric,
  namesAxis,
  WELL_SHAPED,
  withoutSpares,
} from './axes.js';
import {
  type Column,
  distinct,
  flagFor,
  NotConvergence,
  OnlyOrders,
  quoted,
  requireNumbers,
  valuesOf,
} from './column.js';
import type { Reading } from './readings.js';
import { readingsOf } from './steps.js';

/** An unused column with more points than this may be a series: it lost by less than a clear margin. */
export const IN_DOUBT = -3;

const MEANINGS = { step: 'steps', count: 'counts', level: 'the numbers of levels that each halve the step' };

export function whetherLevelsHalve(column: Column): InputError {
  const counts = distinct(column).every((value) => value > 0) ? ', or --kind count if they are counts' : '';
  return new InputError(
    `"${column.name}" holds consecutive whole numbers. Give --kind level if each halves the step${counts}.`,
  );
}

function refinedDifferently(rivals: readonly Column[], flags: readonly string[]): InputError {
  return new InputError(
    `${quoted(rivals)} could each be the resolution, and give different orders. Name the one that the order is in: ${flags.join(' or ')}.`,
  );
}

export function betweenAxes(readings: readonly Reading[], columns: readonly Column[]): InputError {
  const axes = readings.map(({ axis }) => axis).sort((a, b) => a.column.position - b.column.position);
  const rivals = [...new Set(axes.map(({ column }) => column))];
  if (rivals.length === 1) {
    const choices = axes.map(({ kind }) => `--kind ${kind} if it holds ${MEANINGS[kind]}`);
    return new InputError(`"${rivals[0].name}" can be read in more than one way. Give ${choices.join(', or ')}.`);
  }
  const flags = ({ column, kind }: Axis): string =>
    column.position === 0
      ? '--kind level, if each row halves the step'
      : flagFor('--x', column, columns) + (column.role === kind ? '' : ` --kind ${kind}`);
  return refinedDifferently(rivals, axes.map(flags));
}

/** Whether a column is refined otherwise than `x`, on the rows in which it has a number. */
function differsFrom(column: Column, x: Column): boolean {
  const rows = valuesOf(column).flatMap((value, row) => (value > 0 ? [row] : []));
  const [own, steps] = [column, x].map((each) => rows.map((row) => valuesOf(each)[row]));
  return (
    !areProportional(own, steps) &&
    !areProportional(
      own,
      steps.map((step) => 1 / step),
    )
  );
}

/** Stops at a named resolution that could not be scored: it has a misprint, or is refined at only some of the levels. */
export function requireSoundResolutions(
  columns: readonly Column[],
  best: Reading | undefined,
  options: ReadingOptions,
): void {
  const x = best?.axis.column;
  const named = columns.filter((column) => namesAxis(column) && distinct(column).length > 1 && !isIndex(column));
  if (!(x && (namesAxis(x) || options.kind === 'level'))) {
    if (columns.some(({ role }) => role === 'error')) columns.filter(namesAxis).forEach(requireNumbers);
    for (const column of named) readingsOf({ column, kind: 'step' });
  }
  if (best && best.confirming.length > 0) return;
  for (const column of withoutSpares(named)) if (x && differsFrom(column, x)) readingsOf({ column, kind: 'step' });
  const main = withoutSpares(named.filter((column) => valuesOf(column).every((value) => value > 0)));
  const partial = main.filter(
    (column) => distinct(column).length < column.cells.length && isNearlyGeometric(distinct(column)),
  );
  if (partial.length > 0 && main.length > 1)
    throw refinedDifferently(
      main,
      main.map((column) => flagFor('--x', column, columns)),
    );
}

/** No column is credible as a resolution. The table is about something else, unless it has errors that may converge. */
export function noResolution(columns: readonly Column[], readings: readonly Reading[]): InputError {
  const [first] = columns.filter((column) => distinct(column).length > 1 && !(isIndex(column) && !column.named));
  const history = first?.role === 'parameter' || first?.role === 'other';
  const mayConverge = readings.some(({ axis, assigned }) =>
    assigned.some(({ column, shape }) => namesError(column.role) && (shape.vanishes || axis.score > WELL_SHAPED - 1)),
  );
  const rows =
    mayConverge && !history && namesError(first.role) ? ' Or give --kind level if each row halves the step.' : '';
  const hint = columns.some(({ name }) => isLogarithm(name))
    ? 'Give steps and errors, not their logarithms.'
    : `Name it with --x.${rows}`;
  const message = `None of ${quoted(columns) || 'the columns'} is clearly a step size or a count along which errors converge. ${hint}`;
  return mayConverge && !history ? new InputError(message) : new NotConvergence(message);
}

/** Whether numbers end near a multiple of 1/2 and are written as orders are, with two or three decimals. */
function isOfOrders({ column, shape, role }: Assigned): boolean {
  const near = valuesOf(column).some((value) => Math.abs(2 * value - Math.round(2 * value)) < 0.2);
  const short = column.cells.every(({ reading }) => !reading?.value || reading.rounding > 1e-4);
  return (role === 'rates' && (column.role === 'rate' || shape.oneShort)) || (shape.likeOrders && near && short);
}

function onlyOrders(assigned: readonly Assigned[]): InputError {
  const names = quoted(assigned.map(({ column }) => column));
  const message = `The table has no errors: the numbers under ${names} look like orders, and do not converge to zero. Give the errors that they came from; or --values if these are computed values, or --y if they are errors.`;
  return assigned.every(({ role }) => role === 'rates') ? new NotConvergence(message) : new OnlyOrders(message);
}

/** A table of orders may name its columns by their norms. An error that stalls near 1 or above is far rarer. */
export function requireErrorsAmong({ assigned }: Reading): void {
  const series = assigned.filter(({ role }) => role === 'errors' || role === 'values');
  const holdsOrders = (each: Assigned): boolean =>
    each.column.role === 'norm' &&
    isOfOrders(each) &&
    !assigned.some(({ witness }) => witness?.owner === each.column && witness.reproduced) &&
    !valuesOf(each.column).some((value) => value < 0.85);
  if (series.every(holdsOrders) && series.some(({ shape }) => shape.trend !== 'creeps')) throw onlyOrders(series);
}

/** There is a resolution, and no column wins as a series. */
export function noSeries({ assigned, axis }: Reading, options: ReadingOptions): InputError {
  const columns = assigned.map(({ column }) => column);
  const open = assigned.filter(({ role, asSeries }) => role === 'rates' || asSeries > IN_DOUBT);
  if (open.length > 0 && open.every(isOfOrders)) {
    return onlyOrders(open);
  }
  if (open.length > 0 && !options.values) {
    const unsure = open.filter((each) => each.role !== 'rates' || !isOfOrders(each)).map(({ column }) => column);
    const flags = unsure.map((column) => flagFor('--y', column, columns)).join(' ');
    return new InputError(
      `The numbers under ${quoted(unsure)} do not tend to zero. Give --values if they are computed values, or ${flags} if they are errors.`,
    );
  }
  const message = `None of ${quoted([axis.column, ...columns])} is clearly ${options.values ? 'a value' : 'an error'}. Name one with --y.`;
  const falls = assigned.some(({ shape }) => shape.vanishes && !shape.exact && !shape.mirrors);
  return falls || options.values ? new InputError(message) : new NotConvergence(message);
}
