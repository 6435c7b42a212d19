import { time } from '../../../src/harness/claims/arbitraries.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { eigenvalue } from '../../../src/numerics/basis.js';

/** Beyond 2λt = 50 the terms add less than 1e-20 of the bound. */
function trace(t: number): number {
  let sum = 0;
  for (let k = Math.ceil(5 / (Math.PI * Math.sqrt(t))); k >= 1; k--) sum += Math.exp(-2 * eigenvalue(k) * t);
  return sum;
}

/** The paper's constant is made explicit by comparing the sum with its integral. */
export const semigroupTrace = inequality({
  id: 'semigroup.trace',
  claim: 'The squared Hilbert-Schmidt norm of the heat semigroup grows at most like 1/√t as t falls to 0.',
  source: 'Proof of Lemma 2.1',
  tex: String.raw`\sum_{k\ge 1} e^{-2\lambda_k t} \le \frac{1}{\sqrt{8\pi t}}`,
  forAll: { t: time() },
  search: 2000,
  left: ({ t }) => trace(t),
  right: ({ t }) => 1 / Math.sqrt(8 * Math.PI * t),
});
