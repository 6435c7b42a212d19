// An interval or a rectangle, with its boundary and its kind of grid.
import { InputError } from '../errors.js';
import { show } from '../text.js';
import { LAYOUTS } from './axis.js';
import { basisOf, pointsFor } from './basis.js';
import { buildGrid, type Grid, type Mode, modeOf } from './grid.js';
import { factorsOf, productNumber } from './product.js';
import { type Sampling, samplingOf } from './sampling.js';
import { describeSizes, sizesAround } from './sizes.js';
import { type Boundary, LENGTHS, MOST_A_SIDE, MOST_ASPECT, type Points, type SettingSpec, type Sizes } from './spec.js';
import { symmetriesOf, type Symmetry } from './symmetries.js';

/**
 * A function on it is a vector of coefficients of its modes, which have norm 1 in L². Every grid holds the first of
 * them, so a vector is taken to a coarser grid by cutting it short.
 */
export interface Domain extends Sampling {
  /** One for each axis. */
  lengths: number[];
  dimension: number;
  /** Of the shorter side. */
  length: number;
  volume: number;
  boundary: Boundary;
  points: Points;
  sizes?: Sizes;
  /** The time in which half a wave across `length` decays by e, at diffusion 1. It serves where λ₁ may be 0. */
  timeScale: number;
  /** The k-th mode, counted from 1. */
  mode: (k: number) => Mode;
  eigenvalue: (k: number, diffusion: number) => number;
  /** No mode is larger than this anywhere. */
  height: number;
  /** 1 if the first mode is the constant, whose coefficient diffusion conserves; else 0. */
  conserved: number;
  /** The k of the first mode that decays along the shorter side. Its rate is of the order of the time scale's. */
  firstWave: number;
  /** For each axis, the k of a slow wave along it. On a rectangle it differs from the first mode along that axis alone. */
  axisWaves: number[];
  /** The function with these coefficients along each axis, scaled so that it keeps its first one. */
  onEachAxis: (coefficients: readonly number[]) => number[];
  /** Whether its modes are the sines of the paper, on which its schemes, `space: "modes"` and `ou` noise rest. */
  hasSineModes: boolean;
  /** What is asked of the values that are not free, as the end of a sentence. */
  condition: string;
  /** In words: the number of cells, such as "(n+1)", and a sentence on where the points lie. */
  layout: { cells: string; rule: string };
  symmetries: Symmetry[];
  /** No grid of a larger n is chosen. */
  mostPoints: number;
  /** Why the solver takes no grid of n points, if it does not; the words go on from "The solver ...". */
  objection: (n: number) => string | undefined;
  /** The grids of exactly so many points or waves on each axis, or modes in all, whether or not the solver takes them. */
  withPoints: (n: number) => Grid;
  withWaves: (along: number) => Grid;
  withModes: (size: number) => Grid;
  /**
   * The waves on each axis that resolve the first modes about as well as this many do on an interval: on a rectangle,
   * twice as many as there are in a grid of that many modes.
   */
  wavesFor: (modes: number) => number;
  /** The solver's coarsest grid of at least so many waves on each axis; or its finest, if none has that many. */
  gridAlong: (atLeast: number) => Grid;
  /** The same for `wavesFor` this many modes. */
  grid: (atLeast: number) => Grid;
  /** Its grid of about twice as many waves, if it takes one of at least 1.4 times as many. */
  refine: (grid: Grid) => Grid | undefined;
}

/** Grids are kept until they have this many points in all: some tens of megabytes. */
const KEPT_POINTS = 2 ** 17;

/** Below √2, so that sizes in that ratio are still taken two at a time, and a grid is never refined by a few points. */
const LEAST_REFINEMENT = 1.4;

function lengthsOf({ domain: { length = 1 } = {} }: SettingSpec): number[] {
  const lengths = [length].flat();
  const wrong = lengths.find((each) => !(each >= LENGTHS.least && each <= LENGTHS.most));
  if (wrong !== undefined) {
    throw new InputError(
      `Cannot use ${wrong} as a length. Give one from ${show(LENGTHS.least)} to ${show(LENGTHS.most)}.`,
    );
  }
  if (Math.max(...lengths) > MOST_ASPECT * Math.min(...lengths)) {
    throw new InputError(
      `The sides ${lengths.map((each) => show(each)).join(' and ')} are too unequal for n points on each. Give sides that differ by a factor of at most ${MOST_ASPECT}.`,
    );
  }
  return lengths;
}

/**
 * Throws an InputError for a spec that cannot be served. With `isUnit`, every side is scaled to length 1, and the
 * Laplacian so that along the shorter one it keeps its form.
 */
