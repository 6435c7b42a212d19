import '../support/uncounted.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { admit, slopeBound } from '../../src/drift/assumption.js';
import type { DriftConstants } from '../../src/drift/drift.js';
import { parseDrift } from '../../src/drift/parse.js';
import { isError } from '../../src/errors.js';
import { checkDrift } from '../../src/api/drift/check.js';
import { contradictions } from './contradiction.js';
import { anyFormula, likelyDrift } from './oracle.js';

/** The steepest slope of exp(-u²). */
const BELL = Math.sqrt(2 / Math.E);

describe('an admissible drift', () => {
  test.each([
    ['tanh(u) - u^3', 4, 1],
    ['u/(1+u^2)', 2, 1],
    ['atan(u) - u^5', 6, 1],
    ['-u*sqrt(1+u^2)', 3, -1],
    ['u*exp(-u^2)', 2, 1],
    ['-sign(u)*abs(u)^2.5', 3.5, 0],
    ['-cbrt(u)^5', 8 / 3, 0],
    ['min(u,1) - u^3', 4, 1],
    ['pi*u - sqrt(2)*u^3', 4, Math.PI],
    ['sqrt(u^2) - u^3', 4, 1],
    ['asinh(u)', 2, 1],
    ['2^(-u^2)', 2, BELL * Math.sqrt(Math.LN2)],
    ['sin(u) + cos(u)', 2, Math.SQRT2],
    // f' = 6c³ - 5c, for c = cos u.
    ['sin(u)*cos(2u)', 2, (10 / 3) * Math.sqrt(5 / 18)],
    ['abs(u^2 - 2) - u^3', 4, 1 / 3],
    // Spikes and fronts far from 0.
    ['exp(-1e12*(u - 1000)^2)', 2, 1e6 * BELL],
    ['exp(-1e6*(u - 100pi)^2)', 2, 1e3 * BELL],
    ['1/(1 + 1e10*(u - 1e6)^2)', 2, (3 * Math.sqrt(3) * 1e5) / 8],
    ['exp(-(u - 42)^4)', 2, 4 * (0.75 / Math.E) ** 0.75],
    ['tanh(1e6*(u + 777.7)) - u', 2, 999_999],
    ['sech(1e4*(u - 73))', 2, 5000],
    ['1/(1 + exp(-100*(u - 10)))', 2, 25],
    ['exp(100*(u - 10))/(1 + exp(100*(u - 10)))', 2, 25],
  ])('%s has q = %d', (text, q, slope) => {
    const { constants } = admit(parseDrift(text));
    expect(constants.q).toBe(q);
    // sup f' is told to six digits; the seventh keeps their rounding right.
    expect(Math.abs(constants.maxSlope - slope)).toBeLessThanOrEqual(1e-7 * Math.abs(slope));
    expect(constants.b).toBeGreaterThanOrEqual(slope);
  });

  test("at high degree, b stays within a tenth of sup f'", () => {
    const roots = Array.from({ length: 31 }, (_, k) => `(u - ${k})`);
    const { b, maxSlope } = admit(parseDrift(`-${roots.join('')}`)).constants;
    expect(b / maxSlope).toBeGreaterThanOrEqual(1);
    expect(b / maxSlope).toBeLessThan(1.101);
  });

  test('a removable singularity is proved, with a warning', () => {
    const { verdict, result, warnings } = checkDrift('sin(u)/u');
    // The least value of the spherical Bessel function j₁ is -0.4361818.
    expect([verdict, result.maxSlope!.toFixed(6)]).toEqual(['proved', '0.436182']);
    expect(warnings).toEqual([expect.stringContaining('no value at u = 0')]);
    expect(checkDrift('cbrt(u^3)').warnings).toEqual([]);
  });

  test("the step limits are the theorem's and the solver's", () => {
    expect(checkDrift('20*(u - u^3)').result).toMatchObject({
      maxStep: 1 / 80,
      solverMaxStep: 1 / (20 - Math.PI ** 2),
    });
    expect(checkDrift('-u').result).toMatchObject({ maxStep: 1, solverMaxStep: null });
    expect(checkDrift('-u^3').result).toMatchObject({ b: 0, maxStep: null });
  });

  test.each([
    // π² = 9.869604401089358618834..., so the first has sup f' - π² = 9.910641381e-9.
    ['9.86960441*u - u^3 + 1e-9*sin(u)', 1 / 9.910641381e-9],
    ['pi^2*u - u^3 + 1e-9*sin(u)', 1e9],
    ['10*tanh(u - 0.37) - u', undefined],
    ['pi^2*u - u^3', undefined],
    ['30*exp(-u^2)', 1 / (30 * BELL - Math.PI ** 2)],
  ])("the solver's step limit for %s errs on the short side", (text, limit) => {
    const found = checkDrift(text).result.solverMaxStep;
    // sup f' - π² is sought to six digits.
    const share = limit === undefined ? Number(found === null) : found! / limit;
    expect(share).toBeGreaterThan(1 - 1e-5);
    expect(share).toBeLessThanOrEqual(1);
  });

  test('no row of b against L_f is contradicted', () => {
    const { result, tables } = checkDrift('u^4 - u^5');
    const rows = tables[0].rows as number[][];
    expect(rows.map(([lf]) => lf)).toEqual([0.056, 0.031]);
    for (const [lf, b] of rows) {
      expect(contradictions('u^4 - u^5', { ...(result as DriftConstants), lf, b })).toEqual([]);
      // Near the best: a hundredth less does not serve.
      expect(contradictions('u^4 - u^5', { ...(result as DriftConstants), lf, b: 0.99 * b })).not.toEqual([]);
    }
  });
});

