// How a table's numbers are set for reading. A column has one notation, so that its digits line up.
import type { Table } from '../harness/exhibits.js';

/** The number `digits` × 10^`exponent`. */
export interface Numeral {
  digits: string;
  exponent?: number;
}

export interface Column {
  heading: string;
  numeric: boolean;
  cells: (Numeral | string)[];
}

const SIGNIFICANT = 4;

function notationFor(numbers: number[]): (value: number) => Numeral {
  if (numbers.every((value) => Number.isInteger(value) && Math.abs(value) < 1e9))
    return (value) => ({ digits: `${value}` });
  const sizes = numbers.map(Math.abs).filter((size) => size > 0);
  const [least, most] = [sizes.reduce((a, b) => Math.min(a, b)), sizes.reduce((a, b) => Math.max(a, b))];
  if (least >= 0.01 && most < 1e5) {
    const decimals = Math.max(1, SIGNIFICANT - 1 - Math.floor(Math.log10(least)));
    // Numbers that are short already, such as 0.25 and 0.5, gain no zeros.
    const needed = numbers.reduce((n, value) => Math.max(n, `${value}`.split('.')[1]?.length ?? 0), 0);
    return (value) => ({ digits: value.toFixed(Math.min(decimals, needed)) });
  }
  // Nor does a column that was rounded to 4.5e-4 gain digits that it does not have.
  const decimals = sizes.reduce((n, size) => Math.max(n, size.toExponential().indexOf('e') - 2), 0);
  return (value) => {
    const [digits, exponent] = value.toExponential(Math.min(decimals, SIGNIFICANT - 1)).split('e');
    return value === 0 ? { digits: '0' } : { digits, exponent: Number(exponent) };
  };
}

/** A table by columns, with short rows filled up. */
export function columnsOf({ columns, rows }: Table): Column[] {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), columns.length);
  return Array.from({ length: width }, (_, j) => {
    const values = rows.map((row) => row[j] ?? '');
    const numbers = values.filter((value): value is number => Number.isFinite(value));
    const numeral = notationFor(numbers);
    return {
      heading: columns[j] ?? '',
      numeric: numbers.length > 0,
      cells: values.map((value) => {
        if (typeof value !== 'number') return value;
        return Number.isFinite(value) ? numeral(value) : `${value}`.replace('Infinity', '∞');
      }),
    };
  });
}
