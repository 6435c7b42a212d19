// Each claim of textbook/ on one seed. `npm run calibrate -- claims` runs them on twenty.
import '../support/uncounted.js';
import { describe, expect, it } from 'vitest';
import { CLAIM_FILES, claimsIn } from '../../scripts/calibration/subjects.js';
import { verdictOf } from './context.js';

/** The true twins of these run the same search as the false ones, and are left to the calibration. */
const isTwin = (file, id) => file === 'fields' && id.startsWith('true.') && !/agmon|largest/.test(id);

for (const file of CLAIM_FILES) {
  const claims = (await claimsIn(file)).filter(({ id }) => !isTwin(file, id));
  describe(`claims on ${file}`, () => {
    it.each(claims.map((claim) => [claim.id, claim]))('%s', async (id, claim) => {
      const right = id.startsWith('true.') ? 'passed' : 'refuted';
      expect(id.includes('.open.') ? [right, 'inconclusive'] : [right]).toContain(await verdictOf(claim));
    });
  });
}
