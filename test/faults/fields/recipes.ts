// The correct solvers that the faults start from. Each takes increments and a seed.
import { on } from '../settings/interval.js';
import { explicit, exponential, unsplit } from './flows.js';
import { factored, markov, oneBrownianMotion, pivoted, series, white } from './noises.js';
import { circulant, complexFft } from './stationary.js';
import { AFFINE, correctedEuler, euler, heun, LINEAR, milstein, SINE, tamedEuler, WELLS } from './terms.js';

export const INCREMENTS = { noise: ['increments'] };
export const ALL_FIXED = { noise: ['seed'], fixed: { drift: 'u - u^3', diffusion: 1, sigma: 0.5 } };

export const orders = (time, space) => ({ orders: { time, space } });
const ito = ({ formula }) => ({ multiplier: formula });
const stratonovich = ({ formula }) => ({ multiplier: formula, calculus: 'stratonovich' });
const DOUBLING = { sizes: 'powers-of-two' };

export const decaying = (scale) => (r) => Math.exp(-r / scale);
export const gaussian = (scale) => (r) => Math.exp(-((r / scale) ** 2));

export const inverseSquare = ({ k }) => k ** -2;
export const SINE_SERIES = {
  declares: { ...on(2, 'dirichlet', 'interior'), spectrum: 'k^-2', ...orders(0.5, 1) },
  noise: series(inverseSquare),
};

export const SIX_MODES = {
  declares: { ...on(3, 'neumann', 'centres'), spectrum: 'max(1 - k/6, 0)', ...orders(1, 2) },
  noise: series(({ k }) => Math.max(6 - k, 0) / 6),
};

export const withoutMean = ({ lambda }) => lambda / (1 + lambda) ** 2;
export const CONSERVING = {
  declares: { ...on(10, 'periodic', 'left'), ...DOUBLING, spectrum: 'lambda/(1 + lambda)^2', ...orders(0.5, 1) },
  flow: exponential,
  noise: complexFft(withoutMean),
};

export const SHORT_KERNEL = {
  declares: { ...on(5, 'neumann', 'ends'), kernel: 'exp(-r/0.25)', ...orders(0.5, 1) },
  noise: factored(markov(0.25)),
};

export const LONG_KERNEL = {
  declares: { ...on(1, 'dirichlet', 'ends'), kernel: 'exp(-(r/1.5)^2)', cfl: 0.5, ...orders(0.5, 1) },
  flow: explicit,
  noise: factored(pivoted(gaussian(1.5))),
};

export const RING_KERNEL = {
  declares: { ...on(4, 'periodic', 'centres'), ...DOUBLING, kernel: 'exp(-r)', ...orders(0.5, 1) },
  noise: circulant(decaying(1)),
};

export const GEOMETRIC = {
  declares: { ...on(1, 'dirichlet', 'interior'), kernel: '1', ...ito(LINEAR), ...orders(1, 2) },
  noise: oneBrownianMotion,
  term: milstein(LINEAR),
};

export const ANDERSON = {
  declares: { ...on(2, 'periodic', 'left'), ...ito(LINEAR), ...orders(0.25, 0.5) },
  noise: white(),
  term: euler(LINEAR),
};

export const ITO_SINE = {
  declares: { ...on(6, 'periodic', 'left'), ...DOUBLING, kernel: 'exp(-(r/0.5)^2)', ...ito(SINE), ...orders(0.5, 1) },
  noise: circulant(gaussian(0.5)),
  term: euler(SINE),
};

export const ITO_WELLS = {
  declares: { ...on(10, 'neumann', 'centres'), kernel: 'exp(-r/2)', ...ito(WELLS), ...orders(0.5, 1) },
  noise: factored(markov(2)),
  term: tamedEuler(WELLS),
};

export const HEUN = {
  declares: { ...on(3, 'neumann', 'ends'), kernel: 'exp(-(r/2)^2)', ...stratonovich(SINE), ...orders(1, 2) },
  noise: factored(pivoted(gaussian(2))),
  term: heun(SINE),
};

export const CORRECTED = {
  declares: { ...on(1, 'dirichlet', 'centres'), spectrum: 'k^-4', ...stratonovich(AFFINE), ...orders(0.5, 1) },
  noise: series(({ k }) => k ** -4),
  term: correctedEuler(AFFINE),
};

export const LATTICE = {
  declares: { ...on([6, 4], 'neumann', 'centres'), cfl: 0.5 },
  flow: explicit,
  noise: white(),
};

export const WHITE_PLATE = {
  declares: on([1, 1.5], 'dirichlet', 'ends'),
  flow: unsplit,
  noise: white(),
};

export const SINE_PLATE = {
  declares: { ...on([2, 1], 'dirichlet', 'interior'), spectrum: '(1 + lambda/30)^-3', ...orders(0.5, 1) },
  noise: series(({ lambda }) => (1 + lambda / 30) ** -3),
};

export const smooth = ({ lambda }) => Math.exp(-lambda / 20);
export const TORUS = {
  declares: { ...on([2, 3], 'periodic', 'left'), ...DOUBLING, spectrum: 'exp(-lambda/20)', ...orders(1, 2) },
  flow: exponential,
  noise: complexFft(smooth),
};

export const RADIAL = {
  declares: { ...on([3, 4], 'neumann', 'ends'), kernel: 'exp(-r/0.4)', ...orders(0.5, 1) },
  noise: circulant(decaying(0.4)),
};

export const ITO_PLATE = {
  declares: { ...on([3, 2], 'neumann', 'centres'), kernel: 'exp(-r^2)', ...ito(AFFINE), ...orders(0.5, 1) },
  noise: factored(pivoted(gaussian(1))),
  term: euler(AFFINE),
};
