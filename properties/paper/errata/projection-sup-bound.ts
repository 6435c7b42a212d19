import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { erratum } from '../../../src/harness/claims/compound.js';
import { sobolevNorm, supNorm } from '../../../src/numerics/norms.js';
import { onSpike } from '../projection/sup-bound.js';
import { modes, powersOfTwo } from '../shared-data.js';

const [Q, EPSILON] = [6, 1 / 4];

/**
 * Fejér's example: u₀ = cos(Nπx) Σ sin(jπx)/j over j ≤ N/2. It is smooth, and below Si(π) = 1.852 for every N. Its modes
 * N - j and N + j nearly cancel next to x = 0; P_N keeps the first alone, which add up to about (log N)/2.
 */
const u0 = (n: number): Float64Array =>
  modes(1.5 * n, (k) => (k >= n / 2 && k !== n ? Math.SQRT1_2 / (2 * (k - n)) : 0));

/** At t = 0 the left side of (3.9) is ‖P_N u₀‖_∞, whatever the drift and the noise. */
const printed = boundedRatio({
  id: 'printed',
  claim: `As printed, at t = 0, for u₀ = cos(Nπx) Σ sin(jπx)/j over j ≤ N/2, and q = ${Q}`,
  variable: 'N',
  sizes: powersOfTwo(6, 16),
  left: (n) => supNorm(u0(n).subarray(0, n)),
  right: (n) => 1 + supNorm(u0(n)) ** (Q - 1),
});

export const errataProjectionSupBound = erratum({
  id: 'errata.projection-sup-bound',
  claim: 'The projections of the solution are bounded in the maximum norm in terms of the maximum norm of u₀ alone.',
  source: 'Lemma 3.2, (3.9)',
  tex: String.raw`\sup_N\sup_{t\le T}\|\mathcal P_Nu(t)\|_{L^p(\Omega;L^\infty)}\le C(T,p,\epsilon)\,\big(1+\|u_0\|_{L^\infty}^{q-1}\big)`,
  knownFalse: {
    correction:
      'The right side needs the H^(1/2+ε) norm of u₀ as well, which the lemma assumes finite and its proof uses; ' +
      'there the constant does depend on u₀. The projections P_N are not bounded on L∞ uniformly in N.',
    consequence: 'Theorem 3.1 is not touched: its constant may depend on the H^(3/2) norm of u₀, which is larger.',
  },
  printed: [printed],
  corrected: [
    boundedRatio({
      ...printed,
      id: 'corrected',
      claim: `With the H^(1/2+ε) norm added, for ε = ${EPSILON}`,
      right: (n) => 1 + supNorm(u0(n)) ** (Q - 1) + sobolevNorm(u0(n), 1 / 2 + EPSILON),
      tooStrong: printed.right,
    }),
    // On Fejér's function any power of N beats the logarithm. This one shows that the exponent 1/2 + ε is needed.
    onSpike,
  ],
});
