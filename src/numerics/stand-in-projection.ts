// The projection of a drift that is no polynomial. Each path takes a stand-in for the range of its values, whose radius
// is a power of two. A step for which there is none, or none accurate enough, is left to the refined midpoint rule.
import type { GeneralProjection } from './general-projection.js';
import { gridSize } from './grid.js';
import { kernel, LANES, type Pair, scratch } from './kernel.js';
import { BOTH_LANES, type Lanes } from './pair.js';
import { type Projection, samplePair, SHORT_CUT } from './projection.js';
import { type StandIn, standInFor, type Surveyed } from './stand-in.js';
import { type StandInRule, standInRule } from './stand-in-rule.js';
import { operand } from './vector.js';

/** The radius shrinks only when it is this many times too large, as two paths of one radius are done at once. */
const SLACK = 16;
/** Outside these sizes a path is on its way in or out, and each stand-in would serve for few steps. */
const [SMALLEST, LARGEST] = [2 ** -16, 2 ** 16];
/** The share of its norm by which a stand-in with corners may move the state. The midpoint rule aims at no better. */
const AT_CORNERS = 1e-9;

/** Beyond this grid the midpoint rule is the quicker, at a kink and without one. Found by experiment. */
const mostPoints = (n: number, { jumps }: StandIn): number => (jumps.length > 0 ? 48 : 24) * Math.max(n, 64);

/**
 * A rough state crosses a corner about √n times, and each crossing costs a pass over the grid. So on many modes that pays
 * only once the midpoint rule has had to be refined this far; 8 is its finest grid. Found by experiment.
 */
const worthSplitting = (n: number): number => (n <= 64 ? 1 : Math.min(Math.sqrt(n) / 6, 8));

const standIns = new WeakMap<Surveyed['f'], Map<number, StandIn | undefined>>();

function standInAt(reaction: Surveyed, radius: number): StandIn | undefined {
  const known = standIns.get(reaction.f) ?? new Map<number, StandIn | undefined>();
  if (!known.has(radius)) standIns.set(reaction.f, known.set(radius, standInFor(reaction, radius)));
  return known.get(radius);
}

/** `gain` is how much an error in each mode of F moves the state. */
export function standInProjection(reaction: Surveyed, gain: Pair, other: GeneralProjection): Projection {
  const n = gain.length / 2;
  const { force } = other;
  const rules = new Map<number, StandInRule | undefined>();
  /** By lane: the rule in use, which is none while it is left to the other projection, and a bound on |u|. */
  const inUse: (StandInRule | undefined)[] = [undefined, undefined];
  const sizes = new Float64Array(2);
  /** The lanes that have yet to choose a rule, and those that may take none for the rest of this step. */
  let undecided: Lanes = BOTH_LANES;
  let barred: Lanes = 0;

  function choose(lane: number, size: number): void {
    inUse[lane] = undefined;
    if (!(size >= SMALLEST && size <= LARGEST)) return;
    const radius = 2 ** (Math.floor(Math.log2(size)) + 1);
    if (!rules.has(radius)) {
      const standIn = standInAt(reaction, radius);
      rules.set(radius, standIn && standInRule(standIn, gain, mostPoints(n, standIn)));
    }
    const rule = rules.get(radius);
    if (rule?.standIn.jumps.length === 0 || other.refinement(lane) >= worthSplitting(n)) inUse[lane] = rule;
  }

  function bar(lane: number): void {
    inUse[lane] = undefined;
    undecided &= ~(1 << lane);
    barred |= 1 << lane;
  }

  function decide(u: Pair, lanes: Lanes): void {
    const { points } = samplePair(u, gridSize(2 * n));
    for (let lane = 0; lane < 2; lane++) {
      if (!(lanes & (1 << lane))) continue;
      let size = 0;
      for (let i = lane; i < 2 * points; i += 2) size = Math.max(size, Math.abs(scratch.grid[i]));
      choose(lane, size);
    }
    undecided ^= lanes;
  }

  /** Returns the lanes that have been served. */
  function serve(u: Pair, lanes: Lanes, isDraft: boolean): Lanes {
    if (undecided & lanes) decide(u, undecided & lanes);
    let served = 0;
    while (lanes) {
      const rule = inUse[lanes & 1 ? 0 : 1];
      const tried = lanes === BOTH_LANES && inUse[1] !== rule ? 1 : lanes;
      const project = isDraft ? rule?.draft : rule?.project;
      const done = project ? project(u, tried, force, sizes) : 0;
      served |= done;
      lanes ^= project ? done : tried;
      for (let lane = 0; lane < 2; lane++) {
        if (!(lanes & tried & (1 << lane))) continue;
        if (sizes[lane] >= rule!.standIn.radius) choose(lane, sizes[lane]);
        else bar(lane);
      }
    }
    return served;
  }

  return {
    force,
    noise: other.noise,
    reset() {
      other.reset();
      undecided = BOTH_LANES;
      barred = 0;
    },
    draft: (u, lanes) => serve(u, lanes, true),
    evaluate(u, lanes) {
      const left = lanes ^ serve(u, lanes, false);
      if (left) other.evaluate(u, left);
    },
    takeCare: bar,
    steepness: (lane, reach) => inUse[lane]?.standIn.steepness(sizes[lane] + reach) ?? other.steepness(lane, reach),
    refine(u, lanes) {
      const others = lanes & ((inUse[0] ? 0 : 1) | (inUse[1] ? 0 : 2));
      let again = others && other.refine(u, others);
      barred &= again;
      undecided |= others & ~barred;
      const modes = operand(0, u, 2 * n);
      kernel.dot(modes, modes, n, LANES);
      for (let lane = 0; lane < 2; lane++) {
        if (!((lanes ^ others) & (1 << lane))) continue;
        const { error, radius, jumps } = inUse[lane]!.standIn;
        if (!(gain[0] * error <= (jumps.length > 0 ? AT_CORNERS : SHORT_CUT) * Math.sqrt(scratch.lanes[lane]))) {
          bar(lane);
          again |= 1 << lane;
        } else if (SLACK * sizes[lane] < radius) undecided |= 1 << lane;
      }
      return again;
    },
    jacobian: (u, lane) => other.jacobian(u, lane),
  };
}
