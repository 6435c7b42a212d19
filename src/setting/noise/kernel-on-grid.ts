// A kernel's covariance between the modes of a grid. The values at the points have exactly the covariance c(r).
import { waveTransform } from '../../numerics/chirp.js';
import { cholesky, type Factor } from '../../numerics/cholesky.js';
import type { Domain } from '../domain.js';
import type { Grid } from '../grid.js';
import { alongAxes, productNumber } from '../product.js';
import { type Covariance, diagonalCovariance, once } from './covariance.js';

export type Kernel = (r: number) => number;

/** On a ring the modes are independent, and their variances are the cosine transform of c. Some may come out negative. */
export function circulantVariances(c: Kernel, { axes, cells, cellVolume, modes }: Grid): Float64Array {
  const [xs, ys = [0]] = axes.map(({ spacing }) =>
    Array.from({ length: cells }, (_, j) => spacing * Math.min(j, cells - j)),
  );
  const values = Float64Array.from(xs.flatMap((x) => ys.map((y) => c(Math.hypot(x, y)))));
  const outputs = Math.floor(cells / 2) + 1;
  const cosines = waveTransform({
    shape: 'cosine',
    inputs: cells,
    outputs,
    period: cells / 2,
    inShift: 0,
    outShift: 0,
  });
  const sums = alongAxes(
    axes.map(() => cosines),
    cells,
  )(values);
  return Float64Array.from(
    modes,
    ({ waves }) => cellVolume * sums[waves.reduce((at, { number }) => at * outputs + number, 0)],
  );
}

/** Below this share of the largest, a variance is the rounding of the transform. */
const ROUNDING = 1e-14;

export function circulantCovariance(c: Kernel, grid: Grid): Covariance {
  const variances = circulantVariances(c, grid);
  const least = ROUNDING * variances.reduce((a, b) => Math.max(a, b));
  const covariance = diagonalCovariance(
    grid,
    variances.map((q) => (q > least ? q : 0)),
  );
  const variance = covariance.variances.reduce((a, b) => a + b) / (grid.cellVolume * grid.size);
  return { ...covariance, atPoints: once(() => new Float64Array(grid.values).fill(variance)) };
}

/** Modes that each reflection treats alike, counted from 0, and their covariance. Different blocks are independent. */
interface Block {
  members: number[];
  rows: Float64Array[];
}

const parityOf = ({ modes }: Grid, i: number): number =>
  modes[i].waves.reduce((sum, wave) => 2 * sum + (wave.halfWaves % 2), 0);

function blocksOf(c: Kernel, grid: Grid): Block[] {
  const { n, along, axes } = grid;
  const blocks = Array.from({ length: 2 ** axes.length }, (): Block => ({ members: [], rows: [] }));
  const places = grid.modes.map((_, i) => blocks[parityOf(grid, i)].members.push(i) - 1);
  const [inX, inY = [[1]]] = axes.map(({ toValues, volumes }) =>
    Array.from({ length: along }, (_, i) => toValues(new Float64Array(i + 1).fill(1, i)).map((e, j) => e * volumes[j])),
  );
  const [columns, [dx, dy = 0]] = [inY[0].length, axes.map(({ spacing }) => spacing)];
  const table = Array.from({ length: n }, (_, i) =>
    new Float64Array(columns).map((_each, j) => c(Math.hypot(i * dx, j * dy))),
  );
  const field = new Float64Array(grid.values);
  for (const [j, second] of inY.entries()) {
    // The kernel applied along y: for each y, by the distance along x, from -(n - 1) to n - 1 cells.
    const smoothed = Array.from({ length: columns }, (_, y) => {
      const sums = table.map((row) => row.reduce((sum, _entry, t) => sum + row[Math.abs(y - t)] * second[t], 0));
      return new Float64Array(2 * n - 1).map((_each, at) => sums[Math.abs(at - n + 1)]);
    });
    for (const [i, first] of inX.entries()) {
      for (let at = 0; at < field.length; at++) {
        const [row, from] = [smoothed[at % columns], n - 1 - Math.floor(at / columns)];
        let sum = 0;
        for (let s = 0; s < n; s++) sum += first[s] * row[from + s];
        field[at] = sum;
      }
      const [mode, all] = [productNumber([i + 1, j + 1].slice(0, axes.length)) - 1, grid.toModes(field)];
      const { members, rows } = blocks[parityOf(grid, mode)];
      rows[places[mode]] = Float64Array.from(members, (member) => all[member]);
    }
  }
  return blocks;
}

function factorsOfBlocks(blocks: Block[], orderOf: (block: number, size: number) => number[] | undefined): Factor[] {
  const largest = Math.max(...blocks.flatMap(({ rows }) => rows.map((row, i) => row[i])));
  return blocks.map(({ rows }, block) => cholesky(rows, orderOf(block, rows.length), largest));
}

/** At an end where the solution is held at zero, the noise is not. It is given the nearest free value. */
function withEnds(grid: Grid): Covariance['toValues'] {
  if (grid.size === grid.values) return grid.toValues;
  const { free } = grid.axes[0];
  const nearest = Array.from({ length: grid.values }, (_, point) =>
    grid.pointAt(grid.indicesOf(point).map((j) => Math.min(Math.max(j, free[0]), free.at(-1)!))),
  );
  return (coefficients) => {
    const values = grid.toValues(coefficients);
    return values.map((_, point) => values[nearest[point]]);
  };
}

/** The pivots of every grid follow those of the grid for this many modes. */
const LEADING_MODES = 32;

/**
 * The covariance on any grid of a domain with ends. It is coloured by a Cholesky factor whose pivots have the same order
 * on every grid, and each column takes the number of its pivot's mode. The factors then converge as the covariances do,
 * so grids that share their first numbers are coupled.
 */
export function denseCovariances(c: Kernel, domain: Domain): (grid: Grid) => Covariance {
  const leading = once(() =>
    factorsOfBlocks(blocksOf(c, domain.withWaves(domain.wavesFor(LEADING_MODES))), () => undefined),
  );
  const orderOf = (block: number, size: number): number[] => [
    ...new Set([...leading()[block].pivots.filter((i) => i < size), ...Array.from({ length: size }, (_, i) => i)]),
  ];
  return (grid) => {
    const blocks = blocksOf(c, grid);
    const factors = factorsOfBlocks(blocks, orderOf);
    const places = new Int32Array(grid.size);
    for (const { members } of blocks) members.forEach((mode, place) => (places[mode] = place));
    const between = (k: number, j: number): number =>
      parityOf(grid, k - 1) === parityOf(grid, j - 1)
        ? blocks[parityOf(grid, k - 1)].rows[places[k - 1]][places[j - 1]]
        : 0;
    return {
      variances: new Float64Array(grid.size).map((_, i) => Math.max(between(i + 1, i + 1), 0)),
      between,
      colour(white) {
        const coloured = new Float64Array(grid.size);
        for (const [block, { members }] of blocks.entries()) {
          const [{ pivots, columns }, sum] = [factors[block], new Float64Array(members.length)];
          for (let j = 0; j < pivots.length; j++) {
            const [column, share] = [columns[j], white[members[pivots[j]]]];
            if (share) for (let i = 0; i < sum.length; i++) sum[i] += share * column[i];
          }
          for (let i = 0; i < sum.length; i++) coloured[members[i]] = sum[i];
        }
        return coloured;
      },
      toValues: withEnds(grid),
      atPoints: once(() => new Float64Array(grid.values).fill(c(0))),
    };
  };
}
