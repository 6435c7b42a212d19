// Faults in a spectrum or a kernel.
import { SEED } from '../zoo/parts.js';
import { filter } from './modes.js';
import { factored, markov, pivoted, series, white } from './noises.js';
import {
  ALL_FIXED,
  CONSERVING,
  gaussian,
  GEOMETRIC,
  INCREMENTS,
  inverseSquare,
  LONG_KERNEL,
  orders,
  RING_KERNEL,
  SHORT_KERNEL,
  SINE_SERIES,
  SIX_MODES,
  withoutMean,
} from './recipes.js';
import { changed } from './solver.js';
import { complexFft } from './stationary.js';

function colouredAgain({ axes, increments }) {
  const colour = increments ? filter(axes, (mode) => Math.sqrt(inverseSquare(mode))) : () => {};
  return (_u, dW, push) => {
    push.set(dW);
    colour(push);
  };
}

const transposedMarkov =
  (scale) =>
  ({ n, h }) => {
    const [kept, fresh] = [Math.exp(-h / scale), Math.sqrt(-Math.expm1((-2 * h) / scale))];
    return (line) => {
      for (let j = n - 2; j >= 0; j--) line[j] += kept * line[j + 1];
      for (let j = 1; j < n; j++) line[j] *= fresh;
    };
  };

const overCell =
  ({ axes: [{ h }] }) =>
  (_u, dW, push) => {
    for (let j = 0; j < dW.length; j++) push[j] = dW[j] / Math.sqrt(h);
  };

export const SPECTRA = [
  [
    'q for its root',
    'noise.variance',
    /not by its root/,
    changed(SINE_SERIES, { noise: series((mode) => inverseSquare(mode) ** 2) }),
  ],
  [
    'q for its root, a seed alone and all fixed',
    'noise.variance',
    /not by its root/,
    changed(CONSERVING, { noise: complexFft((mode) => withoutMean(mode) ** 2) }, ALL_FIXED),
  ],
  [
    'a spectrum shifted by one mode',
    'noise.variance',
    /variance of the next/,
    changed(SINE_SERIES, { noise: series(({ k }) => (k + 1) ** -2) }),
  ],
  [
    'a series that stops one mode early, a seed alone',
    'noise.variance',
    /mode 5 of 8/,
    changed(SIX_MODES, { noise: series(({ k }) => (k < 5 ? (6 - k) / 6 : 0)) }, SEED),
  ],
  [
    "a complex FFT's variance halved",
    'noise.scale',
    /variance is halved/,
    changed(CONSERVING, { noise: complexFft((mode) => withoutMean(mode) / 2) }),
  ],
  [
    "a complex FFT's variance doubled, a seed alone",
    'noise.scale',
    /variance is doubled/,
    changed(CONSERVING, { noise: complexFft((mode) => 2 * withoutMean(mode)) }, SEED),
  ],
  [
    'a spectrum in frequencies without 2π',
    'noise.variance',
    /wave numbers in the spectrum/,
    changed(CONSERVING, { noise: complexFft(({ lambda }) => withoutMean({ lambda: lambda / (2 * Math.PI) ** 2 })) }),
  ],
  [
    'noise in a constant mode that is declared to have none',
    'noise.variance',
    /mode 0 of 8/,
    changed(CONSERVING, { noise: complexFft((mode) => (mode.lambda === 0 ? 0.01 : withoutMean(mode))) }),
  ],
  [
    'sines for the noise between Neumann ends',
    'noise.variance',
    /mode 0 of 8 is 0.7/,
    changed(SIX_MODES, { noise: (axes) => SIX_MODES.noise(axes.map((axis) => ({ ...axis, boundary: 'dirichlet' }))) }),
  ],
  [
    'given increments coloured a second time',
    'limit.modes',
    /given "increments" in mode 2/,
    changed(SINE_SERIES, { term: colouredAgain }),
  ],
  [
    'order 2 in space claimed for the spectrum k^-2',
    'rate.space',
    /Lower orders.space to 1.5/,
    changed(SINE_SERIES, {}, orders(0.5, 2)),
  ],
];

export const KERNELS = [
  // The noise does not vanish at the ends, so its sine coefficients fall like 1/k, however smooth it is.
  [
    'order 2 in space claimed for a Gaussian kernel between Dirichlet ends',
    'rate.space',
    /Lower orders.space to 1.5/,
    changed(LONG_KERNEL, {}, orders(0.5, 2)),
  ],
  [
    'a correlation length 20% too long',
    'noise.variance',
    /correlation length/,
    changed(SHORT_KERNEL, { noise: factored(markov(0.3)) }),
  ],
  [
    'a Gaussian kernel with 2l² for l², a seed alone',
    'noise.variance',
    /correlation length/,
    changed(LONG_KERNEL, { noise: factored(pivoted(gaussian(1.5 * Math.SQRT2))) }, SEED),
  ],
  [
    'a correlation length counted in cells',
    'noise.variance',
    /correlation length/,
    changed(SHORT_KERNEL, { noise: factored((axis) => markov(4 * axis.h)(axis)) }),
  ],
  [
    'a transposed Cholesky factor',
    'noise.variance',
    /factor of the covariance matrix/,
    changed(SHORT_KERNEL, { noise: factored(transposedMarkov(2)) }, { kernel: 'exp(-r/2)' }),
  ],
  [
    'a transposed Cholesky factor of a short kernel, which shows at one end',
    'noise.scale',
    /0.98/,
    changed(SHORT_KERNEL, { noise: factored(transposedMarkov(0.25)) }),
  ],
  [
    'a distance that is not wrapped on a ring, a seed alone',
    'noise.variance',
    /the distances/,
    changed(RING_KERNEL, { noise: factored(markov(1)) }, SEED),
  ],
  [
    'independent noise where one Brownian motion is declared',
    'noise.variance',
    /7 modes are wrong/,
    changed(GEOMETRIC, { noise: white(() => 1) }),
  ],
  [
    'coloured increments divided by the root of h, increments alone',
    'limit.modes',
    /given "increments" in mode 0/,
    changed(RING_KERNEL, { term: overCell }, INCREMENTS),
  ],
];
