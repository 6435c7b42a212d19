// What the search for the worst case reports, and where it stops.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { field, magnitude, real, time } from '../../../src/harness/claims/arbitraries.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { run } from './context.js';

const { E, abs, exp, hypot, log, sin, sqrt } = Math;
const claim = (rest) => inequality({ id: 'my.claim', claim: 'A claim.', cases: 200, ...rest });
const peak = (c) => ({ forAll: { t: time() }, left: ({ t }) => t * exp(-t / 4), right: () => c });

describe('the sharp constant', () => {
  it('is given for a true claim, with its place', async () => {
    const { verdict, summary, evidence } = await run(claim(peak(2)));
    expect([verdict, evidence.sharpAt]).toEqual(['passed', 't = 4']);
    expect(evidence.sharpConstant).toBeCloseTo(2 / E, 6);
    expect(summary).toContain('The largest ratio of left to right found is 0.73576, at t = 4.');
  });

  it('is given for a false claim, beside a simple counterexample', async () => {
    const { verdict, counterexample, evidence } = await run(claim(peak(1.467)));
    expect([verdict, counterexample]).toEqual(['refuted', 't = 4']);
    expect(evidence.sharpConstant).toBeCloseTo(4 / E / 1.467, 6);
  });

  it('is the least ratio where both sides are negative', async () => {
    const found = await run(claim({ forAll: { x: magnitude() }, left: ({ x }) => -(x + 9 / x), right: () => -2 }));
    expect(found.summary).toContain('The smallest ratio of left to right found is 3, at x = 3.');
  });

  it('is not raised by rounding', async () => {
    const forAll = { x: time({ max: 1 }) };
    const found = await run(claim({ forAll, left: ({ x }) => (1 - Math.cos(x)) / x ** 2, right: () => 2 }));
    // Rounding takes the left side to 1 at x = 1.05e-8.
    expect(found.evidence.sharpConstant).toBeCloseTo(1 / 4, 5);
  });

  it('is absent where no factor mends the claim', async () => {
    const found = await run(claim({ forAll: { x: real() }, left: () => 1, right: ({ x }) => x }));
    expect(found).toMatchObject({ verdict: 'refuted', summary: expect.not.stringContaining('ratio') });
  });

  it('names a single mode briefly', async () => {
    const left = ({ v }) => hypot(...v.map((c, i) => c * (i + 1)));
    const found = await run(claim({ forAll: { v: field({ modes: 12 }) }, left, right: ({ v }) => 24 * hypot(...v) }));
    expect(found.summary).toContain('is 0.5, at v = [1 in place 12, and 0 elsewhere].');
  });
});

it('finds the same on the same seed, and with `search: 0` tries the random cases alone', async () => {
  const near = {
    forAll: { x: real(), y: real() },
    left: ({ x, y }) => 1.001 * exp(-((x - 17.3) ** 2) - (y + 12.1) ** 2),
    right: () => 1,
  };
  const [first, again] = [await run(claim(near)), await run(claim(near))];
  expect(first).toEqual(again);
  expect(first).toMatchObject({ verdict: 'refuted', counterexample: 'x = 17.3, y = -12.1' });
  expect((await run(claim({ ...near, search: 0 }))).verdict).toBe('passed');
});

it('gives the sides nothing that the arbitraries could not', async () => {
  const forAll = {
    even: fc.nat(500).map((i) => 2 * i),
    x: real().filter((x) => x < -3),
    list: fc
      .integer({ min: 2, max: 4 })
      .chain((n) => fc.array(fc.double({ min: 1, max: 2, noNaN: true }), { minLength: n, maxLength: n })),
    v: field({ modes: 5, roughness: 1.5, amplitude: { min: 1, max: 2 } }),
  };
  const outside = [];
  const left = (input) => {
    const { even, x, list, v } = input;
    const isInside =
      even % 2 === 0 &&
      even <= 1000 &&
      x < -3 &&
      list.length >= 2 &&
      list.length <= 4 &&
      list.every((y) => y >= 1 && y <= 2) &&
      v.length <= 5 &&
      v.every((c, i) => abs(c) * (i + 1) ** 2 <= 2.01);
    if (!isInside) outside.push({ ...input });
    return even - 1 / x + hypot(...list, ...v);
  };
  const { evidence } = await run(claim({ forAll, left, right: () => 2000 }));
  expect(outside).toEqual([]);
  expect(evidence.searched).toBeGreaterThan(1000);
});

it('warns of the cases that rounding hides', async () => {
  const found = await run(claim({ forAll: { x: magnitude() }, left: ({ x }) => log(1 + x), right: ({ x }) => x }));
  expect(found).toMatchObject({ verdict: 'passed', warnings: [expect.stringContaining('hides the comparison in')] });
});

describe('a case without a value', () => {
  it('is named', async () => {
    const found = await run(
      claim({ forAll: { x: real({ min: -1, max: 1 }) }, left: ({ x }) => sqrt(x), right: () => 2 }),
    );
    expect(found).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringMatching(/at x = -[\d.e-]+: left = NaN/),
    });
  });

  it('does not count where the search alone has hit a removable singularity', async () => {
    const forAll = { x: real({ min: 1, max: 3 }), y: fc.noBias(fc.double({ min: 1.5, max: 2.5, noNaN: true })) };
    const tied = [];
    const left = ({ x, y }) => (x === y && tied.push(x), (sin(x) - sin(y)) / (x - y));
    expect((await run(claim({ forAll, left, right: () => 1 }))).verdict).toBe('passed');
    expect(tied).not.toEqual([]);
  });

  it.each(['left', 'where'])('is named when `%s` throws', async (name) => {
    const thrower = (input) => {
      if (input.x > 5) throw new Error('too large');
      return name === 'where' ? [input] : 0;
    };
    const thrown = run(claim({ forAll: { x: real() }, left: () => 0, right: () => 1, [name]: thrower }));
    await expect(thrown).rejects.toThrow(new RegExp(`\`${name}\` at x = [\\d.]+ threw "too large"`));
  });
});

describe('a filter', () => {
  const filtered = (keep) =>
    claim({ forAll: { n: fc.nat(1e9).filter(keep) }, left: () => 1, right: () => 2, cases: 100, search: 0 });

  it('that is almost never met stops the claim', async () => {
    expect(await run(filtered((n) => n === 123_456_789))).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringMatching(/of `n` drew [\d,]+ numbers without giving a value/),
    });
  });

  it('that keeps one value in a thousand does not', async () => {
    expect((await run(filtered((n) => n % 1000 === 777))).verdict).toBe('passed');
  });
});
