import { describe, expect, test } from 'vitest';
import { checkDrift } from '../../src/api/drift/check.js';
import { admit } from '../../src/drift/assumption.js';
import { compileFormula, parseDrift } from '../../src/drift/parse.js';
import { contradictions } from './contradiction.js';

const tex = String.raw;
const POINTS = [-3, -1, -0.999, 0, 0.4, 1, 1.001, 7];
const truncatedWell = (u) => (Math.abs(u) <= 1 ? u - u ** 3 : -2 * (u - Math.sign(u)));

test.each([
  'np.where(np.abs(u)<=1, u-u**3, -2*(u-np.sign(u)))',
  'np.where((u < -1) | (u > 1), -2*(u-np.sign(u)), u - u**3)',
  'np.where(~(u < -1) & (u < 1), u - u**3, -2*(u-np.sign(u)))',
  'np.select([u < -1, u > 1], [-2*(u+1), -2*(u-1)], default=u-u**3)',
  'u -> u < -1 || u > 1 ? -2(u - sign(u)) : u - u^3',
  '-2*(u+1) if u < -1 else -2*(u-1) if u > 1 else u-u**3',
  '(u - u.^3).*(abs(u)<=1) - 2*(u-1).*(u>1) - 2*(u+1).*(u<-1)',
  'Piecewise[{{u - u^3, Abs[u] <= 1}}, -2 (u - Sign[u])]',
  'Piecewise[{{u - u^3, -1 < u < 1}}] - 2 (u - Clip[u])',
  'Piecewise((u - u**3, Abs(u) <= 1), (-2*(u - sign(u)), True))',
  'Which[u < -1, -2(u+1), u > 1, -2(u-1), True, u - u^3]',
  'def f(u):\n  if u > 1: return -2*(u-1)\n  if u < -1: return -2*(u+1)\n  return u - u**3',
  'function y = f(u)\ny = u - u.^3;\ny(u>1) = -2*(u(u>1)-1);\ny(u<-1) = -2*(u(u<-1)+1);\nend',
  'def f(u):\n  y = u - u**3\n  m = np.abs(u) <= 1\n  y[~m] = -2*(u[~m] - np.sign(u[~m]))\n  return y',
  'function y = f(u)\n if abs(u) <= 1\n  y = u - u.^3;\n else\n  y = -2*(u - sign(u));\n end\nend',
  tex`\begin{cases} u-u^3 & |u|\le 1 \\ -2(u-\operatorname{sign}(u)) & |u|>1 \end{cases}`,
  tex`\begin{cases} -2(u+1), & u \in (-\infty,-1), \\[2pt] u - u^3, & \text{if } -1 < u < 1, \\ -2(u-1), & u > 1. \end{cases}`,
  tex`\begin{cases} -2(u+1) & u < -1 \\ u - u^3 & u < 1 \\ -2(u-1) & \text{otherwise} \end{cases}`,
  tex`f(u)=\left\{\begin{array}{ll} u-u^3, & \mbox{if}~|u|\le1,\\ 2(\mathrm{sgn}\,u - u), & \mbox{else}.\end{array}\right.`,
  tex`(u - u^3)\mathbf{1}_{\{|u|\le 1\}} - 2(u-1)^+ + 2(-u-1)_+`,
])('%j is the truncated double well, and is proved', (text) => {
  const { f, expression, constants } = admit(parseDrift(text));
  expect(POINTS.map(f)).toEqual(POINTS.map((u) => expect.closeTo(truncatedWell(u), 13)));
  expect(constants).toMatchObject({ q: 2, maxSlope: 1, growth: 1 });
  expect(parseDrift(expression).expression).toBe(expression);
});

