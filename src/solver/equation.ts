// The equation, a problem for it, and the resolution at which that is solved.
import type { DriftSpec } from '../drift/drift.js';

/** du = (diffusion u_xx + drift(u)) dt + sigma dW. The drift is plain data, unless a type for it is named. */
export interface Equation<Force = DriftSpec> {
  drift: Force;
  diffusion: number;
  sigma: number;
}

/** The equation from an initial value up to `time`. */
export interface Problem<Initial, Force = DriftSpec> extends Equation<Force> {
  time: number;
  initial: Initial;
}

export interface Resolution {
  /** The number of points, or of modes for a solver that works in modes. */
  n: number;
  steps: number;
}
