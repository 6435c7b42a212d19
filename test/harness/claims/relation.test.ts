// Inequalities and identities as users write them: no false or empty one passes, and no true one is refuted.
import '../../support/uncounted.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { field, magnitude, modeCount, real, time, timeStep } from '../../../src/harness/claims/arbitraries.js';
import { identity, inequality } from '../../../src/harness/claims/inequality.js';
import { run, verdictOf } from './context.js';

const { abs, cbrt, cos, exp, log, log1p, sin, sqrt, tanh } = Math;
const base = { id: 'my.claim', claim: 'A claim.', forAll: { x: real() }, left: () => 1, right: () => 2 };
const reals = { x: real(), y: real() };
const verdicts = async (check) => [...new Set(await Promise.all([1, 2, 3].map((seed) => verdictOf(check, { seed }))))];

describe('a claim that fails only where its variables are in proportion', () => {
  const means = (c) => ({
    forAll: { x: magnitude(), y: magnitude(), z: magnitude() },
    left: ({ x, y, z }) => c * cbrt(x * y * z),
    right: ({ x, y, z }) => (x + y + z) / 3,
  });
  const products = (c) => ({
    forAll: { ...reals, z: real() },
    left: ({ x, y, z }) => c * (x * y + y * z + z * x),
    right: ({ x, y, z }) => x * x + y * y + z * z,
  });

  it.each([means, products])(
    'is refuted with a constant 1% too large, and passes with the sharp one: %#',
    async (f) => {
      expect(await verdicts(inequality({ ...base, ...f(1.01) }))).toEqual(['refuted']);
      expect(await verdicts(inequality({ ...base, ...f(1) }))).toEqual(['passed']);
    },
  );
});

it.each([
  ['at a sharp peak', { t: time() }, ({ t }) => (t / 20) ** 20 * exp(20 - t), () => 0.9999],
  ['in a narrow range', { x: real() }, ({ x }) => 1.1 * exp(-4 * (x - 37.3) ** 2), () => 1],
  [
    'in a window with no slope toward it',
    { x: real({ min: 0, max: 100 }) },
    ({ x }) => [+(x > 61 && x < 62)],
    () => 0.5,
  ],
  ['in a dip below 0', { x: real() }, () => 0, ({ x }) => (x - 373) ** 2 - 0.01],
  ['only next to an end', { x: real({ min: 0, max: 1 }) }, ({ x }) => sqrt(1 - x * x), ({ x }) => 100 * (1 - x)],
  ['only for close pairs near 3', reals, ({ x, y }) => abs(tanh(x - 3) - tanh(y - 3)), ({ x, y }) => 0.99 * abs(x - y)],
  ['only above 5e11', { x: real() }, ({ x }) => log1p(abs(x)), () => 27],
])('a claim that fails %s is refuted', async (_, forAll, left, right) => {
  expect(await verdicts(inequality({ ...base, forAll, left, right }))).toEqual(['refuted']);
});

it('tries no value outside the range of its arbitrary', async () => {
  const forAll = { x: real({ min: 2, max: 3 }), t: time({ max: 0.7 }), n: modeCount({ min: 3, max: 50 }) };
  const left = ({ x, t, n }) => (Number.isInteger(n) ? (t * n) / x : Infinity);
  expect(await verdicts(inequality({ ...base, forAll, left, right: () => 17.6 }))).toEqual(['passed']);
});

describe('rounding that is magnified inside a listed term', () => {
  const steps = { h: time({ max: 1 }), m: modeCount({ max: 10_000 }) };
  const tenths = ({ m }) => Array.from({ length: m }).reduce((sum) => sum + 0.1, 0);

  it.each([
    [reals, ({ x, y }) => sin(x + y), ({ x, y }) => [sin(x) * cos(y), cos(x) * sin(y)]],
    [steps, ({ h, m }) => (1 + h) ** -m, ({ h, m }) => [exp(-m * log1p(h))]],
    [steps, tenths, ({ m }) => [m / 10]],
  ])('refutes no true identity, and shields none that is off by 1e-9: %#', async (forAll, left, right) => {
    const claim = { ...base, forAll, left, right, cases: 300 };
    expect(await verdicts(identity(claim))).toEqual(['inconclusive']);
    expect(await verdicts(identity({ ...claim, left: (input) => (1 + 1e-9) * left(input) }))).toEqual(['refuted']);
  });

  it('is settled by an allowance', async () => {
    const claim = { ...base, forAll: steps, left: tenths, right: ({ m }) => m / 10, cases: 300 };
    expect(await verdictOf(identity({ ...claim, allowance: ({ m }) => Number.EPSILON * m * m }))).toBe('passed');
  });
});

