// An interval with its boundary and its kind of grid.
import { InputError } from '../errors.js';
import { GAUSS_RULE, gaussPanels } from '../numerics/basis.js';
import { show } from '../text.js';
import { basisOf, pointsFor } from './basis.js';
import { buildGrid, type Grid, holdEnds, LAYOUTS, type Mode, modeOf, spacingOf } from './grid.js';
import { describeSizes, sizesAround } from './sizes.js';
import { type Boundary, LENGTHS, type Points, type SettingSpec, type Sizes } from './spec.js';
import { symmetriesOf, type Symmetry } from './symmetries.js';
import { transformsOf } from './transform.js';

/**
 * A function on it is a vector of coefficients of its modes, which have norm 1 in L². Every grid holds the first of
 * them, so a vector is taken to a coarser grid by cutting it short.
 */
export interface Domain {
  length: number;
  boundary: Boundary;
  points: Points;
  sizes?: Sizes;
  /** The time in which half a wave across the domain decays by e, at diffusion 1. It serves where λ₁ may be 0. */
  timeScale: number;
  /** The k-th mode, counted from 1. */
  mode: (k: number) => Mode;
  eigenvalue: (k: number, diffusion: number) => number;
  /** The k of the first mode that decays. One before it is the constant, whose coefficient diffusion conserves. */
  slowest: number;
  /** Whether its modes are the sines of the paper, on which its schemes, `space: "modes"` and `ou` noise rest. */
  hasSineModes: boolean;
  /** What is asked of the values that are not free, as the end of a sentence. */
  condition: string;
  /** In words: the number of cells, such as "(n+1)", and a sentence on where the points lie. */
  layout: { cells: string; rule: string };
  symmetries: Symmetry[];
  /** Why the solver takes no grid of n points, if it does not; the words go on from "The solver ...". */
  objection: (n: number) => string | undefined;
  /** The grids of exactly so many points, and so many modes, whether or not the solver takes them. */
  withPoints: (n: number) => Grid;
  withModes: (size: number) => Grid;
  /** The solver's coarsest grid of at least so many modes, and so points; or its finest, if none has that many. */
  grid: (atLeast: number) => Grid;
  /** Its grid of about twice as many modes, if it takes one of at least 1.4 times as many. */
  refine: (grid: Grid) => Grid | undefined;
  /** ⟨g, e_k⟩ for k = 1..size. It is exact to rounding for a smooth g, whether or not that meets the boundary condition. */
  project: (g: (x: number) => number, size: number) => Float64Array;
  /** The function that takes `size` coefficients to the values at the centres of this many equal cells. */
  onMidpoints: (size: number, cells: number) => (coefficients: ArrayLike<number>) => Float64Array;
  /** The same for the curve through a grid's values, at the edges of this many equal cells, both ends included. */
  interpolant: (grid: Grid, cells: number) => (coefficients: ArrayLike<number>) => Float64Array;
}

/** Grids are kept until they have this many points in all: some tens of megabytes. */
const KEPT_POINTS = 2 ** 18;

/** Below √2, so that sizes in that ratio are still taken two at a time, and a grid is never refined by a few points. */
const LEAST_REFINEMENT = 1.4;

/** Throws an InputError for a spec that cannot be served. */
export function buildDomain(spec: SettingSpec): Domain {
  const { length = 1, boundary = 'dirichlet' } = spec.domain ?? {};
  const { points = pointsFor(boundary)[0], sizes } = spec;
  const basis = basisOf(boundary, points);
  if (!(length >= LENGTHS.least && length <= LENGTHS.most)) {
    throw new InputError(
      `Cannot use ${length} as a length. Give one from ${show(LENGTHS.least)} to ${show(LENGTHS.most)}.`,
    );
  }
  const bound = basis.bound[points]?.reduce((a, b) => a + b);
  if (bound === undefined) {
    const kinds = pointsFor(boundary).map((kind) => `"${kind}"`);
    throw new InputError(
      `The points "${points}" leave part of a ${boundary} interval without a cell. Use ${kinds.join(' or ')}.`,
    );
  }
  const fewest = Math.max(bound + 1, points === 'ends' ? 2 : 1);
  const tooFew = `needs n of at least ${fewest} on the points "${points}"`;
  if (typeof sizes === 'object' && sizes.some((n) => n < fewest)) {
    throw new InputError(`A ${boundary} grid ${tooFew}. Leave smaller sizes out.`);
  }

  const grids = new Map<number, Grid>();
  function withPoints(n: number): Grid {
    if (!(n >= fewest)) throw new InputError(`A ${boundary} grid ${tooFew}, not ${n}. Give more points.`);
    if (!grids.has(n)) {
      if ([...grids.keys()].reduce((a, b) => a + b, 0) > KEPT_POINTS) grids.clear();
      grids.set(n, buildGrid(basis, length, points, n));
    }
    return grids.get(n)!;
  }
  const { cells, point } = LAYOUTS[points];
  const weight = (halfWaves: number): number => Math.sqrt((halfWaves === 0 ? 1 : 2) / length);

  return {
    length,
    boundary,
    points,
    sizes,
    timeScale: (length / Math.PI) ** 2,
    mode: (k) => modeOf(basis, length, k),
    eigenvalue: (k, diffusion) => diffusion * modeOf(basis, length, k).eigenvalue,
    slowest: basis.wave(1).halfWaves > 0 ? 1 : 2,
    hasSineModes: boundary === 'dirichlet',
    condition: basis.condition,
    layout: { cells, rule: `The points are ${point} h for j = 0..n-1, with h = ${show(length)}/${cells}.` },
    symmetries: symmetriesOf(boundary, length),
    objection(n) {
      if (n < fewest) return `${tooFew}, not ${n}`;
      return sizesAround(sizes, n).above === n ? undefined : `takes only ${describeSizes(sizes!)}, not ${n}`;
    },
    withPoints,
    withModes: (size) => withPoints(size + bound),
    grid(atLeast) {
      const { above, below } = sizesAround(sizes, Math.max(Math.ceil(atLeast) + bound, fewest));
      return withPoints((above ?? below)!);
    },
    refine({ size }) {
      const miss = (n: number): number => Math.abs(Math.log((n - bound) / (2 * size)));
      const [n] = Object.values(sizesAround(sizes, 2 * size + bound))
        .filter((each) => each - bound >= LEAST_REFINEMENT * size)
        .sort((a, b) => miss(a) - miss(b));
      return n === undefined ? undefined : withPoints(n);
    },
    project(g, size) {
      const [panels, modes] = [gaussPanels(size), new Float64Array(size)];
      for (const [node, share] of GAUSS_RULE) {
        const first = (1 + node) / 2;
        const values = new Float64Array(panels).map((_, panel) => g((length * (panel + first)) / panels));
        const relative = (halfWaves: number): number => (halfWaves === 0 ? Math.SQRT1_2 : 1);
        const sums = transformsOf(basis, size, { n: panels, cells: panels, first }, relative).analyse(values);
        for (let k = 0; k < size; k++) modes[k] += (Math.sqrt(length) * Math.SQRT1_2 * share * sums[k]) / panels;
      }
      return modes;
    },
    onMidpoints: (size, n) => transformsOf(basis, size, spacingOf('centres', n), weight).synthesise,
    interpolant(grid, cells) {
      const onGrid = (halfWaves: number): number => weight(halfWaves === grid.cells ? 0 : halfWaves);
      const { synthesise } = transformsOf(basis, grid.size, spacingOf('ends', cells + 1), onGrid);
      return (coefficients) => holdEnds(synthesise(coefficients), basis.bound.ends!);
    },
  };
}
