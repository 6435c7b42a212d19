// n points on each axis of a domain, and the eigenfunctions that they resolve.
import type { Interval } from '../stats/estimate.js';
import { type Axis, buildAxis } from './axis.js';
import type { Basis, Wave } from './basis.js';
import { analysis, factorsOf, outer, synthesis } from './product.js';
import type { Points } from './spec.js';

/** One side of a domain. Its second derivative counts `weight` times, which is 1 unless the side has been scaled. */
export interface Side {
  length: number;
  weight: number;
}

export interface Mode {
  /** The same on every grid, such as "3", "2 (sine)" or "1 × 3". */
  name: string;
  /** Its factor along each axis, and that factor's share of the eigenvalue. */
  waves: (Wave & { eigenvalue: number })[];
  /** The most along any axis. */
  halfWaves: number;
  /** Of -Δ. */
  eigenvalue: number;
}

/** Modes are counted from k = 1, whatever their names. Values on a rectangle are listed as [x][y]. */
export interface Grid {
  /** The number of points on each axis, as a request gives it. */
  n: number;
  /** The number of values in a state: n, or n². */
  values: number;
  /** The number of modes: of the values, those that the boundary does not dictate. */
  size: number;
  /** The numbers of waves and of cells along each axis. */
  along: number;
  cells: number;
  axes: Axis[];
  /** The largest along any axis. */
  spacing: number;
  /** 1/(Σ 1/h²) over the axes, which a `cfl` multiplies. */
  squaredSpacing: number;
  /** Of each point's cell, and of a whole cell. */
  volumes: Float64Array;
  cellVolume: number;
  /** The indices of the points whose values are free. */
  free: number[];
  /** The domain's first modes, orthonormal under `volumes`. The last has the largest eigenvalue. */
  modes: Mode[];
  toModes: (values: ArrayLike<number>) => Float64Array;
  /** Coefficients beyond `size` are left out, and missing ones count as zero. */
  toValues: (coefficients: ArrayLike<number>) => Float64Array;
  /** These three are as on an `Axis`, over all axes. */
  isNyquist: (k: number) => boolean;
  stencilRange: (k: number) => Interval;
  endShare: (k: number) => number;
  /** A point's index on each axis, and the inverse. */
  indicesOf: (point: number) => number[];
  pointAt: (indices: readonly number[]) => number;
}

export function modeOf(basis: Basis, sides: readonly Side[], k: number): Mode {
  const waves = factorsOf(sides.length, k).map((factor, axis) => {
    const [wave, { length, weight }] = [basis.wave(factor), sides[axis]];
    return { ...wave, eigenvalue: weight * ((wave.halfWaves * Math.PI) / length) ** 2 };
  });
  return {
    name: waves.map(({ name }) => name).join(' × '),
    waves,
    halfWaves: Math.max(...waves.map(({ halfWaves }) => halfWaves)),
    eigenvalue: waves.reduce((sum, { eigenvalue }) => sum + eigenvalue, 0),
  };
}

export function buildGrid(basis: Basis, sides: readonly Side[], kind: Points, n: number): Grid {
  const axes = sides.map(({ length }) => buildAxis(basis, length, kind, n));
  const [{ size: along, cells, free }, dimension] = [axes[0], axes.length];
  const each = <Value>(k: number, ask: (axis: Axis, factor: number) => Value): Value[] =>
    factorsOf(dimension, k).map((factor, axis) => ask(axes[axis], factor));
  const squares = axes.map(({ spacing }, axis) => spacing ** 2 / sides[axis].weight);

  return {
    n,
    values: n ** dimension,
    size: along ** dimension,
    along,
    cells,
    axes,
    spacing: Math.max(...axes.map(({ spacing }) => spacing)),
    squaredSpacing: squares.reduce((a, b) => 1 / (1 / a + 1 / b)),
    volumes: outer(axes.map(({ volumes }) => volumes)),
    cellVolume: axes.reduce((volume, { spacing }) => volume * spacing, 1),
    free: dimension === 1 ? free : free.flatMap((i) => free.map((j) => i * n + j)),
    modes: Array.from({ length: along ** dimension }, (_, i) => modeOf(basis, sides, i + 1)),
    toModes: analysis(
      axes.map(({ toModes }) => toModes),
      n,
      along,
    ),
    toValues: synthesis(
      axes.map(({ toValues }) => toValues),
      along,
    ),
    isNyquist: (k) => each(k, (axis, factor) => axis.isNyquist(factor)).includes(true),
    stencilRange: (k) =>
      each(k, (axis, factor) => axis.stencilRange(factor)).reduce((a, b) => [a[0] * b[0], a[1] * b[1]]),
    endShare: (k) => each(k, (axis, factor) => axis.endShare(factor)).reduce((a, b) => a + b - a * b),
    indicesOf: (point) => (dimension === 1 ? [point] : [Math.floor(point / n), point % n]),
    pointAt: (indices) => indices.reduce((point, index) => point * n + index),
  };
}