describe('terms that cancel inside a side', () => {
  it.each([
    [identity, reals, ({ x, y }) => (x + y) ** 2 - (x - y) ** 2, ({ x, y }) => 4 * x * y],
    [identity, reals, ({ x, y }) => (x - y) * (x * x + x * y + y * y), ({ x, y }) => x ** 3 - y ** 3],
    [inequality, reals, ({ x, y }) => (x ** 3 - (x + y) ** 3) * y, ({ y }) => -(y ** 4) / 4],
    [inequality, { h: time({ max: 1 }) }, ({ h }) => (exp(h) - 1) / h, ({ h }) => 1 + h],
    [inequality, { h: time() }, ({ h }) => (1 + h) ** (1 / h), () => Math.E],
    [inequality, { h: time() }, ({ h }) => h / (1 + h), ({ h }) => log(1 + h)],
  ])('refute no true claim: %#', async (build, forAll, left, right) => {
    expect(await verdicts(build({ ...base, forAll, left, right }))).not.toContain('refuted');
  });

  it.each([
    [identity, reals, ({ x, y }) => (x + y) ** 2 - (x - y) ** 2, ({ x, y }) => 4.000001 * x * y],
    [inequality, { x: real() }, ({ x }) => 1 - cos(x), ({ x }) => 0.49 * x * x],
    [inequality, { x: real() }, ({ x }) => x, () => 1e9],
    [inequality, { n: modeCount() }, ({ n }) => log(n), () => 13],
    [inequality, { h: time() }, ({ h }) => Math.sqrt(h), ({ h }) => 1000 * h],
  ])('shield no false one: %#', async (build, forAll, left, right) => {
    expect(await verdicts(build({ ...base, forAll, left, right }))).toEqual(['refuted']);
  });
});

it.each([
  ['no terms', { left: () => [], right: () => [] }],
  ['an infinite right side', { right: () => Infinity }],
  ['sides that underflow', { left: () => 2 * exp(-800), right: () => exp(-800) }],
  ['an allowance beyond both sides', { left: () => 3, allowance: () => 10 }],
  ['a condition that few cases meet', { where: ({ x }) => (x === 0 ? [{ x }] : []) }],
])('a claim with %s is empty, and does not pass', async (_, rest) => {
  expect(await run(inequality({ ...base, ...rest }))).toMatchObject({
    verdict: 'inconclusive',
    summary: expect.stringContaining('could have failed'),
  });
});

it('leaves out the cases that fc.pre turns down', async () => {
  const found = await run(inequality({ ...base, left: ({ x }) => (fc.pre(x > 0), -x) }));
  expect(found.verdict).toBe('passed');
  expect(found.evidence.cases).toBeLessThan(600);
});

it.each([
  [{ cases: 0 }, '`cases` is 0'],
  [{ search: -1 }, '`search` is -1'],
  [{ cases: NaN }, '`cases` is NaN'],
  [{ forAll: undefined }, '`forAll` names no variable'],
  [{ forAll: real() }, '`forAll` names no variable'],
  [{ forAll: { x: real } }, '`forAll.x` is not an arbitrary'],
  [{ right: 1 }, '`right` is not a function'],
  [{ allowance: 1e-9 }, '`allowance` is not a function'],
  [{ allowance: () => -1 }, 'is not a number of 0 or more'],
  [{ where: ({ x }) => x > 0 }, '`where` did not give a list'],
  [{ left: ({ z }) => (z > 0 ? 3 : 0) }, 'reads `z`, which `forAll` does not name'],
  [{ left: (x) => x * x }, 'Write it as ({ x }) =>'],
  [{ left: async () => 1 }, 'is not a number. Return'],
])('names a mistake in the description: %#', async (rest, message) => {
  await expect(async () => run(inequality({ ...base, ...rest }))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

it.each([
  [-1, 1],
  [1, 2],
  [0, 1e-15],
  [-500, -0.3],
])('draws reals from %d to %d, and at both ends', (min, max) => {
  const drawn = fc.sample(real({ min, max }), { seed: 1, numRuns: 500 });
  expect([Math.min(...drawn), Math.max(...drawn)]).toEqual([min, max]);
  expect(new Set(drawn).size).toBeGreaterThan(250);
});

it.each([
  [() => real(0, 1), 'real takes its options as an object, not 0. Give any of { min, max }'],
  [() => time({ maximum: 1 }), 'time has no option "maximum". Give any of { min, max }'],
  [() => timeStep({ max: 0.1 }), 'timeStep has no option "max". Give any of { limit }'],
  [() => field({ modes: 0 }), '`modes` is 0'],
])('refuses options that it would not read: %#', (build, message) => {
  expect(build).toThrow(message);
});

it('refuses a range that is empty', () => {
  expect(() => real({ min: 1, max: -1 })).toThrow('min < max');
  expect(() => modeCount({ min: 5, max: 2 })).toThrow('min <= max');
});
