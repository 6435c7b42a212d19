// Inequalities in up to three numbers. Each is given with its sharp constant, and again with one that is 0.3% short of it.
// For Runge-Kutta's error that is 1%: a failure by 0.3% is only 25 times the rounding in it.
import fc from 'fast-check';
import { inequality, magnitude, modeCount, real, time } from 'spde-check';

const { E, PI, abs, cbrt, ceil, cos, exp, expm1, hypot, log, log1p, sin, sqrt, tanh } = Math;

/** `tighter` is what the right side is multiplied by in the false one: above 1 where both sides are negative. */
const pair = (name, forAll, left, right, tighter = 0.997) => [
  inequality({ id: `true.${name}`, claim: name, forAll, left, right }),
  inequality({ id: `false.${name}`, claim: name, forAll, left, right: (values) => tighter * right(values) }),
];

const reals = { x: real(), y: real() };
const positives = { x: magnitude(), y: magnitude(), z: magnitude() };
const double = (min, max) => fc.double({ min, max, noNaN: true });
const tamed = (x, h) => (x - x ** 3) / (1 + h * x ** 4);

const slope = { ...reals, h: time({ max: 1 }) };

export default [
  // Taming by 1 + h x⁴ has no one-sided Lipschitz constant that is free of h. It fails only for h below 4e-6.
  inequality({
    id: 'false.taming-one-sided',
    claim: 'taming-one-sided',
    forAll: slope,
    left: ({ x, y, h }) => [tamed(x, h) * (x - y), -tamed(y, h) * (x - y)],
    right: ({ x, y }) => 100 * (x - y) ** 2,
  }),
  // The ratio falls from 1 before it rises to 1.088, in one corner of the ranges.
  inequality({
    id: 'false.explicit-stability',
    claim: 'explicit-stability',
    forAll: { nu: magnitude({ min: 1e-6, max: 1 }), dt: time({ max: 1e-6 }), k: modeCount({ max: 460 }) },
    left: ({ nu, dt, k }) => abs(1 - nu * dt * (k * PI) ** 2),
    right: () => 1,
  }),
  ...pair(
    'young',
    { a: magnitude(), b: magnitude(), e: magnitude() },
    ({ a, b }) => a * b,
    ({ a, b, e }) => (e * a * a) / 2 + (b * b) / (2 * e),
  ),
  ...pair(
    'means',
    positives,
    ({ x, y, z }) => cbrt(x * y * y * z ** 3) ** 0.5,
    ({ x, y, z }) => (x + 2 * y + 3 * z) / 6,
  ),
  ...pair(
    'nesbitt',
    positives,
    () => 1.5,
    ({ x, y, z }) => x / (y + z) + y / (z + x) + z / (x + y),
  ),
  ...pair(
    'smoothing',
    { t: time(), lambda: magnitude() },
    ({ t, lambda }) => lambda ** 3 * exp(-lambda * t),
    ({ t }) => (3 / (E * t)) ** 3,
  ),
  ...pair(
    'cubic-monotone',
    reals,
    ({ x, y }) => (x - y) ** 4 / 4,
    ({ x, y }) => (x ** 3 - y ** 3) * (x - y),
  ),
  ...pair(
    'cubic-dissipative',
    reals,
    ({ x, y }) => -(x * x + x * y + y * y),
    ({ x, y }) => -((x - y) ** 2) / 4,
    1.003,
  ),
  ...pair(
    'sine-lipschitz',
    reals,
    ({ x, y }) => abs(sin(x) - sin(y)),
    ({ x, y }) => abs(x - y),
  ),
  ...pair(
    'shifted-lipschitz',
    reals,
    ({ x, y }) => abs(tanh(x - 30) - tanh(y - 30)),
    ({ x, y }) => abs(x - y),
  ),
  ...pair(
    'logarithm',
    { x: magnitude() },
    ({ x }) => log(1 + x),
    ({ x }) => x,
  ),
  ...pair(
    'cosine-quotient',
    { x: time({ max: 1 }) },
    ({ x }) => (1 - cos(x)) / (x * x),
    () => 0.5,
  ),
  ...pair(
    'cosine-quotient-below',
    { x: time({ max: 1 }) },
    () => 1 - cos(1),
    ({ x }) => (1 - cos(x)) / (x * x),
  ),
  ...pair(
    'runge-kutta',
    { h: time({ max: 1 }) },
    ({ h }) => abs(exp(-h) - (1 - h + h ** 2 / 2 - h ** 3 / 6 + h ** 4 / 24)),
    ({ h }) => h ** 5 / 120,
    0.99,
  ),
  ...pair(
    'second-difference',
    { x: real({ min: -10, max: 10 }), h: time({ max: 1 }) },
    ({ x, h }) => abs((sin(x + h) - 2 * sin(x) + sin(x - h)) / h ** 2 + sin(x)),
    ({ h }) => h ** 2 / 12,
  ),
  ...pair(
    'discrete-eigenvalue',
    { n: modeCount() },
    ({ n }) => 2 * n * n * (1 - cos(PI / n)),
    () => PI ** 2,
  ),
  ...pair(
    'compound-interest',
    { n: modeCount() },
    ({ n }) => E - (1 + 1 / n) ** n,
    ({ n }) => E / (2 * n),
  ),
  // The supremum of n |e^(-x) - (1 + x/n)^(-n)| tends to 2/e² from below, at x = 2.
  ...pair(
    'implicit-euler',
    { n: modeCount(), x: magnitude() },
    ({ n, x }) => exp(-n * log1p(x / n)) - exp(-x),
    ({ n }) => 2 / (E * E * n),
  ),
  ...pair(
    'steps-to-cover',
    { t: time({ min: 1, max: 100 }), h: time({ max: 1 }) },
    ({ t, h }) => ceil(t / h) * h,
    ({ t, h }) => t + h,
  ),
  ...pair(
    'small-sides',
    { h: time({ max: 1 }), x: magnitude() },
    ({ h, x }) => (h * h * x) / ((1 + 1e4 * h) * (1e4 + x)),
    ({ h }) => h * h,
  ),
  ...pair(
    'tamed-size',
    { x: real(), h: time({ max: 1 }) },
    ({ x, h }) => abs(x) ** 3 / (1 + h * x ** 4),
    ({ h }) => 3 ** 0.75 / 4 / h ** 0.75,
  ),
  // The slope of the tamed drift is near h^(-1/2) (y⁶ - 3y²)/(1 + y⁴)² for y = h^(1/4) x, which is at most 0.18454.
  ...pair(
    'tamed-slope',
    { ...reals, h: time({ max: 1e-6 }) },
    ({ x, y, h }) => (tamed(x, h) - tamed(y, h)) * (x - y),
    ({ x, y, h }) => (0.18454 / sqrt(h)) * (x - y) ** 2,
  ),
  ...pair(
    'doubles',
    { x: double(0, 50), y: double(0, 50) },
    ({ x, y }) => x * x * y * exp(-x - 3 * y),
    () => 4 / (3 * E ** 3),
  ),
  ...pair(
    'tuple',
    { p: fc.tuple(real(), real(), real()) },
    ({ p }) => p[0] + 2 * p[1] - 7 * p[2],
    ({ p }) => sqrt(54) * hypot(...p),
  ),
  ...pair(
    'mapped',
    { x: real().map(abs), y: real().filter((y) => y < -1) },
    ({ x, y }) => -20 * x * y,
    ({ x, y }) => 100 * x * x + y * y,
  ),
  ...pair(
    'list',
    { v: fc.array(real(), { minLength: 12, maxLength: 12 }) },
    ({ v }) => v.reduce((sum, x) => sum + x),
    ({ v }) => sqrt(12) * hypot(...v),
  ),
  ...pair(
    'powers-of-ten',
    { h: fc.integer({ min: 0, max: 3 }).map((j) => 10 ** -j), x: magnitude({ max: 10 }) },
    ({ h, x }) => -expm1(-h * x),
    ({ h, x }) => h * x,
  ),
];
