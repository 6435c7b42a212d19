import { describe, expect, test } from 'vitest';
import { checkDrift, type DriftOptions } from '../../src/api/drift/check.js';
import { breaches } from './contradiction.js';

const verdicts = (drift: Parameters<typeof checkDrift>[0], options?: DriftOptions) =>
  checkDrift(drift, options)
    .checks.map(({ verdict }) => verdict)
    .join(' ');

const SPIKE = 'u - u^3 + 1000*exp(-1e6*(u-7.3)^2)';

describe('given constants', () => {
  test.each<[string, DriftOptions, string]>([
    ['u - u^3', { q: 4, b: 1, lf: '1/4', growth: 3 }, 'proved proved'],
    ['u - u^3', { b: 1, lf: 0.2501 }, 'refuted proved'],
    ['u - u^3', { b: 1, lf: '1/4 + 1e-40' }, 'refuted proved'],
    ['u - u^3', { b: '1 - 1e-40', lf: 0.25 }, 'refuted proved'],
    ['u - u^3', { growth: 2.9999999 }, 'proved refuted'],
    ['u - u^3', { q: 3 }, 'proved refuted'],
    ['u - u^3', { q: 6, b: 100, lf: 1e-9 }, 'refuted proved'],
    ['u - u^3', { b: 0.999 }, 'refuted proved'],
    ['u - u^3', { lf: 0.26 }, 'refuted proved'],
    ['u - u^3/3', { b: 1, lf: 1 / 12, growth: 1 }, 'proved proved'],
    ['u^4 - u^5', { lf: '1/16' }, 'refuted proved'],
    ['-u*abs(u)', { q: 3, b: 0, lf: 0.5, growth: 2 }, 'proved proved'],
    ['sin(u)', { b: 1.5, lf: 0.5, growth: 0.5 }, 'proved proved'],
    ['sin(u)', { b: 1.5, lf: 0.500001, growth: 0.499999 }, 'refuted refuted'],
    ['sin(u)', { b: 1 }, 'refuted proved'],
    ['sin(u)', { b: 1.2 }, 'proved proved'],
    ['pi*u', { b: 'pi + 1', lf: 1, growth: 'pi/2' }, 'proved proved'],
    ['exp(-1e30*(u - 1/3)^2)', { b: 1e9, lf: 1 }, 'refuted proved'],
    // Bounds that are attained, and that only cancelling like terms proves.
    ['u - u^3 + sin(u)', { b: 2, lf: 0.25, growth: 3 }, 'proved proved'],
    ['u - u^3 + sin(u)', { b: '2 - 1e-20', lf: 0.25 }, 'refuted proved'],
    ['sin(pi*u)', { b: 'pi + 1', lf: 1, growth: 'pi/2' }, 'proved proved'],
    ['-u*abs(u)^1.5', { b: 0, lf: '2^(-1.5)', growth: 2.5 }, 'proved proved'],
    ['-u*abs(u)^1.5', { b: 0, lf: '2^(-1.5) + 1e-20' }, 'refuted proved'],
    // In doubles 1 + tanh(u) is 0 far out, and sin(pi) is not.
    ['u - u^3 + sign(1 + tanh(u))', { q: 4, b: 1, lf: '1/4' }, 'proved proved'],
    ['u*abs(sign(sin(pi)))', { b: 0.5, lf: 0.1 }, 'proved proved'],
    ['u*abs(sign(sin(1)^2 + cos(1)^2 - 1))', { b: 0.5, lf: 0.1 }, 'inconclusive proved'],
    // True, as b = sup f' serves every cubic, but attained at an irrational point.
    ['u - sqrt(3)*u^2 - u^3', { b: 2, lf: '1/4' }, 'inconclusive proved'],
    // The bump is narrower than the gap between doubles there, and breaks both.
    ['5*exp(-(u - 1e20)^2)', { b: 1, lf: 0.1, growth: 1 }, 'inconclusive inconclusive'],
    ['sin(u^3) - u^3', { q: 4, b: -1, lf: 0.1, growth: 1 }, 'refuted refuted'],
    ['u - u^2', { q: 3, b: 1, lf: 1, growth: 2 }, 'refuted skipped'],
  ])('%s with %j: %s', (drift, options, expected) => {
    expect(verdicts(drift, options)).toBe(expected);
  });

  test.each([
    ['u - u^3', { q: 4, b: 1, lf: 0.2501, growth: 3 }],
    ['u^4 - u^5', { q: 6, b: 0.4, lf: 0.056, growth: 7 }],
    ['u - u^3 + 10*exp(-10*(u-27)^2)', { q: 4, b: 1, lf: 0.25, growth: 4 }],
    ['u - u^3 + max(0, 1 - abs(u - 273))', { q: 4, b: 1, lf: 0.25, growth: 3 }],
    [SPIKE, { q: 4, b: 857_000, lf: 0.25, growth: 2e4 }],
    ['asinh(exp(-u^2)) + acosh(2 + u^2)', { q: 2, b: 0.5, lf: 0.1, growth: 2 }],
  ])('the witness against %s breaks (2.2) in 60 digits', (drift, constants) => {
    const witness = checkDrift(drift, constants).checks[0].evidence!.witness as [number, number];
    expect(breaches(drift, { ...constants, maxSlope: 1e9 }, witness)).toEqual([expect.stringContaining('(2.2)')]);
  });

  test('those left out are found, and those that hold are kept', () => {
    expect(checkDrift('u - u^3', { b: 2 }).result).toMatchObject({ q: 4, b: 2, lf: 0.25, growth: 3, maxStep: 1 / 8 });
    expect(checkDrift('u - u^3', { lf: 0.1, growth: 5 }).result).toMatchObject({ b: 1, lf: 0.1, growth: 5 });
  });

  test('beside refuted ones stand ones that hold', () => {
    expect(checkDrift('u - u^3', { b: 0.5, lf: 0.25 }).facts[0]).toEqual([
      'constants that hold',
      'q = 4, b = 1, L_f = 0.25, growth = 3',
    ]);
  });

  test.each<[object, string]>([
    [{ q: 1.5 }, 'from 2 to 128'],
    [{ lf: 0 }, 'above 0'],
    [{ growth: -1 }, 'above 0'],
    [{ b: '1/0' }, 'a finite number'],
    [{ b: NaN }, 'not a number'],
    [{ Lf: 1 }, 'no option "Lf"'],
    [{ seed: -1 }, 'whole number'],
  ])('%j is refused', (options, message) => {
    expect(() => checkDrift('u - u^3', options)).toThrow(message);
  });
});

