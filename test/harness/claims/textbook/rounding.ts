// True inequalities that fail in floating point, and false ones whose own jumps or waves look like rounding.
// One that is marked `open` cannot be told from the other kind, and may be inconclusive.
import fc from 'fast-check';
import { field, inequality, magnitude, modeCount, real, time } from 'spde-check';

const { PI, SQRT2, abs, ceil, cos, cosh, exp, floor, hypot, log, max, sin, sinh, sqrt, tanh } = Math;

const claim = (id, forAll, left, right) => inequality({ id, claim: id, forAll, left, right });
const step = { h: time({ max: 1 }) };
const between = (min, max) => ({ x: real({ min, max }) });
const thousandths = fc.integer({ min: 1, max: 1e6 }).map((i) => i / 1000);

export default [
  claim(
    'true.size-of-remainder',
    step,
    ({ h }) => abs((1 - cos(h)) / h / h - 0.5),
    ({ h }) => (h * h) / 24,
  ),
  claim(
    'false.size-of-remainder',
    step,
    ({ h }) => abs((1 - cos(h)) / h / h - 0.5),
    ({ h }) => (0.997 * h * h) / 24,
  ),
  claim(
    'true.taylor',
    between(-20, 20),
    ({ x }) => abs(exp(x) - 1 - x - (x * x) / 2),
    ({ x }) => (max(1, exp(x)) * abs(x) ** 3) / 6,
  ),
  claim(
    'true.difference-of-roots',
    { x: magnitude() },
    ({ x }) => sqrt(x + 1) - sqrt(x),
    ({ x }) => 0.5 / sqrt(x),
  ),
  claim(
    'true.softplus',
    between(-700, 0),
    ({ x }) => exp(x) / 2,
    ({ x }) => log(1 + exp(x)),
  ),
  claim(
    'true.variance',
    { x: real(), y: real(), z: real() },
    () => 0,
    ({ x, y, z }) => (x * x + y * y + z * z) / 3 - ((x + y + z) / 3) ** 2,
  ),
  claim(
    'true.logarithmic-mean',
    { p: fc.tuple(thousandths, thousandths).filter(([a, b]) => a !== b) },
    ({ p: [a, b] }) => (a - b) / (log(a) - log(b)),
    ({ p: [a, b] }) => (a + b) / 2,
  ),
  // sin(π) is not 0 in floating point.
  claim(
    'true.value-at-a-point',
    { u: field({ modes: 16 }), ...between(0, 1) },
    ({ u, x }) => abs(u.reduce((sum, c, i) => sum + c * SQRT2 * sin((i + 1) * PI * x), 0)),
    ({ u, x }) => sqrt(x * (1 - x)) * hypot(...u.map((c, i) => c * (i + 1) * PI)),
  ),
  claim(
    'true.open.hyperbola',
    between(-50, 50),
    ({ x }) => cosh(x) ** 2 - sinh(x) ** 2,
    () => 1,
  ),
  claim(
    'true.open.tail-of-tanh',
    between(0, 100),
    () => 1,
    ({ x }) => (1 - tanh(x)) * exp(2 * x),
  ),
  claim(
    'true.open.steps-from-a-list',
    { h: fc.constantFrom(0.1, 1e-6, 1e-11), ...between(0, 1) },
    ({ h, x }) => (exp(h * x) - 1) / h,
    ({ h, x }) => x + h * x * x,
  ),

  claim(
    'false.floor',
    { x: real() },
    ({ x }) => floor(x),
    ({ x }) => x - 0.5,
  ),
  claim(
    'false.last-grid-point',
    { t: time({ max: 10 }), h: time({ min: 1e-4, max: 1e-2 }) },
    ({ t, h }) => t - floor(t / h) * h,
    ({ h }) => 0.997 * h,
  ),
  claim(
    'false.fast-waves',
    step,
    ({ h }) => sin(1 / h) / (1 + 1e4 * h),
    () => 0.9,
  ),
  claim(
    'false.far-waves',
    { x: real() },
    ({ x }) => (sin(x) * x * x) / (1e6 + x * x),
    () => 0.99,
  ),
  claim(
    'false.close-pairs',
    { ...between(1, 2), y: real({ min: 1, max: 2 }) },
    ({ x, y }) => sqrt(abs(x - y)),
    ({ x, y }) => 1e4 * abs(x - y),
  ),
  claim(
    'false.open.parity',
    { n: modeCount() },
    ({ n }) => ((n % 2) * n) / (n + 1e4),
    () => 0.9,
  ),
  claim(
    'false.last-step',
    { h: time({ max: 1e-3 }) },
    ({ h }) => ceil(1 / h) - 1 / h,
    () => 0.99,
  ),
];
