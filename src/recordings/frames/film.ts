// The frames of a recording in one numbered row, as values and as modes of a setting's grid.
import type { Grid } from '../../setting/grid.js';
import type { Setting } from '../../setting/setting.js';
import { dot } from '../../numerics/dot.js';
import type { Stretch } from '../recording.js';
import { type Band, bandsOf } from './bands.js';
import { roundingOf } from './rounding.js';

/** What is known of a recording before any setting is tried on it. */
export interface Footage {
  stretches: readonly Stretch[];
  n: number;
  /** The time between frames. */
  dt: number;
  /** The longest that the solver's step may have been, as a share of `dt`. */
  stepShare: number;
  /** Whether that is the step itself, as the user or the file gave it. */
  isStepKnown: boolean;
  /** How many frames of the file lie between two of these. */
  stride: number;
  /** Multiplies how much of it is used. */
  budget: number;
}

export interface Film extends Footage {
  setting: Setting;
  grid: Grid;
  bands: Band[];
  frames: number;
  /** For each frame: how many frames of its stretch come before it, and its batch. */
  age: Int32Array;
  batch: Uint8Array;
  batches: number;
  valuesAt: (frame: number) => Float64Array;
  /** As [frame][mode]. */
  modes: Float64Array;
  /** What the step to each frame is multiplied by, so that the noise has about the same size in all. It depends on earlier frames alone. */
  weights: Float64Array;
  /** Values from all over the recording. */
  sample: Float64Array;
  /** The variance that rounding adds to a mode, times the mean square of the weights. */
  rounding: number;
  /** The size of a weighted mode, roughly. Arrays of single precision hold multiples of it, so that they cannot overflow. */
  unit: number;
}

/** With this many batches, Student's interval is 4% longer than the normal one at the levels that are used. */
const BATCHES = 128;

/** Batches take turns in runs of up to this many frames, so that each gets its share of a transient. */
const RUN = 32;

const SAMPLE = 2 ** 14;

/** The golden ratio's multiples fall evenly, and in step with no period of the array. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function filmOf(footage: Footage, setting: Setting): Film {
  const grid = setting.domain.withPoints(footage.n);
  const frames = footage.stretches.reduce((sum, stretch) => sum + stretch.frames, 0);
  const [age, owner, batch] = [new Int32Array(frames), new Int32Array(frames), new Uint8Array(frames)];
  const steps = frames - footage.stretches.length;
  const run = Math.min(Math.max(Math.floor(steps / BATCHES), 2), RUN);
  const batches = Math.max(Math.min(Math.floor(steps / run), BATCHES), 1);
  let frame = 0;
  for (const [index, stretch] of footage.stretches.entries()) {
    for (let i = 0; i < stretch.frames; i++, frame++)
      [age[frame], owner[frame], batch[frame]] = [i, index, Math.floor(Math.max(frame - index - 1, 0) / run) % batches];
  }
  const valuesAt = (at: number): Float64Array =>
    footage.stretches[owner[at]].values.subarray(age[at] * grid.values, (age[at] + 1) * grid.values);
  const modes = new Float64Array(frames * grid.size);
  for (let at = 0; at < frames; at++) modes.set(grid.toModes(valuesAt(at)), at * grid.size);

  const sample = new Float64Array(SAMPLE).map((_, i) => {
    const at = Math.floor((i * frames) / SAMPLE);
    // A start may be unlike all that follows, and no step is judged by the drift there.
    const later = age[at] === 0 && age[at + 1] === 1 ? at + 1 : at;
    return valuesAt(later)[grid.free[Math.floor(((i * GOLDEN) % 1) * grid.size)]];
  });
  const rounding = roundingOf(sample);
  const g = setting.noise.multiplier?.g;
  const weights = new Float64Array(frames).fill(1);
  for (let at = 2; g && at < frames; at++) {
    const earlier = valuesAt(at - Math.min(age[at], 2));
    let square = 0;
    for (const u of earlier) square += g(u) ** 2 / earlier.length;
    weights[at] = square > 0 ? square ** -0.5 : 0;
  }
  const largest = sample.reduce((most, u) => Math.max(most, Math.abs(u)), 0);
  const unit =
    Math.sqrt(setting.domain.volume) * largest * weights.reduce((least, weight) => Math.min(least, weight || least)) ||
    1;
  const bands = bandsOf(grid);
  return {
    ...footage,
    setting,
    grid,
    bands,
    frames,
    age,
    batch,
    batches,
    valuesAt,
    modes,
    weights,
    sample,
    unit,
    rounding: (rounding * grid.cellVolume * dot(weights, weights)) / frames,
  };
}

/** Every `stride`-th frame, and of each frame the points that `keep` lists, if it is given. */
export function thinned(footage: Footage, stride: number, keep?: { n: number; points: readonly number[] }): Footage {
  const stretches = footage.stretches.map((stretch) => {
    const [frames, width] = [Math.ceil(stretch.frames / stride), stretch.values.length / stretch.frames];
    const kept = keep?.points.length ?? width;
    const values = new Float64Array(frames * kept);
    for (let frame = 0, at = 0; frame < frames; frame++)
      for (let j = 0; j < kept; j++) values[at++] = stretch.values[frame * stride * width + (keep?.points[j] ?? j)];
    return { ...stretch, frames, values };
  });
  return {
    isStepKnown: footage.isStepKnown,
    budget: footage.budget,
    stretches,
    n: keep?.n ?? footage.n,
    dt: footage.dt * stride,
    stepShare: footage.stepShare / stride,
    stride: footage.stride * stride,
  };
}

/** Picks this share of the whole numbers, evenly. */
export const isAmong = (i: number, share: number): boolean => (i * GOLDEN) % 1 < share;

/** A share of the variance, or a correlation, is known to about 1% from this many steps. */
const ENOUGH_STEPS = 12_000;

/** The frames that end a step with a frame before it; of a long recording, that many from all over it. */
export function someSteps({ age }: Film): number[] {
  const all = [...age.keys()].filter((frame) => age[frame] > 1);
  const share = Math.min(ENOUGH_STEPS / all.length, 1);
  return all.filter((_, i) => isAmong(i, share));
}

/** One sum for each batch. */
export const byBatch = ({ batches }: Film): Float64Array => new Float64Array(batches);
