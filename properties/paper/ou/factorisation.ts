import fc from 'fast-check';
import { time } from '../../../src/harness/claims/arbitraries.js';
import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { identity } from '../../../src/harness/claims/inequality.js';
import { allOf, fails } from '../../../src/harness/claims/compound.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { integrateSingular } from '../../../src/numerics/tanh-sinh.js';
import { powersOfTwo, sumTo } from '../shared-data.js';

/** By Fubini's theorem and S(t - r) S(r - s) = S(t - s), the formula comes down to this integral. */
const formula = identity({
  id: 'formula',
  claim: 'The formula, as ∫₀ᵗ (t - r)^(α-1) r^(-α) dr = π / sin(πα)',
  forAll: { alpha: fc.integer({ min: 10, max: 90 }).map((hundredths) => hundredths / 100), t: time() },
  left: ({ alpha, t }) => integrateSingular(t, (r, rest) => rest ** (alpha - 1) * r ** -alpha),
  right: ({ alpha }) => Math.PI / Math.sin(Math.PI * alpha),
  // The quadrature's own error is under 1e-13 for these α.
  allowance: () => 1e-12,
});

/** Mode k of W_α(1) has the variance ∫₀¹ r^(-2α) e^(-2λr) dr, by Itô's isometry. Beyond 2λr = 40 there is only rounding. */
function variance(k: number, alpha: number): number {
  const lambda = eigenvalue(k);
  return integrateSingular(Math.min(1, 20 / lambda), (r) => r ** (-2 * alpha) * Math.exp(-2 * lambda * r));
}

const meanSquare = (alpha: number) =>
  boundedRatio({
    id: `alpha-${alpha}`,
    claim: alpha < 1 / 4 ? `E ‖W_α‖² for α = ${alpha}` : `For α = ${alpha}, where the bound has to fail`,
    variable: 'N',
    sizes: powersOfTwo(4, 11),
    left: (n) => sumTo(n, (k) => variance(k, alpha)),
    tooStrong: (n) => n ** -0.3,
  });

export const ouFactorisation = allOf({
  id: 'ou.factorisation',
  claim: 'The factorisation formula holds, and its process W_α has a finite mean square exactly for α < 1/4.',
  source: 'Section 2.2; proof of Lemma 2.1',
  tex: String.raw`W_A(t)=\frac{\sin\pi\alpha}{\pi}\int_0^t(t-r)^{\alpha-1}S(t-r)\,W_\alpha(r)\,\mathrm dr,\quad\mathbb E\|W_\alpha(t)\|^2<\infty\iff\alpha<\tfrac14`,
  parts: [formula, meanSquare(0.175), fails(meanSquare(1 / 4))],
});
