// The verdict of a study on its weak order.
import type { Interval } from '../../../stats/estimate.js';
import { judgeOrder } from '../../../stats/judge/judge.js';
import { LEAST_ORDER } from '../../../stats/order.js';
import { decide } from '../../../stats/sequential.js';
import { count, show, showInterval } from '../../../text.js';
import type { StudyRecord } from '../../store/record.js';
import { type Expectation, refinementOf, type Study } from '../../study.js';
import { dampedModes, furtherReference } from '../cautions.js';
import { type Judgement, objectionToAnyError } from '../convergence.js';
import { claimedOrder, pathsToDecide } from '../expected-order.js';
import { offsetDoubt, steepeningDoubt } from './bends.js';
import { dampedReference, heavyTails, irregularity, nameLevels, repeatedPaths } from './cautions.js';
import { weakErrorsByLevel } from './fit.js';
import { remedyFor } from './remedy.js';
import { type WeakMeasurement, whyNoOrder } from './summary.js';

/** Without a claim the errors only have to fall. Errors that do not are then passed in at most 1 study of 200. */
const FALLS = { order: LEAST_ORDER, alpha: 0.01 };

function withoutOrder(study: Study, weak: WeakMeasurement): Judgement {
  const needs = weak.levels.flatMap((level) =>
    level.status === 'resolved' ? 0 : (remedyFor(study, level, undefined)?.paths ?? []),
  );
  const [, second] = needs.toSorted((a, b) => a - b);
  const remedy = second
    ? `A fit needs two levels, which may take --paths ${second} or more.`
    : 'The warnings say more.';
  return { verdict: 'inconclusive', summary: `There is no weak order, as ${whyNoOrder(weak.levels)}. ${remedy}` };
}

function judge(study: Study, weak: WeakMeasurement, expectation?: Expectation): Judgement {
  const { fit, levels } = weak;
  if (!fit) return withoutOrder(study, weak);
  const { order, margin, alpha }: Omit<Expectation, 'norm'> = expectation ?? FALLS;
  const claimed = expectation
    ? claimedOrder(expectation)
    : `above ${show(LEAST_ORDER)}, the least order that counts as convergence`;
  const [further, damped] = [furtherReference(study), dampedModes(study) ?? dampedReference(study)];
  const unsound = repeatedPaths(weak) ?? irregularity(study, weak) ?? heavyTails(weak);
  // A close or damped reference can only raise the order. Levels that the user has made no claim of never refute.
  const inflated = Boolean(further ?? damped);
  const doubts = { pass: inflated || !!unsound, tooHigh: inflated || !!unsound, tooLow: !expectation || !!unsound };
  const claim = { about: 'slope', order, margin: margin ?? 0, twoSided: margin !== undefined } as const;
  const { verdict: bySlope, ground, interval, bounds } = judgeOrder(weakErrorsByLevel(fit, alpha), claim, doubts);
  const agrees = (other: Interval): boolean => decide(other, bounds) === bySlope;
  const bent =
    expectation && bySlope !== 'inconclusive'
      ? ((study.reference.by === 'builtin' ? offsetDoubt(fit, alpha, agrees) : undefined) ??
        steepeningDoubt(fit, agrees))
      : undefined;
  const verdict = bent ? 'inconclusive' : bySlope;

  const [slope, corrected] = [fit.slope.value, fit.corrected(fit.slope.value)];
  const over = fit.levels.length < levels.length ? nameLevels(study, levels, fit.levels) : 'these levels';
  const allowed =
    show(corrected, 3) !== show(slope, 3)
      ? `, or ${show(corrected, 3)} with the reference's own error allowed for`
      : '';
  const where = interval[1] === Infinity ? `above ${show(interval[0], 3)}` : `in ${showInterval(interval, 3)}`;
  const range = study.sigma > 0 ? `, ${where} at significance level ${show(alpha)}` : '';
  const say = (rest: string): Judgement => ({
    verdict,
    summary: `The weak order over ${over} is ${show(slope, 3)}${allowed}${range}${rest}`,
    evidence: { order: slope, correctedOrder: corrected, ...(interval.every(Number.isFinite) && { interval }) },
    ...(study.sigma > 0 && { level: alpha }),
    power: `${count(study.paths, 'path')}; an order ${show(interval[1] - interval[0], 2)} or more outside the claim would be detected`,
  });
  if (verdict === 'passed' && expectation) return say(`: ${claimed}.`);
  if (verdict === 'passed') {
    const limit = study.reference.by === 'self' ? ' Run verify to check that the limit is the right solution.' : '';
    return say(`: the errors fall.${limit} To test an order, add --expect P.`);
  }
  if (verdict === 'refuted') {
    const isNear = margin === undefined && order - slope < 0.1;
    const cause = ' A slope over finitely many levels is seldom the limit itself; --margin allows for that.';
    return say(`, not ${claimed}.${isNear ? cause : ''}`);
  }
  if (unsound ?? bent) return say(`. ${unsound ?? bent}`);
  if (further)
    return say(`, but a reference so close to the finest level inflates it. Use at least ${further} to decide.`);
  if (damped) return say(`. ${damped}`);
  if (ground === 'plateau') return say(', but the error stops falling at the finest level. Add a finer one to decide.');
  if (ground === 'doubt' || (!expectation && corrected <= order))
    return say(': the errors may not be falling. Either the solver is at fault, or the levels are too coarse.');

  // What the interval tends to as the paths grow.
  const [[low, high], doubtful] = [fit.sampling(alpha), `, which may or may not be ${claimed}.`];
  const limit: [number, number] = [corrected, slope + (Number.isFinite(high) ? interval[1] - high : 0)];
  if (decide(limit, bounds) === 'inconclusive') {
    const flag = refinementOf(study.levels) === 'space' ? 'modes' : 'steps';
    return say(
      `${doubtful} The reference's own error is too large to decide: raise --reference-${flag}${expectation ? ', or give a wider --margin' : ''}.`,
    );
  }
  const gap = Math.min(...bounds.allowed.flatMap((edge) => limit.map((end) => Math.abs(edge - end))));
  return say(`${doubtful} ${Number.isFinite(high - low) ? pathsToDecide(study, high - low, gap) : 'Raise --paths.'}`);
}

/** The verdict on --expect; or without a claim, on whether the weak errors fall. */
export function judgeWeak(record: StudyRecord, weak: WeakMeasurement, expectation?: Expectation): Judgement {
  return objectionToAnyError(record) ?? judge(record.study, weak, expectation);
}
