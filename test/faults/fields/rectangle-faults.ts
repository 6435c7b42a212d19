// Faults that only a rectangle can have.
import { answering } from '../build.js';
import { SEED } from '../zoo/parts.js';
import { axisOf } from './axes.js';
import { altered, factored, markov, white, widthsAt } from './noises.js';
import {
  ALL_FIXED,
  INCREMENTS,
  ITO_PLATE,
  LATTICE,
  orders,
  RADIAL,
  SINE_PLATE,
  smooth,
  TORUS,
  WHITE_PLATE,
} from './recipes.js';
import { changed, solverOf } from './solver.js';
import { complexFft } from './stationary.js';

const exchanged = ([x, y]) => [y, x];
const inY = (change) => ({ regrid: ([x, y]) => [x, { ...y, ...change(y, x) }] });
const closedBy = (boundary) => inY(({ length, points, n }) => axisOf(length, boundary, points, n));

function transposed(u) {
  const n = Math.sqrt(u.length);
  return u.map((_, i) => u[(i % n) * n + Math.floor(i / n)]);
}

function repeatFirstRow(field, [{ n }]) {
  for (let start = n; start < field.length; start += n) field.copyWithin(start, 0, n);
}

export const AXES = [
  ['axes exchanged', 'limit.axes', /axes are exchanged/, changed(SINE_PLATE, { regrid: exchanged })],
  [
    'axes exchanged on a torus, a seed alone and all fixed',
    'limit.axes',
    /axes are exchanged/,
    changed(TORUS, { regrid: exchanged }, ALL_FIXED),
  ],
  [
    "one axis's spacing used for both",
    'limit.axes',
    /along x is used for both/,
    changed(
      LATTICE,
      inY((_, { h }) => ({ h })),
    ),
  ],
  ['transposed output', 'limit.axes', /axes are exchanged/, answering(solverOf(ITO_PLATE), transposed)],
  [
    'Dirichlet ends on one axis of a Neumann rectangle',
    'limit.axes',
    /boundary conditions of each axis/,
    changed(ITO_PLATE, closedBy('dirichlet')),
  ],
  [
    'one axis of a Neumann rectangle wrapped, a seed alone',
    'limit.axes',
    /boundary conditions of each axis/,
    changed(LATTICE, closedBy('periodic'), SEED),
  ],
  [
    'h = L/n on one axis of a Dirichlet rectangle, increments alone',
    'limit.grid',
    /relative error of -[01]/,
    changed(
      SINE_PLATE,
      inY(({ length, n }) => ({ h: length / n })),
      INCREMENTS,
    ),
  ],
  [
    'a copied ghost for a mirrored one on one axis',
    'limit.grid',
    /relative error of -[01]/,
    changed(
      RADIAL,
      inY(() => ({ points: 'centres' })),
    ),
  ],
  [
    'the cfl of an interval allowed to each axis',
    'structure.stability',
    /1\/dx² \+ 1\/dy²/,
    changed(LATTICE, {}, { cfl: 1 }),
  ],
  [
    'a positive order claimed for white noise on a rectangle',
    'rate.time',
    /lattice model/,
    changed(WHITE_PLATE, {}, orders(0.25, 0.5)),
  ],
  [
    'order 3 in space claimed for five points',
    'rate.space',
    /Lower orders.space to 2.5/,
    changed(ITO_PLATE, {}, orders(0.5, 3)),
  ],
];

export const PLANE_NOISE = [
  [
    "noise scaled by h for the cell's area",
    'noise.scale',
    /root of one spacing/,
    changed(LATTICE, { noise: white((indices, axes) => widthsAt(indices, axes)[0]) }),
  ],
  [
    "noise scaled by one axis's h² for the cell's area, a seed alone",
    'noise.scale',
    /divided by one spacing/,
    changed(WHITE_PLATE, { noise: white((_, [{ h }]) => h * h) }, SEED),
  ],
  [
    'the same noise in every row',
    'noise.variance',
    /in every row/,
    changed(LATTICE, { noise: altered(white(), repeatFirstRow) }),
  ],
  [
    'axes exchanged in the noise alone, a seed alone',
    'noise.variance',
    /mode 1 × 0/,
    changed(ITO_PLATE, { noise: (axes) => ITO_PLATE.noise(exchanged(axes)) }, SEED),
  ],
  [
    'a separable kernel for a radial one',
    'noise.variance',
    /the distances/,
    changed(RADIAL, { noise: factored(markov(0.4)) }),
  ],
  [
    'a spectrum on a torus divided by one side for the area',
    'noise.variance',
    /multiplied by a constant, 1\.73/,
    changed(TORUS, { noise: complexFft((mode) => 3 * smooth(mode)) }),
  ],
];
