// Inequalities over fields of 32 to 64 modes. Each is given with its sharp constant, and again with one 3% short of it.
import { field, inequality, time } from 'spde-check';

const { E, PI, SQRT2, abs, cos, exp, max, sin, sqrt } = Math;

const pair = (name, forAll, left, right) => [
  inequality({ id: `true.${name}`, claim: name, forAll, left, right }),
  inequality({ id: `false.${name}`, claim: name, forAll, left, right: (values) => 0.97 * right(values) }),
];

const series = (n, term) => Array.from({ length: n }, (_, i) => term(i + 1));
const sum = (terms) => terms.reduce((a, b) => a + b, 0);
const norm = (v, order = 0) => sqrt(v.reduce((all, c, i) => all + c * c * ((i + 1) * PI) ** (2 * order), 0));
const times = (matrix, v) =>
  matrix.map((row) => {
    let all = 0;
    for (let k = 0; k < v.length; k++) all += row[k] * v[k];
    return all;
  });
const largest = (values) => values.reduce((most, x) => max(most, abs(x)), 0);

/** The first `modes` modes at the points j/points. */
const table = (modes, points) => series(points - 1, (j) => series(modes, (k) => SQRT2 * sin((k * PI * j) / points)));
const [coarse, fine] = [table(32, 128), table(64, 128)];
/** The norm of the value at a point, against the norm of that order: by Cauchy and Schwarz, at the best point. */
const embedding = (values, order) => largest(values.map((row) => norm(row, -order)));

/** The largest eigenvalue of a symmetric matrix that has no negative ones, by the power method. */
function spectralRadius(matrix) {
  let v = matrix.map(() => 1);
  for (let i = 0; i < 300; i++) v = times(matrix, v).map((c, _, all) => c / all[0]);
  return (norm(times(matrix, v)) / norm(v)) * (1 + 1e-9);
}
const hilbert = series(48, (j) => series(48, (k) => 1 / (j + k - 1)));
const cesaro = series(64, (j) => series(64, (k) => sum(series(64, (n) => (n >= max(j, k) ? n ** -2 : 0)))));
const form = (matrix, u, v) => sum(times(matrix.slice(0, u.length), v).map((c, i) => c * u[i]));
const [hilbertNorm, hardy] = [spectralRadius(hilbert), spectralRadius(cesaro)];
const [inverse, sobolev] = [embedding(coarse, 0), embedding(fine, 1)];
/** Weights without a pattern, so that no shape is a good start. */
const scrambled = series(64, (k) => cos(k ** 2.5) * k ** 1.5);
const dual = norm(scrambled, -2);

/** On 63 points a field of 63 modes takes any values, so the norm of the projection on 16 is its largest row sum. */
const square = table(63, 64);
const lebesgue = largest(square.map((row) => sum(times(square, row.slice(0, 16)).map(abs)) / 64)) * (1 + 1e-12);

const [v32, v48, v64] = [32, 48, 64].map((modes) => field({ modes }));

export default [
  // With √N for the constant. The kernel at x = 3/128 exceeds that by 11%.
  inequality({
    id: 'false.inverse-root',
    claim: 'inverse-root',
    forAll: { v: v32 },
    left: ({ v }) => largest(times(coarse, v)),
    right: ({ v }) => sqrt(32) * norm(v),
  }),
  ...pair(
    'poincare',
    { v: v64 },
    ({ v }) => norm(v),
    ({ v }) => norm(v, 1) / PI,
  ),
  ...pair(
    'inverse-gradient',
    { v: v64 },
    ({ v }) => norm(v, 2),
    ({ v }) => (64 * PI) ** 2 * norm(v),
  ),
  ...pair(
    'inverse-maximum',
    { v: v32 },
    ({ v }) => largest(times(coarse, v)),
    ({ v }) => inverse * norm(v),
  ),
  ...pair(
    'sobolev',
    { v: v64 },
    ({ v }) => largest(times(fine, v)),
    ({ v }) => sobolev * norm(v, 1),
  ),
  ...pair(
    'lebesgue',
    { v: field({ modes: 63 }) },
    ({ v }) => largest(times(square, v.slice(0, 16))),
    ({ v }) => lebesgue * largest(times(square, v)),
  ),
  // In 64 modes the ratio comes to about 0.98.
  ...pair(
    'agmon',
    { v: v64 },
    ({ v }) => largest(times(fine, v)),
    ({ v }) => sqrt(norm(v) * norm(v, 1)),
  ),
  ...pair(
    'hilbert',
    { u: v48, v: v48 },
    ({ u, v }) => form(hilbert, u, v),
    ({ u, v }) => hilbertNorm * norm(u) * norm(v),
  ),
  ...pair(
    'hardy',
    { v: v64 },
    ({ v }) => form(cesaro, v, v),
    ({ v }) => hardy * norm(v) ** 2,
  ),
  ...pair(
    'sum-of-sizes',
    { v: v48 },
    ({ v }) => sum(v.map(abs)),
    ({ v }) => sqrt(48) * norm(v),
  ),
  ...pair(
    'scrambled',
    { v: v64 },
    ({ v }) => sum(v.map((c, i) => c * scrambled[i])),
    ({ v }) => dual * norm(v, 2),
  ),
  ...pair(
    'heat-smoothing',
    { v: v32, t: time() },
    ({ v, t }) =>
      norm(
        v.map((c, i) => c * exp(-t * ((i + 1) * PI) ** 2)),
        1,
      ),
    ({ v, t }) => norm(v) / sqrt(2 * E * t),
  ),
  // No scaling keeps this one: it is sharp for ‖v‖ = 300 alone, in the first mode.
  ...pair(
    'one-amplitude',
    { v: v32 },
    ({ v }) => 600 * PI * norm(v),
    ({ v }) => (300 * PI) ** 2 / PI + norm(v, 1) ** 2 / PI,
  ),
  // Equality takes signs that follow the weights, at a kink of the right side in every coefficient.
  ...pair(
    'largest-coefficient',
    { v: v32 },
    ({ v }) => sum(v.map((c, i) => c * cos(i * i))),
    ({ v }) => sum(series(32, (k) => abs(cos((k - 1) ** 2)))) * largest(v),
  ),
];
