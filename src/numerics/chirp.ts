// Sine and cosine sums of any length in O(n log n). Bluestein's identity kj = (k² + j² - (j - k)²)/2 makes them a convolution.
import { gridOf, gridSize } from './grid.js';
import { GRID, kernel, scratch } from './kernel.js';

export type Shape = 'sine' | 'cosine';

/** out_j = Σ_k in_k shape(π (k + inShift)(j + outShift) / period), for k < inputs and j < outputs. */
export interface WaveSum {
  shape: Shape;
  inputs: number;
  outputs: number;
  period: number;
  inShift: number;
  outShift: number;
}

export type WaveTransform = (input: ArrayLike<number>) => Float64Array;

/** Up to this many terms the plain sum is the faster. */
const DENSE_TERMS = 1024;

/** The factor of in_k in out_j. */
export function waveAt({ shape, period, inShift, outShift }: WaveSum, k: number, j: number): number {
  const turns = ((k + inShift) * (j + outShift)) % (2 * period);
  return (shape === 'sine' ? Math.sin : Math.cos)((Math.PI * turns) / period);
}

function dense(sum: WaveSum): WaveTransform {
  const { inputs, outputs } = sum;
  const matrix = new Float64Array(inputs * outputs).map((_, at) => waveAt(sum, at % inputs, Math.floor(at / inputs)));
  return (input) => {
    const out = new Float64Array(outputs);
    // Four sums at a time, as each addition to one has to wait for the last. The last row stands in for any that are missing.
    for (let a = 0; a < outputs; a += 4) {
      const b = Math.min(a + 1, outputs - 1);
      const c = Math.min(a + 2, outputs - 1);
      const d = Math.min(a + 3, outputs - 1);
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let k = 0; k < inputs; k++) {
        const entry = input[k];
        first += entry * matrix[a * inputs + k];
        second += entry * matrix[b * inputs + k];
        third += entry * matrix[c * inputs + k];
        fourth += entry * matrix[d * inputs + k];
      }
      out[a] = first;
      out[b] = second;
      out[c] = third;
      out[d] = fourth;
    }
    return out;
  };
}

/** Cosine and sine of π (i²/2 + slope·i + offset) / period. The large part is reduced exactly, as an integer. */
function chirp(length: number, period: number, slope: number, offset: number): Float64Array {
  const values = new Float64Array(2 * length);
  for (let i = 0; i < length; i++) {
    const angle = (Math.PI * (((i * i) % (4 * period)) / 2 + ((slope * i) % (2 * period)) + offset)) / period;
    values[2 * i] = Math.cos(angle);
    values[2 * i + 1] = Math.sin(angle);
  }
  return values;
}

/** out = Re(after · (filter ∗ (before · in))), by FFTs of length points/2. Each holds real and imaginary parts in turn. */
export interface Chirps {
  points: number;
  before: Float64Array;
  /** Already transformed. */
  filter: Float64Array;
  after: Float64Array;
}

export function chirpsOf({ shape, inputs, outputs, period, inShift, outShift }: WaveSum): Chirps {
  const points = gridSize(2 * (inputs + outputs - 1));
  const length = points / 2;
  const before = chirp(inputs, period, outShift, 0);
  const after = chirp(outputs, period, inShift, inShift * outShift);
  // The sum of sines is the imaginary part, which is the real part after a quarter turn back.
  if (shape === 'sine') for (let j = 0; j < after.length; j += 2) after.set([after[j + 1], -after[j]], j);
  const { grid } = scratch;

  const { fft } = gridOf(points);
  const plain = chirp(Math.max(inputs, outputs), period, 0, 0);
  grid.fill(0, 0, 4 * length);
  for (let lag = 1 - inputs; lag < outputs; lag++) {
    const entry = 4 * ((lag + length) % length);
    grid[entry] = plain[2 * Math.abs(lag)] / length;
    grid[entry + 2] = -plain[2 * Math.abs(lag) + 1] / length;
  }
  kernel.fftToScrambled(GRID, ...fft);
  return { points, before, after, filter: new Float64Array(points).map((_, i) => grid[2 * i]) };
}

function convolved(sum: WaveSum): WaveTransform {
  const [{ inputs, outputs }, { points, before, filter, after }, { grid }] = [sum, chirpsOf(sum), scratch];
  return (input) => {
    const { fft } = gridOf(points);
    grid.fill(0, 0, 2 * points);
    for (let k = 0; k < inputs; k++) {
      grid[4 * k] = input[k] * before[2 * k];
      grid[4 * k + 2] = input[k] * before[2 * k + 1];
    }
    kernel.fftToScrambled(GRID, ...fft);
    for (let i = 0; i < points; i += 2) {
      const re = grid[2 * i];
      const im = grid[2 * i + 2];
      grid[2 * i] = re * filter[i] - im * filter[i + 1];
      grid[2 * i + 2] = re * filter[i + 1] + im * filter[i];
    }
    kernel.fftFromScrambled(GRID, ...fft);
    const out = new Float64Array(outputs);
    for (let j = 0; j < outputs; j++) out[j] = grid[4 * j] * after[2 * j] - grid[4 * j + 2] * after[2 * j + 1];
    return out;
  };
}

/** Transforms are kept until their inputs and outputs together pass this many numbers: some tens of megabytes. */
const CACHED_NUMBERS = 2 ** 19;
const cache = new Map<string, WaveTransform>();
let cached = 0;

export function waveTransform(sum: WaveSum): WaveTransform {
  const key = `${sum.shape} ${sum.inputs} ${sum.outputs} ${sum.period} ${sum.inShift} ${sum.outShift}`;
  let transform = cache.get(key);
  if (!transform) {
    transform = sum.inputs * sum.outputs <= DENSE_TERMS ? dense(sum) : convolved(sum);
    if (cached > CACHED_NUMBERS) {
      cache.clear();
      cached = 0;
    }
    cached += sum.inputs + sum.outputs;
    cache.set(key, transform);
  }
  return transform;
}
