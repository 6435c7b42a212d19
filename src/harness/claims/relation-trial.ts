// The trial of an inequality or an identity: random cases, then a search for the worst, then a look at what failed.
import { isError } from '../../errors.js';
import type { Context, Finding } from '../check.js';
import { casesOf, showCase, tryCases } from './for-all.js';
import { type Comparison, comparisonsAt, type Relation } from './relation.js';
import { describeFailure, describeTrial, type Trial } from './relation-findings.js';
import { isIsolated } from './search/nature.js';
import { maximise } from './search/maximise.js';
import { simplify } from './search/simplify.js';
import { byHeight, fails, isEvaluable, type Point, pointOf, ratioOf, shareOf, Terrain } from './search/terrain.js';
import { examined, inquire } from './search/witness.js';

/** For each random case: the calls of the search, and those that may go into telling failures from rounding. */
const CALLS = { search: 25, inquiry: 60, least: 5000 };
/** The most cases that are kept as starts, and as failures to examine. */
const KEPT = 2000;
/** A search finds the worst rounding of a long sum, too. A failure below this share of the sides is left to the random cases. */
const SEARCH_RESOLUTION = 1e-9;
/** The place of the sharp constant is simplified while the ratio stays within this share of it. */
const NEAR_TOP = 2e-5;

function enter<Input extends object>(trial: Trial<Input>, input: Input, comparisons: Comparison[]): void {
  const hole = comparisons.find((comparison) => !isEvaluable(comparison));
  if (hole) trial.hole ??= { input, ...hole };
  const telling = comparisons.filter((c) => Number.isFinite(c.excess) && c.size > c.allowed && !fails(c));
  for (const { excess, allowed, size } of telling) {
    trial.closest = Math.max(trial.closest, excess / (trial.equal ? allowed : size));
    trial.resolutions.push(allowed / size);
  }
  if (comparisons.some(fails)) trial.failed++;
  else if (telling.length > 0) trial.telling++;
}

async function search<Input extends object>(
  trial: Trial<Input>,
  terrain: Terrain<Input>,
  starts: Point<Input>[],
  calls: number,
): Promise<void> {
  const before = terrain.calls;
  const { best, failures } = await maximise(terrain, starts, calls, trial.witness);
  trial.searched = terrain.calls - before;
  const found = [...failures, ...[best, trial.witness].flatMap((point) => (point && fails(point) ? point : []))];
  const { witness, unclear, rounding } = await inquire(terrain, found, Infinity);
  if (witness && !trial.witness) trial.foundBy = 'search';
  trial.witness = witness ?? trial.witness;
  if (unclear && shareOf(unclear) > SEARCH_RESOLUTION) trial.unclear ??= unclear;
  trial.rounding ??= rounding;

  const isSound = best && (!fails(best) || (await examined(terrain, best)) === 'real');
  const [top] = [isSound ? best : undefined, trial.witness].filter((point) => point !== undefined).sort(byHeight);
  if (top) {
    const isTop = (point: Point<Input>): boolean =>
      fails(point) === fails(top) && Math.abs(point.height - top.height) <= NEAR_TOP;
    trial.top = { ...top, input: ratioOf(top) ? (await simplify(terrain, top, isTop)).input : top.input };
    trial.closest = Math.max(trial.closest, top.excess / top.size);
  }
  for (const hole of terrain.holes.slice()) {
    if (!trial.hole && !(await isIsolated(terrain, hole))) trial.hole = hole;
  }
}

export async function testRelation<Input extends object, Values>(
  relation: Relation<Input, Values>,
  equal: boolean,
  context: Context,
): Promise<Finding> {
  const { cause, cases: wanted = 1000, search: searches = CALLS.search * wanted } = relation;
  const cases = Math.ceil(wanted * context.budget);
  const trial: Trial<Input> = {
    equal,
    cause,
    cases,
    telling: 0,
    failed: 0,
    searched: 0,
    resolutions: [],
    closest: -Infinity,
  };
  const compare = (input: Input): Promise<Comparison[]> => comparisonsAt(relation, input, equal, context);
  const terrain = new Terrain(casesOf(relation.forAll, context), compare);
  // A claim that calls a solver asks for no search, and gives its own allowance. It gets no calls beyond shrinking.
  const isTrusted = searches === 0 && relation.allowance !== undefined;
  let starts: Point<Input>[] = [];
  const failures: Point<Input>[] = [];

  try {
    const stopped = await tryCases(terrain.cases, cases, context.seed, async (input, drawn) => {
      const comparisons = await compare(input);
      const plain = comparisons.find((comparison) => isEvaluable(comparison) && fails(comparison) && !comparison.doubt);
      if (!drawn || (plain && isTrusted)) return plain && describeFailure(plain, cause);
      enter(trial, input, comparisons);
      const point = pointOf(drawn, comparisons);
      if (point && !fails(point)) starts.push(point);
      if (starts.length > 2 * KEPT) starts = starts.sort(byHeight).slice(0, KEPT);
      // What may have built up is never confirmed, so one such failure says all there is to say of an identity.
      if (equal && point?.doubt === 'building up' && failures.length > 0) return undefined;
      if (point && fails(point) && failures.length < (plain ? 2 : 1) * KEPT) failures.push(point);
      return undefined;
    }).catch((error: unknown) => ({ error }));
    if (stopped && 'verdict' in stopped && stopped.verdict === 'refuted') return stopped;

    Object.assign(trial, await inquire(terrain, failures, Math.max(CALLS.inquiry * cases, CALLS.least)));
    if (stopped && !trial.witness) {
      if ('error' in stopped) throw stopped.error;
      return stopped;
    }
    if (!equal && searches > 0 && !stopped)
      await search(trial, terrain, [...starts, ...failures], searches * context.budget);
  } catch (error) {
    // With a counterexample in hand, a later error changes nothing.
    if (!trial.witness && !isError(error, 'BlowUpError')) throw error;
    if (!trial.witness)
      return { verdict: 'refuted', summary: (error as Error).message, counterexample: showCase(terrain.latest!) };
  }
  return describeTrial(trial);
}
