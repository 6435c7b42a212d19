import { type CheckResult, type Verdict, VERDICTS } from '../harness/check.js';

/** How a verdict reads beside its check: a claim known to be false says whether it came out so. */
export function verdictLabel({ verdict, knownFalse }: CheckResult): string {
  if (!knownFalse || verdict === 'skipped' || verdict === 'inconclusive') return verdict;
  return verdict === 'refuted' ? 'refuted, as marked' : `${verdict}, but marked false`;
}

/** A sign for each verdict, so that colour is never the only signal. */
export const VERDICT_SIGNS: Record<Verdict, string> = {
  proved: '✓',
  passed: '✓',
  refuted: '✗',
  inconclusive: '?',
  skipped: '–',
};

/** Such as "1 refuted, 12 passed, 2 skipped". */
export function tally(checks: readonly CheckResult[]): string {
  const labels = checks.toSorted((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict)).map(verdictLabel);
  return [...new Set(labels)]
    .map((label) => `${labels.filter((other) => other === label).length} ${label.replace(',', '')}`)
    .join(', ');
}