export function buildDomain(spec: SettingSpec, isUnit = false, most = Infinity): Domain {
  const { boundary = 'dirichlet' } = spec.domain ?? {};
  const { points = pointsFor(boundary)[0], sizes } = spec;
  const [basis, given] = [basisOf(boundary, points), lengthsOf(spec)];
  const [dimension, shortest] = [given.length, Math.min(...given)];
  const sides = given.map((length) =>
    isUnit ? { length: 1, weight: (shortest / length) ** 2 } : { length, weight: 1 },
  );
  const lengths = sides.map(({ length }) => length);
  const [length, volume] = [Math.min(...lengths), lengths.reduce((a, b) => a * b)];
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
  const limit = dimension === 1 ? Infinity : MOST_A_SIDE;
  const [mostPoints, tooMany] = [Math.min(limit, most), `supported up to n = ${limit} on each axis`];

  const grids = new Map<number, Grid>();
  function withPoints(n: number): Grid {
    if (!(n >= fewest)) throw new InputError(`A ${boundary} grid ${tooFew}, not ${n}. Give more points.`);
    if (n > limit) throw new InputError(`A rectangle is ${tooMany}, not ${n}. Give fewer points.`);
    if (!grids.has(n)) {
      if ([...grids.values()].reduce((sum, { values }) => sum + values, 0) > KEPT_POINTS) grids.clear();
      grids.set(n, buildGrid(basis, sides, points, n));
    }
    return grids.get(n)!;
  }
  const gridAlong = (atLeast: number): Grid => {
    const { above = Infinity } = sizesAround(sizes, Math.max(Math.ceil(atLeast) + bound, fewest));
    const { below } = sizesAround(sizes, Math.min(above, mostPoints, Number.MAX_SAFE_INTEGER));
    return withPoints(below ?? above);
  };
  const wavesFor = (modes: number): number =>
    dimension === 1 ? modes : Math.min(Math.ceil(2 * Math.sqrt(modes)), modes);
  const { cells, point } = LAYOUTS[points];
  const conserved = Number(basis.wave(1).halfWaves === 0);
  const axisWaves = lengths.map((_, axis) => productNumber(lengths.map((_each, other) => (other === axis ? 2 : 1))));
  const spacings = lengths.map((each) => `${show(each)}/${cells}`).join(' along x, and ');

  return {
    ...samplingOf(basis, lengths),
    lengths,
    dimension,
    length,
    volume,
    boundary,
    points,
    sizes,
    timeScale: (length / Math.PI) ** 2,
    mode: (k) => modeOf(basis, sides, k),
    eigenvalue: (k, diffusion) =>
      diffusion *
      factorsOf(dimension, k).reduce(
        (sum, factor, axis) =>
          sum + sides[axis].weight * ((basis.wave(factor).halfWaves * Math.PI) / lengths[axis]) ** 2,
        0,
      ),
    height: Math.sqrt(2 ** dimension / volume),
    conserved,
    firstWave: conserved ? axisWaves[given.indexOf(shortest)] : 1,
    axisWaves: dimension === 1 ? [1 + conserved] : axisWaves,
    onEachAxis: (coefficients) =>
      Array.from({ length: coefficients.length ** dimension }, (_, i) =>
        factorsOf(dimension, i + 1)
          .map((factor) => coefficients[factor - 1])
          .reduce((product, c) => (product * c) / coefficients[0]),
      ),
    hasSineModes: boundary === 'dirichlet' && dimension === 1,
    condition: basis.condition,
    layout: {
      cells,
      rule: `The points are ${point} h for j = 0..n-1, with h = ${spacings}${dimension > 1 ? ' along y' : ''}.`,
    },
    symmetries: symmetriesOf(boundary, lengths),
    mostPoints,
    objection(n) {
      if (n < fewest) return `${tooFew}, not ${n}`;
      if (n > limit) return `is on a rectangle, which is ${tooMany}, not ${n}`;
      return sizesAround(sizes, n).above === n ? undefined : `takes only ${describeSizes(sizes!)}, not ${n}`;
    },
    withPoints,
    withWaves: (along) => withPoints(along + bound),
    withModes: (size) => withPoints(Math.ceil(dimension === 1 ? size : Math.sqrt(size)) + bound),
    wavesFor,
    gridAlong,
    grid: (atLeast) => gridAlong(wavesFor(atLeast)),
    refine({ along }) {
      const miss = (n: number): number => Math.abs(Math.log((n - bound) / (2 * along)));
      const [n] = Object.values(sizesAround(sizes, 2 * along + bound))
        .filter((each) => each - bound >= LEAST_REFINEMENT * along && each <= mostPoints)
        .sort((a, b) => miss(a) - miss(b));
      return n === undefined ? undefined : withPoints(n);
    },
  };
}
