// Assumption 2.1 for a JavaScript function, which can only be sampled. Constants that were not given are fitted on
// moderate pairs, and then have to hold on all scales. A fit that breaks down shows nothing, and is `inconclusive`.
import fc from 'fast-check';
import { roundDown, roundUp, simplest } from '../../drift/arithmetic/rounding.js';
import type { Answer, Assessment } from '../../drift/assessment.js';
import { hardestPair, pairAt, trialPairs } from '../../drift/decision/pair-search.js';
import type { Given } from '../../drift/claimed-constants.js';
import { count, show } from '../../text.js';
import { realPair } from './arbitraries.js';

type Reaction = (u: number) => number;
type Points = [x: number, y: number];

const RUNS = 20_000;
/** A value of f may be off by this share of the largest that its terms can be: some 500 roundings. */
const ROUNDING = 1e-13;
/** Fitted constants get this much room, for what lies between the samples. */
const MARGIN = 0.05;

const sizeOf = ([x, y]: Points): number => Math.max(Math.abs(x), Math.abs(y));
const isModerate = (pair: Points): boolean =>
  sizeOf(pair) <= 1e6 && pair[0] - pair[1] >= 1e-5 * Math.max(1, sizeOf(pair) / 100);
const highest = (values: readonly number[]): number =>
  values.reduce((most, next) => (next > most ? next : most), -Infinity);

/** f(u)/u at some points of size t to 2t, on both sides. */
function chords(f: Reaction, t: number): number[] {
  return Array.from({ length: 64 }, (_, k) => (k % 2 ? t : -t) * (1 + k / 64)).map((u) => (f(u) - f(0)) / u);
}

/** q - 2, from how f(u)/u grows between two far scales. */
function fitPower(f: Reaction, far: number): number {
  const [near, distant] = [far ** 0.75, far].map((t) => highest(chords(f, t).map(Math.abs)));
  const power = Math.log(distant / near) / Math.log(far ** 0.25);
  return power > 0.05 && power < Infinity ? simplest({ lo: power - 0.005, hi: power + 0.005 })!.valueOf() : 0;
}

/** Each cell of a grid, and ever smaller parts of it, following the steeper half: so a jump or a pole is cornered. */
function zoomedPairs(f: Reaction): Points[] {
  const grid = Array.from({ length: 2001 }, (_, k) => Math.sinh((k - 1000.3) / 150));
  return grid.slice(1).flatMap((end, k) => {
    let [x, y] = [end, grid[k]];
    return Array.from({ length: 30 }, (): Points => {
      const mid = (x + y) / 2;
      [x, y] = Math.abs(f(x) - f(mid)) > Math.abs(f(mid) - f(y)) ? [x, mid] : [mid, y];
      return [x, y];
    }).filter((_, depth) => depth % 6 === 5 || (depth < 12 && depth % 3 === 0));
  });
}

const both = (answer: Answer): Assessment => ({ monotone: answer, growth: answer });

