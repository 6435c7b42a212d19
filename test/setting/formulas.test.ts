// What is read off the formulas of a spectrum, a kernel and a multiplier.
import { expect, test } from 'vitest';
import { settingOf } from '../../src/setting/setting.js';

const noiseOn = (boundary, fields) => settingOf({ domain: { boundary }, ...fields }).noise;

test.each([
  ['(sin(k/4)/k)^2', 1.5],
  ['(sin(k*pi/2)/k)^2', 1.5],
  ['(1 - (-1)^k)/k^2', 1.5],
  ['log(1 + 1/k^2)', 1.5],
  ['exp(-lambda/1e12)', Infinity],
  ['max(1 - k/6, 0)', Infinity],
  ['lambda', -0.5],
])('the spectrum %s allows order %d in space, though it may oscillate or cancel', (spectrum, order) => {
  expect(noiseOn('dirichlet', { spectrum }).smoothness).toBe(order);
});

test.each([
  ['dirichlet', 'exp(-r^2)', '1', 1.5],
  ['dirichlet', 'exp(-r^2)', 'u', Infinity],
  ['dirichlet', 'exp(-r)', 'u', 1.5],
  ['neumann', 'exp(-r^2)', 'u', 2.5],
  ['neumann', '1', '1', Infinity],
])('between %s ends, the kernel %s times %s allows no order above %d', (boundary, kernel, multiplier, order) => {
  expect(noiseOn(boundary, { kernel, multiplier }).ceiling).toBe(order);
});

test.each(['(1 - exp(-r))/r', '2*(1 - cos(r))/r^2', '3*(sin(r) - r*cos(r))/r^3'])(
  'the kernel %s is continued to 1 at r = 0',
  (kernel) => {
    const { domain, noise } = settingOf({ domain: { boundary: 'neumann' }, kernel });
    // The last formula keeps eight digits where it is continued from.
    expect(noise.on(domain.withPoints(4)).atPoints()[0]).toBeCloseTo(1, 7);
  },
);

test('a narrow indefinite part of a kernel is found', () => {
  const kernel = 'exp(-r) + 0.3*max(1 - (r/0.005)^2, 0)';
  expect(() => noiseOn('neumann', { kernel })).toThrow(/not a covariance.*negative variance/);
});

test.each(['sin(2*pi*u)', 'cos(2*pi*u)'])("%s is tried where g g' is large, not where it is rounding", (multiplier) => {
  const { g, dg, variesAt } = noiseOn('periodic', { multiplier }).multiplier;
  expect(Math.abs(g(variesAt) * dg(variesAt))).toBeGreaterThan(1);
});

test('a comparison cuts a spectrum off, and is not taken for the name of a function', () => {
  expect(noiseOn('dirichlet', { spectrum: 'k<=10' }).label).toContain('k <= 10');
});
