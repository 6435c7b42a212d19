// The exact projection of a stand-in. Its base is a polynomial, and is treated as in polynomial-projection.ts.
//
// A jump J counts only on the set of x where u(x) is beyond its corner. J(u) e_k has frequencies up to (p + 1)n, so the
// indicator of that set may be replaced by its Fourier series up to there, and the midpoint rule on more points than
// that is then exact. The odd part of J takes the indicator's cosine series, and the even part its sine series.
import { aliasingBound, pointsAMode } from './aliasing.js';
import { type Halves, halvesAt } from './chebyshev.js';
import { gridSize } from './grid.js';
import { GRID, kernel, LANES, MAX_POINTS, MODES, OPERANDS, type Pair, scratch } from './kernel.js';
import type { Lanes } from './pair.js';
import { draftGrid, samplePair, SHORT_CUT, sumSamples } from './projection.js';
import type { Jump, StandIn } from './stand-in.js';
import { operand } from './vector.js';

/** Four arrays of this many pairs fit into `scratch.operands`. */
const MOST_POINTS = MAX_POINTS / 4 - 4;
/** From here on a grid's size is a multiple of four, as the kernel's polynomials need. */
const FEWEST_POINTS = 16;
/** Each interval costs a pass over the grid. With more than these, the finest grid of the plain rule is the quicker. */
const MOST_INTERVALS = 256;
/**
 * The ends of the intervals are found from this many points a mode at a kink, and where f itself jumps, and from at least
 * FEWEST_FINE; assembly/level-set.ts gives their accuracy. It gains a factor of 256 with each doubling.
 */
const [AT_A_KINK, AT_A_JUMP, FEWEST_FINE] = [8, 32, 256];
/** Where those samples are kept: in the second half of `scratch.grid`. */
const LINE = GRID + 8 * MAX_POINTS;

const degreeOf = ([even, odd]: Halves): number => Math.max(2 * even.length - 2, 2 * odd.length - 1);

/**
 * Writes F(u) into these lanes of `out`, and a bound on |u| into those of `sizes`. Returns the lanes that it has served:
 * not one that may leave the radius, or that crosses a corner too often.
 */
export type Project = (u: Pair, lanes: Lanes, out: Pair, sizes: Float64Array) => Lanes;

export interface StandInRule {
  standIn: StandIn;
  project: Project;
  /** By the plain rule on a small grid. There is none at a kink, where that rule is poor. */
  draft?: Project;
}

/** Writes one half of a polynomial, at the samples in `scratch.grid`, to an address. Leaves max y in `scratch.lanes`. */
function sumHalf(out: number, points: number, radius: number, halves: Halves, parity: number): void {
  const { modes } = scratch;
  const terms = halves[parity];
  const scale = 1 / radius;
  modes[0] = 0;
  for (let p = 0; p < terms.length; p++) modes[p] = parity ? scale * terms[p] : terms[p];
  kernel.halfSeries(out, GRID, points, scale, MODES, terms.length || 1, parity, LANES);
}

/** Replaces the samples of u by those of the base, with its even part times the wave at this address. */
function applyBase({ base, radius }: StandIn, points: number, wave: number): void {
  if (base[0].length > 0) {
    sumHalf(OPERANDS, points, radius, base, 0);
    kernel.weigh(OPERANDS, OPERANDS, wave, points);
  }
  sumHalf(GRID, points, radius, base, 1);
  if (base[0].length > 0) kernel.sum(GRID, GRID, 1, OPERANDS, points);
}

/** Between samples, a sine polynomial of degree n exceeds them by at most this factor (M. Riesz). */
const overshootOn = (points: number, n: number): number => 1 / Math.cos((Math.PI * n) / (2 * points));

/** For a stand-in without jumps. A draft takes the square wave itself in place of its partial sum. */
function smoothRule(standIn: StandIn, n: number, points: number, isDraft: boolean): Project {
  const [{ radius }, overshoot] = [standIn, isDraft ? 1 : overshootOn(points, n)];
  return (u, lanes, out, sizes) => {
    const grid = samplePair(u, points);
    applyBase(standIn, points, isDraft ? grid.signsAddress : grid.waveAddress);
    for (let lane = 0; lane < 2; lane++) {
      if (!(lanes & (1 << lane))) continue;
      sizes[lane] = overshoot * radius * Math.sqrt((scratch.lanes[lane] + 1) / 2);
      if (!(sizes[lane] < radius)) lanes ^= 1 << lane;
    }
    if (lanes) sumSamples(grid, out, lanes);
    return lanes;
  };
}

function finePoints({ jumps, radius, error }: StandIn, n: number): number {
  const breaks = jumps.some(({ corner, terms }) => Math.abs(halvesAt(terms, corner / radius)) > 100 * error);
  return Math.max((breaks ? AT_A_JUMP : AT_A_KINK) * n, FEWEST_FINE);
}

