// Which columns are errors or values, each with its rates and standard errors.
import { InputError } from '../../errors.js';
import { type Column, columnsCalled, NotConvergence, quoted, valuesOf } from './column.js';
import { namesError, type Role } from '../column-names.js';
import type { ReadingOptions } from '../options.js';
import { ownerOfRates, ownersOf } from './column-owners.js';
import { agreement } from './printed-rates.js';
import {
  isGeometric,
  type Levels,
  looksIncidental,
  looksLikeRates,
  mirrors,
  settles,
  slopeOf,
  vanishes,
} from './column-traits.js';

export interface Measured {
  column: Column;
  /** Computed values, in place of errors. */
  values: boolean;
  spread?: Column;
  rates: Column[];
}

/** A column's role once its numbers are seen. `earlier` are the columns to its left, with their roles settled. */
function roleByNumbers(column: Column, earlier: readonly Column[], levels: Levels): Role {
  const { role, cells, name, bracketed } = column;
  if (!valuesOf(column).some(Number.isFinite)) return namesError(role) ? role : 'other';
  // "Order" above one whole number in every row is that of the method.
  const whole = earlier.some((each) => namesError(each.role)) ? /^\d$/ : /^\d(?:\.[05]0*)?$/;
  if (role === 'rate' && whole.test(cells[0].text) && cells.every(({ text }) => text === cells[0].text))
    return 'parameter';
  const before = earlier.filter((each) => namesError(each.role) || each.role === 'unknown');
  // One name may span an error and its rate.
  const doubtful = role === 'unknown' || (namesError(role) && name === before.at(-1)?.name);
  if (doubtful && looksLikeRates(column, before, levels)) return 'rate';
  if (role !== 'unknown') return role;
  if (!bracketed) return looksIncidental(column) ? 'other' : role;
  const outer = valuesOf(earlier[earlier.length - 1]);
  return valuesOf(column).some((value, i) => value >= Math.abs(outer[i])) ? 'rate' : 'spread';
}

function withRoles(all: readonly Column[], x: Column, asked: readonly Column[], levels: Levels): Column[] {
  const columns: Column[] = [];
  for (const column of all) {
    let role: Role;
    if (asked.includes(column)) role = column.role === 'value' || namesError(column.role) ? column.role : 'unknown';
    else if (column === x || (column.role === 'unknown' && column !== all.at(-1) && mirrors(column, x))) role = 'step';
    else role = roleByNumbers(column, columns, levels);
    columns.push({ ...column, role });
  }
  return columns;
}

/** Columns named as errors; failing those, as values; failing those, every one whose name we do not know. */
function chooseMeasured(columns: readonly Column[], levels: Levels, values: boolean | undefined): Column[] {
  const having = (...roles: Role[]): Column[] => columns.filter(({ role }) => roles.includes(role));
  const unknown = having('unknown');
  const rated = unknown.filter((column) => {
    const next = columns[columns.indexOf(column) + 1];
    return (
      next?.role === 'rate' &&
      !settles(column, levels) &&
      2 * agreement(levels.audit(next, column)) >= levels.order.length - 1
    );
  });
  // Beside a bare norm such as "max", a falling column of unknown name is as likely to be an error.
  const falling = unknown.filter((column) => slopeOf(column, levels) > 0.1 && !settles(column, levels));
  const named = having('error', 'norm');
  const errors = named.length === 0 ? [] : [...named, ...rated, ...(having('error').length > 0 ? [] : falling)];
  // Without a name, a column that grows beside one that falls is a cost.
  const rest = unknown.filter((column) => column.named || falling.length === 0 || slopeOf(column, levels) >= 0);
  const choices = values ? [having('value'), unknown, named] : [errors, having('value'), rest];
  return choices.find(({ length }) => length > 0) ?? [];
}

/** Stops where columns that nobody named as errors could as well be something else. */
function requirePlain(measured: readonly Column[], levels: Levels, options: ReadingOptions): void {
  if (
    !options.values &&
    measured.every((column) => ['unknown', 'norm'].includes(column.role) && settles(column, levels))
  ) {
    throw new InputError(
      `The numbers under ${quoted(measured)} do not head for zero. Give --values if they are computed values, or --y if they are errors.`,
    );
  }
  const [first, ...others] = measured;
  if (!first.named && isGeometric(first, levels) && others.some((column) => !isGeometric(column, levels))) {
    throw new InputError(
      `"${first.name}" could be an error or a second step. Name the columns by position with --x and --y.`,
    );
  }
}

export function measuredColumns(
  all: readonly Column[],
  x: Column,
  levels: Levels,
  options: ReadingOptions,
): Measured[] {
  const offered = all.filter((column) => column !== x && !column.bracketed);
  const asked = (options.y ?? []).flatMap((name) => {
    const found = columnsCalled(offered, name);
    if (found.length > 0) return found;
    throw new NotConvergence(
      `No column of errors is called "${name}". Give --y one of ${quoted(offered)}, or its position.`,
    );
  });
  const columns = withRoles(all, x, asked, levels);
  const wanted = columns.filter((_, j) => asked.includes(all[j]));
  const found = chooseMeasured(columns, levels, options.values);
  // Errors that were not asked for still own their rates.
  const measured = columns.filter((column) => found.includes(column) || wanted.includes(column));
  if (measured.length === 0) throw new NotConvergence(`None of ${quoted(all)} is plainly an error. Name one with --y.`);
  if (wanted.length === 0) requirePlain(measured, levels, options);

  const having = (role: Role): Column[] => columns.filter((column) => column.role === role);
  const rates = having('rate').map((column) => ({ column, owner: ownerOfRates(column, columns, measured, levels) }));
  const spreads = having('spread').map((column) => ({ column, owner: ownersOf(column, columns, measured)[0] }));
  return (wanted.length > 0 ? wanted : measured).map((column) => {
    const own = (list: typeof rates): Column[] =>
      list.filter(({ owner }) => owner === column).map((each) => each.column);
    const fallsLikeErrors = vanishes(column, levels) || (!settles(column, levels) && slopeOf(column, levels) > 0.2);
    return {
      column,
      values: options.values ?? (column.role === 'value' && !fallsLikeErrors),
      // A standard error is preferred to a standard deviation.
      spread: own(spreads).find(({ name }) => /err|se\b|sem/i.test(name)) ?? own(spreads)[0],
      rates: own(rates),
    };
  });
}
