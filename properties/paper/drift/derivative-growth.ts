import { signed } from '../../../src/harness/claims/arbitraries.js';
import { anyDrift, evaluationError, ifFinite, sizesFor } from '../../../src/harness/claims/drift-domain.js';
import { inequality } from '../../../src/harness/claims/inequality.js';

export const driftDerivativeGrowth = inequality({
  id: 'drift.derivative-growth',
  claim: "The drift's derivative grows at most like the power q - 2.",
  source: 'Assumption 2.1, (2.3)',
  tex: String.raw`|f'(x)| \le G\,(1+|x|^{q-2})`,
  forAll: (context) => ({ drift: anyDrift(context), x: signed(sizesFor(context)) }),
  where: ({ drift, x }) => ifFinite([drift.df(x)], { drift, ...drift, ...drift.constants, x }),
  left: ({ df, x }) => Math.abs(df(x)),
  right: ({ growth, q, x }) => [growth, growth * Math.abs(x) ** (q - 2)],
  allowance: ({ drift, x }) => evaluationError(drift, Math.abs(x), "f'"),
});
