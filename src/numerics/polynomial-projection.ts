// The projection of a polynomial drift. On K midpoints, u^p is exact if 2K ≥ (p+1)n for an odd p, and K ≥ (p+1)n for an
// even p. Where the odd powers allow a smaller grid, it is used whenever end-error.ts shows that it is as good.
import { endErrorBound } from './end-error.js';
import { type Grid, gridSize } from './grid.js';
import { GRID, kernel, LANES, type Pair, scratch } from './kernel.js';
import type { Lanes } from './pair.js';
import { polynomialRule } from './polynomial-rule.js';
import {
  draftGrid,
  jacobianOn,
  mirrorWeights,
  type Projection,
  type Reaction,
  samplePair,
  SHORT_CUT,
  sumSamples,
} from './projection.js';
import { operand } from './vector.js';
import { zeroPair } from './workspace.js';

/** The square wave's partial sums overshoot to at most this. */
const GIBBS = 4 / Math.PI;
/** With fewer modes the smaller grid is hardly ever good enough. */
const FEWEST_MODES = 128;
/** u(t)/t is read at this many midpoints from each end. Beyond them it is bounded through max |u|. */
const END_POINTS = 96;
/** While the smaller grid keeps failing a path it is tried ever more rarely, but once in this many evaluations. */
const LONGEST_WAIT = 64;

/** `gain` is how much an error in each mode of F moves the state. */
export function polynomialProjection(reaction: Reaction, coefficients: number[], gain: Pair): Projection {
  const n = gain.length / 2;
  const rule = polynomialRule(coefficients);
  const { even, odd } = rule;
  const exact = gridSize(Math.max(2, even + 1, (odd + 1) / 2) * n);
  const smaller = gridSize(Math.max(2, (Math.max(even + 1, odd) + 1) / 2) * n);
  const drafted = draftGrid(n);
  const endError = smaller < exact && n >= FEWEST_MODES ? endErrorBound(coefficients, gain, smaller) : undefined;
  const slopeTerms = Float64Array.from(coefficients, (a, p) => p * Math.abs(a) * (p % 2 ? 1 : GIBBS));
  const force = zeroPair(n);
  const amplitude = new Float64Array(2);
  const waiting = [0, 0];
  const nextWait = [0, 0];
  let mirror: Float64Array | undefined;
  const results = scratch.lanes;

  function noteAmplitude(lanes: Lanes): void {
    if (lanes & 1) amplitude[0] = Math.sqrt(results[0]);
    if (lanes & 2) amplitude[1] = Math.sqrt(results[1]);
  }

  function keep(grid: Grid, u: Pair, lanes: Lanes): void {
    noteAmplitude(lanes);
    rule.sum(grid, u, force, lanes);
  }

  /** The plain rule, aliases and all. They fall mostly on the high modes, which the gain damps. */
  function draft(u: Pair, lanes: Lanes): Lanes {
    const grid = samplePair(u, drafted);
    rule.apply(grid, grid.signsAddress);
    noteAmplitude(lanes);
    sumSamples(grid, force, lanes);
    return lanes;
  }

  /** Returns the lanes that the smaller grid has served. */
  function trySmaller(u: Pair, lanes: Lanes, errorAt: (slope: number) => number): Lanes {
    for (let lane = 0; lane < 2; lane++) if (lanes & (1 << lane) && waiting[lane]-- > 0) lanes ^= 1 << lane;
    if (!lanes) return 0;
    const grid = samplePair(u, smaller);
    const modes = operand(0, u, 2 * n);
    // The first modes hold most of the norm, and less of it only makes the test stricter.
    kernel.dot(modes, modes, n >> 3, LANES + 16);
    kernel.endSlope(GRID, grid.slotsAddress, smaller, END_POINTS, LANES + 32);
    rule.apply(grid, grid.signsAddress);
    for (let lane = 0; lane < 2; lane++) {
      if (!(lanes & (1 << lane))) continue;
      const slope = Math.max(results[4 + lane], Math.sqrt(results[lane]) / END_POINTS);
      const good = errorAt(slope) <= SHORT_CUT * Math.sqrt(results[2 + lane]);
      waiting[lane] = good ? 0 : nextWait[lane];
      nextWait[lane] = good ? 0 : Math.min(LONGEST_WAIT, 2 * nextWait[lane] + 1);
      if (!good) lanes ^= 1 << lane;
    }
    if (!lanes) return 0;
    keep(grid, u, lanes);
    return lanes;
  }

  return {
    force,
    noise: 0,
    reset() {
      force.fill(0);
      waiting.fill(0);
      nextWait.fill(0);
    },
    draft: exact >= 2 * drafted ? draft : undefined,
    evaluate(u, lanes) {
      if (endError) lanes ^= trySmaller(u, lanes, endError);
      if (!lanes) return;
      const grid = samplePair(u, exact);
      rule.apply(grid, grid.waveAddress);
      keep(grid, u, lanes);
    },
    steepness(lane, reach) {
      const radius = amplitude[lane] + reach;
      let bound = 0;
      for (let p = slopeTerms.length - 1; p > 0; p--) bound = bound * radius + slopeTerms[p];
      return bound;
    },
    refine: () => 0,
    jacobian(u, lane) {
      const points = 2 * exact > (odd + 1) * n ? exact : gridSize(exact + 1);
      mirror ??= mirrorWeights(points, even < 0 ? 0 : points / 2);
      return jacobianOn(points, mirror, reaction, u, lane);
    },
  };
}
