// Numbers read off a trajectory.
import { ouTail } from '../noise/ou.js';
import { eigenvalue } from '../numerics/basis.js';
import { l2Norm, lqNorm } from '../numerics/norms.js';
import type { PacedProblem, Trajectory } from './trajectories.js';

/** a - b, where b may have fewer modes. */
export function minus(a: Float64Array, b: Float64Array): Float64Array {
  const difference = a.slice();
  for (let k = 0; k < b.length; k++) difference[k] -= b[k];
  return difference;
}

/** The largest norm among the states. */
export function supOverTime(states: readonly Float64Array[], norm: (state: Float64Array) => number): number {
  return states.reduce((most, state) => Math.max(most, norm(state)), 0);
}

/** z = u - W_A, at every time. */
export function randomPart({ u, w }: Trajectory): Float64Array[] {
  return u.map((state, frame) => minus(state, w[frame]));
}

/** The exact solution, as far as a run at finer resolution knows it. */
export interface Errors {
  /** ‖u(t_m) - u_N^m‖² for m = 0, 1, ... */
  squared: number[];
  /** Σ_m τ ‖u(t_m) - u_N^m‖_q^q. */
  lq: (q: number) => number;
}

/**
 * The errors of a run at each time that it kept. With `beyond`, the squared errors include the mean square of the
 * noise in the modes that the reference lacks, so that they are errors against the equation itself.
 */
export function errorsOf(run: Trajectory, reference: Trajectory, beyond?: PacedProblem): Errors {
  const frames = run.u.length - 1;
  const stride = (reference.u.length - 1) / frames;
  const differences = run.u.map((state, m) => minus(reference.u[m * stride], state));
  const tail = (m: number): number =>
    beyond ? unresolved(reference.u[0].length, ((beyond.pace ?? 1) * run.time * m) / frames) : 0;
  return {
    squared: differences.map((difference, m) => l2Norm(difference) ** 2 + tail(m)),
    lq: (q) => differences.reduce((sum, difference) => sum + (lqNorm(difference, q) ** q * run.time) / frames, 0),
  };
}

/** `ouTail`, spared where every mode beyond n is stationary to rounding and so does not depend on t. */
function unresolved(n: number, t: number): number {
  if (eigenvalue(n) * t < 20) return ouTail(n, t);
  const stationary = STATIONARY_TAILS.get(n) ?? ouTail(n, t);
  STATIONARY_TAILS.set(n, stationary);
  return stationary;
}

const STATIONARY_TAILS = new Map<number, number>();
