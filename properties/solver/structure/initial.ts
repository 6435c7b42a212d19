import { examineInvariance, gap } from '../../../src/harness/examination/invariance.js';
import { examination } from '../../../src/harness/examination/subject.js';

export const structureInitial = examination({
  id: 'structure.initial',
  claim: 'The state at step 0 is the initial value, on every path.',
  examine: (subject) =>
    examineInvariance(subject, {
      kinds: subject.solver.noise,
      held: 'Step 0 is the initial value',
      async objection({ run, solve }) {
        const starts = (await solve()).map(([start]) => [start]);
        const off = gap(
          starts,
          starts.map(() => [Float64Array.from(run.initial)]),
        );
        return (
          off &&
          `Step 0 differs from the initial value by ${off}. Look at the scaling of the output, and at saved states that are later overwritten.`
        );
      },
    }),
});
