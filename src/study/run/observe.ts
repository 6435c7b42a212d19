// Measures the errors of a pair of paths while they are computed.
import { BlowUpError } from '../../errors.js';
import type { NoisePair } from '../../noise/path.js';
import { squaredDistance } from '../../numerics/distance.js';
import { l2Norm } from '../../numerics/norms.js';
import { readLane } from '../../numerics/pair.js';
import { FINAL_SIZE, INITIAL_SIZE, type Layout } from '../store/layout.js';
import { type Follower, march } from './lockstep.js';
import type { Distance } from './power-distance.js';
import type { Weigher } from './weigh.js';
import type { Study } from '../study.js';
import type { Tally } from '../store/tally.js';

export interface Course {
  study: Study;
  layout: Layout;
  initial: Float64Array;
  noise: NoisePair;
  /** The q-th power of the distance in L^q. */
  powerDistance: Distance;
  /** For a study with an observable. */
  weigh?: Weigher;
}

/** Of one path's numbers. The margin lets the sum over any number of paths stay finite. */
export const LARGEST_SUM = 1e290;

export function emptyTally({ squaresLength, groupLength }: Layout, path: number): Tally {
  return {
    first: path,
    end: path + 1,
    squares: new Float64Array(squaresLength),
    groups: [new Float64Array(groupLength)],
  };
}

/** The tallies of one path or of two. `followers` are the reference and then the levels. */
export function observePair(
  { study, layout, initial, noise, powerDistance, weigh }: Course,
  followers: readonly Follower[],
  paths: readonly number[],
): Tally[] {
  const tallies = paths.map((path) => emptyTally(layout, path));
  const exact = followers[0].stepper.u;
  const lanes = new Float64Array(2);
  const observers = layout.levels.map(({ watched, squaresAt, groupAt }, level): Follower => {
    const follower = followers[level + 1];
    const [{ u }, tau] = [follower.stepper, study.time / follower.steps];
    let next = 0;
    const onStep = (step: number): void => {
      powerDistance(u, exact, lanes);
      for (let lane = 0; lane < tallies.length; lane++) tallies[lane].groups[0][groupAt] += tau * lanes[lane];
      if (step !== watched[next]) return;
      squaredDistance(u, exact, lanes);
      for (let lane = 0; lane < tallies.length; lane++) tallies[lane].squares[squaresAt + next] = lanes[lane];
      next++;
    };
    return { ...follower, onStep };
  });

  noise.start(paths[0], paths[paths.length - 1]);
  march(noise, study.reference.steps, [followers[0], ...observers], initial);

  for (let level = 1; level < observers.length; level++) {
    squaredDistance(observers[level - 1].stepper.u, observers[level].stepper.u, lanes);
    for (const [lane, { groups }] of tallies.entries()) groups[0][layout.neighboursAt + level - 1] = lanes[lane];
  }
  for (const [lane, { squares, groups }] of tallies.entries()) {
    const [sums] = groups;
    sums[INITIAL_SIZE] = l2Norm(initial) ** 2;
    sums[FINAL_SIZE] = l2Norm(readLane(exact, lane)) ** 2;
    for (const { sampled, squaresAt, groupAt } of layout.levels) {
      sampled.forEach((index, i) => (sums[groupAt + 1 + i] = squares[squaresAt + index]));
    }
    if (!sums.every((sum) => sum < LARGEST_SUM)) {
      throw new BlowUpError(`The solution is so large that the error's power ${study.q} overflows. Try shorter steps.`);
    }
    weigh?.(
      tallies[lane],
      followers.map(({ stepper }) => readLane(stepper.u, lane)),
    );
  }
  return tallies;
}
