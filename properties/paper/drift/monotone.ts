import { realPair } from '../../../src/harness/claims/arbitraries.js';
import { anyDrift, evaluationError, ifFinite, sizesFor } from '../../../src/harness/claims/drift-domain.js';
import { inequality } from '../../../src/harness/claims/inequality.js';

export const driftMonotone = inequality({
  id: 'drift.monotone',
  claim: 'The drift is monotone up to the constant b, and dissipative at the rate L_f.',
  source: 'Assumption 2.1, (2.2)',
  tex: String.raw`(f(x)-f(y))(x-y) \le b\,|x-y|^2 - L_f\,|x-y|^q`,
  forAll: (context) => ({ drift: anyDrift(context), points: realPair(sizesFor(context)) }),
  where: ({ drift, points: [x, y] }) =>
    ifFinite([drift.f(x), drift.f(y)], { drift, ...drift, ...drift.constants, x, y }),
  left: ({ f, x, y }) => [f(x) * (x - y), -f(y) * (x - y)],
  right: ({ b, lf, q, x, y }) => [b * (x - y) ** 2, -lf * Math.abs(x - y) ** q],
  allowance: ({ drift, x, y }) => evaluationError(drift, Math.max(Math.abs(x), Math.abs(y))) * Math.abs(x - y),
});
