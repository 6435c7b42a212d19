// Stretches of numbers that a solver draws twice.
import type { Finding } from '../../../src/harness/check.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { agreeing, beyondChance, longestRepeat, type Place } from '../../../src/harness/examination/dependence.js';
import type { Subject } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import type { Numbers } from './numbers.js';

/** The draws of one path, and the number and the seed of its request. */
export interface DrawnPath {
  request: number;
  seed: number;
  path: number;
  steps: Float64Array[];
}

/** A shorter stretch is not followed up. */
const DOZEN = 12;

function streamOf({ of, width }: Numbers, { steps }: DrawnPath): Float64Array {
  const stream = new Float64Array(steps.length * width);
  steps.forEach((draw, m) => stream.set(of(draw), m * width));
  return stream;
}

/**
 * A stretch refutes if it is too long for chance even where each number is the toss of a coin. A shorter one does if it
 * comes again in the same places on other seeds. `drawAgain` gives the paths of some requests, with their seeds as alike as before.
 */
export async function objectionToRepeats(
  { seed }: Subject,
  numbers: Numbers,
  paths: readonly DrawnPath[],
  drawAgain: (seed: number, requests: number[]) => Promise<DrawnPath[]>,
  alpha: number,
): Promise<Pick<Finding, 'summary' | 'clue'> | undefined> {
  const streams = paths.map((path) => streamOf(numbers, path));
  const enough = beyondChance(streams, alpha / 2);
  const repeat = longestRepeat(streams, enough);
  if (!repeat || repeat.numbers < DOZEN) return undefined;
  const [one, other] = [repeat.first, repeat.second].map(({ stream }) => paths[stream]);
  for (let [round, again] = [0, 0]; repeat.numbers < enough && 2 ** -again > alpha / 2; round++) {
    const fresh = await drawAgain(deriveSeed(seed, `repeat ${round}`), [one.request, other.request]);
    const pair = [one, other].map(({ request, path }) =>
      fresh.find((each) => each.request === request && each.path === path)!,
    );
    const places = { first: { stream: 0, at: repeat.first.at }, second: { stream: 1, at: repeat.second.at } };
    const agree = agreeing(
      pair.map((path) => streamOf(numbers, path)),
      { ...places, sign: repeat.sign },
    );
    if (agree < DOZEN / 2) return undefined;
    again += agree;
  }

  const stepOf = ({ at }: Place): number => Math.floor(at / numbers.width) + 1;
  const isShifted = (repeat.second.at - repeat.first.at) % numbers.width !== 0;
  const [from, to] = [repeat.first, repeat.second].map((place) => {
    const { path, seed: own } = paths[place.stream];
    return `${isShifted ? `${numbers.name(place.at % numbers.width)} in ` : ''}step ${stepOf(place)} of path ${path} for seed ${own}`;
  });
  const measured = `The noise of ${from} comes again at ${to}${repeat.sign < 0 ? ', with the other sign' : ''}, for ${repeat.numbers} numbers.`;
  if (one === other)
    return blame(stepOf(repeat.first) === stepOf(repeat.second) ? 'noise-shared' : 'noise-reused', measured);
  // Paths that begin alike were seeded alike. Where they meet further on, one stream may as well have come round again.
  const beginAlike = [repeat.first, repeat.second].every((place) => stepOf(place) === 1);
  if (beginAlike || stepOf(repeat.first) === stepOf(repeat.second)) {
    const who =
      one.request === other.request ? `In one request, paths ${other.path - one.path} apart` : 'Different seeds';
    const statement = `${who} share random numbers.`;
    return blame('noise-seeds', measured, { statement });
  }
  if (one.request !== other.request) return blame('noise-seeds', measured);
  return blame('noise-reused', measured, { statement: "The solver's sequence of random numbers repeats." });
}
