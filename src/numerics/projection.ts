// The Galerkin projection F(u)_k = ⟨f(u), e_k⟩ of a drift, by the midpoint rule.
//
// That rule suits the odd part of f, as f(u) e_k is then a cosine series. The even part is first multiplied by S, the
// square wave's partial sum, which is the same as giving each point the value
//
//   f(u) - m (f(u) + f(-u)),   m = (1 - S)/2.
import { type Grid, gridOf, gridSize } from './grid.js';
import { GRID, kernel, MODES, OPERANDS, type Pair, scratch } from './kernel.js';
import { BOTH_LANES, type Lanes } from './pair.js';
import { copy, operand } from './vector.js';

/** What the numerics need of a drift. */
export interface Reaction {
  f: (u: number) => number;
  df: (u: number) => number;
  /** For a polynomial: lowest power first. */
  coefficients?: number[];
}

/** v ↦ F'(u) v, for one lane. */
export interface Jacobian {
  apply(v: Float64Array, out: Float64Array): void;
  /** The mean of f'(u). */
  meanSlope: number;
}

export interface Projection {
  /** F(u), where each lane was last evaluated. */
  readonly force: Pair;
  /** The absolute rounding error of f near u = 0, where its formula cancels as cos(u) - 1 does. Otherwise 0. */
  readonly noise: number;
  /** Forgets the paths before, so that they leave no trace in the digits of the next. */
  reset(): void;
  /** Sets `force` to F(u) in these lanes, and leaves the others alone. */
  evaluate(u: Pair, lanes: Lanes): void;
  /** The same, cheaply and with no promise of accuracy, for a first guess. Returns the lanes for which it has done so. */
  draft?(u: Pair, lanes: Lanes): Lanes;
  /** Gives up for the rest of this step any short cut whose rounding is not relative to u, as Newton's method needs. */
  takeCare?(lane: number): void;
  /** A bound on |f'| within `reach` of the values at which the lane was last evaluated. */
  steepness(lane: number, reach: number): number;
  /** Judges `force` at u. Returns the lanes whose grid was too coarse, and is now finer: they must be done again. */
  refine(u: Pair, lanes: Lanes): Lanes;
  jacobian(u: Pair, lane: number): Jacobian;
}

/** What a projection may give up for speed, as a share of the state's norm: a tenth of what a step is solved to. */
export const SHORT_CUT = 1e-11;

/** With fewer modes, the aliases of one point a mode spoil a first guess. Found by experiment. */
const FEWEST_TO_COLLOCATE = 256;

/** The grid on which F(u) is drafted for n modes. */
export const draftGrid = (n: number): number => gridSize(n < FEWEST_TO_COLLOCATE ? 2 * n : n);

/** Samples both lanes of u into `scratch.grid`. With as many modes as points, the last lacks its √2. */
export function samplePair(u: Pair, points: number): Grid {
  const grid = gridOf(points);
  if (u.length <= points) kernel.synthesise(grid.plan, operand(0, u, u.length), u.length / 2, GRID);
  else if (u.address && u.length === 2 * points) kernel.synthesiseAll(grid.plan, u.address, 16, GRID);
  else {
    scratch.modes.fill(0, u.length, 2 * points).set(u);
    kernel.synthesiseAll(grid.plan, MODES, 16, GRID);
  }
  return grid;
}

/** Sums the samples in `scratch.grid` into the modes of these lanes of `out`. */
export function sumSamples({ plan, points }: Grid, out: Pair, lanes: Lanes): void {
  const isAll = out.length > points;
  const address = lanes === BOTH_LANES && (!isAll || out.length === 2 * points) ? out.address : undefined;
  if (isAll) kernel.analyseAll(plan, GRID, address ?? MODES, 16);
  else kernel.analyse(plan, GRID, address ?? MODES, out.length / 2);
  if (!address) copy(out, scratch.modes, lanes);
}

/** m at the first `length` midpoints. The other end is its mirror image. */
export function mirrorWeights(points: number, length: number): Float64Array {
  const { wave, slots } = gridOf(points);
  return new Float64Array(length).map((_, j) => (1 - (j % 2 ? -1 : 1) * wave[slots[j] / 2]) / 2);
}

/**
 * The derivative of the rule on this many points, with these weights m next to each end. It keeps its slopes in
 * `scratch.operands`, so it is valid only until the next arithmetic on pairs.
 */
export function jacobianOn(points: number, mirror: Float64Array, { df }: Reaction, u: Pair, lane: number): Jacobian {
  const { grid: samples, modes, operands: slopes } = scratch;
  const { slots, plan } = samplePair(u, points);
  let total = 0;
  for (let j = 0; j < points; j++) {
    const slot = slots[j];
    const value = j % 2 ? -samples[slot + lane] : samples[slot + lane];
    const fromEnd = Math.min(j, points - 1 - j);
    let slope = df(value);
    if (fromEnd < mirror.length) slope -= mirror[fromEnd] * (slope - df(-value));
    // At a kink, a formula for f' may give 0·∞. Any slope will do there: the line search keeps Newton's method safe.
    if (!Number.isFinite(slope)) slope = 0;
    slopes[slot] = slopes[slot + 1] = slope;
    total += slope;
  }
  return {
    meanSlope: total / points,
    apply(v, out) {
      for (let k = 0; k < v.length; k++) modes[2 * k] = modes[2 * k + 1] = v[k];
      kernel.synthesise(plan, MODES, v.length, GRID);
      kernel.product(GRID, GRID, OPERANDS, points);
      kernel.analyse(plan, GRID, MODES, v.length);
      for (let k = 0; k < v.length; k++) out[k] = modes[2 * k];
    },
  };
}
