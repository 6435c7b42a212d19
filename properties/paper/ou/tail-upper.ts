import { modeCount, time } from '../../../src/harness/claims/arbitraries.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { ouTail } from '../../../src/noise/ou.js';

export const ouTailUpper = inequality({
  id: 'ou.tail-upper',
  claim: "The modes beyond N hold at most 1/(2π²N) of the noise's mean square.",
  source: 'Lemma 3.1, (3.7)',
  tex: String.raw`\mathbb E\,\|W_A(t)-W_A^N(t)\|^2 \le \frac{1}{2\pi^2 N}`,
  forAll: { n: modeCount(), t: time() },
  left: ({ n, t }) => ouTail(n, t),
  right: ({ n }) => 1 / (2 * Math.PI ** 2 * n),
});
