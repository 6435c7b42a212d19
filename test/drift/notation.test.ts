import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileFormula, parseDrift, parseSettings } from '../../src/drift/parse.js';
import { isError } from '../../src/errors.js';
import { anyFormula, inDoubles } from './oracle.js';

const tex = String.raw;

describe('a formula as people type it', () => {
  test.each([
    ['u - u**3', 'u - u^3'],
    ['u - u.^3', 'u - u^3'],
    ['u − u³', 'u - u^3'],
    ['2u(1-u)', '2*u*(1 - u)'],
    ['u(1-u)(u-0.3)', 'u*(1 - u)*(u - 0.3)'],
    ['u.*(1-u)./2', 'u*(1 - u)/2'],
    ['|u| - u^3', 'abs(u) - u^3'],
    ['-u|u|', '-u*abs(u)'],
    ['||u|-1|', 'abs(abs(u) - 1)'],
    ['ln(1+u^2)', 'log(1 + u^2)'],
    ['np.sin(u)', 'sin(u)'],
    ['np.arctan(u)', 'atan(u)'],
    ['f(x) = x - x^3', 'u - u^3'],
    ['lambda v: v - v**3', 'u - u^3'],
    ['@(c) c - c.^3', 'u - u^3'],
    ['(x) => x - Math.pow(x, 3)', 'u - u^3'],
    ['-u^2', '-u^2'],
    ['2^-u^2', '2^(-u^2)'],
    ['u^3^2', 'u^(3^2)'],
    ['1e-3u', '1e-3*u'],
    ['2e^u', '2*exp(u)'],
    ['½u × √(1+u²)', '1/2*u*sqrt(1 + u^2)'],
    ['sin^2 u + cos 2u', 'sin(u)^2 + cos(2*u)'],
    ['max(u, 0, -u)', 'max(max(u, 0), -u)'],
    [tex`$f(u) = u - \frac{1}{3}u^{3}$`, 'u - 1/3*u^3'],
    [tex`\left(1-u^2\right) \cdot u,`, '(1 - u^2)*u'],
    [tex`\frac12 \sqrt[3]{u} + \sqrt[4]{u^2}`, '1/2*cbrt(u) + (u^2)^(1/4)'],
    [tex`\mathrm{e}^{-u^2} \operatorname{sgn}(u)`, 'exp(-u^2)*sign(u)'],
    [tex`\sin u \cos u`, 'sin(u)*cos(u)'],
    [tex`\varphi - \varphi^3`, 'u - u^3'],
    ['phi - phi^3', 'u - u^3'],
    ['i - i^3', 'u - u^3'],
    ['u2 - u2^3', 'u - u^3'],
    ['f(e) = e - e^3', 'u - u^3'],
    ['constructor^3', 'u^3'],
  ])('%s is %s', (typed, meant) => {
    expect(parseDrift(typed).expression).toBe(meant);
  });

  test.each([
    ['tau*u', { tau: '0.1' }, '0.1*u'],
    ['b*u', { b: '-2' }, '-2*u'],
    ['u(1-u)(u-a)', { a: '-1/3' }, 'u*(1 - u)*(u - (-1/3))'],
    ['a^2 u', { a: '-2' }, '(-2)^2*u'],
    [tex`\frac{u - u^3}{\varepsilon^2}`, { ε: '0.1' }, '(u - u^3)/0.1^2'],
    ['-|u|^{p-2}u', { p: '3.5' }, '-abs(u)^(3.5 - 2)*u'],
  ])('%s takes its parameters', (typed, parameters, meant) => {
    expect(parseDrift(typed, parameters).expression).toBe(meant);
  });

  test('each further function has the value that mathjs gives it', () => {
    const names = 'log2 log10 log1p expm1 sec csc cot sech csch coth acot acsch'.split(' ');
    for (const text of [...names.map((name) => `${name}(u)`), 'asec(2u)', 'acsc(2u)', 'acoth(2u)', 'asech(u)']) {
      expect(parseDrift(text).f(0.7), text).toBeCloseTo(inDoubles(text)(0.7), 13);
    }
  });

  test('a polynomial is multiplied out, in whatever form', () => {
    expect(parseDrift('u(1-u)(u-0.3)').coefficients).toEqual([0, -0.3, 1.3, -1]);
    expect(parseDrift('(2u-1)^4/16 - u^4').coefficients).toEqual([0.0625, -0.5, 1.5, -2]);
    expect(parseDrift('(0.1 + 0.2 - 0.3)*u^4 + 1e-20*u^3').coefficients).toEqual([0, 0, 0, 1e-20]);
    expect(parseDrift('abs(u)').coefficients).toBeUndefined();
  });

  test('initial data may be in x or in k, but not in both', () => {
    expect(compileFormula('1/k^2', ['x', 'k']).evaluate(4)).toBe(1 / 16);
    expect(() => compileFormula('x*k', ['x', 'k'])).toThrow('both x and k');
  });
});

