// A grid's transforms for two paths at once, on arrays in the kernel's memory.
import { gridOf, gridSize } from '../numerics/grid.js';
import { kernel, MODES, OPERANDS, type Pair, scratch } from '../numerics/kernel.js';
import { type LineSum, waveLine } from '../numerics/wave-line.js';
import { placed, zeroPair } from '../numerics/workspace.js';
import type { Domain } from './domain.js';
import type { Grid } from './grid.js';
import { outer, placesOf } from './product.js';

/**
 * It leaves the order and the scale of its samples to the caller, whose pass over them can apply both at no cost. The
 * value at point j is `samples[2i + lane] * scales[i]` with i = `places[j]`, and `sum` wants it times `weights[i]`.
 */
export interface PairTransform {
  /** Room for `points` samples, which is the grid's number rounded up to a multiple of four. */
  samples: Pair;
  points: number;
  places: Int32Array;
  scales: Pair;
  weights: Pair;
  sample(modes: Pair): void;
  /** It overwrites the samples. */
  sum(modes: Pair): void;
}

type Arrays = Omit<PairTransform, 'sample' | 'sum'>;

function arraysFor({ values }: Grid): Arrays {
  const points = 4 * Math.ceil(values / 4);
  const [samples, scales, weights] = [points + 2, points / 2, points / 2].map((length) => zeroPair(length));
  return { samples, points, places: new Int32Array(values).map((_, j) => j), scales, weights };
}

/** One FFT of half the length. The cosines are the sines in reverse: cos(kπx_j) = (-1)^j sin((n - k)πx_j). */
function onMidpoints({ boundary, length }: Domain, grid: Grid): PairTransform {
  const [{ n }, arrays, root] = [grid, arraysFor(grid), Math.sqrt(length)];
  const { samples, places, scales, weights } = arrays;
  const isSine = boundary === 'dirichlet';
  gridOf(n).slots.forEach((slot, j) => {
    const sign = isSine && j % 2 ? -1 : 1;
    places[j] = slot / 2;
    scales[slot / 2] = sign / root;
    weights[slot / 2] = sign * root;
  });
  const [first, stride] = isSine ? [0, 16] : [16 * (n - 1), -16];
  return {
    ...arrays,
    sample: (modes) => kernel.synthesiseAll(gridOf(n).plan, modes.address! + first, stride, samples.address!),
    sum: (modes) => kernel.analyseAll(gridOf(n).plan, samples.address!, modes.address! + first, stride),
  };
}

/** One sum along each line of each axis. */
function byLines({ boundary, lengths }: Domain, grid: Grid, size: number): PairTransform {
  const [{ n, along, axes }, arrays] = [grid, arraysFor(grid)];
  const heights = axes.map(({ free, volumes }, axis) => {
    const isHeld = (j: number): boolean => boundary === 'dirichlet' && (j < free[0] || j > free.at(-1)!);
    return volumes.map((_, j) => (isHeld(j) ? 0 : Math.sqrt(2 / lengths[axis])));
  });
  arrays.scales.set(outer(heights));
  arrays.weights.set(grid.volumes.map((volume, j) => volume * arrays.scales[j]));
  const samples = arrays.samples.address!;
  const [inX, inY] = axes.map(({ families }) => waveLine(families, along, n));
  if (!inY) {
    return {
      ...arrays,
      sample: (modes) => inX.synthesise(samples, 16, modes.address!),
      sum: (modes) => inX.analyse(modes.address!, 16, samples),
    };
  }
  const places = placed(Uint32Array.from(placesOf(along)));
  /** Sums each of `rows` rows, and writes the results as columns. */
  const pass = (sum: LineSum, out: number, array: number, rows: number, columns: number): void => {
    for (let row = 0; row < rows; row++) sum(out + 16 * row, 16 * rows, array + 16 * row * columns);
  };
  return {
    ...arrays,
    sample(modes) {
      if (size < grid.size) scratch.modes.fill(0, 0, 2 * grid.size);
      kernel.rearrange(modes.address!, MODES, places, size, 1);
      pass(inY.synthesise, OPERANDS, MODES, along, along);
      pass(inX.synthesise, samples, OPERANDS, n, along);
    },
    sum(modes) {
      pass(inY.analyse, OPERANDS, samples, n, n);
      pass(inX.analyse, MODES, OPERANDS, along, n);
      kernel.rearrange(modes.address!, MODES, places, size, 0);
    },
  };
}

/** For pairs of `size` modes on the smallest grid that holds them. It has to be made in a workspace, as those pairs are. */
export function pairTransform(domain: Domain, size: number): PairTransform {
  const { dimension, points, boundary } = domain;
  const grid = domain.withModes(size);
  const isQuick = dimension === 1 && points === 'centres' && boundary !== 'periodic' && gridSize(size) === size;
  return isQuick ? onMidpoints(domain, grid) : byLines(domain, grid, size);
}
