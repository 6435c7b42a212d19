import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { erratum } from '../../../src/harness/claims/compound.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { sobolevNorm } from '../../../src/numerics/norms.js';
import { EXAMPLE, modes, powersOfTwo } from '../shared-data.js';

/** Far beyond h^(-1/2): the modes left out hold under 1% of the sum below, at the shortest h. */
const MODES = 2 ** 16;

/** ‖P_N u₀‖²_γ. For γ = 3/2 it is π³ (1 + 1/2 + ... + 1/N). */
const squaredNorm = (gamma: number) => (n: number) => sobolevNorm(modes(n, EXAMPLE.initial), gamma) ** 2;

/** ‖∇(S(h) u₀ - u₀)‖. From a later start the increment is smaller in every mode. */
function gradientIncrement(h: number): number {
  const change = modes(MODES, (k) => Math.expm1(-eigenvalue(k) * h) * EXAMPLE.initial(k));
  return sobolevNorm(change, 1);
}

export const errataInitialRegularity = erratum({
  id: 'errata.initial-regularity',
  claim: 'Theorem 3.1 applies to the experiment as it stands, which takes an initial value in H^(3/2).',
  source: 'Section 4, in our reading: the text does not print this formula, but applies Theorem 3.1, which assumes it',
  tex: String.raw`u_0=\sum_{k\ge1}k^{-2}e_k\in\dot H^{3/2}`,
  knownFalse: {
    correction: 'It is in H^γ for every γ < 3/2. The H^(3/2) norm of its first N modes grows like √(log N).',
    consequence:
      'Theorem 3.1 is not touched, but as stated it does not cover the experiment. Its proof does: it needs ' +
      'H^(3/2) only for (2.25) with β = 1/2, and this u₀ satisfies that bound with a finite constant.',
  },
  printed: [
    boundedRatio({
      id: 'printed',
      claim: 'The squared norm in H^(3/2)',
      variable: 'N',
      sizes: powersOfTwo(4, 16),
      left: squaredNorm(3 / 2),
    }),
  ],
  corrected: [
    boundedRatio({
      id: 'corrected',
      claim: 'The squared norm in H^1.4',
      variable: 'N',
      sizes: powersOfTwo(4, 16),
      left: squaredNorm(1.4),
      tooStrong: (n) => n ** -0.2,
    }),
    boundedRatio({
      id: 'proof',
      claim: 'What the proof needs, ‖∇(S(h) u₀ - u₀)‖ ≤ C h^(1/4)',
      sizes: powersOfTwo(-4, -20),
      left: gradientIncrement,
      right: (h) => h ** (1 / 4),
      tooStrong: (h) => h ** 0.3,
    }),
  ],
});