describe('a refusal says how to write it', () => {
  test.each([
    ['tau*u', '--set tau=VALUE'],
    ['b*u', '--set b=VALUE'],
    ['a*v - v^3', '--set a=VALUE'],
    ['au - u^3', 'write a product with *'],
    ['u/2(1-u)', 'Write /(2*(1-u)) to divide by (1-u), or /2*(1-u) to multiply'],
    ['e^2u', 'Put the whole exponent in brackets'],
    ['sin^-1(u)', 'name the inverse'],
    ['sin u/2', 'Put its argument in brackets'],
    [tex`2\frac{1}{2}u`, 'Put + or * between them'],
    [tex`\frac{u}{2`, 'incomplete'],
    ['-sinhu', 'Write sinh(u)'],
    ['-u3', 'Write u^3'],
    ['e - e^3', 'Begin with "f(e) ="'],
    ["f'(u) = 1 - 3u^2", 'cannot hold'],
    ['1,5*u', 'Write decimals with a point'],
    ['sin(u, 2)', 'takes one argument'],
    ['u 2', 'Nothing joins'],
    ['(u', 'never closed'],
    ['u)', 'without a partner'],
    ['u -', 'lacks a value after'],
    ['*u', 'lacks a value before'],
    [' ', 'empty'],
    ['floor(u)', 'not a known function'],
    ['inf*u', 'finite numbers'],
    ['log(-1)*u', 'not a real number'],
    ['u; process.exit(1)', 'cannot hold ";"'],
    ['evaluate(u)', 'not a known function'],
  ])('%s', (typed, advice) => {
    expect(() => parseDrift(typed)).toThrow(advice);
  });

  test.each([
    ['length', `u${' '.repeat(2000)}`, `u${' '.repeat(1999)}`, 'The limit is 2000'],
    ['nesting', `${'('.repeat(41)}u${')'.repeat(41)}`, `${'('.repeat(40)}u${')'.repeat(40)}`, 'more than 40 brackets'],
    ['a chain', `u${'+u'.repeat(301)}`, `u${'+u'.repeat(300)}`, 'more than 300 operations'],
    ['the written-out form', `${'cot('.repeat(39)}u${')'.repeat(39)}`, 'cot(cot(u))^2', 'Written out in full'],
    ['degree', '(1+u)^64*u', '(1+u)^64', 'The limit is 64'],
    ['size', '1e301*u', '1e300*u', 'out of range'],
    ['a tower', '9^9^9*u', '9^9*u', 'below 1e308'],
  ])('the limit on %s', (_, beyond, within, message) => {
    expect(() => parseDrift(beyond)).toThrow(message);
    expect(parseDrift(within).f(0.5)).toBeGreaterThan(0);
  });

  test('of a setting', () => {
    expect(parseSettings(['a = 1/3', 'ε=2'])).toEqual({ a: '1/3', ε: '2' });
    expect(() => parseSettings(['a'])).toThrow('name=value');
    expect(() => parseSettings(['sin=1'])).toThrow('is a function');
    expect(() => parseSettings(['a=1', 'a=2'])).toThrow('set twice');
    expect(() => parseDrift('a*u', { a: 'u' })).toThrow('not a number');
    expect(() => parseDrift('u - u^3', { u: '1' })).toThrow('is the variable');
  });
});

describe('random input', () => {
  const PIECES = [
    ...'uuuuxe0123.,+-*/^()()||{}[]=!;<>?:&#%~@\'"`$_ ³⁻½−√π\n\0😀'.split(''),
    ...['sin', 'max', 'log', 'exp(', '**', '.^', '1e9', '1e-9', '64', 'np.', 'f(x)=', '=>', 'lambda ', '__proto__'],
    ...[' if ', ' else ', 'where(', 'clip(', 'return ', 'def f(u):', tex`\begin{cases}`, tex`\end{cases}`, '^+'],
    ...[tex`\frac`, tex`\sqrt`, tex`\sqrt[`, tex`\left`, tex`\phi`, '\\'],
  ];
  const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));
  const damaged = fc
    .tuple(anyFormula, fc.nat(40), fc.nat(2), fc.constantFrom('', ...PIECES))
    .map(([text, at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut));
  const repeated = fc.tuple(soup, fc.nat(400)).map(([text, times]) => `${text.repeat(times)}u`);

  test('is refused in one line, or read as a formula that reads the same again', () => {
    let read = 0;
    const property = fc.property(fc.oneof(soup, damaged, repeated, fc.string({ unit: 'binary' })), (text) => {
      let expression: string;
      try {
        ({ expression } = parseDrift(text));
      } catch (error) {
        if (isError(error, 'InputError') && !error.message.includes('\n')) return;
        throw error;
      }
      read++;
      expect(expression).toMatch(/^[a-z\d.,+*/^()<>=! -]+$/);
      expect(parseDrift(expression).expression).toBe(expression);
    });
    fc.assert(property, { seed: 1, numRuns: 4000 });
    expect(read).toBeGreaterThan(200);
  });
});
