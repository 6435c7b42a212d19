import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  admissibleDrift,
  field,
  magnitude,
  modeCount,
  real,
  timeStep,
} from '../../../src/harness/claims/arbitraries.js';
import { identity, inequality } from '../../../src/harness/claims/inequality.js';
import { integrate } from '../../../src/harness/paper/quadrature.js';
import { examine } from '../../support/context.js';

const claim = { id: 'test.claim', claim: 'A claim.' };

test('a false inequality shrinks to a round counterexample', async () => {
  const result = await examine(
    inequality({ ...claim, forAll: { n: modeCount() }, left: ({ n }) => n, right: () => 41 }),
  );
  expect(result).toMatchObject({ verdict: 'refuted', counterexample: 'n = 42' });
});

test('rounding does not refute an identity, and one part in 1e12 does', async () => {
  const square = identity({
    ...claim,
    forAll: { x: real(), y: real() },
    left: ({ x, y }) => (x + y) ** 2,
    right: ({ x, y }) => [x * x, 2 * x * y, y * y],
  });
  expect((await examine(square)).verdict).toBe('passed');
  expect((await examine(identity({ ...square, left: ({ x, y }) => (x + y) ** 2 * (1 - 1e-12) }))).verdict).toBe(
    'refuted',
  );
});

test('cancellation hidden inside a side passes with a warning, and without one once the terms are given', async () => {
  const cosine = inequality({
    ...claim,
    forAll: { x: real() },
    left: ({ x }) => 1 - Math.cos(x),
    right: ({ x }) => (x * x) / 2,
  });
  expect(await examine(cosine)).toMatchObject({
    verdict: 'passed',
    warnings: [expect.stringContaining('Rounding inside a side hides the comparison')],
  });
  const listed = await examine(inequality({ ...cosine, left: ({ x }) => [1, -Math.cos(x)] }));
  expect([listed.verdict, listed.warnings]).toEqual(['passed', undefined]);
});

test.each([
  ['a side that is NaN', { left: ({ x }) => Math.sqrt(x), right: () => 1e9 }],
  ['a left side that overflows', { left: ({ x }) => Math.exp(x), right: ({ x }) => 2 * Math.exp(x) }],
  ['conditions that nothing meets', { where: () => [], left: () => 0, right: () => 1 }],
])('%s never passes', async (_, parts) => {
  expect((await examine(inequality({ ...claim, forAll: { x: real() }, ...parts }))).verdict).toBe('inconclusive');
});

test('a side that is no number, or throws, is an error and no verdict', async () => {
  const base = { ...claim, forAll: { x: real() }, right: () => 1 };
  await expect(examine(inequality({ ...base, left: () => undefined }))).rejects.toThrow('is not a number');
  await expect(examine(inequality({ ...base, left: ({ x }) => x.y.z }))).rejects.toThrow(/`left` at x = .* threw/);
});

test('the arbitraries keep to their ranges and reach both ends', () => {
  const sample = (arbitrary) => fc.sample(arbitrary, { seed: 1, numRuns: 3000 });
  const sizes = sample(magnitude({ min: 2e-9, max: 5e6 }));
  expect([Math.min(...sizes), Math.max(...sizes)]).toEqual([2e-9, 5e6]);
  expect(Math.max(...sample(timeStep({ limit: 0.5 })))).toBe(0.45);
  expect(Math.max(...sample(modeCount()))).toBeGreaterThan(9e5);
  expect(
    sample(field({ roughness: 1.5, amplitude: { min: 1, max: 1 } })).flatMap((c) =>
      c.filter((x, i) => Math.abs(x) > 1.005 / (i + 1) ** 2),
    ),
  ).toEqual([]);
  expect(new Set(sample(admissibleDrift()).map(({ constants }) => constants.q))).toEqual(new Set([2, 4, 6, 8]));
  expect(() => magnitude({ min: 0 })).toThrow('0 < min <= max');
});

test('the quadrature meets closed forms, across a kink too, within the error that it states', () => {
  const { values, error } = integrate((x) => [Math.sin(40 * x), Math.sqrt(Math.abs(x - 0.3))], 3);
  expect(error).toBeLessThan(1e-10);
  expect(Math.abs(values[0] - (1 - Math.cos(40)) / 40)).toBeLessThan(error);
  expect(Math.abs(values[1] - (0.3 ** 1.5 + 0.7 ** 1.5) / 1.5)).toBeLessThan(error);
});
