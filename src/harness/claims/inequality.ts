import { isError } from '../../errors.js';
import { count, percent, show } from '../../text.js';
import type { Check, Context, Finding } from '../check.js';
import { type Attempt, climb, nearnessOf } from './climb.js';
import { searchCounterexample, showCase } from './for-all.js';
import { type Comparison, comparisonsAt, demandRelation, type Relation } from './relation.js';

export type { Relation, Side } from './relation.js';
export { ROUNDING } from './rounding.js';

/** What the cases tried so far have shown. */
interface Tally<Input> {
  /** Cases that could have failed: their sides were finite, and larger than what is allowed for error. */
  telling: number;
  /** Per instance, the relative excess that would have been seen. */
  resolutions: number[];
  /** The largest excess: over the allowance for an identity, and over the terms' size for an inequality. */
  closest: number;
  /** The cases that hold with room. */
  attempts: Attempt<Input>[];
  undecided?: Finding;
}

const showSides = ({ left, right }: Comparison): string => `left = ${show(left, 9)}, right = ${show(right, 9)}`;

/** Why a comparison can be judged neither way, if so. */
function doubtAbout(comparison: Comparison): string | undefined {
  const { excess, allowed, doubtful } = comparison;
  if (!Number.isFinite(excess + allowed)) {
    return `Cannot be evaluated: ${showSides(comparison)}. Check the variables' names, or narrow the arbitraries to where both sides are finite.`;
  }
  if (excess <= allowed || !doubtful) return undefined;
  return `Off by ${show(excess)} (${showSides(comparison)}), which may be rounding inside a side. Give each side as a list of its terms, and an \`allowance\` for long sums or large arguments.`;
}

/** Enters one case in the tally. Returns the instance that fails, or else how near the case came to failing. */
function enter<Input extends object>(
  tally: Tally<Input>,
  input: Input,
  comparisons: Comparison[],
  equal: boolean,
): Comparison | number {
  let [telling, nearness] = [false, -Infinity];
  for (const comparison of comparisons) {
    const { excess, allowed, size } = comparison;
    if (excess === -Infinity) continue;
    const summary = doubtAbout(comparison);
    if (summary) tally.undecided ??= { verdict: 'inconclusive', summary, counterexample: showCase(input) };
    else if (excess > allowed) return comparison;
    else if (size > allowed) {
      telling = true;
      tally.closest = Math.max(tally.closest, excess / (equal ? allowed : size));
      tally.resolutions.push(allowed / size);
      if (excess < -allowed) nearness = Math.max(nearness, nearnessOf(comparison));
    }
  }
  if (telling) tally.telling++;
  return nearness;
}

/** The verdict when no case has failed. A pass takes a tenth of the cases, or 100, that could have. */
function conclude<Input>({ telling, resolutions, closest }: Tally<Input>, cases: number, equal: boolean): Finding {
  if (telling < Math.min(cases / 10, 100)) {
    return {
      verdict: 'inconclusive',
      summary:
        `Only ${telling} of ${count(cases, 'case')} could have failed: the others were left out, or had sides that were ` +
        '0, infinite or within the allowance of 0. Choose arbitraries that meet the conditions, and give each side its terms.',
    };
  }
  const resolution = resolutions.sort((a, b) => a - b)[resolutions.length >> 1];
  const gap = Math.min(Math.max(equal ? closest : -closest, 0), 1);
  const approach = equal
    ? `the sides differ by at most ${percent(gap)} of the allowance`
    : gap <= resolution
      ? 'equality is reached'
      : `the closest comes within ${show(gap, 2)} of equality`;
  return {
    verdict: 'passed',
    summary: `Holds in ${count(telling, 'case')}; ${approach}.`,
    evidence: { cases: telling, [equal ? 'shareOfAllowance' : 'relativeGap']: gap },
    power: `${count(telling, 'case')}; in the median one, a failure by ${show(resolution, 1)} of the terms' size would have shown`,
  };
}

async function test<Input extends object, Values>(
  relation: Relation<Input, Values>,
  equal: boolean,
  context: Context,
): Promise<Finding> {
  const { forAll, cause = '' } = relation;
  const tally: Tally<Input> = { telling: 0, resolutions: [], closest: -Infinity, attempts: [] };
  const judge = async (input: Input): Promise<Comparison | number> =>
    enter(tally, input, await comparisonsAt(relation, input, equal, context), equal);
  const objection = async (input: Input): Promise<string | undefined> => {
    const found = await judge(input);
    if (typeof found !== 'number') {
      return `Fails by ${show(found.excess)}, where ${show(found.allowed, 2)} is allowed: ${showSides(found)}. ${cause}`.trim();
    }
    if (found > -Infinity && typeof forAll !== 'function') tally.attempts.push({ input, nearness: found });
    return undefined;
  };

  const cases = Math.ceil((relation.cases ?? 1000) * context.budget);
  const failure = await searchCounterexample(forAll, cases, context, objection);
  if (failure) return failure;
  // The report counts the independent cases alone.
  const { telling } = tally;
  if (typeof forAll !== 'function') {
    const witness = await climb(forAll, tally.attempts, { tries: 3 * cases, seed: context.seed }, async (input) => {
      const found = await judge(input);
      return typeof found === 'number' ? found : Infinity;
    });
    const summary = witness && (await objection(witness));
    if (summary) {
      const power = `found next to the closest of ${count(cases, 'case')}`;
      return { verdict: 'refuted', summary, counterexample: showCase(witness), power };
    }
  }
  return tally.undecided ?? conclude({ ...tally, telling }, cases, equal);
}

function build<Input extends object, Values>(
  relation: Relation<Input, Values>,
  equal: boolean,
): Check & Relation<Input, Values> {
  demandRelation(relation);
  return {
    ...relation,
    async run(context: Context): Promise<Finding> {
      const finding = await test(relation, equal, context);
      try {
        return { ...finding, figures: await relation.figures?.(context) };
      } catch (error) {
        // The shrunk counterexample says more than a second blow-up would.
        if (finding.verdict === 'refuted' && isError(error, 'BlowUpError')) return finding;
        throw error;
      }
    },
  };
}

/** The claim that left ≤ right for all inputs. The check keeps its definition, so a variant is `inequality({ ...check, right })`. */
export function inequality<Input extends object, Values = Input>(
  relation: Relation<Input, Values>,
): Check & Relation<Input, Values> {
  return build(relation, false);
}

/** The claim that left = right for all inputs. */
export function identity<Input extends object, Values = Input>(
  relation: Relation<Input, Values>,
): Check & Relation<Input, Values> {
  return build(relation, true);
}
