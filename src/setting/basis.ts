// The eigenfunctions of -∂ₓₓ for each boundary, and the grids on which they are orthogonal.
import { ouTail } from '../noise/ou.js';
import type { Shape } from '../numerics/chirp.js';
import type { Boundary, Points } from './spec.js';

/** The sine or cosine of halfWaves·πx/L. */
export interface Wave {
  shape: Shape;
  halfWaves: number;
  /** The k of the usual formula: from 1 for Dirichlet ends, from 0 for Neumann's, and 0, 1, 1, 2, 2, ... on a ring. */
  number: number;
  /** The same on every grid, such as "3" or "2 (sine)". */
  name: string;
}

/** The height of a wave that has norm 1 on this length. */
export const heightOf = (length: number, halfWaves: number): number => Math.sqrt((halfWaves === 0 ? 1 : 2) / length);

export interface Basis {
  /** The k-th eigenfunction, counted from 1 in the order of the eigenvalues. Every grid holds a first stretch of them. */
  wave: (k: number) => Wave;
  /** Successive waves of one shape differ by this many half waves. */
  stride: number;
  /** For each kind of points that can serve, the default first: how many values at the start and at the end are not free. */
  bound: Partial<Record<Points, [number, number]>>;
  /** What is asked of the values that are not free, as the end of a sentence. */
  condition: string;
  /** Σ Var W_k(t) over k > n, for the convolution of white noise on length 1. */
  tail: (n: number, t: number, diffusion: number) => number;
}

const dirichlet: Basis = {
  wave: (k) => ({ shape: 'sine', halfWaves: k, number: k, name: String(k) }),
  stride: 1,
  bound: { interior: [0, 0], ends: [1, 1], left: [1, 0], centres: [0, 0] },
  condition: 'a point on the boundary has to hold 0',
  tail: ouTail,
};

const neumann: Basis = {
  wave: (k) => ({ shape: 'cosine', halfWaves: k - 1, number: k - 1, name: String(k - 1) }),
  stride: 1,
  bound: { ends: [0, 0], centres: [0, 0] },
  condition: 'no value is prescribed',
  tail: (n, t, diffusion) => (n === 0 ? t : 0) + ouTail(Math.max(n - 1, 0), t, diffusion),
};

/** An even ring sees only one of its highest two waves. That one comes first in each pair. */
function periodic(first: Shape, second: Shape): Basis {
  return {
    wave(k) {
      const [turns, shape] = [Math.floor(k / 2), k % 2 ? second : first];
      return k === 1 ? neumann.wave(1) : { shape, halfWaves: 2 * turns, number: turns, name: `${turns} (${shape})` };
    },
    stride: 2,
    bound: { left: [0, 0], ends: [0, 1], centres: [0, 0] },
    condition: 'the last value has to repeat the first',
    tail: (n, t, diffusion) =>
      (n === 0 ? t : 0) + ouTail(n >> 1, t, 4 * diffusion) + ouTail(Math.max(n - 1, 0) >> 1, t, 4 * diffusion),
  };
}

export function basisOf(boundary: Boundary, points?: Points): Basis {
  if (boundary !== 'periodic') return { dirichlet, neumann }[boundary];
  return points === 'centres' ? periodic('sine', 'cosine') : periodic('cosine', 'sine');
}

/** The kinds of points that can serve this boundary; the first is its default. */
export const pointsFor = (boundary: Boundary): Points[] => Object.keys(basisOf(boundary).bound) as Points[];
