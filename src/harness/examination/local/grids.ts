// The grids on which a fault in a few cells is looked for, and the words for where it lies.
import type { Grid } from '../../../setting/grid.js';
import type { Subject } from '../subject.js';

/**
 * By the dimension, values of n: odd and even, coarse and fine, a power of two, and each remainder that a loop over blocks
 * of 4 can leave. The finest hold more than a block of 256 cells, or of 64 along each axis.
 */
const SIZES = [[], [31, 32, 301, 302], [15, 16, 22, 65]];

/** The covariance of a kernel takes seconds to work out on the finest of those. */
const FOR_KERNELS = [[], [31, 32, 258], [15, 16, 18]];

/** A list of sizes names the grids that the solver is used on, so up to this many of them are tried besides. */
const MOST_LISTED = 6;

/** A grid of fewer waves along an axis has no inside to compare a cell with. */
const FEWEST_WAVES = 8;

/** The solver's grids for those sizes, coarsest first. Each has at least `waves` along an axis, if any grid has. */
export function variedGrids({ domain, setting }: Subject, waves = FEWEST_WAVES): Grid[] {
  const { dimension, sizes, gridAlong, withWaves } = domain;
  const bound = withWaves(FEWEST_WAVES).n - FEWEST_WAVES;
  const listed = typeof sizes === 'object' && sizes.length <= MOST_LISTED ? sizes : [];
  const wished = [...(setting.noise.isDiagonal ? SIZES : FOR_KERNELS)[dimension], ...listed];
  // Sizes that are too coarse for the noise still give one grid of each parity.
  const grids = wished.map((n) => gridAlong(Math.max(n - bound, waves + (n % 2))));
  return [...new Map(grids.map((grid) => [grid.n, grid])).values()].sort((a, b) => a.n - b.n);
}

export function listOf(items: readonly (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : String(items[0]);
}

export const sizesOf = (grids: readonly Grid[]): string => `n = ${listOf(grids.map(({ n }) => n))}`;

/** A sentence on where a fault was seen, and the end of one that states the fault, such as ", only on odd grids". */
export function whereSeen(tried: readonly Grid[], faulty: readonly Grid[]): { seen: string; only: string } {
  const sound = tried.filter((grid) => !faulty.includes(grid));
  if (sound.length === 0) return { seen: `That shows on every grid tried, at ${sizesOf(faulty)}.`, only: '' };
  const kinds: [string, (n: number) => boolean][] = [
    [', only on odd grids', (n) => n % 2 === 1],
    [', only on even grids', (n) => n % 2 === 0],
    [', only where n is no multiple of a block size, as in a vectorised loop', (n) => n % 8 !== 0],
    [`, only on grids of more than ${sound.at(-1)!.n} points a side`, (n) => n > sound.at(-1)!.n],
  ];
  const fits = kinds.filter(([, holds]) => tried.every((grid) => holds(grid.n) === faulty.includes(grid)));
  return {
    seen: `That shows at ${sizesOf(faulty)}, and not at ${sizesOf(sound)}.`,
    only: fits.length === 1 ? fits[0][0] : `, at ${sizesOf(faulty)} among the grids tried`,
  };
}

export const pointName = ({ axes, indicesOf }: Grid, point: number): string =>
  axes.length > 1 ? `(${indicesOf(point).join(', ')})` : String(point);

const MOST_NAMED = 4;

/** Such as "the last point" or "points 28 to 30 of 31", for points in ascending order. */
export function pointsInWords(grid: Grid, points: readonly number[]): string {
  const { n, axes, free, indicesOf } = grid;
  const [first, last, { length }] = [points[0], points.at(-1)!, points];
  const name = (point: number): string => pointName(grid, point);
  if (length === 1 && axes.length === 1 && (first === free[0] || first === free.at(-1)))
    return `the ${first === free[0] ? 'first' : 'last'} ${free.length < n ? 'free ' : ''}point`;
  if (length === 1) return `point ${name(first)} of ${n}`;
  if (axes.length === 1 && length > 2 && last - first === length - 1) return `points ${first} to ${last} of ${n}`;
  if (length <= MOST_NAMED) return `points ${listOf(points.map(name))} of ${n}`;
  const axis = axes.findIndex((_, a) => points.every((point) => indicesOf(point)[a] === indicesOf(first)[a]));
  if (axis >= 0)
    return `${length} points of the line whose index in ${'xy'[axis]} is ${indicesOf(first)[axis]} of ${n}`;
  return `${length} points between ${name(first)} and ${name(last)} of ${n}`;
}

/** The closure of an end reaches this many points, for a stencil of up to five. */
const CLOSURE = 2;

/** Whether a point is among the outermost free ones along some axis. */
export const isOutermost = ({ axes, indicesOf }: Grid, point: number): boolean =>
  indicesOf(point).some((j, axis) => j < axes[axis].free[0] + CLOSURE || j > axes[axis].free.at(-1)! - CLOSURE);

/** Whether a sound scheme may treat this point unlike the others. A ring has no ends to close. */
export const isInClosure = ({ domain }: Subject, grid: Grid, point: number): boolean =>
  domain.boundary !== 'periodic' && isOutermost(grid, point);
