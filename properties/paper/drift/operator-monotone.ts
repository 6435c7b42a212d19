import { field } from '../../../src/harness/claims/arbitraries.js';
import { anyDrift, ifFinite, sizesFor } from '../../../src/harness/claims/drift-domain.js';
import { force, lqPower, minus, squaredNorm } from '../../../src/harness/fields.js';
import { inequality } from '../../../src/harness/claims/inequality.js';

export const driftOperatorMonotone = inequality({
  id: 'drift.operator-monotone',
  claim: 'The drift, as an operator on functions, is monotone with the same constants.',
  source: '(2.5)',
  tex: String.raw`\langle F(u)-F(v),\,u-v\rangle \le b\,\|u-v\|^2 - L_f\,\|u-v\|_q^q`,
  forAll: (context) => {
    const fields = field({ modes: 16, amplitude: { ...sizesFor(context, 1e4), min: 1e-3 } });
    return { drift: anyDrift(context), u: fields, v: fields };
  },
  cases: 200,
  search: 2500,
  where: ({ drift, u, v }) => {
    const gap = minus(u, v);
    const [atU, atV, power] = [force(drift, u, gap), force(drift, v, gap), lqPower(gap, drift.constants.q)];
    return ifFinite([atU.value, atV.value], { ...drift.constants, gap, atU, atV, power });
  },
  left: ({ atU, atV }) => [atU.value, -atV.value],
  right: ({ b, lf, gap, power }) => [b * squaredNorm(gap), -lf * power.value],
  allowance: ({ atU, atV, lf, power }) => atU.error + atV.error + lf * power.error,
});
