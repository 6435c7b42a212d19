// Faulty solvers on other lengths, boundaries and grids. Each is a correct one with one thing changed.
import { member, SEED } from '../zoo/parts.js';
import { ENDS, SEAMS } from './boundary-faults.js';
import { cellVolume, on, solverOn } from './interval.js';
import { sineModes } from './modes.js';
import { ALL_FIXED, dirichlet, explicit, implicit, neumann, ring, spectral } from './parts.js';
import { RESTRICTED } from './restricted-faults.js';
import { fourthOrder } from './stencils.js';

const wave = (k, length) => (2 * Math.PI * k) / length;
const spacing = (cells) => ({ regrid: ({ length, n }) => ({ h: length / cells(n) }) });

const LENGTHS = [
  [
    'h = L/n on Neumann ends',
    'limit.grid',
    /h = 5\/\(n-1\)/,
    implicit(
      neumann('ends'),
      spacing((n) => n),
    ),
  ],
  [
    'h = L/(n-1) on a ring',
    'limit.grid',
    /error of -2\/n/,
    explicit(
      ring('left'),
      spacing((n) => Math.max(n - 1, 1)),
    ),
  ],
  [
    'h = L/(n+1) on Dirichlet centres, a seed alone',
    'limit.grid',
    /error of 2\/n/,
    implicit(
      dirichlet('centres'),
      spacing((n) => n + 1),
      SEED,
    ),
  ],
  [
    'wave numbers without 2π/L',
    'limit.boundary',
    /^The error does not tend to 0.*as if the diffusion/,
    spectral({ wave: (k) => k }),
  ],
  [
    'wave numbers with π/L',
    'limit.diffusion',
    /as if the diffusion were 0.2/,
    spectral({ wave: (k, _, length) => wave(k, length) / 2 }),
  ],
  ['sine modes of norm 1 on length 1, on length 3', 'limit.drift', /transforms/, sineModes(3, { weight: () => 1 })],
];

const MODES = [
  [
    'a constant mode that decays',
    'structure.mass',
    /eigenvalue of the constant/,
    spectral({ wave: (k, _, length) => (k === 0 ? 0.1 : wave(k, length)) }),
  ],
  [
    'a Nyquist mode that is not damped',
    'limit.modes',
    /decay in mode 8 \(cosine\) of 16/,
    spectral({ wave: (k, m, length) => (2 * k === m ? 0 : wave(k, length)) }),
  ],
];

const NOISE = [
  [
    'noise scaled for length 1',
    'noise.scale',
    /scaled for an interval of length 1/,
    implicit(neumann('centres'), { volume: (j, grid) => cellVolume(j, grid) / grid.length }),
  ],
  [
    'noise scaled for length 1 on length 1.05, all fixed',
    'noise.scale',
    /interval of length 1/,
    implicit(on(1.05, 'periodic', 'left'), { volume: (_, { n }) => 1 / n }, ALL_FIXED),
  ],
  [
    'cell size L/n in the noise on Dirichlet ends',
    'noise.variance',
    /cell size/,
    implicit(dirichlet('ends'), { volume: (_, { length, n }) => length / n }),
  ],
  [
    'a constant mode without noise',
    'noise.variance',
    /mode 0 of 8/,
    spectral({ spread: (k) => (k === 0 ? 0 : 1) }, SEED),
  ],
  [
    "half the variance in a real FFT's constant mode",
    'noise.variance',
    /mode 0 of 8 is 0\.[45]/,
    spectral({ spread: (k) => (k === 0 ? Math.SQRT1_2 : 1) }),
  ],
  [
    "twice the variance in a real FFT's complex modes",
    'noise.scale',
    /noise is 1\.2/,
    spectral({ spread: (k, m) => (k === 0 || 2 * k === m ? 1 : Math.SQRT2) }, SEED),
  ],
  [
    "a real FFT's noise all in the cosines",
    'noise.variance',
    /mode 1 \(cosine\)/,
    spectral({ spread: (k, m, sine) => (sine ? 0 : k === 0 || 2 * k === m ? 1 : Math.SQRT2) }, SEED),
  ],
];

const declaring = (actual, declared, description = {}) => implicit(actual, {}, { ...declared, ...description });
const BOUNDARIES = ['dirichlet', 'neumann', 'periodic'];

const DESCRIPTIONS = [
  [
    'a cfl of 0.6 declared for central differences',
    'structure.stability',
    /declares a cfl of 0.6/,
    explicit(neumann('centres'), {}, { cfl: 0.6 }),
  ],
  [
    'a cfl of 0.4 declared for fourth-order differences',
    'structure.stability',
    /declares a cfl of 0.4/,
    solverOn(ring('left'), fourthOrder, { cfl: 0.4 }),
  ],
  [
    'order 1 in time claimed with a cfl',
    'rate.time',
    /is 0\.2.*at the stability limit/,
    explicit(ring('left'), {}, { orders: { time: 1, space: 0.5 } }),
  ],
  [
    'order 1/2 in time claimed with a cfl, a seed alone',
    'rate.law',
    /at the stability limit.*lower orders.time/,
    explicit(neumann('centres'), {}, { ...SEED, orders: { time: 0.5, space: 0.5 } }),
  ],
  ...BOUNDARIES.flatMap((actual) =>
    BOUNDARIES.filter((declared) => declared !== actual).map((declared) => [
      `${actual}, declared as ${declared}`,
      'limit.boundary',
      new RegExp(`declare .*"length": 2, "boundary": "${actual}"`),
      declaring(on(2, actual, 'centres'), on(2, declared, 'centres')),
    ]),
  ),
  [
    'a ring declared as the default interval, a seed alone',
    'limit.boundary',
    /"length": 1, "boundary": "periodic" }, "points": "left"/,
    declaring(on(1, 'periodic', 'left'), on(1, 'dirichlet', 'interior'), SEED),
  ],
  [
    'length 5, declared as 1',
    'limit.boundary',
    /"length": 5, "boundary": "neumann"/,
    declaring(neumann('ends'), on(1, 'neumann', 'ends')),
  ],
  [
    'length 2π, declared as 6.2, all fixed',
    'limit.boundary',
    /"length": 6.283185307179586,/,
    declaring(on(2 * Math.PI, 'periodic', 'left'), on(6.2, 'periodic', 'left'), ALL_FIXED),
  ],
];

export const ZOO_IN_SETTINGS = [...RESTRICTED, ...ENDS, ...SEAMS, ...LENGTHS, ...MODES, ...NOISE, ...DESCRIPTIONS].map(
  member,
);