export function searchDrift(f: Reaction, given: Given<number>, seed: number): Assessment {
  const far = [1e24, 1e12, 1e6, 1e3].find((t) => chords(f, t).every((chord) => Math.abs(chord * t) < 1e290)) ?? 10;
  const p = given.q === undefined ? fitPower(f, far) : given.q - 2;
  const search = { f, p, lf: 0, centres: [0] };
  const examples = [...trialPairs(search).map(({ x, y }): Points => [x, y]), ...zoomedPairs(f)].filter(
    (pair) => sizeOf(pair) <= far,
  );
  const hole = [0, ...examples.flat()].find((u) => Math.abs(u) <= 10 && !Number.isFinite(f(u)));
  if (hole !== undefined) {
    return both({
      verdict: 'refuted',
      summary: `f must have a value for every real u, but f(${hole}) is ${f(hole)}.`,
      witness: [hole],
    });
  }

  const moderate = examples.filter(isModerate);
  const needs = (lf: number, pair: Points): number => pairAt({ ...search, lf }, ...pair).needs;
  const steepness = ([x, y]: Points): number => Math.abs(f(x) - f(y)) / (x - y) / (1 + sizeOf([x, y]) ** p);
  const maxSlope = highest(moderate.map((pair) => needs(0, pair)));
  const fittedGrowth = roundUp((1 + MARGIN) * highest(moderate.map(steepness)), 2) || 0.01;
  const leastNeed = (lf: number): number => highest(moderate.map((pair) => needs(lf, pair)));
  // Half of what the mirrored pairs far out allow; for q = 2 any L_f will do.
  const top = roundDown(
    p > 0 ? -highest(chords(f, far)) / (2 * far) ** p / 2 : Math.max(Math.abs(maxSlope) / 10, 0.01),
    2,
  );
  const ladder = [1, 0.1, 1e-2, 1e-3, 1e-6].map((share) => Number((top * share).toPrecision(2)));
  const lf = given.lf ?? ladder.find((each) => leastNeed(each) <= (given.b ?? Infinity)) ?? ladder[4];
  const b = given.b ?? roundUp(leastNeed(lf) + Math.max(MARGIN * Math.abs(leastNeed(lf)), 1e-3), 3);
  const growth = given.growth ?? fittedGrowth;

  const noise = (pair: Points): number =>
    (ROUNDING * (Math.abs(f(0)) + fittedGrowth * (1 + sizeOf(pair)) ** (p + 1))) / (pair[0] - pair[1]);
  const hardest = hardestPair({ ...search, lf });
  /** A pair whose excess is more than rounding explains. */
  const breach = (excess: (pair: Points) => number): Points | undefined => {
    const ordered = realPair({ min: 1e-12, max: far }).map(([x, y]): Points => [Math.max(x, y), Math.min(x, y)]);
    const fine = (pair: Points): boolean => pair[0] === pair[1] || excess(pair) <= noise(pair);
    const run = fc.check(fc.property(ordered, fine), { seed, numRuns: RUNS });
    return (
      run.counterexample?.[0] ??
      [...examples, [hardest.x, hardest.y] as Points].find((pair) => sizeOf(pair) <= far && !fine(pair))
    );
  };
  const power = `${count(RUNS, 'random pair')} of sizes from 1e-12 to ${show(far)}, and ${count(examples.length, 'pair')} on grids. A narrow spike can escape them.`;
  const answer = (label: string, constants: string, pair: Points | undefined, stated: boolean): Answer => {
    const counterexample = pair && `x = ${pair[0]}, y = ${pair[1]}`;
    if (pair && stated)
      return { verdict: 'refuted', summary: `${label} fails with ${constants}.`, counterexample, witness: pair };
    if (!pair && far > 1e3)
      return { verdict: 'passed', summary: `No pair was found that breaks ${label} with ${constants}.`, power };
    const cause = pair
      ? `The constants ${constants}, fitted on moderate pairs, break ${label} at ${counterexample}`
      : `f is not finite for some |u| below 2e6`;
    return {
      verdict: 'inconclusive',
      summary: `${cause}. Sampling cannot show that no constants exist: give the drift as a formula.`,
      power,
    };
  };

  const tooSteep = given.b === undefined ? undefined : breach((pair) => needs(0, pair) - b);
  const usable = lf > 0 && Number.isFinite(b + lf);
  const monotone: Answer = tooSteep
    ? answer('(2.2)', `b = ${b}, however small L_f is`, tooSteep, true)
    : usable
      ? answer(
          '(2.2)',
          `q = ${p + 2}, b = ${b}, L_f = ${lf}`,
          breach((pair) => needs(lf, pair) - b),
          [given.q, given.b, given.lf].every((x) => x !== undefined),
        )
      : {
          verdict: 'inconclusive',
          summary: `Far out, f(u)/u does not fall like -|u|^${show(p)} on both sides, so (2.2) probably fails. Give the drift as a formula to decide it.`,
        };
  // By the mean value theorem, (2.3) bounds every difference quotient.
  const steep = breach((pair) => (steepness(pair) - growth) * (1 + sizeOf(pair) ** p) || 0);
  const found = {
    monotone,
    growth: answer(
      '(2.3)',
      `q = ${p + 2}, growth = ${growth}`,
      steep,
      given.q !== undefined && given.growth !== undefined,
    ),
  };
  if (found.monotone.verdict !== 'passed' || found.growth.verdict !== 'passed') return found;
  return {
    ...found,
    constants: { q: p + 2, b, lf, growth, maxSlope: Number(maxSlope.toPrecision(4)) },
    slope: { known: 'sampled', at: 0 },
  };
}
