// The iteration u ← known + gain·F(u), for two lanes at once, starting from the force of the step before. It is sped up
// by taking F to change as s·u does, with the slope s that the last move showed, as in the method of Barzilai and Borwein:
//
//   u + δ = known + gain·(F(u) + sδ).
//
// That leaves the residual gain·(F(u + δ) - F(u) - sδ), and F changes by at most L‖δ‖ with L = max |f'|. So the error is
// at most gain_1 (L + |s|) ‖δ‖ / margin, and a short step is often known to be solved after one evaluation.
import { kernel, LANES, type Pair, scratch } from './kernel.js';
import type { NonlinearSystem } from './newton.js';
import type { Lanes } from './pair.js';
import { multiplyAdd } from './vector.js';
import { zeroPair } from './workspace.js';

/** Of the error, and of the residual of the equation in its usual form, relative to ‖u‖. */
const TOLERANCE = 1e-10;
/** An iteration that gains less than this factor a round is slower than Newton's method. Found by experiment. */
const SLOWEST = 0.75;
/** The moves do not shrink steadily, so they may lag behind that pace by this factor. */
const LAG = 4;
/** For smaller states the sums of squares underflow. */
const SMALLEST = 1e-125;

/** All its pairs have to lie in a workspace. */
export interface FixedPoint {
  reset(): void;
  /**
   * Solves for these lanes of u, and returns those for which it could not. `isGuess` says that the force is already a
   * guess of the new one, and not that at u; both lanes are then solved.
   */
  solve(known: Pair, u: Pair, lanes: Lanes, isGuess: boolean): Lanes;
}

export function fixedPoint({ projection, gain, margin }: NonlinearSystem, tau: number): FixedPoint {
  const { force } = projection;
  const n = gain.length / 2;
  // sup |δ| ≤ √(2n) ‖δ‖.
  const supPerNorm = Math.sqrt(2 * n);
  // A slope up to this keeps 1 - gain·s above the margin, and is at least sup f'.
  const steepest = (1 - margin) / gain[0];
  const move = zeroPair(n);
  // By lane: s, ‖δ‖², ⟨F, δ⟩ before the move, and the longest move that is still on pace.
  const [slope, moved, along, allowed] = [0, 1, 2, 3].map(() => zeroPair(1));
  const results = scratch.lanes;

  function relax(known: Pair, u: Pair, lanes: Lanes): void {
    kernel.relax(
      u.address!,
      move.address!,
      known.address!,
      gain.address!,
      force.address!,
      slope.address!,
      n,
      lanes,
      LANES,
    );
  }

  function measureSlope(lanes: Lanes): void {
    kernel.dot(force.address!, move.address!, n, LANES);
    for (let lane = 0; lane < 2; lane++) {
      if (lanes & (1 << lane)) slope[lane] = Math.min(steepest, (results[lane] - along[lane]) / moved[lane]) || 0;
    }
  }

  return {
    reset: () => void slope.fill(0),
    solve(known, u, lanes, isGuess) {
      if (!(known.address && u.address)) throw new Error('A scheme must make its arrays with zeroPair or pairOf.');
      let failed = 0;
      if (isGuess) {
        slope[0] = slope[1] = 0;
        multiplyAdd(u, gain, force, known);
      } else {
        relax(known, u, lanes);
      }
      for (let round = 0; lanes; round++) {
        projection.evaluate(u, lanes);
        if (round > 0) measureSlope(lanes);
        relax(known, u, lanes);
        for (let lane = 0; lane < 2; lane++) {
          if (!(lanes & (1 << lane))) continue;
          moved[lane] = results[lane];
          along[lane] = results[4 + lane];
          const change = Math.sqrt(results[lane]);
          const size = Math.sqrt(results[2 + lane]);
          // A huge slope makes a move so short that rounding hides it, however far u is from the solution.
          const assumed = Math.abs(slope[lane]) * (change + 4 * Number.EPSILON * size);
          const residual = tau * (projection.steepness(lane, supPerNorm * change) * change + assumed);
          const measurable = size > SMALLEST && size < Infinity;
          const solved = measurable && residual <= TOLERANCE * margin * size;
          allowed[lane] = round === 0 ? LAG * change : SLOWEST * allowed[lane];
          const hopeless = !solved && !(measurable && change < allowed[lane]);
          if (solved || hopeless) lanes ^= 1 << lane;
          if (hopeless) {
            failed |= 1 << lane;
            slope[lane] = 0;
          }
        }
      }
      return failed;
    },
  };
}
