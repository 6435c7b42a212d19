// Faults at the ends of an interval and at the seam of a ring.
import { tamed } from '../grid.js';
import { SEED } from '../zoo/parts.js';
import { on } from './interval.js';
import { ALL_FIXED, dirichlet, explicit, implicit, neumann, ring } from './parts.js';
import { GHOSTS } from './stencils.js';

const { zero, negated, copy, mirror } = GHOSTS;
const both = (ghost) => ({ left: ghost, right: ghost });

/** The two ends are stepped like the other points, but for the Laplacian, and are never set back to zero. */
const looseEnds = (change) => ({
  ...both((u, end, inward) => u[end - inward]),
  close(u, dW, grid) {
    u[0] += change(u[0], dW[0], grid);
    u[grid.n - 1] += change(u[grid.n - 1], dW[grid.n - 1], grid);
  },
});

function copiedBeforeTheNoise(u, dW, { n }) {
  u[n - 1] = u[0] - dW[0] + dW[n - 1];
}

const leaking = (u, end, _inward, _far, h) => (1 - 0.004 * h) * u[end];

export const ENDS = [
  // These four move the boundary by half a cell, which costs an order and leaves the limit as it is.
  [
    'a ghost of zero on Dirichlet centres',
    'limit.grid',
    /boundary as for the points "interior"/,
    implicit(dirichlet('centres'), both(zero)),
  ],
  [
    'a copied ghost on Neumann ends',
    'limit.grid',
    /boundary as for the points "centres"/,
    explicit(neumann('ends'), both(copy)),
  ],
  [
    'a mirrored ghost on Neumann centres',
    'structure.mass',
    /integral of u changes/,
    implicit(neumann('centres'), both(mirror)),
  ],
  [
    'a copied ghost at one Neumann end',
    'structure.reflection',
    /x -> 5-x is broken/,
    implicit(neumann('ends'), { right: copy }),
  ],
  [
    'a Neumann ghost never filled at one end',
    'limit.boundary',
    /^The error does not tend to 0.*first and last rows/,
    explicit(neumann('centres'), { right: zero }),
  ],
  [
    'a Dirichlet ghost of the wrong sign at one end',
    'limit.boundary',
    /^The error does not tend to 0.*first and last rows/,
    implicit(dirichlet('centres'), { left: copy }),
  ],
  [
    'a Neumann ghost of the wrong sign at one end, all fixed',
    'limit.boundary',
    /first and last rows/,
    implicit(on(40, 'neumann', 'centres'), { right: negated }, ALL_FIXED),
  ],
  [
    'a slight leak at a Neumann end',
    'structure.mass',
    /integral of u changes/,
    implicit(neumann('centres'), { right: leaking }),
  ],
  [
    'Dirichlet ends that the drift moves',
    'structure.ends',
    /has to hold 0/,
    explicit(
      dirichlet('ends'),
      looseEnds((u, _, { f, tau }) => tamed(f(u), tau)),
    ),
  ],
  [
    'Dirichlet ends that the noise moves',
    'structure.ends',
    /has to hold 0/,
    explicit(
      dirichlet('ends'),
      looseEnds((_, dW) => dW),
      SEED,
    ),
  ],
];

export const SEAMS = [
  ['an open seam', 'limit.boundary', /"boundary": "neumann"/, implicit(ring('left'), both(copy))],
  [
    'a seam closed from one side',
    'limit.boundary',
    /^The error does not tend to 0.*first and last rows/,
    explicit(ring('left'), { right: copy }),
  ],
  [
    'the wrong neighbour across the seam',
    'structure.shift',
    /Look at the periodic wrap-around/,
    explicit(
      ring('left'),
      both((u, _end, inward, far) => u[far - inward]),
    ),
  ],
  [
    'the wrong neighbour on one side of the seam, a seed alone',
    'structure.mass',
    /or the periodic wrap-around/,
    implicit(ring('left'), { left: (u, _end, inward, far) => u[far - inward] }, SEED),
  ],
  [
    'the repeated end of a ring counted as a cell',
    'structure.ends',
    /repeat the first.*boundary as for the points "left"/,
    implicit(ring('ends'), { regrid: ({ n }) => ({ last: n - 1 }) }),
  ],
  [
    'the repeated end of a ring with noise of its own',
    'structure.ends',
    /repeat the first/,
    explicit(ring('ends'), { close: copiedBeforeTheNoise }, SEED),
  ],
  [
    'no drift at one point of a ring',
    'structure.shift',
    /leaves out a point/,
    implicit(ring('left'), { push: (force, tau, j) => (j === 0 ? 0 : tamed(force, tau)) }),
  ],
];
