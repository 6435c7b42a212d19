import fc from 'fast-check';
import { field, time } from '../../../src/harness/claims/arbitraries.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { l2Norm, sobolevNorm } from '../../../src/numerics/norms.js';

/** The paper's constant can be 1, as 1 - e^(-x) ≤ x^(β/2) for β from 0 to 2. Here t = s + h. */
export const semigroupHolder = inequality({
  id: 'semigroup.holder',
  claim: 'The heat semigroup is Hölder continuous in time, with exponent β/2 on data in H^β.',
  source: 'Proof of Lemma 2.1, (2.16)',
  tex: String.raw`\|S(t)u_0-S(s)u_0\| \le |t-s|^{\beta/2}\,\|u_0\|_\beta`,
  forAll: { u: field({ modes: 64 }), s: time(), h: time(), beta: fc.nat(20).map((tenths) => tenths / 10) },
  left: ({ u, s, h }) =>
    l2Norm(Float64Array.from(u, (c, i) => c * Math.exp(-eigenvalue(i + 1) * s) * Math.expm1(-eigenvalue(i + 1) * h))),
  right: ({ u, h, beta }) => h ** (beta / 2) * sobolevNorm(Float64Array.from(u), beta),
});
