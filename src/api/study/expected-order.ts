// The check that --expect adds to a study's report.
import type { CheckResult } from '../../harness/check.js';
import { claimedOrder, judgeExpectation, type StrongExpectation } from '../../study/analysis/expected-order.js';
import type { Measurements } from '../../study/analysis/summary.js';
import type { StudyRecord } from '../../study/store/record.js';
import { type Expectation, type Norm, refinementOf, type Study } from '../../study/study.js';
import { show } from '../../text.js';

const NORM_FORMULAS: Record<Norm, string> = {
  supL2: String.raw`\max_m \big(\mathbb{E}\|e_m\|^2\big)^{1/2}`,
  finalL2: String.raw`\big(\mathbb{E}\|e_M\|^2\big)^{1/2}`,
  lqLq: String.raw`\Big(\tau \sum_m \mathbb{E}\|e_m\|_{L^q}^q\Big)^{1/q}`,
};

const WEAK_FORMULA = String.raw`\big|\mathbb{E}\,\varphi(u_M) - \mathbb{E}\,\varphi(u_{\mathrm{ref}})\big|`;

export function formulaOf({ levels }: Study, { norm, order, margin }: Expectation): string {
  const number = (value: number): string => show(value).replace(/e(.*)/, String.raw`\times 10^{$1}`);
  const power = refinementOf(levels) === 'space' ? 'N^{-p}' : String.raw`\tau^p`;
  const range = margin === undefined ? `p ≥ ${number(order)}` : `|p - ${number(order)}| ≤ ${number(margin)}`;
  return String.raw`${norm ? NORM_FORMULAS[norm] : WEAK_FORMULA} \approx C\,${power}, \qquad ${range}`;
}

export function orderCheck(
  record: StudyRecord,
  measurements: Measurements,
  expectation: StrongExpectation,
  replay: string,
): CheckResult {
  return {
    id: 'study.order',
    claim: `The order in ${expectation.norm} over these levels, against this reference, is ${claimedOrder(expectation)}.`,
    tex: formulaOf(record.study, expectation),
    ...judgeExpectation(record, measurements, expectation),
    replay,
  };
}
