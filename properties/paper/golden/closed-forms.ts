import type { Check } from '../../../src/harness/check.js';
import { readGolden } from '../../../src/harness/golden.js';
import * as ou from '../../../src/noise/ou.js';
import { count, show } from '../../../src/text.js';

/** The golden values are exact to the last bit; ours may lose a few digits in sums of thousands of terms. */
const TOLERANCE = 1e-12;

export function goldenClosedForms(forms: Pick<typeof ou, 'ouVariance' | 'ouTail' | 'ouIncrement'> = ou): Check {
  return {
    id: 'golden.closed-forms',
    claim: 'The closed forms of the noise agree with 40-digit arithmetic.',
    source: 'golden/closed-forms.json',
    run() {
      const golden = readGolden('closed-forms');
      const cases = [
        ...golden.ouVariance.map(({ k, t, value }) => ({
          name: `the variance at k = ${k}, t = ${t}`,
          value,
          ours: forms.ouVariance(k, t),
        })),
        ...golden.ouTail.map(({ n, t, value }) => ({
          name: `the tail at N = ${n}, t = ${t}`,
          value,
          ours: forms.ouTail(n, t),
        })),
        ...golden.ouIncrement.map(({ s, t, value }) => ({
          name: `the increment from s = ${s} to t = ${t}`,
          value,
          ours: forms.ouIncrement(s, t),
        })),
      ].map((each) => ({ ...each, error: Math.abs(each.ours / each.value - 1) }));

      const wrong = cases.find(({ error }) => !(error <= TOLERANCE));
      if (wrong)
        return {
          verdict: 'refuted',
          summary: `We compute ${wrong.ours}, not ${wrong.value}.`,
          counterexample: wrong.name,
        };
      const worst = Math.max(...cases.map(({ error }) => error));
      return {
        verdict: 'passed',
        summary: `${count(cases.length, 'value')} agree; the largest relative difference is ${show(worst, 2)}.`,
        evidence: { largestDifference: worst },
        power: `a relative difference of ${TOLERANCE} in any value would have been detected`,
      };
    },
  };
}
