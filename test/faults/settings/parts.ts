// The correct solvers that the faults start from.
import { fourier } from './fourier.js';
import { on, solverOn } from './interval.js';
import { differences } from './stencils.js';

export const ALL_FIXED = { noise: ['seed'], fixed: { drift: 'u - u^3', diffusion: 1, sigma: 0.3 } };

export const dirichlet = (points) => on(3, 'dirichlet', points);
export const neumann = (points) => on(5, 'neumann', points);
export const ring = (points) => on(4, 'periodic', points);

export const implicit = (setting, parts = {}, description = {}) => solverOn(setting, differences(parts), description);
export const explicit = (setting, parts = {}, description = {}) =>
  solverOn(setting, differences({ theta: 0, ...parts }), { cfl: 0.4, ...description });
export const spectral = (parts = {}, description = {}) =>
  solverOn(ring('left'), fourier(parts), { sizes: 'powers-of-two', ...description });
