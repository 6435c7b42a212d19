// Formulas as they are pasted from code and from papers.
import { describe, expect, test } from 'vitest';
import { print } from '../../src/drift/formula.js';
import { readFormula } from '../../src/drift/reading/read.js';

const tex = String.raw;
const read = (text, set = {}) => print(readFormula(text, set).formula);

test.each([
  'return u - u**3',
  'u - u**3  # Allen-Cahn',
  'u - u^3 % Allen-Cahn',
  'f[u_] := u - u^3',
  'f[u_?NumericQ] := u - u^3 (* a well *)',
  '# - #^3 &',
  'Function[{y}, y - y^3]',
  'f(u) = u .- u.^3',
  'f(u, p, t) = @. u - u^3',
  'f!(du, u, p, t) = (du .= u .- u.^3)',
  'function f!(du, u, p, t)\n  du[1] = u[1] - u[1]^3\n  nothing\nend',
  '@(t,u) u - u.^3',
  '@(~,y) y - y.^3;',
  'function y = f(t,u)\n% the drift\ny = u - ...\n u.^3; % AC\nend',
  'lambda x, t: x - x**3',
  'import numpy as np\n\n@njit\ndef f(t: float, u: np.ndarray) -> np.ndarray:\n    """A well."""\n    c = u**3\n    return u - c',
  'u - u.pow(3)',
  'double f(double u) { return u - pow(u, 3); } // AC',
  'u(x) - u(x)^3',
  'u(t,x) - u^3(t,x)',
  'X(t) - X(t)^3',
  'E - E^3',
  'f(u) = u − u³   (2.1)',
  '(2.1) f(u) = u − u³',
  '(2.1)   u − u³',
  'f(u) = u − u³, (A.3)',
  tex`f(u) = u - u^3, \quad u \in \mathbb{R}. \qquad (3)`,
  'def f(u):\n  r = u\n  r -= u**3\n  return r',
  tex`\bar u - \bar{u}^3`,
  tex`\begin{aligned} f(u) &= u \\ &- u^3 \end{aligned}`,
])('%j is Allen-Cahn', (text) => {
  expect(read(text)).toBe('u - u^3');
});

test.each([
  ['u − √3 u² − u³', 'u - sqrt(3)*u^2 - u^3'],
  [tex`\sqrt2 u`, 'sqrt(2)*u'],
  ['u - 100(u-1)^+ - u^3', 'u - 100*max(u - 1, 0) - u^3'],
  ['u^+ - u^3', 'max(u, 0) - u^3'],
  ['u₊ - u³', 'max(u, 0) - u^3'],
  ['u^2_+', 'max(u, 0)^2'],
  ['e⁻u + eᵘ', 'exp(-u) + exp(u)'],
  ['Log[2, 2 + u^2]', 'log(2 + u^2)/log(2)'],
  ['math.log(2 + u^2, 2)', 'log(2 + u^2)/log(2)'],
  [tex`\log_{3}(2 + u^2)`, 'log(2 + u^2)/log(3)'],
  [tex`\sin\frac{u}{2} - u`, 'sin(u/2) - u'],
  [tex`\log\cosh u - u`, 'log(cosh(u)) - u'],
  [tex`u\,\chi_{(1,\infty)}(u)`, 'where(1 < u, u, 0)'],
  ['conditional(ufl.gt(u, 1), Constant(1), u)', 'where(u > 1, 1, u)'],
  ['(0.5) u + sin  (2) * u^  (2)', '0.5*u + sin(2)*u^2'],
  ['E^(-u^2)', 'exp(-u^2)'],
  ['Sin[u] + E', 'sin(u) + exp(1)'],
  ['1_000*sin.(u) + 1*^-3', '1000*sin(u) + 1e-3'],
  ['np.clip(u, -0.9, 0.9)', 'min(max(u, -0.9), 0.9)'],
  ['np.clip(u, None, 1)', 'min(u, 1)'],
  ['u.clamp(min=0)', 'max(u, 0)'],
  ['Clip[u]', 'min(max(u, -1), 1)'],
  ['scipy.special.erfc(u)', '1 - erf(u)'],
  ['nthroot(u, 5)', 'sign(u)*abs(u)^(1/5)'],
  ['lambda u, a=2: a*u', '2*u'],
  ['a = 0.3; u*(u - a)', 'u*(u - 0.3)'],
  ['function f(u::Float64)\n  b = u^2\n  -b*u\nend', '-u^2*u'],
])('%j is %s', (text, meant) => {
  expect(read(text)).toBe(meant);
});

