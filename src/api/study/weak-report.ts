// What an observable adds to a study's report, and which order its verdict is about.
import type { CheckResult } from '../../harness/check.js';
import type { Report } from '../../harness/report.js';
import { claimedOrder } from '../../study/analysis/expected-order.js';
import { weakCautions } from '../../study/analysis/weak/cautions.js';
import {
  measureWeak,
  summariseWeak,
  type WeakMeasurement,
  type WeakResult,
} from '../../study/analysis/weak/summary.js';
import { judgeWeak } from '../../study/analysis/weak/verdict.js';
import type { StudyRecord } from '../../study/store/record.js';
import { isUncoupled } from '../../study/study.js';
import { formulaOf } from './expected-order.js';
import { weakFacts, weakFigures, weakTable } from './weak-exhibits.js';

export type Parts<Result> = Pick<Report<Result>, 'facts' | 'checks' | 'result' | 'warnings' | 'tables' | 'figures'>;

function weakCheck(record: StudyRecord, weak: WeakMeasurement, replay: string): CheckResult {
  const { study, expectation } = record;
  const subject = `of ${study.observable}, over the levels that the paths resolve,`;
  const heading = expectation
    ? {
        id: 'study.weak-order',
        claim: `The weak order ${subject} is ${claimedOrder(expectation)}.`,
        tex: formulaOf(study, expectation),
      }
    : {
        id: 'study.weak-convergence',
        claim: `The solution depends on its initial value and its noise, and the weak errors ${subject} fall.`,
      };
  return { ...heading, ...judgeWeak(record, weak, expectation), replay };
}

/** `strong` has no check on an order where the weak one is to be judged. */
export function withWeakErrors<Result>(
  strong: Parts<Result>,
  record: StudyRecord,
  replay: string,
): Parts<Result & { weak: WeakResult }> {
  const { study, tallies, expectation } = record;
  const measurement = measureWeak(study, tallies[0]);
  const weak = summariseWeak(study, measurement);
  const isJudged = expectation ? !expectation.norm : isUncoupled(study);
  const judged = isJudged
    ? `the weak order${isUncoupled(study) ? '' : '; with --norm, --expect is about a strong one'}`
    : `the strong order in ${expectation?.norm ?? 'supL2'}; --expect P${expectation ? ' without --norm' : ''} judges the weak one`;
  const checks = [...strong.checks, ...(isJudged ? [weakCheck(record, measurement, replay)] : [])];
  // JUnit has no tables, so the last check carries the errors.
  const [last, { errors, standardErrors }] = [checks[checks.length - 1], weak];
  const spread = standardErrors.every((each) => each !== null) && { weakStandardErrors: standardErrors };
  const summary = isJudged ? last.summary : `${last.summary} This verdict is not about the weak order.`;
  return {
    facts: [...strong.facts, ...weakFacts(weak), ['judged', judged]],
    checks: checks.with(-1, { ...last, summary, evidence: { ...last.evidence, weakErrors: errors, ...spread } }),
    result: { ...strong.result, weak },
    warnings: [...strong.warnings, ...weakCautions(study, measurement)],
    tables: [...strong.tables, weakTable(study, weak)],
    figures: [...strong.figures, ...weakFigures(study, weak)],
  };
}
