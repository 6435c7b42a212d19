// The projection of any drift, on a grid that each path refines for itself: it is doubled until the rule agrees with
// that on half as many points, or the cap is reached. For a smooth f the error then falls faster than any power.
import { eigenvalue } from './basis.js';
import { endWeights, noiseOf, nothingSeen, project, type Seen, steepestRise } from './general-rule.js';
import { gridSize } from './grid.js';
import { MAX_POINTS, type Pair } from './kernel.js';
import { l2Norm } from './norms.js';
import { BOTH_LANES, type Lanes, pairOf, readLane } from './pair.js';
import { jacobianOn, type Projection, type Reaction } from './projection.js';
import { zeroPair } from './workspace.js';

/**
 * Two grids agree when their difference moves the state by at most this share of its size: a tenth of what the scheme
 * promises. The finer one is used, which at a kink is three times closer than that, and for a smooth f far closer.
 */
const TOLERANCE = 1e-9;

const coarsestGrid = (n: number): number => gridSize(Math.max(192, 4 * n));
const isFinestGrid = (points: number, n: number): boolean => points >= Math.max(6144, 32 * n);

/** A path tries a coarser grid again after this many steps. */
const PATIENCE = 16;
/** On a grid of four times the coarsest or more, a step is first drafted on this share of the points. */
const DRAFT = 1 / 8;

/** Whether one lane of two values of F(u) agrees to `times` the tolerance, or as well as rounding lets it. */
function agreement(gain: Pair, noise: number): (u: Pair, a: Pair, b: Pair, lane: number, times: number) => boolean {
  const vector = new Float64Array(gain.length / 2);
  return (u, a, b, lane, times) => {
    const rounding = noise + 64 * Number.EPSILON * l2Norm(readLane(a, lane, vector));
    const allowed = TOLERANCE * l2Norm(readLane(u, lane, vector)) + gain[0] * rounding;
    for (let k = 0; k < vector.length; k++) vector[k] = gain[2 * k] * (a[2 * k + lane] - b[2 * k + lane]);
    return l2Norm(vector) <= times * allowed;
  };
}

export interface GeneralProjection extends Projection {
  /** How many times the coarsest grid's points a lane has come to need. */
  refinement(lane: number): number;
}

/** `gain` is how much an error in each mode of F moves the state. `maxSlope` is sup f', where it is known. */
export function generalProjection(reaction: Reaction, gain: Pair, maxSlope: number): GeneralProjection {
  const n = gain.length / 2;
  const coarsest = coarsestGrid(n);
  const points = [coarsest, coarsest];
  const noise = noiseOf(reaction);
  const calmSteps = [0, 0];
  const seen = nothingSeen();
  const seenOnHalf = nothingSeen();
  const [force, onHalf] = [zeroPair(n), zeroPair(n)];
  const agree = agreement(gain, noise);
  let drafting: Lanes = 0;

  const inUse = (lane: number): number => (drafting & (1 << lane) ? DRAFT * points[lane] : points[lane]);

  function projectLanes(u: Pair, lanes: Lanes, share: number, record: Seen[], out: Pair): void {
    if (lanes === BOTH_LANES && inUse(0) === inUse(1))
      return project(reaction.f, u, share * inUse(0), lanes, record, out);
    if (lanes & 1) project(reaction.f, u, share * inUse(0), 1, record, out);
    if (lanes & 2) project(reaction.f, u, share * inUse(1), 2, record, out);
  }

  /** Two grids also agree when both miss a narrow spike. It shows in sup f', far above any slope that they saw. */
  function hidesSpike({ amplitude, slope }: Seen): boolean {
    const visible = 16 * Math.max(1, slope);
    return maxSlope < Infinity && maxSlope > visible && steepestRise(reaction.f, 1.01 * amplitude) > visible;
  }

  return {
    force,
    noise,
    reset() {
      force.fill(0);
      points.fill(coarsest);
      calmSteps.fill(0);
      drafting = 0;
    },
    evaluate: (u, lanes) => projectLanes(u, lanes, 1, seen, force),
    // Difference quotients fall short of the slope, and say nothing of values far from the samples.
    steepness: (lane, reach) => (reach <= 1e-3 * seen[lane].amplitude ? 2 * seen[lane].slope : Infinity),
    refine(u, lanes) {
      let again = lanes & drafting;
      drafting ^= again;
      const judged = (lanes ^ again) & ((isFinestGrid(points[0], n) ? 0 : 1) | (isFinestGrid(points[1], n) ? 0 : 2));
      projectLanes(u, judged, 0.5, seenOnHalf, onHalf);
      for (let lane = 0, bit = 1; lane < 2; lane++, bit *= 2) {
        if (!(lanes & bit) || again & bit) continue;
        if (judged & bit && (hidesSpike(seen[lane]) || !agree(u, force, onHalf, lane, 1))) {
          points[lane] *= 2;
          calmSteps[lane] = 0;
          again |= bit;
          continue;
        }
        if (++calmSteps[lane] % PATIENCE === 0 && points[lane] > coarsest) points[lane] /= 2;
        if (points[lane] >= 4 * coarsest) drafting |= bit;
      }
      return again;
    },
    refinement: (lane) => points[lane] / coarsest,
    jacobian: (u, lane) => jacobianOn(inUse(lane), endWeights(inUse(lane)), reaction, u, lane),
  };
}

/**
 * How far, in L², the F(u) of a step of length tau that ended at u may be from ⟨f(u), e_k⟩. It is 0 for a polynomial.
 * Otherwise it is measured: twice the largest distance, from the rule on a much finer grid, of any rule that the
 * refinement could have stopped at. It is within the tolerance for a smooth f, and larger at a kink or a spike.
 */
export function quadratureError(reaction: Reaction, modes: Float64Array, tau: number, diffusion: number): number {
  if (reaction.coefficients) return 0;
  const n = modes.length;
  const u = pairOf(n, (k) => modes[k - 1]);
  const gain = pairOf(n, (k) => tau / (1 + tau * eigenvalue(k, diffusion)));
  const rule = (points: number): Pair => {
    const out = zeroPair(n);
    project(reaction.f, u, points, 1, nothingSeen(), out);
    return out;
  };
  const agree = agreement(gain, noiseOf(reaction));
  const candidates: Pair[] = [];
  let points = coarsestGrid(n);
  for (let half = rule(points / 2); ; points *= 2) {
    const force = rule(points);
    // The factor 4 covers the difference between u and the iterate at which the solver compared the two.
    if (agree(u, force, half, 0, 4) || isFinestGrid(points, n)) candidates.push(force);
    if (isFinestGrid(points, n)) break;
    half = force;
  }
  // Two references, as the error at a kink depends on where it falls in its cell.
  const references = [3, 5].map((times) => rule(gridSize(Math.min(MAX_POINTS, times * points))));
  const distance = (a: Pair, b: Pair): number => l2Norm(a.map((value, i) => value - b[i]));
  return 2 * Math.max(...candidates.flatMap((force) => references.map((exact) => distance(force, exact))));
}
