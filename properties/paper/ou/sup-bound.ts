import { modeCount, time } from '../../../src/harness/claims/arbitraries.js';
import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { allOf, fails } from '../../../src/harness/claims/compound.js';
import { ouCovariance, ouVariance } from '../../../src/noise/ou.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { supNorm } from '../../../src/numerics/norms.js';
import { supOverTime } from '../../../src/study/functionals.js';
import { powersOfTwo, sumTo } from '../shared-data.js';

const MODES = [4, 32, 256, 2048];
const TIMES = 8;

const maximumNorm = boundedRatio({
  id: 'maximum',
  claim: `The maximum over x and ${TIMES} times, with p = 4`,
  variable: 'N',
  sizes: MODES,
  sample: ({ seed, path }) => {
    const noise = { seed, n: Math.max(...MODES), steps: TIMES, time: 1, diffusion: 1, sigma: 1 };
    const [w] = sampleNoise({ ...noise, firstPath: path, paths: 1, only: 'ou' }).ou;
    return MODES.map((n) => supOverTime(w, (state) => supNorm(state.subarray(0, n))));
  },
  norm: 4,
  tooStrong: (n) => n ** -0.25,
  paths: 2048,
});

const e = (k: number, x: number): number => Math.SQRT2 * Math.sin(k * Math.PI * x);
const place = time({ min: 1e-4, max: 1 });

/** No sample reaches the supremum over all times. By Kolmogorov's criterion it follows from this bound, which is free of N. */
const increments = inequality({
  id: 'increments',
  claim: 'Between those times, E |W(s + h, x) - W(s, y)|² ≤ |x - y| + 4√(h/π) for every N',
  forAll: { n: modeCount({ max: 1000 }), s: time(), h: time(), x: place, y: place },
  search: 8000,
  left: ({ n, s, h, x, y }) => [
    sumTo(n, (k) => ouVariance(k, s + h) * e(k, x) ** 2 + ouVariance(k, s) * e(k, y) ** 2),
    sumTo(n, (k) => -2 * ouCovariance(k, s, s + h) * e(k, x) * e(k, y)),
  ],
  right: ({ h, x, y }) => Math.abs(x - y) + 4 * Math.sqrt(h / Math.PI),
});

/** E ‖W_A^N(1)‖²_β, summed exactly. */
const sobolev = (beta: number) =>
  boundedRatio({
    id: `beta-${beta}`,
    claim: beta < 1 / 2 ? `The mean square in H^${beta}, at t = 1` : `In H^${beta}, where the bound has to fail`,
    variable: 'N',
    sizes: powersOfTwo(4, 16),
    left: (n) => sumTo(n, (k) => eigenvalue(k) ** beta * ouVariance(k, 1)),
    tooStrong: (n) => n ** -0.2,
  });

export const ouSupBound = allOf({
  id: 'ou.sup-bound',
  claim: 'The noise has moments in the maximum norm and in H^β for β < 1/2, uniformly in N.',
  source: '(2.17), (3.10)',
  tex: String.raw`\sup_N\,\mathbb E\Big[\sup_{t\le T}\|W_A^N(t)\|_{L^\infty}^p+\sup_{t\le T}\|W_A^N(t)\|_\beta^p\Big]\le C,\quad\beta<\tfrac12`,
  parts: [maximumNorm, increments, sobolev(0.4), fails(sobolev(1 / 2))],
});
