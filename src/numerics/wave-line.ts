// The sums of chirp.ts and their transposes for two paths at once, on arrays in the kernel's memory.
import { chirpsOf, waveAt, type WaveSum } from './chirp.js';
import { gridOf } from './grid.js';
import { GRID, kernel } from './kernel.js';
import { placed } from './workspace.js';

/** Some of a line's waves, all of one shape. */
export interface Family {
  /** Their places among all its waves, and a factor for each. */
  members: number[];
  weights: number[];
  /** From their coefficients to values. */
  sum: WaveSum;
}

/** Reads neighbouring pairs at `line`, and writes pairs that lie `stride` bytes apart. It overwrites `scratch.grid`. */
export type LineSum = (out: number, stride: number, line: number) => void;

export interface WaveLine {
  synthesise: LineSum;
  analyse: LineSum;
}

/** Up to this many points for each family, the product with a matrix is the quicker. Found by experiment. */
const MOST_DENSE = 80;

/** As `kernel.matrixTimes` takes it. */
function inBands(rows: number, columns: number, entry: (row: number, column: number) => number): Float64Array {
  return new Float64Array(4 * Math.ceil(rows / 4) * columns).map((_, at) => {
    const row = 4 * Math.floor(at / (4 * columns)) + (at % 4);
    return row < rows ? entry(row, (at >> 2) % columns) : 0;
  });
}

const matrices = new WeakMap<Family[], Float64Array[]>();

function byMatrix(families: Family[], size: number, n: number): WaveLine {
  if (!matrices.has(families)) {
    const waves: ((j: number) => number)[] = [];
    for (const { members, weights, sum } of families)
      members.forEach((k, i) => (waves[k] = (j) => weights[i] * waveAt(sum, i, j)));
    matrices.set(families, [inBands(n, size, (j, k) => waves[k](j)), inBands(size, n, (k, j) => waves[k](j))]);
  }
  const [forth, back] = matrices.get(families)!.map(placed);
  return {
    synthesise: (out, stride, line) => kernel.matrixTimes(out, stride, line, forth, size, n),
    analyse: (out, stride, line) => kernel.matrixTimes(out, stride, line, back, n, size),
  };
}

/** One end of a convolution: the addresses of its places and its chirp, and their number. */
type End = [places: number, chirp: number, count: number];

function byChirps(families: Family[], n: number): WaveLine {
  const everyPoint = placed(new Uint32Array(n).map((_, j) => j));
  const parts = families.map(({ members, weights, sum }) => {
    const { points, before, filter, after } = chirpsOf(sum);
    const weighted = before.map((value, i) => value * weights[i >> 1]);
    const modes: End = [placed(Uint32Array.from(members)), placed(weighted), members.length];
    return { points, modes, filter: placed(filter), values: [everyPoint, placed(after), n] as End };
  });
  /** The transpose takes the same way back, with every factor conjugated. */
  const sumOf =
    (sign: number): LineSum =>
    (out, stride, line) => {
      for (let i = 0; i < parts.length; i++) {
        const { points, modes, filter, values } = parts[i];
        const from = sign > 0 ? modes : values;
        const to = sign > 0 ? values : modes;
        const { fft } = gridOf(points);
        kernel.chirpIn(GRID, points / 2, line, from[0], from[1], from[2], sign);
        kernel.fftToScrambled(GRID, fft[0], fft[1], fft[2], fft[3]);
        kernel.chirpFilter(GRID, points / 2, filter, sign);
        kernel.fftFromScrambled(GRID, fft[0], fft[1], fft[2], fft[3]);
        kernel.chirpOut(out, stride, to[0], GRID, to[1], to[2], sign, Number(sign > 0 && i > 0));
      }
    };
  return { synthesise: sumOf(1), analyse: sumOf(-1) };
}

/** For `size` waves and n points. It has to be made in a workspace. */
export function waveLine(families: Family[], size: number, n: number): WaveLine {
  return n <= MOST_DENSE * families.length ? byMatrix(families, size, n) : byChirps(families, n);
}
