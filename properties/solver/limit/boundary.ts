import { isError } from '../../../src/errors.js';
import type { Finding } from '../../../src/harness/check.js';
import { withinDriftTime } from '../../../src/harness/examination/equation.js';
import { examineLimits } from '../../../src/harness/examination/limit.js';
import { otherSetting } from '../../../src/harness/examination/other-setting.js';
import { quietLimit } from '../../../src/harness/examination/quiet-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { boundaryFromOwnStart } from './from-own-start.js';
import { traceInsideOrEnds } from '../../../src/harness/diagnosis/ends.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

/**
 * In the modes of any boundary, this start has at each end whichever of a value and a slope the boundary leaves free, and
 * its two ends differ. So it evolves in another way under each other boundary, at either end.
 */
const START = [0.5, 0.3, 0.2];

/** In the domain's time scale: long enough for the ends to be felt a fifth of the way in. */
const DURATION = 0.4;

export const limitBoundary = examination({
  id: 'limit.boundary',
  claim:
    'Without noise, the solver converges to the solution for the length and the boundary condition that it declares.',
  fromOwnStart: {
    claim:
      'What the noise adds to the fixed initial value diffuses as the length and the boundary condition that the solver declares require.',
    examine: boundaryFromOwnStart,
  },
  async examine(subject) {
    const equation = subject.equation({ diffusion: 0.8 });
    const time = (DURATION * subject.domain.timeScale) / equation.diffusion;
    const problem = withinDriftTime({ ...equation, initial: subject.domain.onEachAxis(START), time }, 0.1);
    const ladder = { coarsest: { modes: 16, steps: 4 }, levels: 5, aim: 0.02, enough: 0.1 };
    const advice = `Look at the first and last rows of the Laplacian, or at the wave numbers. The declared domain is ${subject.declared.label}.`;
    const finding = await examineLimits(
      subject,
      [quietLimit(subject, problem, { ...ladder, term: 'diffusion', parts: 1, atEnds: true })],
      {
        name: 'limit.boundary',
        scale: "the diffusion's effect",
        cause: 'boundary',
        advice,
      },
    ).catch((error: unknown): Finding => {
      // An explicit scheme blows up on a shorter interval than it declares.
      if (!isError(error, 'BlowUpError')) throw error;
      return { verdict: 'refuted', summary: error.message };
    });
    return withTraced(finding, async () => (await otherSetting(subject)) ?? traceInsideOrEnds(subject, advice));
  },
});