describe('a JavaScript function', () => {
  const allenCahn = (u: number): number => u - u ** 3;

  test('passes with constants that are attained, and is never proved', () => {
    expect(verdicts(allenCahn, { q: 4, b: 1, lf: 0.25, growth: 3 })).toBe('passed passed');
  });

  test('is refuted by a pair that breaks the constants in 60 digits', () => {
    const constants = { q: 4, b: 1, lf: 0.2501, growth: 2.9 };
    const [monotone, growth] = checkDrift(allenCahn, constants).checks.map(({ evidence }) =>
      breaches('u - u^3', { ...constants, maxSlope: 1 }, evidence!.witness as [number, number]).join(),
    );
    expect(monotone).toContain('(2.2)');
    expect(growth).toContain('(2.3)');
  });

  test('gets fitted constants that can be proved for its formula', () => {
    const { verdict, result } = checkDrift((u) => u ** 4 - u ** 5);
    const { q, b, lf, growth } = result;
    expect([verdict, q]).toEqual(['passed', 6]);
    expect(verdicts('u^4 - u^5', { q, b, lf, growth })).toBe('proved proved');
  });

  test.each<[string, (u: number) => number, string]>([
    ['a gap', (u) => Math.sqrt(u), 'refuted'],
    ['an even degree that shows beyond 7e11', (u) => u - u ** 3 + 1e-12 * u ** 4, 'inconclusive'],
    ['a jump', (u) => -Math.sign(u - 0.3) - u ** 3, 'inconclusive'],
    ['exponential growth', (u) => -Math.sinh(u), 'inconclusive'],
  ])('does not pass with %s', (_, f, verdict) => {
    expect(checkDrift(f).verdict).toBe(verdict);
  });

  test('is refused if it throws or returns no number', () => {
    expect(() => checkDrift(() => JSON.parse('{'))).toThrow('The drift threw at u =');
    expect(() => checkDrift(() => '1' as never)).toThrow('type string');
    expect(() => checkDrift(3 as never)).toThrow('neither a formula nor a function');
  });
});
