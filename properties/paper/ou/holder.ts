import { time } from '../../../src/harness/claims/arbitraries.js';
import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { ouIncrement } from '../../../src/noise/ou.js';
import { powersOfTwo } from '../shared-data.js';

/** ‖W_A(1 + h) - W_A(1)‖ in L²(Ω; H), from its series. As W_A is Gaussian, p = 2 stands for every p. */
export const ouHolderQuarter = boundedRatio({
  id: 'quarter',
  claim: 'With exponent 1/4',
  sizes: powersOfTwo(-4, -20),
  left: (h) => Math.sqrt(ouIncrement(1, 1 + h)),
  right: (h) => h ** (1 / 4),
  tooStrong: (h) => h ** 0.26,
});

/** The constant is that of comparing the series with its integral, and it is approached as h falls to 0. */
const explicit = inequality({
  id: 'explicit',
  claim: 'With the constant π^(-1/4), at all times',
  forAll: { s: time({ max: 10 }), h: time() },
  left: ({ s, h }) => ouIncrement(s, s + h),
  right: ({ h }) => Math.sqrt(h / Math.PI),
});

export const ouHolder = allOf({
  id: 'ou.holder',
  claim: 'The noise is Hölder continuous in time with exponent 1/4, in mean square.',
  source: '(2.18)',
  tex: String.raw`\|W_A(t)-W_A(s)\|_{L^2(\Omega;H)}\le C\,|t-s|^{1/4},\quad C=\pi^{-1/4}`,
  parts: [ouHolderQuarter, explicit],
});
