// Faults in solvers whose descriptions allow little: constants built in, a seed alone, few sizes.
import { asked } from '../build.js';
import { SEED } from '../zoo/parts.js';
import { cellVolume, closeEnds, on } from './interval.js';
import { ALL_FIXED, explicit, implicit, neumann, ring } from './parts.js';

const plusOne = ({ drift }) => ({ drift: { coefficients: drift.coefficients.with(0, 1) } });

/** After each step, with the grid and the request. */
const then = (change) => ({
  close(u, dW, grid) {
    change(u, dW, grid);
    closeEnds(u, dW, grid);
  },
});

export const RESTRICTED = [
  [
    'a constant added to the drift, all fixed',
    'limit.source',
    /constant that is added/,
    asked(implicit(ring('left'), {}, ALL_FIXED), plusOne),
  ],
  [
    'a flux into a Neumann end, all fixed',
    'limit.source',
    /flux at the boundary/,
    implicit(
      neumann('centres'),
      then((u, _, { tau, h }) => (u[0] += (0.1 * tau) / h)),
      ALL_FIXED,
    ),
  ],
  [
    'no noise at one point of a ring of 128',
    'noise.points',
    /point 0 of 128/,
    implicit(ring('left'), { volume: (j, { h }) => (j === 0 ? Infinity : h) }, { ...SEED, sizes: [128] }),
  ],
  [
    'twice the variance at Neumann ends, on listed sizes',
    'noise.points',
    /point 0 of 51/,
    implicit(neumann('ends'), { volume: (j, grid) => cellVolume(j, grid) ** 2 / grid.h }, { sizes: [51, 101, 201] }),
  ],
  [
    'diffusion 20% up on one coarse grid, all fixed',
    'limit.diffusion',
    /as if the diffusion were 1\.[12]/,
    asked(implicit(ring('left'), {}, { ...ALL_FIXED, sizes: [16] }), ({ diffusion }) => ({
      diffusion: 1.2 * diffusion,
    })),
  ],
  [
    'a cfl of 0.9 declared on a long ring with a fixed drift',
    'structure.stability',
    /declares a cfl of 0.9/,
    explicit(on(32, 'periodic', 'left'), {}, { ...ALL_FIXED, cfl: 0.9, sizes: [64, 128, 256] }),
  ],
  [
    'length 100, declared as 1, with a fixed drift',
    'limit.boundary',
    /"length": 100, "boundary": "periodic" }, "points": "left"\.$/,
    implicit(on(100, 'periodic', 'left'), {}, { ...on(1, 'periodic', 'left'), fixed: ALL_FIXED.fixed }),
  ],
];
