import { expect, it } from 'vitest';
import { plain } from '../../src/tables/formats/plain-text.js';
import { readNumber, withColumnPrecision } from '../../src/tables/formats/number.js';

it.each([
  ['1/64', 1 / 64, 0],
  ['2^{-6}', 1 / 64, 0],
  ['$2^{-1/2}$', Math.SQRT1_2, 0],
  ['\\frac{1}{64}', 1 / 64, 0],
  ['\\frac{1}{2^{6}}', 1 / 64, 0],
  ['\\frac{\\sqrt{2}}{8}', Math.SQRT2 / 8, 0],
  ['2\\pi/16', Math.PI / 8, 0],
  ['10^{-3}', 1e-3, 0],
  ['3.1\\times10^{-3}', 3.1e-3, 5e-5],
  ['3,1 · 10⁻³', 3.1e-3, 5e-5],
  ['3.1x10^-3', 3.1e-3, 5e-5],
  ['\\num[round-mode=places]{3.1e-3}', 3.1e-3, 5e-5],
  ['\\textcolor{red}{3.10}\\phantom{0}', 3.1, 5e-3],
  ['1.5D-02', 1.5e-2, 5e-4],
  ['0.15-102', 1.5e-103, 5e-105],
  ['3.1(-3)', 3.1e-3, 5e-5],
  ['−3.1E−3', -3.1e-3, 5e-5],
  ['2.5%', 0.025, 5e-4],
  ['1 024', 1024, 0.5],
  ['1,048,576', 1048576, 0.5],
  ['1.024,5', 1024.5, 0.05],
])('reads %s with its rounding', (cell, value, rounding) => {
  const reading = readNumber(plain(cell))!;
  expect(reading.value / value).toBeCloseTo(1, 12);
  expect(reading.rounding / value).toBeCloseTo(rounding / value, 12);
});

it.each(['', '-', 'L2', '1.2.3', '3.1e', '1/2/3', '0x10', '12:30', '2024-05-01', '3.1-3', '<1e-16', '1 2'])(
  'finds no number in "%s"',
  (cell) => {
    expect(readNumber(cell)).toBeUndefined();
  },
);

it('takes a number out of range for a failed run', () => {
  expect(['1e999', 'NaN', '-inf', 'diverged'].map((cell) => readNumber(cell)?.value)).toEqual([NaN, NaN, NaN, NaN]);
});

it('restores dropped zeros, but not digits that a fixed format never had', () => {
  const roundings = (cells) =>
    withColumnPrecision(cells.map((cell) => readNumber(cell))).map(({ rounding }) => rounding.toPrecision(1));
  expect(roundings(['0.1', '0.0125'])).toEqual(['0.0005', '0.00005']);
  expect(roundings(['0.0031', '0.0002'])).toEqual(['0.00005', '0.00005']);
});
