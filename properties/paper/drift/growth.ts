import { signed } from '../../../src/harness/claims/arbitraries.js';
import { anyDrift, evaluationError, ifFinite, sizesFor } from '../../../src/harness/claims/drift-domain.js';
import { inequality } from '../../../src/harness/claims/inequality.js';

/** Integrating (2.3) and using |x| ≤ 1 + |x|^(q-1) makes the paper's C explicit. */
export const driftGrowth = inequality({
  id: 'drift.growth',
  claim: 'The drift grows at most like the power q - 1.',
  source: '(2.4)',
  tex: String.raw`|f(x)| \le C\,(1+|x|^{q-1}), \quad C = |f(0)| + \tfrac{q}{q-1}\,G`,
  forAll: (context) => ({ drift: anyDrift(context), x: signed(sizesFor(context)) }),
  where: ({ drift, x }) => ifFinite([drift.f(x), drift.f(0)], { drift, ...drift, ...drift.constants, x }),
  left: ({ f, x }) => Math.abs(f(x)),
  right: ({ f, growth, q, x }) => (Math.abs(f(0)) + (growth * q) / (q - 1)) * (1 + Math.abs(x) ** (q - 1)),
  allowance: ({ drift, x }) => evaluationError(drift, Math.abs(x)),
});
