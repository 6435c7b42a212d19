// The claims of textbook/ on one seed. `npm run calibrate -- claims` runs them all on twenty.
import { describe, expect, it } from 'vitest';
import { CLAIM_FILES, claimsIn } from '../../../scripts/calibration/subjects.js';
import { verdictOf } from './context.js';

/** Left to the calibration: true twins that only repeat the search of their false one, and slow claims that other tests have in small. */
const isLeftOut = (file, id) =>
  file === 'refinements'
    ? id.includes('rare-loss')
    : file !== 'rounding' && id.startsWith('true.') && !/agmon|logarithm|cosine|runge|second|discrete|young/.test(id);

for (const file of CLAIM_FILES) {
  const claims = (await claimsIn(file)).filter(({ id }) => !isLeftOut(file, id));
  describe(`claims on ${file}`, () => {
    it.each(claims.map((claim) => [claim.id, claim]))('%s', async (id, claim) => {
      const right = id.startsWith('true.') ? 'passed' : 'refuted';
      expect(id.includes('.open.') ? [right, 'inconclusive'] : [right]).toContain(await verdictOf(claim));
    });
  });
}
