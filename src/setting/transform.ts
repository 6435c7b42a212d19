// Sums of a basis's waves at equally spaced points, and their transposes, in O(n log n).
import { type WaveSum, type WaveTransform, waveTransform } from '../numerics/chirp.js';
import type { Family } from '../numerics/wave-line.js';
import type { Basis } from './basis.js';

/** The points (first + j)/cells of the interval's length, for j < n. */
export interface Spacing {
  n: number;
  cells: number;
  first: number;
}

export interface Transforms {
  /** The waves by shape, from which the same sums can be made for pairs of paths. */
  families: Family[];
  /** Σ_k c_k wave_k(x_j). Coefficients that are missing count as zero. */
  synthesise: (coefficients: ArrayLike<number>) => Float64Array;
  /** Σ_j v_j wave_k(x_j). */
  analyse: (values: ArrayLike<number>) => Float64Array;
}

function whenNeeded(sum: WaveSum): WaveTransform {
  let transform: WaveTransform | undefined;
  return (input) => (transform ??= waveTransform(sum))(input);
}

/** For the first `size` waves, each multiplied by `weight` of its number of half waves. */
export function transformsOf(
  { wave, stride }: Basis,
  size: number,
  { n, cells, first }: Spacing,
  weight: (halfWaves: number) => number,
): Transforms {
  const waves = Array.from({ length: size }, (_, i) => wave(i + 1));
  const weights = waves.map(({ halfWaves }) => weight(halfWaves));
  const families = (['sine', 'cosine'] as const).flatMap((shape) => {
    const members = waves.flatMap((each, i) => (each.shape === shape ? i : []));
    if (members.length === 0) return [];
    const [period, lowest] = [cells / stride, waves[members[0]].halfWaves / stride];
    const forth: WaveSum = { shape, period, inputs: members.length, inShift: lowest, outputs: n, outShift: first };
    const back: WaveSum = { shape, period, inputs: n, inShift: first, outputs: members.length, outShift: lowest };
    return {
      members,
      sum: forth,
      forth: whenNeeded(forth),
      back: whenNeeded(back),
      own: new Float64Array(members.length),
    };
  });
  return {
    families: families.map(({ members, sum }) => ({ members, sum, weights: members.map((i) => weights[i]) })),
    synthesise(coefficients) {
      let sum: Float64Array | undefined;
      for (const { members, forth, own } of families) {
        for (let i = 0; i < own.length; i++) own[i] = weights[members[i]] * (coefficients[members[i]] ?? 0);
        const part = forth(own);
        if (sum) for (let j = 0; j < n; j++) part[j] += sum[j];
        sum = part;
      }
      return sum ?? new Float64Array(n);
    },
    analyse(values) {
      const sums = new Float64Array(size);
      for (const { members, back } of families) {
        const part = back(values);
        for (let i = 0; i < part.length; i++) sums[members[i]] = weights[members[i]] * part[i];
      }
      return sums;
    },
  };
}
