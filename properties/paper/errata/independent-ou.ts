import fc from 'fast-check';
import { modeCount, time } from '../../../src/harness/claims/arbitraries.js';
import type { Context } from '../../../src/harness/check.js';
import type { Figure, Series } from '../../../src/harness/exhibits.js';
import { identity } from '../../../src/harness/claims/inequality.js';
import { erratum } from '../../../src/harness/claims/compound.js';
import { ouVariance } from '../../../src/noise/ou.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { normalStream } from '../../../src/numerics/random.js';
import { integrateSingular } from '../../../src/numerics/tanh-sinh.js';
import { afresh, oneSet } from './samplers.js';

interface Step {
  k: number;
  m: number;
  tau: number;
}

/** Cov(W_k(s), W_k(t)) for s ≤ t, from the definition by Itô's isometry. */
function covariance(k: number, s: number, t: number): number {
  return integrateSingular(s, (_, rest) => Math.exp(-eigenvalue(k) * (t - s + rest)) * Math.exp(-eigenvalue(k) * rest));
}

/** The claim that mode k has this correlation between t_m and t_(m+1), at step sizes like those of Section 4. */
const correlation = (id: string, claim: string, claimed: (step: Step) => number) =>
  identity({
    id,
    claim,
    forAll: { k: modeCount({ max: 8 }), m: fc.integer({ min: 1, max: 128 }), tau: time({ min: 1e-4, max: 0.01 }) },
    left: ({ k, m, tau }) => {
      const [s, t] = [m * tau, (m + 1) * tau];
      return covariance(k, s, t) / Math.sqrt(covariance(k, s, s) * covariance(k, t, t));
    },
    right: claimed,
    // The quadrature's error, where the integrand falls by e^-1600.
    allowance: () => 1e-9,
    cases: 300,
  });

export const errataIndependentOu = erratum({
  id: 'errata.independent-ou',
  claim: 'The values of the noise at different steps are independent, and can be sampled from one set of normals.',
  source: 'Section 4',
  tex: String.raw`\{W_A^N(t_m)\}_m\ \text{independent},\qquad W_A^N(t_m)=\sum_{k=1}^N\sqrt{\frac{1-e^{-2\lambda_kt_m}}{2\lambda_k}}\;\zeta_k\,e_k`,
  knownFalse: {
    correction:
      'The modes are independent of each other, but each is correlated in time; the formula gives the right law at ' +
      'one time only. A path follows W_k(t + τ) = e^(-λτ) W_k(t) + √((1 - e^(-2λτ))/2λ) ζ, with a new ζ for each step.',
    consequence:
      'Theorem 3.1 is not touched: it is about the true process. Over the first steps, where its error peaks, ' +
      'the experiment has about the same slopes on either reading (errata.time-slopes).',
  },
  printed: [
    correlation('independent', 'Independent values would have correlation 0 from step to step', () => 0),
    correlation('one-set', 'One set of normals gives correlation 1', () => 1),
  ],
  corrected: [
    identity({
      ...correlation(
        'recursion',
        'The recursion gives the true correlation',
        ({ k, m, tau }) =>
          Math.exp(-eigenvalue(k) * tau) * Math.sqrt(ouVariance(k, m * tau) / ouVariance(k, (m + 1) * tau)),
      ),
      figures: (context) => [threePaths(context)],
    }),
  ],
});

function threePaths({ seed }: Context): Figure {
  const steps = 128;
  const [ou] = sampleNoise({ seed, n: 1, steps, time: 1, diffusion: 1, sigma: 1, paths: 1 }).ou;
  const path = (label: string, w: (k: number, t: number) => number): Series => ({
    label,
    style: 'curve',
    points: ou.map((_, m) => ({ x: (m + 1) / steps, y: w(1, (m + 1) / steps) })),
  });
  return {
    kind: 'lines',
    name: 'paths',
    title: 'One path of the first mode, sampled in three ways with the same variance',
    x: { label: 'time t' },
    y: { label: 'first mode' },
    series: [
      path('the recursion', (_, t) => ou[t * steps - 1][0]),
      path('independent values', afresh(normalStream(seed, 'afresh'))),
      path('one set of normals', oneSet(normalStream(seed, 'one set'))),
    ],
  };
}
