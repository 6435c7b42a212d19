import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { lqNorm, sobolevNorm } from '../../../src/numerics/norms.js';
import { modes, peaked, powersOfTwo } from '../shared-data.js';

const [Q, GAMMA] = [6, 0.45];

/** The worst case up to a constant: the N modes after the N-th, piled up at x = 1/2. So (Id - P_N) v = v. */
const v = (n: number): Float64Array => modes(2 * n, (k) => (k > n ? peaked(k) : 0));

export const projectionLqError = boundedRatio({
  id: 'projection.lq-error',
  claim: `In L^q, dropping the modes beyond N costs N^(1/2 - 1/q) times as much as in L²; tried for q = ${Q}, γ = ${GAMMA}.`,
  source: 'Proof of Theorem 3.1, after (3.12)',
  tex: String.raw`\|(\mathrm{Id}-\mathcal P_N)\,v\|_{L^q}^q\le C\,N^{-q(\gamma-1/2)-1}\,\|v\|_\gamma^q`,
  variable: 'N',
  sizes: powersOfTwo(3, 12),
  left: (n) => lqNorm(v(n), Q) ** Q,
  right: (n) => n ** (-Q * (GAMMA - 1 / 2) - 1) * sobolevNorm(v(n), GAMMA) ** Q,
  tooStrong: (n) => n ** (-Q * (GAMMA - 1 / 2) - 1.1) * sobolevNorm(v(n), GAMMA) ** Q,
});
