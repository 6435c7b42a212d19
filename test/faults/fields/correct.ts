// Correct solvers with coloured noise, with multipliers and on rectangles. Each has to pass every check that applies.
import { SEED } from '../zoo/parts.js';
import * as recipes from './recipes.js';
import { changed } from './solver.js';

const { ALL_FIXED, INCREMENTS } = recipes;

export const CORRECT_FIELDS = [
  ['spectrum k^-2 on Dirichlet interior', recipes.SINE_SERIES],
  ['six modes of noise on Neumann centres, a seed alone', recipes.SIX_MODES, SEED],
  ['no noise in the constant mode of a ring, complex FFT', recipes.CONSERVING],
  ['short exponential kernel on Neumann ends, sigma fixed', recipes.SHORT_KERNEL, { fixed: { sigma: 0.7 } }],
  ['long Gaussian kernel on Dirichlet ends, explicit', recipes.LONG_KERNEL],
  ['exponential kernel on a ring, a seed alone', recipes.RING_KERNEL, SEED],

  ['one Brownian motion times u, Milstein', recipes.GEOMETRIC],
  ['white noise times u on a ring, drift fixed', recipes.ANDERSON, { fixed: { drift: '0' } }],
  ['sin(u) on a ring, Euler, increments alone', recipes.ITO_SINE, INCREMENTS],
  ['1 - u^2 on Neumann centres, a seed alone and all fixed', recipes.ITO_WELLS, ALL_FIXED],
  ['Stratonovich sin(u), Heun', recipes.HEUN],
  ['Stratonovich 1 + u/2, corrected Euler, diffusion fixed', recipes.CORRECTED, { fixed: { diffusion: 0.5 } }],

  ['white noise on a Neumann rectangle, explicit', recipes.LATTICE],
  ['white noise on a Dirichlet rectangle with ends, a seed alone', recipes.WHITE_PLATE, SEED],
  ['spectrum on a Dirichlet rectangle, increments alone', recipes.SINE_PLATE, INCREMENTS],
  ['spectrum on a torus, complex FFT', recipes.TORUS],
  ['exponential kernel on a Neumann rectangle with ends', recipes.RADIAL],
  ['1 + u/2 on a Neumann rectangle, Gaussian kernel', recipes.ITO_PLATE],
].map(([name, recipe, declares]) => changed(recipe, {}, { ...declares, name }));
