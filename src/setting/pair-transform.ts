// A grid's transforms for two paths at once, on arrays in the kernel's memory.
import { gridOf, gridSize } from '../numerics/grid.js';
import { kernel, type Pair } from '../numerics/kernel.js';
import { readLane, writeLane } from '../numerics/pair.js';
import { zeroPair } from '../numerics/workspace.js';
import type { Domain } from './domain.js';
import type { Grid } from './grid.js';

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

function laneByLane(grid: Grid, size: number): PairTransform {
  const arrays = arraysFor(grid);
  const { samples, scales, weights } = arrays;
  for (const factors of [scales, weights]) factors.fill(1, 0, grid.values);
  const [coefficients, values] = [new Float64Array(size), new Float64Array(grid.values)];
  return {
    ...arrays,
    sample(modes) {
      for (let lane = 0; lane < 2; lane++) writeLane(samples, lane, grid.toValues(readLane(modes, lane, coefficients)));
    },
    sum(modes) {
      for (let lane = 0; lane < 2; lane++) writeLane(modes, lane, grid.toModes(readLane(samples, lane, values)));
    },
  };
}

/** For pairs of `size` modes on the smallest grid that holds them. It has to be made in a workspace, as those pairs are. */
export function pairTransform(domain: Domain, size: number): PairTransform {
  const { dimension, points, boundary } = domain;
  const grid = domain.withModes(size);
  const isQuick = dimension === 1 && points === 'centres' && boundary !== 'periodic' && gridSize(size) === size;
  return isQuick ? onMidpoints(domain, grid) : laneByLane(grid, size);
}
