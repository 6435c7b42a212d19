// Correct solvers on other lengths, boundaries and grids. Each has to pass every check that applies.
import { fourier } from './fourier.js';
import { closeEnds, on, solverOn } from './interval.js';
import { sineModes } from './modes.js';
import { differences, elements, fourthOrder } from './stencils.js';

const withoutOrders = ({ orders: _orders, ...solver }) => solver;

function inSinglePrecision(u, dW, grid) {
  closeEnds(u, dW, grid);
  for (let j = 0; j < u.length; j++) u[j] = Math.fround(u[j]);
}

export const CORRECT_IN_SETTINGS = Object.entries({
  'Dirichlet interior of length 0.05, semi-implicit': solverOn(on(0.05, 'dirichlet', 'interior'), differences()),
  'Dirichlet ends, explicit': solverOn(on(10, 'dirichlet', 'ends'), differences({ theta: 0 }), {
    cfl: 0.5,
    sizes: 'odd',
  }),
  'Dirichlet left, Crank-Nicolson': solverOn(on(2, 'dirichlet', 'left'), differences({ theta: 0.5 }), {
    sizes: 'even',
  }),
  'Dirichlet centres of length 100, no orders': withoutOrders(solverOn(on(100, 'dirichlet', 'centres'), differences())),
  'Dirichlet modes of length 3': sineModes(3),

  'Neumann centres, explicit in all, a seed alone and all fixed': solverOn(
    on(5, 'neumann', 'centres'),
    differences({ theta: 0, push: (force, tau) => tau * force }),
    { noise: ['seed'], cfl: 0.25, maxStep: 0.001, fixed: { drift: 'u - u^3', diffusion: 0.5, sigma: 0.5 } },
  ),
  'Neumann centres, long and bistable, a seed alone and all fixed': solverOn(
    on(40, 'neumann', 'centres'),
    differences(),
    { noise: ['seed'], fixed: { drift: 'u - u^3', diffusion: 1, sigma: 0.3 } },
  ),
  // Half a cell's worth of noise is missing at each end, which vanishes under refinement.
  'Neumann ends with the variance of a whole cell': solverOn(
    on(1, 'neumann', 'ends'),
    differences({ volume: (_, { h }) => h }),
    { sizes: [11, 21, 51, 101, 201, 401] },
  ),
  'Neumann ends, linear elements': solverOn(on(7, 'neumann', 'ends'), elements),

  'ring on ends, linear elements': solverOn(on(0.5, 'periodic', 'ends'), elements, { sizes: 'odd' }),
  'ring on centres, Crank-Nicolson': solverOn(on(12, 'periodic', 'centres'), differences({ theta: 0.5 }), {
    sizes: 'odd',
  }),
  'ring, fourth order, explicit': solverOn(on(2 * Math.PI, 'periodic', 'left'), fourthOrder, { cfl: 0.3 }),
  'ring, single precision': solverOn(on(4, 'periodic', 'left'), differences({ close: inSinglePrecision })),
  'ring, FFT': solverOn(on(8, 'periodic', 'left'), fourier(), { sizes: 'powers-of-two' }),
  // A shift by one cell moves the padded points by one and a half, so odd shifts change what a cubic aliases.
  // So does reversing the array, which is a reflection and a shift by one cell.
  'ring, FFT with 3/2 padding': solverOn(on(32, 'periodic', 'left'), fourier({ padded: true }), {
    sizes: [8, 16, 32, 64, 128, 256],
  }),
  'ring, FFT, a seed alone and no noise in the Nyquist mode': solverOn(
    on(1, 'periodic', 'left'),
    fourier({ spread: (k, m) => (2 * k === m ? 0 : 1) }),
    { noise: ['seed'], sizes: 'powers-of-two' },
  ),
}).map(([name, solver]) => ({ ...solver, name }));
