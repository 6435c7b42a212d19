// What a column's numbers say that it holds, where its name does not.
import { fitOrder, localRates } from '../../stats/order.js';
import { type Column, valuesOf } from './column.js';
import { agreement, type RateAudit } from './printed-rates.js';

/** What the choice of columns needs to know of the levels. */
export interface Levels {
  /** The rows from coarse to fine, and the step of each in that order. */
  order: number[];
  steps: number[];
  audit: (rates: Column, errors: Column) => RateAudit;
}

/** A column's finite numbers other than zero, from coarse to fine, with their steps. */
export function numbersOf(column: Column, { order, steps }: Levels): { h: number[]; y: number[] } {
  const values = valuesOf(column);
  const kept = order.map((row, i) => [steps[i], values[row]]).filter(([, y]) => Number.isFinite(y) && y !== 0);
  return { h: kept.map(([h]) => h), y: kept.map(([, y]) => y) };
}

export function slopeOf(column: Column, levels: Levels): number {
  const { h, y } = numbersOf(column, levels);
  return fitOrder(h, y.map(Math.abs));
}

/** Whether numbers settle on a limit other than zero: they end up hardly moving, and less than at first. */
export function settles(column: Column, levels: Levels): boolean {
  const { h, y } = numbersOf(column, levels);
  const moves = y.slice(1).map((value, i) => Math.abs(value - y[i]));
  const flat = Math.abs(localRates(h, y.map(Math.abs)).at(-1) ?? NaN) < 0.1;
  return y.length > 2 && flat && moves[moves.length - 1] < 0.7 * moves[0] && !vanishes(column, levels);
}

/** Whether numbers plainly head for zero, as errors do. */
export function vanishes(column: Column, levels: Levels): boolean {
  const { y } = numbersOf(column, levels);
  return Math.abs(y[0]) > 4 * Math.abs(y[y.length - 1]);
}

/** Whether a column holds the rates of one of the columns `before` it. */
export function looksLikeRates(column: Column, before: readonly Column[], levels: Levels): boolean {
  const values = valuesOf(column);
  const { y } = numbersOf(column, levels);
  // Rates are of the size of an order, and do not themselves converge to zero.
  const sized = y.length > 0 && y.every((value) => Math.abs(value) < 100) && !(Math.abs(slopeOf(column, levels)) > 0.4);
  if (before.length === 0 || !sized) return false;
  const oneShort = y.length === values.length - 1 && !(values[0] && values[values.length - 1]);
  const suggestive =
    column.bracketed ||
    !column.named ||
    column.name === before.at(-1)?.name ||
    /^([pqrk]|α|order ?\d)(?![a-z]| ?=)/i.test(column.name);
  if (suggestive && oneShort && y.every((value) => Math.abs(value) > 0.05)) return true;
  return (
    (suggestive || oneShort) &&
    before.slice(-8).some((errors) => {
      const audit = levels.audit(column, errors);
      // Agreement means little where rounding would allow almost any rate.
      const telling = audit.rates.length > 1 && audit.rates.every(({ allowed }) => allowed[1] - allowed[0] < 2);
      return telling && (oneShort || !audit.ratios) && 2 * agreement(audit) > audit.rates.length;
    })
  );
}

/** Whether a column is h = length / N for the counts N in `x`, give or take an end point. */
export function mirrors({ cells }: Column, x: Column): boolean {
  const counts = valuesOf(x);
  const matches = (length: number, shift: number): boolean =>
    cells.every(
      ({ reading }, i) =>
        reading && Math.abs(reading.value - length / (counts[i] + shift)) <= 1.001 * reading.rounding + 1e-15,
    );
  const lengths = [1, 2, Math.PI, 2 * Math.PI, Math.SQRT2];
  return counts.every(Number.isInteger) && [0, 1, -1].some((shift) => lengths.some((length) => matches(length, shift)));
}

/** Whether a column is a constant, or a tally such as a number of iterations. */
export function looksIncidental(column: Column): boolean {
  const numbers = valuesOf(column).filter(Number.isFinite);
  return (
    new Set(numbers).size === 1 ||
    (numbers.every(Number.isInteger) && !column.cells.some(({ text }) => /\de/i.test(text)))
  );
}

/** Whether numbers keep one ratio to the last digit, as chosen steps do and measured errors do not. */
export function isGeometric(column: Column, levels: Levels): boolean {
  const { y } = numbersOf(column, levels);
  return (
    y.length > 2 && y[0] > y[1] && y.slice(2).every((value, i) => Math.abs((value * y[i]) / y[i + 1] ** 2 - 1) < 1e-9)
  );
}
