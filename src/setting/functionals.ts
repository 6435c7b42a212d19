// Integrals and point values of a function that is given by its coefficients in a domain's modes.
import { basisOf, heightOf } from './basis.js';
import type { Domain } from './domain.js';
import type { Grid } from './grid.js';
import { outer, synthesis, type Transform } from './product.js';
import { gaussGrids } from './sampling.js';

/** The integral of each of the grid's modes. */
export function modeIntegrals({ lengths }: Domain, { modes }: Grid): Float64Array {
  return Float64Array.from(modes, ({ waves }) =>
    waves.reduce((product, { shape, halfWaves }, axis) => {
      const mean = halfWaves === 0 ? 1 : shape === 'sine' && halfWaves % 2 === 1 ? 2 / (halfWaves * Math.PI) : 0;
      return product * mean * lengths[axis] * heightOf(lengths[axis], halfWaves);
    }, 1),
  );
}

/** What each mode adds, at this point, to the curve through the grid's values. */
export function modeValues({ lengths }: Domain, { modes, cells }: Grid, point: readonly number[]): Float64Array {
  return Float64Array.from(modes, ({ waves }) =>
    waves.reduce((product, { shape, halfWaves }, axis) => {
      const phase = (halfWaves * Math.PI * point[axis]) / lengths[axis];
      // A wave that changes sign from each point to the next has norm 1 on the grid at the height of the constant.
      const height = heightOf(lengths[axis], halfWaves === cells ? 0 : halfWaves);
      return product * height * (shape === 'sine' ? Math.sin(phase) : Math.cos(phase));
    }, 1),
  );
}

export interface Quadrature {
  /** The nodes along x and along y. An interval has one y. */
  xs: number[];
  ys: number[];
  /** As [x][y], like the values. */
  weights: Float64Array;
  /** From the coefficients of this grid, or of a coarser one, to the values at the nodes. */
  toValues: Transform;
}

/**
 * By the dimension: panels for each half wave of the highest mode, and the number of which they are a multiple. Eight
 * nodes integrate two half waves to 1e-10, which is the highest term of u⁴ on an interval and of u² on a rectangle.
 * Panels end at the multiples of 1/40 or 1/8 of a side, so that a jump there does no harm.
 */
const PANELS = [
  { perHalfWave: 2, unit: 40 },
  { perHalfWave: 1, unit: 8 },
];

/** Gauss's rule on equal panels, for formulas in a function that this grid resolves. */
export function quadratureFor({ boundary, points, lengths, dimension }: Domain, { along, modes }: Grid): Quadrature {
  const [basis, { perHalfWave, unit }] = [basisOf(boundary, points), PANELS[dimension - 1]];
  const panels = unit * Math.ceil((perHalfWave * Math.max(modes.at(-1)!.halfWaves, 1)) / unit);
  const sides = lengths.map((length) => {
    const { nodes, parts } = gaussGrids(basis, length, along, panels, (halfWaves) => heightOf(length, halfWaves));
    const toValues: Transform = (coefficients) => {
      const values = new Float64Array(nodes.length);
      for (const [i, { synthesise }] of parts.entries()) values.set(synthesise(coefficients), i * panels);
      return values;
    };
    const weights = parts.flatMap(({ share }) => Array<number>(panels).fill((length * share) / (2 * panels)));
    return { nodes, weights, toValues };
  });
  const [xs, ys = [0]] = sides.map(({ nodes }) => nodes);
  const transforms = sides.map(({ toValues }) => toValues);
  return { xs, ys, weights: outer(sides.map(({ weights }) => weights)), toValues: synthesis(transforms, along) };
}