describe('a drift that is not admissible', () => {
  test.each([
    ['-u*log(1+u^2)', /^No q suits both.*q > 2/],
    ['-max(u,0)^5 - min(u,0)^3', /^No q suits both.*q ≥ 6.*u → -∞/],
    ['-tan(u)', /pole at u = 1.570796/],
    ['1/(u^2 - 2)', /pole at u = 1.414214/],
    ['1/(1 + sin(u))', /pole at u = -1.570796/],
    ['u - u^3 + 1e-9/(u - 12345.678)', /pole at u = 12345.68/],
    ['sqrt(abs(u)) - u^3', /^\(2.2\).*unbounded above at u = 0/],
    ['u*sin(1/u)', /unbounded above at u = 0/],
    ['u*log(abs(u)) - u^3', /^\(2.3\).*unbounded below at u = 0/],
    ['u - cosh(u)', /^\(2.2\).*unbounded above as u → -∞/],
    ['u*abs(sin(u))', /^\(2.2\).*unbounded above/],
    ['-u^3 + 1e-20*abs(u)^3.01', /^\(2.2\).*unbounded above as u → \+∞/],
    ['-u^3 - exp(u - 1000)', /^\(2.3\).*outgrows every power/],
    ['-exp(pi*u)', /^\(2.3\).*outgrows every power/],
    ['-u^(1/3)', /fractional power.*cbrt/],
    ['asin(u)', /asin is outside its domain/],
    ['atan(1/u)', /jumps from -1.571 to 1.571 at u = 0/],
    ['sign(u^2)', /jumps at u = 0: it is 0 there, and tends to 1/],
    ['-u^3 + 1e-9*sign(u - 1e7)', /jumps by 2e-9 at u = 1e7/],
  ])('%s', (text, reason) => {
    const { verdict, checks } = checkDrift(text);
    expect(verdict).toBe('refuted');
    expect(checks.find((check) => check.verdict === 'refuted')!.summary).toMatch(reason);
    expect(() => admit(parseDrift(text))).toThrow('fails Assumption 2.1');
  });

  test('its slope may still have the upper bound that the solver needs', () => {
    const bounds = ['-sinh(u)', 'u - u^3', 'u^3', '1/u'].map((text) => slopeBound(parseDrift(text)));
    expect(bounds).toEqual([expect.closeTo(-1, 8), expect.closeTo(1, 8), Infinity, Infinity]);
  });
});

test.each([
  ['admissible', 'sin(u^3) - u^3'],
  ['admissible', '2u^2*(max(sin(u), 0) + min(sin(u), 0)) - u^3'],
  ['admissible', 'u*(abs(sin(u)) - abs(-sin(u)))'],
  ['not admissible', '(sin(1)^2 + cos(1)^2 - 1 + 1e-30)*u^4 - u^3'],
  ['not admissible', 'pi + 1e-30*sign(u)'],
])('what is %s beyond the reach of the proofs gets no guess: %s', (_, text) => {
  expect(checkDrift(text).verdict).toBe('inconclusive');
  expect(() => admit(parseDrift(text))).toThrow('is not known to satisfy');
});

describe('random formulas', () => {
  test('the search for contradictions finds each constant that is a hundredth off', () => {
    const right = { q: 4, b: 1, lf: 0.25, growth: 3, maxSlope: 1 };
    expect(contradictions('u - u^3', right)).toEqual([]);
    for (const wrong of [{ b: 0.99 }, { lf: 0.2525 }, { growth: 2.97 }, { maxSlope: 0.99 }]) {
      expect(contradictions('u - u^3', { ...right, ...wrong })).not.toEqual([]);
    }
  });

  test('high precision contradicts no constants that are returned', () => {
    let admitted = 0;
    const property = fc.property(fc.oneof(likelyDrift, anyFormula), (text) => {
      let constants: DriftConstants;
      try {
        ({ constants } = admit(parseDrift(text)));
      } catch (error) {
        if (isError(error, 'InputError')) return;
        throw error;
      }
      admitted++;
      expect(contradictions(text, constants)).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
    expect(admitted).toBeGreaterThan(12);
  });
});
