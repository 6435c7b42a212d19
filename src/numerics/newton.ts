// Newton's method for one lane of u = known + gain·F(u). The solution is the minimiser of the strictly convex
//
//   J(u) = Σ (u_k - known_k)² / 2 gain_k - ∫ Φ(u),   Φ' = f,
//
// so with a line search it converges from anywhere. Conjugate gradients keep each step at O(n log n).
import { conjugateGradients } from './conjugate-gradients.js';
import { dot } from './dot.js';
import type { Pair } from './kernel.js';
import { lineSearch } from './line-search.js';
import { l2Norm } from './norms.js';
import { readLane, writeLane } from './pair.js';
import type { Projection } from './projection.js';

export interface NonlinearSystem {
  projection: Projection;
  gain: Pair;
  /** min(1, 1 - gain_1 sup f'): J is at least this share as convex as its first term. */
  margin: number;
}

/** Relative to ‖u‖. Convergence is quadratic, so the digits beyond the promised 1e-10 come almost free. */
const TOLERANCE = 1e-13;
/** A residual that has stopped falling is rounding if it is below this share of its terms. */
const ROUNDING = 256 * Number.EPSILON;
/** So is one below this, where numbers lose digits to underflow. */
const UNDERFLOW = 1e-310;
const MAX_ROUNDS = 400;
/** After this many rounds the line search gives up speed for certain descent. */
const BOLD_ROUNDS = 40;

/** Writes the solution into one lane of u, and says whether it was found. */
export type Newton = (known: Pair, u: Pair, lane: number) => boolean;

export function newton({ projection, gain: gains, margin }: NonlinearSystem): Newton {
  const gain = readLane(gains, 0);
  const n = gain.length;
  // With these weights, the norm of the gradient over `margin` bounds the distance from the solution.
  const weight = gain.map((value) => Math.sqrt(value) * Math.sqrt(gain[0]));
  const [known, x, descent, origin, direction, unit, diagonal, work] = Array.from(
    { length: 8 },
    () => new Float64Array(n),
  );
  const solveLinear = conjugateGradients(n);

  /** Sets `descent` to -∇J(x). */
  function evaluate(u: Pair, lane: number): void {
    writeLane(u, lane, x);
    projection.evaluate(u, 1 << lane);
    const { force } = projection;
    for (let k = 0; k < n; k++) descent[k] = force[2 * k + lane] - (x[k] - known[k]) / gain[k];
  }

  /** Moves x along `direction`: by the whole of it, or as far as a bold or a strict line search says. */
  function move(u: Pair, lane: number, how: 'whole' | 'bold' | 'strict'): void {
    origin.set(x);
    const length = l2Norm(direction);
    for (let k = 0; k < n; k++) unit[k] = direction[k] / length;
    const slopeAt = (t: number): number => {
      for (let k = 0; k < n; k++) x[k] = origin[k] + t * direction[k];
      evaluate(u, lane);
      return -dot(descent, unit);
    };
    const first = -dot(descent, unit);
    if (how === 'whole') slopeAt(1);
    else if (first < 0) lineSearch(slopeAt, first, how === 'strict');
  }

  function findDirection(u: Pair, lane: number, reduction: number): void {
    const jacobian = projection.jacobian(u, lane);
    const apply = (v: Float64Array, out: Float64Array): void => {
      jacobian.apply(v, out);
      for (let k = 0; k < n; k++) out[k] = v[k] / gain[k] - out[k];
    };
    for (let k = 0; k < n; k++) diagonal[k] = 1 / gain[k] + Math.max(0, -jacobian.meanSlope);
    solveLinear({ apply, diagonal }, descent, reduction, direction);
  }

  return (knownPair, u, lane) => {
    projection.takeCare?.(lane);
    // Large data shrink by orders of magnitude in one step. The best multiple of `known` is already of the right size.
    direction.set(readLane(knownPair, lane, known));
    x.fill(0);
    evaluate(u, lane);
    move(u, lane, 'bold');

    for (let round = 0, before = Infinity; round < MAX_ROUNDS; round++) {
      for (let k = 0; k < n; k++) work[k] = weight[k] * descent[k];
      const residual = l2Norm(work);
      const size = l2Norm(x);
      const goal = TOLERANCE * margin * size;
      if (!Number.isFinite(residual)) return false;
      if (residual <= goal) return true;

      for (let k = 0; k < n; k++) work[k] = (weight[k] / gain[k]) * (Math.abs(x[k]) + Math.abs(known[k]));
      const terms = l2Norm(work);
      const floor = gain[0] * projection.noise + UNDERFLOW;
      const rounding = ROUNDING * (terms + gain[0] * projection.steepness(lane, 0) * size) + floor;
      const isRounding = residual <= rounding && rounding < Infinity;
      if (isRounding && residual > before / 2) return true;
      before = residual;

      // The linear equation is solved as well as the linearisation deserves, and no better than is needed.
      const needed = (0.1 * Math.max(goal, Number.EPSILON * terms)) / residual;
      findDirection(u, lane, Math.min(0.05, Math.max(residual / terms, needed)));
      move(u, lane, isRounding ? 'whole' : round < BOLD_ROUNDS ? 'bold' : 'strict');
    }
    return false;
  };
}
