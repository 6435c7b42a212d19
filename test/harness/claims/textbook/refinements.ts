// Bounds up to a constant, orders and moments. The id says whether a claim is true, and `open` marks one that these
// sizes or paths cannot decide, so that `inconclusive` is the right verdict.
import { boundedRatio, moment, rate } from 'spde-check';

const { PI, abs, cos, exp, log, sqrt, tan } = Math;

const powers = (from, to) =>
  Array.from({ length: abs(to - from) + 1 }, (_, i) => 2 ** (from + i * Math.sign(to - from)));
function sumTo(n, term) {
  let sum = 0;
  for (let k = n; k >= 1; k--) sum += term(k);
  return sum;
}
const bound = (id, sizes, left, right, tooStrong) => boundedRatio({ id, claim: id, sizes, left, right, tooStrong });
const series = (id, term) =>
  bound(
    id,
    powers(4, 14),
    (n) => sumTo(n, term),
    undefined,
    (n) => n ** -0.3,
  );
const lebesgue = (n) => sumTo(n, (k) => 1 / tan(((2 * k - 1) * PI) / (4 * n))) / n;

/** X(1) at each of `sizes` by `step`, from X = 1 on one Brownian path, and that path's end. */
function solve({ normal, sizes }, step) {
  const finest = 1 / sizes.at(-1);
  const w = new Float64Array(finest + 1);
  for (let i = 1; i <= finest; i++) w[i] = w[i - 1] + normal() / sqrt(finest);
  const ends = sizes.map((h) => {
    let x = 1;
    for (let i = 0; i < finest; i += finest * h) x = step(x, h, w[i + finest * h] - w[i]);
    return x;
  });
  return { ends, w: w[finest] };
}
const euler = (mu, sigma) => (x, h, dw) => x * (1 + mu * h + sigma * dw);
const milstein = (mu, sigma) => (x, h, dw) => x * (1 + mu * h + sigma * dw + (sigma ** 2 * (dw * dw - h)) / 2);
/** The errors of a scheme for dX = μ X dt + σ X dW. */
const errors = (scheme, mu, sigma) => (draw) => {
  const { ends, w } = solve(draw, scheme(mu, sigma));
  return ends.map((x) => x - exp(mu - sigma ** 2 / 2 + sigma * w));
};
const order = (id, sample, rest) => rate({ id, claim: id, sizes: powers(-3, -6), sample, ...rest });
const moments = (id, step) =>
  boundedRatio({
    id,
    claim: id,
    sizes: powers(-4, -7),
    norm: 2,
    sample: (draw) => solve(draw, step).ends,
    tooStrong: (h) => h ** 0.25,
  });
const squares = (draw) => solve(draw, (x, h, dw) => (1 - h) * x + dw / 8).ends.map((x) => x * x);
const mean = (id, sample, value) => moment({ id, claim: id, sample, mean: value });

export default [
  bound('true.lebesgue-logarithm', powers(3, 12), lebesgue, log, () => 1),
  bound('false.lebesgue-bounded', powers(3, 12), lebesgue),
  bound(
    'true.stirling',
    powers(2, 10),
    (n) => exp(sumTo(n, log) - n * log(n) + n),
    sqrt,
    (n) => n ** 0.4,
  ),
  bound(
    'false.logarithm-dropped',
    powers(-4, -14),
    (h) => -h * log(h),
    (h) => h,
  ),
  bound(
    'false.logarithm-squared-dropped',
    powers(-4, -14),
    (h) => h * log(h) ** 2,
    (h) => h,
  ),
  bound(
    'true.open.logarithm-absorbed',
    powers(-4, -14),
    (h) => h * log(h) ** 2,
    (h) => h ** 0.95,
    (h) => h ** 1.1,
  ),
  bound(
    'false.open.power-under-logarithm',
    powers(-2, -10),
    (h) => h ** 0.9,
    (h) => -h * log(h),
    (h) => h ** 1.2,
  ),
  bound(
    'true.open.saturation',
    powers(2, 10),
    (n) => n / (n + 1e5),
    undefined,
    (n) => 1 / n,
  ),
  series('true.basel', (k) => k ** -2),
  series('false.harmonic', (k) => 1 / k),
  series('false.series-0.99', (k) => k ** -0.99),
  series('true.open.series-1.05', (k) => k ** -1.05),
  series('true.open.series-1.000001', (k) => k ** -1.000001),
  series('true.open.series-with-logarithm', (k) => log(k) / k ** 1.01),
  series('true.open.bertrand', (k) => 1 / (k * log(k + 1) ** 1.1)),

  order('true.euler-strong', errors(euler, 0, 0.5), { norm: 1, order: 0.5 }),
  order('false.euler-strong-0.6', errors(euler, 0, 0.5), { norm: 1, atLeast: 0.6 }),
  order('false.open.euler-strong-0.55', errors(euler, 1, 0.3), { sizes: powers(-4, -8), norm: 2, atLeast: 0.55 }),
  order('true.milstein-strong', errors(milstein, 0.5, 0.5), { norm: 2, order: 1 }),
  order('false.milstein-strong-1.1', errors(milstein, 0.5, 0.5), { norm: 2, atLeast: 1.1 }),
  order('true.euler-weak', errors(euler, 1, 0.3), { weak: true, order: 1 }),
  order('false.euler-weak-1.1', errors(euler, 1, 0.3), { weak: true, atLeast: 1.1 }),
  order('true.weak-limit-unknown', squares, { weak: true, limit: 'unknown', order: 1 }),
  order('false.weak-limit-unknown', squares, { weak: true, limit: 'unknown', atLeast: 2 }),

  moments('true.tamed-moments', (x, h, dw) => x - (h * x ** 3) / (1 + h * abs(x) ** 3) + dw),
  moments('true.geometric-moments', euler(-1, 0.5)),
  moments('false.open.explicit-moments', (x, h, dw) => x - h * x ** 3 + dw),
  mean('true.characteristic-function', ({ normal }) => cos(normal()), exp(-0.5)),
  mean('true.lognormal', ({ normal }) => exp(normal()), exp(0.5)),
  // P(Z > 4.5) is 3.398e-6.
  mean('true.open.rare-loss', ({ normal }) => normal() + (normal() > 4.5 ? 1e5 : 0), 0.3398),
  mean('false.open.rare-loss', ({ normal }) => 1 + normal() + (normal() > 5.5 ? 1e8 : 0), 1),
];
