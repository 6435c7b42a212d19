import type { Drift } from '../../drift/drift.js';
import type { Pair } from '../../numerics/kernel.js';
import type { Setting } from '../../setting/setting.js';
import type { SolverDescription } from '../solver.js';

/** du = (diffusion u_xx + f(u)) dt + noise, in n modes and steps of length tau. */
export interface Discretisation {
  /** By default the paper's. */
  setting?: Setting;
  n: number;
  tau: number;
  diffusion: number;
  /** The noise includes it already, but Milstein's term needs it too. By default 1. */
  sigma?: number;
  drift: Drift;
}

/** Advances two paths at one resolution. It holds their current state alone, and serves any number of pairs in turn. */
export interface Stepper {
  /** The current states, updated in place. */
  readonly u: Pair;
  /** How many of the noise's first modes it reads, if the others cannot change a digit. Only those need be drawn. */
  readonly felt?: number;
  /** Puts both paths at this vector of n modes, at time 0, and forgets the paths before. */
  start(initial: Float64Array): void;
  /**
   * Makes one step, or throws a BlowUpError. `noise` is of the kind that the scheme is driven by, σ included: the
   * convolution at the end of the step, or the increment over it. Modes beyond the first n are ignored. After a step
   * that is `unseen`, `u` may be out of date.
   */
  step(noise: Pair, unseen?: boolean): void;
}

/** A time-stepping method. Its steppers work on modes, whatever space it speaks in. */
export interface Scheme {
  description: SolverDescription;
  drivenBy: 'ou' | 'increments';
  /** Only for a scheme that serves every setting, and not just the paper's problem: the orders that it has there. */
  ordersIn?: (setting: Setting) => SolverDescription['orders'];
  /** Throws an InputError for a step that has no unique solution. */
  stepper(discretisation: Discretisation): Stepper;
}
