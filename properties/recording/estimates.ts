// The one check of a run that declares nothing: whether the estimates can be relied on.
import type { Finding, Statement } from '../../src/harness/check.js';
import { rangeOf } from '../../src/recordings/frames/batches.js';
import { inconclusive, type Subject, SURE, whenResolved } from './check.js';
import { foreignTerm } from './drift.js';
import { type Judgement, judgeRecording } from './index.js';

export const ESTIMATES: Statement = {
  id: 'recording.estimates',
  claim:
    'The estimated diffusion is significantly above 0, σ has a finite confidence interval, and no assumption of the estimates is refuted.',
};

const judge = whenResolved((resolved, subject, alpha): Finding => {
  const { diagnosis } = judgeRecording(subject, alpha / 2);
  const doubt = diagnosis
    ? { ...diagnosis, measured: diagnosis.evidence[0].measured }
    : foreignTerm(subject, resolved, alpha / 2)?.clue;
  if (doubt) {
    return inconclusive(
      `The estimates assume independent, additive white noise on the declared domain, and the recording contradicts that. ${doubt.measured} ${doubt.statement} ${doubt.remedy}`,
    );
  }
  const { diffusion, squaredSigma } = resolved.estimates;
  return rangeOf(diffusion, SURE)[0] > 0 && squaredSigma && rangeOf(squaredSigma, SURE)[1] < Infinity
    ? {
        verdict: 'passed',
        summary:
          'The estimates are above. No equation was declared, so none was judged: give --diffusion, --sigma or --drift for a verdict.',
      }
    : inconclusive(
        'The confidence interval of the diffusion includes 0, or that of σ is unbounded. Record a longer run, or check --axes.',
      );
});

export function judgeEstimates(subject: Subject, alpha: number): { judgements: Judgement[]; diagnosis?: undefined } {
  return { judgements: [{ check: { ...ESTIMATES, run: judge }, ...judge(subject, alpha) }] };
}
