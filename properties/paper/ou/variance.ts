import fc from 'fast-check';
import { magnitude, modeCount, time } from '../../../src/harness/claims/arbitraries.js';
import { standardNormal } from '../../../src/harness/claims/standard-normal.js';
import { ouVariance } from '../../../src/noise/ou.js';
import { sampleNoise } from '../../../src/noise/sample.js';

/** The sampled process, reached in one step or several, against the closed form. */
export const ouModeVariance = standardNormal({
  id: 'ou.variance',
  claim: 'Each mode of the sampled noise is a centred Gaussian with the variance of the Ornstein-Uhlenbeck process.',
  source: 'Section 4',
  tex: String.raw`\langle W_A(t), e_k\rangle \sim \mathcal N\Big(0,\ \sigma^2\,\frac{1-e^{-2\lambda_k t}}{2\lambda_k}\Big)`,
  forAll: {
    n: modeCount({ max: 32 }),
    time: time({ min: 1e-7, max: 10 }),
    steps: fc.integer({ min: 1, max: 3 }),
    diffusion: magnitude({ min: 1e-3, max: 100 }),
    sigma: magnitude({ min: 1e-3, max: 100 }),
  },
  sample: (problem, draw) => {
    const { n, time: t, steps, diffusion, sigma } = problem;
    const { ou } = sampleNoise({ ...problem, ...draw, firstPath: 0 });
    const standardised = (k: number): number[] =>
      ou.map((path) => path[steps - 1][k - 1] / (sigma * Math.sqrt(ouVariance(k, t, diffusion))));
    return Object.fromEntries([1, Math.ceil(n / 4), Math.ceil(n / 2), n].map((k) => [`mode ${k}`, standardised(k)]));
  },
});
