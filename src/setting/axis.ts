// n points on an interval, or along one side of a rectangle, and the eigenfunctions that they resolve.
import type { Family } from '../numerics/wave-line.js';
import type { Interval } from '../stats/estimate.js';
import type { Basis, Wave } from './basis.js';
import type { Points } from './spec.js';
import { type Spacing, transformsOf } from './transform.js';

/** Waves are counted from k = 1, whatever their names. */
export interface Axis {
  n: number;
  /** The number of waves: n, less the points whose values the boundary dictates. */
  size: number;
  cells: number;
  spacing: number;
  points: Float64Array;
  /** Of each point's cell. They sum to the length, but for the half cells of ends that hold no point. */
  volumes: Float64Array;
  /** The indices of the points whose values are free. */
  free: number[];
  /** The first eigenfunctions, orthonormal under `volumes`. */
  waves: Wave[];
  /** The same by shape. Times √(2/length), they are those of `toValues`. */
  families: Family[];
  toModes: (values: ArrayLike<number>) => Float64Array;
  /** Coefficients beyond `size` are left out, and missing ones count as zero. */
  toValues: (coefficients: ArrayLike<number>) => Float64Array;
  /** Whether mode k changes its sign from each point to the next, so that the grid cannot tell its amplitude. */
  isNyquist: (k: number) => boolean;
  /**
   * What a second-order scheme may multiply mode k by. With θ its phase over one cell, it may average neighbouring
   * points, which gives cos²(θ/2), or invert the mass matrix of linear elements, which gives 3/(2 + cos θ). The
   * eigenvalues of central differences and of linear elements lie between the two.
   */
  stencilRange: (k: number) => Interval;
  /** The share of its variance that mode k loses, at most, if a half cell at an end gets the noise of a whole cell. */
  endShare: (k: number) => number;
}

/** The cells beyond n, and where the first point lies, in cells; and the same in words. */
export const LAYOUTS: Record<Points, { extraCells: number; first: number; cells: string; point: string }> = {
  interior: { extraCells: 1, first: 1, cells: '(n+1)', point: '(j+1)' },
  ends: { extraCells: -1, first: 0, cells: '(n-1)', point: 'j' },
  left: { extraCells: 0, first: 0, cells: 'n', point: 'j' },
  centres: { extraCells: 0, first: 0.5, cells: 'n', point: '(j+1/2)' },
};

export function spacingOf(points: Points, n: number): Spacing {
  return { n, cells: n + LAYOUTS[points].extraCells, first: LAYOUTS[points].first };
}

/** Exactly, and not to rounding: a sine is zero at an end, and a ring's last point is its first. */
export function holdEnds(values: Float64Array, [before, after]: [number, number]): Float64Array {
  if (before > 0) values[0] = 0;
  if (after > 0) values[values.length - 1] = values[0];
  return values;
}

export function buildAxis(basis: Basis, length: number, kind: Points, n: number): Axis {
  const layout = spacingOf(kind, n);
  const { cells, first } = layout;
  const [before, after] = basis.bound[kind]!;
  const [size, spacing, root] = [n - before - after, length / cells, Math.sqrt(length)];
  const waves = Array.from({ length: size }, (_, i) => basis.wave(i + 1));
  const halved = kind === 'ends';
  const shares = new Float64Array(n).map((_, j) => (halved && (j === 0 || j === n - 1) ? 0.5 : 1));
  // The squares of a wave average to 1/2, but those of the constant and of the Nyquist wave to 1.
  const weight = (halfWaves: number): number => (halfWaves % cells === 0 ? Math.SQRT1_2 : 1);
  const { analyse, synthesise, families } = transformsOf(basis, size, layout, weight);
  const scaled = (vector: Float64Array, factor: number): Float64Array => {
    for (let i = 0; i < vector.length; i++) vector[i] *= factor;
    return vector;
  };

  return {
    n,
    size,
    cells,
    spacing,
    points: shares.map((_, j) => ((first + j) * length) / cells),
    volumes: shares.map((share) => share * spacing),
    free: waves.map((_, i) => before + i),
    waves,
    families,
    toModes: (values) =>
      scaled(analyse(halved ? shares.map((share, j) => share * values[j]) : values), (Math.SQRT2 * root) / cells),
    toValues: (coefficients) => holdEnds(scaled(synthesise(coefficients), Math.SQRT2 / root), [before, after]),
    isNyquist: (k) => waves[k - 1].halfWaves === cells,
    stencilRange(k) {
      const theta = (waves[k - 1].halfWaves * Math.PI) / cells;
      return [Math.cos(theta / 2) ** 2, 3 / (2 + Math.cos(theta))];
    },
    endShare: (k) => (halved && waves[k - 1].shape === 'cosine' ? weight(waves[k - 1].halfWaves) ** 2 / cells : 0),
  };
}
