import type { CheckResult, Finding } from '../../harness/check.js';
import { type Interval, interval } from '../../stats/estimate.js';
import { decide } from '../../stats/sequential.js';
import { furtherReference, hasPlateau } from '../../study/analysis/cautions.js';
import { objectionToAnyOrder } from '../../study/analysis/convergence.js';
import type { StudyRecord } from '../../study/store/record.js';
import { type Expectation, type Norm, refinementOf, type Study } from '../../study/study.js';
import { type Measurement, type Measurements, orderOver } from '../../study/analysis/summary.js';
import { count, show, showInterval } from '../../text.js';

const NORM_FORMULAS: Record<Norm, string> = {
  supL2: String.raw`\max_m \big(\mathbb{E}\|e_m\|^2\big)^{1/2}`,
  finalL2: String.raw`\big(\mathbb{E}\|e_M\|^2\big)^{1/2}`,
  lqLq: String.raw`\Big(\tau \sum_m \mathbb{E}\|e_m\|_{L^q}^q\Big)^{1/q}`,
};

function formulaOf({ levels }: Study, { norm, order, margin }: Expectation): string {
  const number = (value: number): string => show(value).replace(/e(.*)/, String.raw`\times 10^{$1}`);
  const power = refinementOf(levels) === 'space' ? 'N^{-p}' : String.raw`\tau^p`;
  const range = margin === undefined ? `p ≥ ${number(order)}` : `|p - ${number(order)}| ≤ ${number(margin)}`;
  return String.raw`${NORM_FORMULAS[norm]} \approx C\,${power}, \qquad ${range}`;
}

function claimed({ order, margin }: Expectation): string {
  return margin === undefined ? `at least ${show(order)}` : `within ${show(margin)} of ${show(order)}`;
}

function judge(study: Study, levels: readonly Measurement[], expectation: Expectation): Finding {
  const { order, margin, norm, alpha } = expectation;
  const estimate = orderOver(study, levels);
  if (!estimate) {
    const summary = `The ${norm} error vanishes, so it has no order. Try a problem that the solver does not solve exactly.`;
    return { verdict: 'inconclusive', summary };
  }
  const found = `The ${norm} order over these levels is ${show(estimate.value, 3)}`;
  if (!Number.isFinite(estimate.standardError)) {
    return { verdict: 'inconclusive', summary: `${found}, on one path, which gives no interval. Raise --paths.` };
  }
  const allowed: Interval = margin === undefined ? [order, Infinity] : [order - margin, order + margin];
  const bounds = interval(estimate, alpha);
  const decision = decide(bounds, { allowed });
  const measured = study.sigma === 0 ? found : `${found}, in ${showInterval(bounds, 3)} at level ${show(alpha)}`;
  const details = {
    evidence: { order: estimate.value, interval: bounds, standardError: estimate.standardError },
    ...(study.sigma > 0 && { level: alpha }),
    power: `${count(study.paths, 'path')}; an order ${show(bounds[1] - bounds[0], 2)} or more outside the claim would show`,
  };
  // A close reference can only raise the order, so one that is too low stands refuted all the same.
  const further = furtherReference(study);
  if (further && bounds[1] >= allowed[0]) {
    const summary = `${measured}, but a reference so close to the finest level inflates it. Use at least ${further} to decide.`;
    return { verdict: 'inconclusive', summary, ...details };
  }
  if (decision === 'refuted') {
    const near = margin === undefined && order - estimate.value < 0.1;
    const cause = near
      ? ' A slope over finitely many levels is seldom the limit itself; --margin allows for that.'
      : '';
    return { verdict: decision, summary: `${measured}, not ${claimed(expectation)}.${cause}`, ...details };
  }
  if (decision === 'inconclusive') {
    const gap = Math.min(...allowed.map((edge) => Math.abs(edge - estimate.value)));
    // The interval shrinks like 1/√paths; to clear the edge with room to spare, its whole length should fit the gap.
    const needed = study.paths * ((bounds[1] - bounds[0]) / gap) ** 2;
    const remedy =
      needed < 1e7
        ? `About --paths ${Number(needed.toPrecision(2)).toFixed()} would decide.`
        : 'Only a wider --margin would decide.';
    return {
      verdict: decision,
      summary: `${measured}, which may or may not be ${claimed(expectation)}. ${remedy}`,
      ...details,
    };
  }
  if (hasPlateau(study, levels)) {
    const summary = `${measured}, but the error stops falling at the finest level. Add a finer one to decide.`;
    return { verdict: 'inconclusive', summary, ...details };
  }
  return { verdict: decision, summary: `${measured}: ${claimed(expectation)}.`, ...details };
}

/** The verdict on --expect. */
export function orderCheck(
  record: StudyRecord,
  measurements: Measurements,
  expectation: Expectation,
  replay: string,
): CheckResult {
  const claim = `The order in ${expectation.norm} over these levels, against this reference, is ${claimed(expectation)}.`;
  const [found, objection] = [
    judge(record.study, measurements[expectation.norm], expectation),
    objectionToAnyOrder(record, measurements),
  ];
  const finding = objection && (objection.verdict === 'refuted' || found.verdict === 'passed') ? objection : found;
  const evidence = finding.evidence && { ...found.evidence, ...finding.evidence };
  return { id: 'study.order', claim, tex: formulaOf(record.study, expectation), ...finding, evidence, replay };
}
