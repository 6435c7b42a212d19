import { givenKinds, unlessGivenNoise } from '../../../src/harness/examination/applicability.js';
import { examineInvariance, gap, mapStates } from '../../../src/harness/examination/invariance.js';
import { examination } from '../../../src/harness/examination/subject.js';
import type { Paths } from '../../../src/solver/solver.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';

export const structureCausality = examination({
  id: 'structure.causality',
  claim: 'The noise of a step acts in that step, and not before.',
  skip: unlessGivenNoise,
  fromOwnStart: { unless: unlessNoisy },
  examine: (subject) =>
    examineInvariance(subject, {
      kinds: givenKinds(subject.solver),
      held: 'The noise of a step acts in that step and not before,',
      async objection({ run, noise, solve }) {
        const original = await solve();
        for (const step of [3, 1, run.steps]) {
          const changed = await solve({
            noise: mapStates(noise, (w, i) => (i + 1 === step ? w.map((c) => -2 * c) : w)),
          });
          const differ = (from: number, to: number): string | undefined =>
            gap(...([original, changed].map((u) => u.map((path) => path.slice(from, to))) as [Paths, Paths]));
          const early = differ(0, step);
          if (early) {
            return blame('given-noise', `Changing the noise of step ${step} changes earlier states by ${early}.`, {
              statement: 'The given noise is used early.',
              remedy: 'Look for an index that runs ahead, or for fresh random numbers.',
            });
          }
          if (differ(step, step + 1)) continue;
          return blame('given-noise', `Changing the noise of step ${step} leaves the state at that step as it was.`, {
            statement: differ(step, run.steps + 1) ? 'The given noise is used late.' : 'That noise is not used at all.',
            remedy: 'Look at the index of the increments, and for random numbers that the solver draws in their place.',
          });
        }
        return undefined;
      },
    }),
});
