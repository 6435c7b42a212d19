// The verdict on an inequality or an identity, and its wording.
import { count, percent, show } from '../../text.js';
import type { Finding } from '../check.js';
import { showCase, showCaseBriefly } from './for-all.js';
import type { Comparison } from './relation.js';
import { type Point, ratioOf } from './search/terrain.js';

type Seen<Input> = Comparison & { input: Input };

/** What the cases of a claim have shown. */
export interface Trial<Input> {
  equal: boolean;
  cause?: string;
  /** The random cases; those of them that held and could have failed; and those that failed in floating point. */
  cases: number;
  telling: number;
  failed: number;
  /** The cases that the search tried. */
  searched: number;
  /** Per instance, the relative excess that would have been seen. */
  resolutions: number[];
  /** The largest excess: over the allowance for an identity, and over the terms' size for an inequality. */
  closest: number;
  /** Where the search found left over right largest. */
  top?: Seen<Input>;
  /** A failure that is more than rounding; one that may be; and one that is rounding. */
  witness?: Point<Input>;
  unclear?: Seen<Input>;
  rounding?: Seen<Input>;
  foundBy?: 'search';
  /** A case where a side is NaN or overflows. */
  hole?: Seen<Input>;
}

const showSides = ({ left, right }: Comparison): string => `left = ${show(left, 9)}, right = ${show(right, 9)}`;

export function describeFailure(found: Comparison, cause = ''): string {
  return `Fails by ${show(found.excess)}, where ${show(found.allowed, 2)} is allowed: ${showSides(found)}. ${cause}`.trim();
}

/** The sharp constant, as a factor on the right side, in a sentence and as evidence. */
function sharpConstant({ top }: Trial<object>): { sentence: string; evidence: Finding['evidence'] } | undefined {
  const ratio = top && ratioOf(top);
  if (!ratio) return undefined;
  // Both sides are negative, so it is the least of left over right that counts.
  const [factor, extreme] = top.left < 0 ? [1 / ratio, 'smallest'] : [ratio, 'largest'];
  return {
    sentence: `The ${extreme} ratio of left to right found is ${show(factor, 5)}, at ${showCaseBriefly(top.input)}.`,
    evidence: { sharpConstant: factor, sharpAt: showCase(top.input) },
  };
}

function refutation(trial: Trial<object>, witness: Seen<object>): Finding {
  const { cause, cases, searched, foundBy, top } = trial;
  const sharp = sharpConstant(trial);
  const hopeless =
    top && !sharp && top.left !== 0 && top.right !== 0
      ? `No constant factor on the right side would make it hold: ${showSides(top)} at ${showCaseBriefly(top.input)}.`
      : '';
  const among = foundBy
    ? `by a search of ${count(searched, 'case')}, after ${count(cases, 'random one')}`
    : `among ${count(cases, 'random case')}`;
  return {
    verdict: 'refuted',
    summary: [describeFailure(witness, cause), sharp?.sentence ?? hopeless].join(' ').trim(),
    counterexample: showCase(witness.input),
    ...(sharp && { evidence: sharp.evidence }),
    power: `found ${among}; simplified, and confirmed to be more than rounding`,
  };
}

/** Why a claim without a counterexample cannot pass, if so. A pass takes a tenth of the cases, or 100, that could have failed. */
function doubtOf({
  hole,
  unclear,
  rounding,
  equal,
  telling,
  cases,
}: Trial<object>): Omit<Finding, 'verdict'> | undefined {
  if (hole) {
    return {
      summary: `Cannot be evaluated at ${showCaseBriefly(hole.input)}: ${showSides(hole)}. Narrow the arbitraries to where both sides are finite, or leave such cases out with \`where\`.`,
      counterexample: showCase(hole.input),
    };
  }
  const isEmpty = telling < Math.min(cases / 10, 100);
  const off = unclear ?? (equal || isEmpty ? rounding : undefined);
  if (off) {
    return {
      summary: `Off by ${show(off.excess)} (${showSides(off)}), which may be rounding inside a side. Give each side as a list of its terms, and an \`allowance\` for long sums or large arguments.`,
      counterexample: showCase(off.input),
    };
  }
  if (!isEmpty) return undefined;
  return {
    summary:
      `Only ${telling} of ${count(cases, 'case')} could have failed: the others were left out, or had sides that were ` +
      '0, infinite or within the allowance of 0. Choose arbitraries that meet the conditions, and give each side its terms.',
  };
}

function pass(trial: Trial<object>): Finding {
  const { equal, telling, failed, searched, resolutions, closest, rounding } = trial;
  const resolution = resolutions.sort((a, b) => a - b)[resolutions.length >> 1];
  const gap = Math.min(Math.max(equal ? closest : -closest, 0), 1);
  const approach = equal
    ? `the sides differ by at most ${percent(gap)} of the rounding allowance`
    : gap <= resolution
      ? 'equality is reached'
      : `the closest comes within ${show(gap, 2)} of equality`;
  const sharp = sharpConstant(trial);
  const tried = count(telling, 'case') + (searched ? ' and in a search for the worst' : '');
  return {
    verdict: 'passed',
    summary: sharp ? `Holds in ${tried}. ${sharp.sentence}` : `Holds in ${tried}; ${approach}.`,
    evidence: {
      cases: telling,
      [equal ? 'shareOfAllowance' : 'relativeGap']: gap,
      ...(searched && { searched }),
      ...sharp?.evidence,
    },
    power:
      `${count(telling, 'case')}; in the median one, a failure by ${show(resolution, 1)} of the terms' size would have been detected` +
      (searched ? `. The search tried ${count(searched, 'more', 'more')}, and can miss a narrow, isolated peak` : ''),
    ...(rounding &&
      failed > 0 && {
        warnings: [
          `Rounding inside a side hides the comparison in ${count(failed, 'more case')}, such as ${showCaseBriefly(rounding.input)}, ` +
            `where it comes out wrong by ${show(rounding.excess, 2)}. A formula without cancellation would test those too.`,
        ],
      }),
  };
}

export function describeTrial(trial: Trial<object>): Finding {
  if (trial.witness) return refutation(trial, trial.witness);
  const doubt = doubtOf(trial);
  return doubt ? { verdict: 'inconclusive', ...doubt } : pass(trial);
}
