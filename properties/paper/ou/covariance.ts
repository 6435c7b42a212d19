import fc from 'fast-check';
import { magnitude, modeCount, time } from '../../../src/harness/claims/arbitraries.js';
import { type Columns, standardNormal } from '../../../src/harness/claims/standard-normal.js';
import { ouVariance } from '../../../src/noise/ou.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { eigenvalue } from '../../../src/numerics/basis.js';

/** The covariance is as claimed exactly when W(t) - e^(-λ(t-s)) W(s) is independent of W(s), with the variance of W(t-s). */
export const ouTimeCovariance = standardNormal({
  id: 'ou.covariance',
  claim: "Modes and paths of the sampled noise are independent, and each mode's autocorrelation decays at the rate λ.",
  source: '(2.9)',
  tex: String.raw`\operatorname{Cov}\big(W_k(s), W_k(t)\big) = e^{-\lambda_k (t-s)}\,\operatorname{Var} W_k(s)`,
  forAll: {
    n: modeCount({ min: 2, max: 12 }),
    s: time({ min: 1e-5, max: 1 }),
    steps: fc.integer({ min: 2, max: 3 }),
    diffusion: magnitude({ min: 1e-2, max: 10 }),
  },
  sample: ({ n, s, steps, diffusion }, { seed, paths }) => {
    const t = steps * s;
    const { ou } = sampleNoise({ seed, firstPath: 0, paths: 2 * paths, n, steps, time: t, diffusion, sigma: 1 });
    const columns: Columns = {};
    for (const [parity, which] of ['a path', 'the next path'].entries()) {
      const half = ou.filter((_, path) => path % 2 === parity);
      for (const k of [1, 2, n]) {
        const decay = Math.exp(-eigenvalue(k, diffusion) * (t - s));
        const [early, later] = [s, t - s].map((span) => Math.sqrt(ouVariance(k, span, diffusion)));
        columns[`W(s) in mode ${k} of ${which}`] = half.map((w) => w[0][k - 1] / early);
        columns[`what is new in W(t) in mode ${k} of ${which}`] = half.map(
          (w) => (w[steps - 1][k - 1] - decay * w[0][k - 1]) / later,
        );
      }
    }
    return columns;
  },
});
