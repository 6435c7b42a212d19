// The options of the library's calls, as a user writes them: the flags of the commands, in camel case.
import type { Check } from '../../harness/check.js';
import type { Boundary, Calculus, Points } from '../../setting/spec.js';
import type { Norm, Refinement } from '../../study/study.js';
import type { SolverUnderTest } from './solver.js';

type OneOrMore<Value> = Value | readonly Value[];

interface CallOptions {
  /** A formula in u. */
  drift?: string;
  /** Values of the names in the formulas: `{ a: 0.3 }`, or `'a=0.3'` as the flag has it. */
  set?: Readonly<Record<string, number | string>> | OneOrMore<string>;
  /** 1 by default. */
  seed?: number;
  /** Threads to use; no result depends on it. */
  workers?: number;
  /** Aborting it ends the work, and the call rejects with its reason. */
  signal?: AbortSignal;
  /** Files to write, as the command does. `svg` names a folder. */
  junit?: string;
  html?: string;
  svg?: string;
  csv?: string;
  latex?: string;
}

interface SettingOptions {
  /** It may be a formula, such as `'2*pi'`. Two make a rectangle: `[3, 2]` or `'3,2'`. */
  length?: number | string | readonly [number | string, number | string];
  boundary?: Boundary;
  points?: Points;
  /** The noise's variance in each eigenfunction: a formula in `lambda`, or on an interval in `k`. By default 1. */
  spectrum?: string | number;
  /** In place of `spectrum`: the covariance at the distance `r`. `'1'` is one Brownian motion. */
  kernel?: string | number;
  /** The g of sigma g(u) dW, a formula in u. By default 1. */
  multiplier?: string | number;
  calculus?: Calculus;
}

/**
 * At most one of `solver`, `exec` and `scheme`. With none it is the paper's scheme. The setting places the scheme
 * `collocation`; your own solver's description has to agree with it.
 */
interface SolverOptions extends SettingOptions {
  solver?: SolverUnderTest;
  /** A command that runs the solver. */
  exec?: string;
  /** The name of a built-in solver. */
  scheme?: string;
  /** For a `.py` solver: the interpreter, or the folder of an environment. By default the active one. */
  python?: string;
  /** For a `.m` solver: the program of MATLAB or of Octave. By default the one on the path, MATLAB first. */
  matlab?: string;
  /** The longest wait for one answer of a file or a command, in seconds; 60 by default. */
  timeout?: number;
}

interface CheckOptions extends CallOptions {
  /** Run only these checks, by id or by subject. */
  only?: OneOrMore<string>;
  /** Leave these out. */
  skip?: OneOrMore<string>;
  /** The chance of any false alarm; 1e-4 by default. */
  alpha?: number;
  /** Multiplies the cases and paths that a check may draw. */
  budget?: number;
}

export interface VerifyOptions extends CheckOptions, SolverOptions {
  /** The folder of a baseline to compare with. */
  golden?: string;
  /** Record that baseline, unless a check refutes the solver. */
  update?: boolean;
}

export interface AuditOptions extends CheckOptions {
  /** A module that exports claims, or the claims themselves; by default the paper's. */
  claims?: string | URL | OneOrMore<Check>;
  /** Use the paper's own sizes, which takes minutes. */
  full?: boolean;
}

/** Of `drift`, `diffusion` and `sigma`, those that are left out are estimated, and not checked. */
export interface InspectOptions extends Omit<CheckOptions, 'workers'>, SettingOptions {
  /** The time between frames; by default from the times in the file. */
  dt?: number;
  /** The solver's own time step, if it is known. It narrows the intervals. */
  step?: number;
  /** The array's axes, such as `'path,x,t'`; by default `t,x` or `path,t,x`. */
  axes?: OneOrMore<string>;
  /** The array to read, if the file has several. */
  variable?: string;
  diffusion?: number;
  sigma?: number;
}

interface ProblemOptions extends CallOptions, SolverOptions {
  /**
   * A formula in x (and y), one in k, a constant, or the first coefficients. By default 0; or, if the multiplier is small
   * there, a state at which the noise acts.
   */
  initial?: string | number | readonly number[] | Float64Array;
  time?: number;
  diffusion?: number;
  sigma?: number;
  paths?: number;
}

export interface ConvergeOptions extends ProblemOptions {
  preset?: 'paper';
  refine?: Refinement;
  /** One value for each level, or one for all. */
  steps?: OneOrMore<number>;
  modes?: OneOrMore<number>;
  reference?: 'self' | 'builtin';
  referenceSteps?: number;
  referenceModes?: number;
  /** Also measure the weak errors of this formula in the final state, such as `'norm^2'` or `'u(0.5)*integral(u^3)'`. */
  observable?: string;
  /**
   * Claim at least this order; with `margin`, that the order is so close to it. With an `observable` and no `norm` it
   * is the weak order.
   */
  expect?: number;
  margin?: number;
  norm?: Norm;
  alpha?: number;
  /** Compute one part, such as `'1/4'`, into `out`. */
  shard?: string | { index: number; count: number };
  /** A file to keep the work in and to go on from, or `true` for one under .spde-check/. None by default. */
  checkpoint?: string | boolean;
  /** A file for the JSON report, or with `shard` for the shard. */
  out?: string;
}

export interface SolveOptions extends ProblemOptions {
  steps?: number;
  modes?: number;
  /** Keep every so many steps, and the last. */
  every?: number;
  /** Values at points, the default, or the coefficients of the modes. */
  space?: 'grid' | 'modes';
  /** Also write the paths to a .json or .npy file, or else as CSV. */
  out?: string;
}

export interface Solution {
  /** The times of the saved steps, from 0. */
  t: number[];
  /** The points; with `space: 'modes'`, the k of each mode. */
  x: number[];
  /** Only on a rectangle, where value j of a state is at (x[j], y[j]). The n² points are listed with y running fastest. */
  y?: number[];
  /** As [path][saved step][point]. */
  u: number[][][];
  /** What the command's report would warn of, if anything. */
  warnings?: string[];
}
