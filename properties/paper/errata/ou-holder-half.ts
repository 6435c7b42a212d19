import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { erratum } from '../../../src/harness/claims/compound.js';
import { ouHolderQuarter } from '../ou/holder.js';

export const errataOuHolderHalf = erratum({
  id: 'errata.ou-holder-half',
  claim: 'The noise is Hölder continuous in time with exponent 1/2, in mean square.',
  source: 'Proof of Lemma 2.1, (2.22)',
  tex: String.raw`\|W_A(t)-W_A(s)\|_{L^p(\Omega;H)}\le C\,|t-s|^{1/2}`,
  knownFalse: {
    correction:
      'The exponent is 1/4. The last line of the proof integrates Σ e^(-λ_k r), which is of order r^(-1/2), and so ' +
      'gives C (t - s)^(1/2) for the mean square, not C (t - s).',
    consequence: 'Theorem 3.1 is not touched: (2.22) serves only to prove (2.14), which has the exponent 1/4.',
  },
  printed: [
    boundedRatio({
      ...ouHolderQuarter,
      id: 'printed',
      claim: 'As printed, with exponent 1/2',
      right: (h) => h ** (1 / 2),
      tooStrong: undefined,
    }),
  ],
  corrected: [ouHolderQuarter],
});
