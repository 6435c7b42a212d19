// The verdict of a study on an order that its user claims.
import { settingOf } from '../../setting/setting.js';
import { judgeOrder } from '../../stats/judge/judge.js';
import { count, show, showInterval } from '../../text.js';
import type { StudyRecord } from '../store/record.js';
import type { Expectation, Norm, Study } from '../study.js';
import { furtherReference, tooGoodForNoise } from './cautions.js';
import { type Judgement, objectionToAnyOrder } from './convergence.js';
import { errorsByLevel } from './errors-by-level.js';
import { type Measurement, type Measurements, orderOver } from './summary.js';

export function claimedOrder({ order, margin }: Expectation): string {
  return margin === undefined ? `at least ${show(order)}` : `within ${show(margin)} of ${show(order)}`;
}

/** An interval shrinks like 1/√paths; to clear an edge with room to spare, its whole `width` should fit the `gap`. */
export function pathsToDecide({ paths }: Study, width: number, gap: number): string {
  const needed = paths * (width / gap) ** 2;
  return needed < 1e7
    ? `About --paths ${Number(needed.toPrecision(2)).toFixed()} would decide it.`
    : 'Only a wider --margin would decide.';
}

/** A claim about a strong order. */
export type StrongExpectation = Expectation & { norm: Norm };

function judge(study: Study, levels: readonly Measurement[], expectation: StrongExpectation): Judgement {
  const { order, margin, norm, alpha } = expectation;
  const [estimate, errors] = [orderOver(study, levels), errorsByLevel(study, levels, alpha)];
  if (!estimate || !errors) {
    const summary = `The ${norm} error vanishes, so it has no order. Try a problem that the solver does not solve exactly.`;
    return { verdict: 'inconclusive', summary };
  }
  const found = `The ${norm} order over these levels is ${show(estimate.value, 3)}`;
  if (!Number.isFinite(estimate.standardError)) {
    return { verdict: 'inconclusive', summary: `${found}, on one path, which gives no interval. Raise --paths.` };
  }
  const [further, damped] = [furtherReference(study), tooGoodForNoise(study, levels)];
  const { ceiling } = settingOf(study.setting).noise;
  // A close or damped reference can only raise the order, so one that is too low stands refuted all the same.
  const doubts = further || damped ? { pass: further !== undefined || order > ceiling, tooHigh: true } : {};
  const claim = { about: 'slope', order, margin: margin ?? 0, twoSided: margin !== undefined } as const;
  const { verdict, ground, interval, bounds } = judgeOrder(errors, claim, doubts);
  const measured =
    study.sigma === 0 ? found : `${found}, in ${showInterval(interval, 3)} at significance level ${show(alpha)}`;
  const details = {
    evidence: { order: estimate.value, interval, standardError: estimate.standardError },
    ...(study.sigma > 0 && { level: alpha }),
    power: `${count(study.paths, 'path')}; an order ${show(interval[1] - interval[0], 2)} or more outside the claim would be detected`,
  };
  const say = (rest: string): Judgement => ({ verdict, summary: measured + rest, ...details });
  if (verdict === 'passed') return say(`: ${claimedOrder(expectation)}.`);
  if (verdict === 'refuted') {
    const near = margin === undefined && order - estimate.value < 0.1;
    const cause = near
      ? ' A slope over finitely many levels is seldom the limit itself; --margin allows for that.'
      : '';
    return say(`, not ${claimedOrder(expectation)}.${cause}`);
  }
  if (further)
    return say(`, but a reference so close to the finest level inflates it. Use at least ${further} to decide.`);
  if (damped && (ground === 'doubt' || order > ceiling)) return say(`. ${damped}`);
  if (ground === 'plateau') return say(', but the error stops falling at the finest level. Add a finer one to decide.');
  const gap = Math.min(...bounds.allowed.map((edge) => Math.abs(edge - estimate.value)));
  const remedy = pathsToDecide(study, interval[1] - interval[0], gap);
  return say(`, which may or may not be ${claimedOrder(expectation)}. ${remedy}`);
}

/** The verdict on --expect. */
export function judgeExpectation(
  record: StudyRecord,
  measurements: Measurements,
  expectation: StrongExpectation,
): Judgement {
  const found = judge(record.study, measurements[expectation.norm], expectation);
  const objection = objectionToAnyOrder(record, measurements);
  const finding = objection && (objection.verdict === 'refuted' || found.verdict === 'passed') ? objection : found;
  return { ...finding, evidence: finding.evidence && { ...found.evidence, ...finding.evidence } };
}