function kinkedRule(standIn: StandIn, n: number, points: number): Project {
  const [{ radius, jumps }, fine] = [standIn, gridSize(finePoints(standIn, n))];
  const overshoot = overshootOn(fine, n);
  const [weights, total, sines, cosines] = [0, 1, 2, 3].map((i) => OPERANDS + 16 * i * (points + 2));

  /** Adds a jump to `total`, and returns the lanes that have not too many intervals. */
  function addJump({ corner, side, terms }: Jump, lanes: Lanes, plan: number): Lanes {
    const found = kernel.intervalsBeyond(LINE, fine, corner, side, lanes, MODES, MOST_INTERVALS);
    if (found >> 2 === 0) return found;
    kernel.indicator(sines, cosines, points, MODES, found >> 2);
    for (let parity = 0; parity < 2; parity++) {
      if (terms[parity].length === 0) continue;
      // cos(kπx_j) = (-1)^j sin((K - k)πx_j), and the samples at odd j are negated already.
      if (parity) kernel.synthesiseAll(plan, cosines + 16 * (points - 1), -16, weights);
      else kernel.synthesiseAll(plan, sines, 16, weights);
      sumHalf(sines, points, radius, terms, parity);
      kernel.productPlus(total, sines, weights, total, points);
    }
    return found & 3;
  }

  return (u, lanes, out, sizes) => {
    const { slotsAddress } = samplePair(u, fine);
    kernel.inOrder(LINE, GRID, slotsAddress, fine, operand(0, u, 2 * n), n);
    for (let lane = 0; lane < 2; lane++) {
      if (!(lanes & (1 << lane))) continue;
      sizes[lane] = overshoot * scratch.grid[MAX_POINTS + lane];
      if (!(sizes[lane] < radius)) lanes ^= 1 << lane;
    }
    if (!lanes) return 0;
    const grid = samplePair(u, points);
    scratch.operands.fill(0, (total - OPERANDS) / 8, (sines - OPERANDS) / 8);
    for (const jump of jumps) lanes = addJump(jump, lanes, grid.plan);
    applyBase(standIn, points, grid.waveAddress);
    kernel.sum(GRID, GRID, 1, total, points);
    if (lanes) sumSamples(grid, out, lanes);
    return lanes;
  };
}

/** The rule on a smaller grid, for the lanes whose aliases are known to be negligible, and else the exact one. */
function thriftyRule(standIn: StandIn, gain: Pair, exact: number): Project {
  const [{ base, radius, size }, n] = [standIn, gain.length / 2];
  const smaller = gridSize(Math.max(pointsAMode(base) * n, FEWEST_POINTS));
  const onExact = smoothRule(standIn, n, exact, false);
  if (smaller >= exact) return onExact;
  const [onSmaller, aliasing] = [smoothRule(standIn, n, smaller, false), aliasingBound(base, radius, n, smaller)];
  const isGood = (u: Pair, lane: number): boolean => {
    const bound = aliasing(u, lane);
    const leastNorm = Math.max(Math.abs(u[lane]), Math.abs(u[2 + lane] ?? 0), Math.abs(u[4 + lane] ?? 0));
    // The errors of very short steps add up, so the first condition does not look at the gain.
    return bound <= SHORT_CUT * size && gain[0] * bound <= SHORT_CUT * leastNorm;
  };
  return (u, lanes, out, sizes) => {
    const good = (lanes & 1 && isGood(u, 0) ? 1 : 0) | (lanes & 2 && isGood(u, 1) ? 2 : 0);
    return (good && onSmaller(u, good, out, sizes)) | (lanes ^ good && onExact(u, lanes ^ good, out, sizes));
  };
}

/** `gain` is how much an error in each mode of F moves the state. Nothing if it needs a grid of more than `most` points. */
export function standInRule(standIn: StandIn, gain: Pair, most: number): StandInRule | undefined {
  const [{ base, jumps }, n] = [standIn, gain.length / 2];
  const ofJumps = jumps.map(({ terms }) => (degreeOf(terms) + 1) * n + 1);
  const needed = Math.max(2 * n, (2 * base[0].length - 1) * n, base[1].length * n + 1, ...ofJumps);
  if (needed > most || 2 * Math.max(needed, finePoints(standIn, n)) > MOST_POINTS) return undefined;
  const [exact, drafted] = [needed, draftGrid(n)].map((points) => gridSize(Math.max(points, FEWEST_POINTS)));
  if (jumps.length > 0) return { standIn, project: kinkedRule(standIn, n, exact) };
  const draft = exact >= 2 * drafted ? smoothRule(standIn, n, drafted, true) : undefined;
  return { standIn, project: thriftyRule(standIn, gain, exact), draft };
}
