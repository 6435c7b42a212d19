// The iteration u ← known + gain·F(u), for two lanes at once, starting from the force of the step before. It is sped up
// by taking F to change as s·u does, with the slope s that the last move showed, as in the method of Barzilai and Borwein:
//
//   u + δ = known + gain·(F(u) + sδ).
//
// That leaves the residual gain·(F(u + δ) - F(u) - sδ), and F changes by at most L‖δ‖ with L = max |f'|. So the error is
// at most gain_1 (L + |s|) ‖δ‖ / margin, and a short step is often known to be solved after one evaluation.
//
// Only the last evaluation has to be accurate. Where the projection can draft F cheaply, the iteration runs on drafts until
// the bound shows that one more round will do.
import { kernel, LANES, type Pair, scratch } from './kernel.js';
import type { NonlinearSystem } from './newton.js';
import type { Lanes } from './pair.js';
import { zeroPair } from './workspace.js';

/** Of the error, and of the residual of the equation in its usual form, relative to ‖u‖. */
const TOLERANCE = 1e-10;
/** An iteration that gains less than this factor a round is slower than Newton's method. Found by experiment. */
const SLOWEST = 0.75;
/** The moves do not shrink steadily, so they may lag behind that pace by this factor. */
const LAG = 4;
/** A round shrinks the error by about this share of what the bound allows, as f' is seldom at its largest. Found by experiment. */
const USUAL = 0.5;
/** From this many modes on, the last step's slope saves less than the divisions by it cost. Found by experiment. */
const MANY_MODES = 128;
/** For smaller states the sums of squares underflow. */
const SMALLEST = 1e-125;

/** All its pairs have to lie in a workspace. */
export interface FixedPoint {
  reset(): void;
  /** Solves for these lanes of u, and returns those for which it could not. */
  solve(known: Pair, u: Pair, lanes: Lanes): Lanes;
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

  /** Returns the lanes for which it has given up. */
  function iterate(known: Pair, u: Pair, lanes: Lanes, onDrafts: boolean): Lanes {
    let failed = 0;
    for (let round = 0; lanes; round++) {
      if (onDrafts) lanes = projection.draft!(u, lanes);
      else projection.evaluate(u, lanes);
      if (!lanes) break;
      if (round > 0) measureSlope(lanes);
      relax(known, u, lanes);
      for (let lane = 0; lane < 2; lane++) {
        if (!(lanes & (1 << lane))) continue;
        moved[lane] = results[lane];
        along[lane] = results[4 + lane];
        const change = Math.sqrt(results[lane]);
        const size = Math.sqrt(results[2 + lane]);
        const steepness = projection.steepness(lane, supPerNorm * change);
        // A huge slope makes a move so short that rounding hides it, however far u is from the solution.
        const assumed = Math.abs(slope[lane]) * (change + 4 * Number.EPSILON * size);
        const residual = tau * (steepness * change + assumed);
        const measurable = size > SMALLEST && size < Infinity;
        const nextShare = onDrafts ? Math.min(1, USUAL * tau * steepness) : 1;
        const solved = measurable && nextShare * residual <= TOLERANCE * margin * size;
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
  }

  return {
    reset: () => void slope.fill(0),
    solve(known, u, lanes) {
      if (!(known.address && u.address)) throw new Error('A scheme must make its arrays with zeroPair or pairOf.');
      for (let lane = 0; lane < 2 && n >= MANY_MODES; lane++) if (lanes & (1 << lane)) slope[lane] = 0;
      relax(known, u, lanes);
      const failed = projection.draft ? iterate(known, u, lanes, true) : 0;
      return failed | iterate(known, u, lanes ^ failed, false);
    },
  };
}