test('--set goes before a value in the code, and before a function that is not reserved', () => {
  expect(read('def f(u, a=2):\n  b = 3\n  return a*b*u', { a: '5', b: '7' })).toBe('5*7*u');
  expect(read('min(u, clip) + ramp(1 - u)', { clip: '0.9', ramp: '2' })).toBe('min(u, 0.9) + 2*(1 - u)');
  expect(read('def f(u, eps):\n  eps = eps**2\n  return u/eps', { eps: '0.1' })).toBe('u/0.1^2');
  expect(read('p[0]*u - p(1)*u^3', { p_0: '2', p_1: '3' })).toBe('2*u - 3*u^3');
  expect(read(tex`u/(1 + \Delta t\,u^2)`, { Δt: '0.1' })).toBe('u/(1 + 0.1*u^2)');
  expect(read('theta(mu - u)', { theta: '2', mu: '1' })).toBe('2*(1 - u)');
});

describe('what may mean something else is refused', () => {
  test.each([
    [tex`\sin\frac{\pi}{2}u`, {}, 'Write sin((pi/2))*u, or sin((pi/2)*u)'],
    [tex`\sin u\,u`, {}, 'Write sin(u)*u, or sin(u*u)'],
    [tex`\ln 2\, u`, {}, 'Write ln(2)*u, or ln(2*u)'],
    ['sin pi*u', {}, 'Write sin(pi)*u, or sin(pi*u)'],
    ['√2u', {}, 'Write sqrt(2)*u, or sqrt(2*u)'],
    ['√1+u²', {}, 'not clear what sqrt applies to'],
    ['u^- - u^3', {}, 'max(-u, 0) to some authors and min(u, 0) to others'],
    ['u^+ u', {}, 'may be a part of u, or begin a power'],
    ['log(2, 2 + u^2)', {}, 'Write log(2 + u^2)/log(2), or log(2)/log(2 + u^2)'],
    ['2.^u.^2', {}, 'in MATLAB'],
    ['u % 2', {}, 'a remainder'],
    ['u % period', { period: '2' }, 'a remainder'],
    ['u − u³ [12]', {}, 'the number of the equation'],
    ['(2.1) u − u³', {}, 'the number of the equation'],
    [tex`u(1-u) \quad (0 \le u \le 1)`, {}, 'cannot be restricted to a range'],
    [tex`u(1-u)(u-a), \quad 0<a<1`, { a: '0.3' }, 'cannot be restricted to a range'],
    ['p[0]*u - p[1]*u**3', { p: '1' }, 'has no value'],
    ['u - 1.0d-6*u**3', {}, 'Write 1.0e-6, or 1.0*d-6'],
    ['0.5f*u', {}, 'Write 0.5, or 0.5*f'],
    ['double f(double u) { return u - 1/3*u*u*u; }', {}, '1/3 is 0'],
    ['@(u) (-1 <= u <= 1).*u', {}, 'Write (a < u) & (u < b)'],
    ['np.piecewise(u, [u < 0, u >= 0], [lambda u: u, 0])', {}, 'where(condition, a, b)'],
    ['F.softplus(u, beta=50)', {}, 'arguments without their names'],
    [tex`\tan^{-1} u`, {}, 'atan(u)'],
    ['u − 1·5u³', {}, 'a decimal point or a product'],
    ['u//2', {}, 'rounds down'],
    ['-T + A*exp(-E/abs(T))', { A: '10' }, 'E has no value'],
    ['u(x) - u(x)^3', { x: '0.5' }, 'Write u alone'],
    ['u[1] - u[2]^3', {}, 'Write u alone'],
    ['-u + H(u-a)', { a: '0.3', H: '1' }, 'Write heaviside(u-a), or H*(u-a)'],
    ['g(u) - u^3', { g: '1' }, 'not a known function'],
    ['floor(u - 1)', { floor: '1' }, 'not a known function'],
    ['sinc(u)', {}, 'two definitions'],
    ['f = @(u) u - u.^3; df = @(u) 1 - 3*u.^2;', {}, 'more than one function'],
    ['f = u - u^3; df = 1 - 3*u^2', {}, 'computes f and then does not use it'],
    ['function [f, df] = g(u)\nf = u;\ndf = f;\nend', {}, 'more than one function'],
    ['def f(u):\n  if u > 1:\n    u = 1\n  return u - u**3', {}, 'where(condition, a, b)'],
    ['def f(u):\n  if u > 0:\n    y = 1\n  else:\n    y = 2\n    y = y + u\n  return y', {}, 'where(condition, a, b)'],
    [tex`u \wedge 1`, {}, 'write min(a, b)'],
    ['@(x,u) sin(x)', {}, 'may depend on u alone'],
  ])('%j', (text, set, advice) => {
    expect(() => read(text, set)).toThrow(advice);
  });

  test.each(['u_t = u_xx + u - u^3', tex`\Delta u + u`, 'H(u - 1) - u', 'W(u)', 'u[i+1] - u[i]', 'floor(u)'])(
    '%j gets no advice to set what is no number',
    (text) => {
      expect(() => read(text)).toThrow(/^(?!.*--set)/);
    },
  );
});