describe('joins', () => {
  test.each([
    'where(u > 0.01, -log(u), -log(0.01) - (u - 0.01)/0.01)',
    'where(abs(u) <= sqrt(3), u - u^3, -8*u + 6*sqrt(3)*sign(u))',
    'where(u^2 < 2, u - u^3, -5*u + 4*sqrt(2)*sign(u))',
    'where(u - u^3 > 1, 1, u - u^3)*0 + where(u^3 + u < 1, u^3 + u, 1)*0 - u',
    'where(abs(u) < pi/2, sin(u), sign(u))',
    'where(abs(u) <= 2, -sinh(u), -sign(u)*(sinh(2) + cosh(2)*(abs(u) - 2)))',
    'where(abs(u) < 0.9, u - atanh(u), u - sign(u)*log(1.9/0.1)/2)',
    'where(u > 0, exp(-1/u), 0)',
    'where(u > 0, u^1.5, 0) - u^3',
  ])('those of %s are proved, and 60 digits contradict no constant', (text) => {
    expect(contradictions(text, admit(parseDrift(text)).constants)).toEqual([]);
  });

  test.each([
    ['where(abs(u) <= 1, u - u^3, -2*u)', 'jumps from 0 to -2 at u = 1'],
    ['where(u > 0.01, -log(u), 4.605 - (u - 0.01)/0.01)', 'at u = 0.01'],
    ['where(u < pi, sin(u), 1e-30)', 'jumps from 0 to 1e-30'],
    ['u*(u < 1) + u*(u > 1)', 'it is 0 there, and tends to 1'],
    ['u*(u <= 1) + u*(u >= 1)', 'it is 2 there, and tends to 1'],
    ['where(u == 0, 0, sin(u)/u)', 'it is 0 there, and tends to 1'],
    [tex`\begin{cases} -u & u < 0 \\ 5 & u = 0 \\ -u & 0 < u < 1 \\ -u & u > 1 \end{cases}`, 'it is 5 there'],
    ['-u + heaviside(u - 0.3)', 'jumps from -0.3 to 0.7'],
    ['where(u > 0, u*log(u), 0)', 'unbounded below at u = 0'],
    ['where(u > -1, sqrt(u), 0)', 'outside its domain'],
  ])('%s is refuted', (text, reason) => {
    const { verdict, checks } = checkDrift(text);
    expect([verdict, checks[1].summary]).toEqual(['refuted', expect.stringContaining(reason)]);
  });

  test.each([
    'where(u < 2, log(1 + u^2), log(5) + 1e-30)',
    'where(u < 1, sin(u)^2, 1 - cos(1)^2 + 1e-30)',
    'where(u == 1, exp(1000*u), 0) - u',
    'where(u == pi, 1/(u - 3.14159265358979), 0) - u',
  ])('the jump of %s is out of the reach of doubles, and is not proved away', (text) => {
    expect(checkDrift(text).verdict).not.toBe('proved');
  });
});

test('a remark on the range is not taken for a comparison of the whole formula', () => {
  expect(() => checkDrift(tex`u - u^3 \quad u > 0`)).toThrow('cannot be restricted to a range');
});

test('a piece needs a value only where it applies', () => {
  expect([-1, 4].map(parseDrift('-2*(u > 0)*u^1.5/4').f)).toEqual([0, -4]);
  expect([-1, 1, 9].map(parseDrift('u > 0 && log(u) > 1 ? 1 : 2').f)).toEqual([2, 2, 1]);
  expect([-1, 0.5, 9].map(parseDrift('1 if u <= 0 or log(u) < 0 else (log(u) > 0)*(u > 0) + 2').f)).toEqual([1, 1, 3]);
  expect(compileFormula('(x < 0.5)*(y < 0.5)', ['x'], {}, 'y').evaluate(0.2, 0.7)).toBe(0);
});

test.each([
  [tex`\begin{cases} u-u^3 & |u|\le 1 \\ 0 & |u|>2 \end{cases}`, 'No case holds at'],
  [tex`\begin{cases} u & u \ne 1 \end{cases}`, 'No case holds at 1'],
  [tex`\begin{cases} u & u\le 1 \\ 1 & u>0 \end{cases}`, 'Cases 1 and 2 both hold'],
  [tex`\begin{cases} u & \sin u > 0 \\ 1 & \sin u \le 0 \end{cases}`, 'End them with "otherwise"'],
  [tex`\begin{cases} u \\ 1 & u>0 \end{cases}`, 'has no condition'],
  ['where(u, 1, 2)', 'needs a comparison'],
  ['u > 0 ? u', 'without the other'],
  ['clip(u, 1)', 'two bounds'],
])('%s is refused', (text, message) => {
  expect(() => parseDrift(text)).toThrow(message);
});
