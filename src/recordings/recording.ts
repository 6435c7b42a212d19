// What a file holds of a simulation, in the one form that the analysis takes.
import type { SettingSpec } from '../setting/spec.js';

/** Successive frames of one path. */
export interface Stretch {
  /** The path, and the first frame within it. Both count from 0. */
  path: number;
  first: number;
  frames: number;
  /** As [frame][point]; the points of a rectangle as [x][y]. All are finite. */
  values: Float64Array;
}

/** What the file itself says of the simulation. */
export interface Stated {
  /** The time between frames, and the solver's own step. */
  dt?: number;
  step?: number;
  /** The coordinates of the points, along each axis. */
  coordinates?: number[][];
  setting?: SettingSpec;
  drift?: string;
  diffusion?: number;
  sigma?: number;
}

export interface Recording {
  /** Such as `run.npy`, or `u in run.npz`. */
  name: string;
  /** The array's axes as they were read, such as `['path', 't', 'x']`. */
  axes: string[];
  /** The sizes of the whole array; `n` counts the points of each axis. */
  paths: number;
  frames: number;
  n: number;
  dimension: 1 | 2;
  /** All of it, one stretch for each path; or of a large array, a sample. In the order of the paths, and then of time. */
  stretches: Stretch[];
  /** Two paths of the whole array that move, and are equal in every value; the first such pair. */
  twins?: [number, number];
  stated: Stated;
  /** Each thing that the reader inferred or left out, as a sentence. */
  notes: string[];
}
