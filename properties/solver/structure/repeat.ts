import { examineInvariance, gap } from '../../../src/harness/examination/invariance.js';
import { examination } from '../../../src/harness/examination/subject.js';

export const structureRepeat = examination({
  id: 'structure.repeat',
  claim: 'The same request gets the same answer, whatever was asked before and whichever steps are saved.',
  respondsTo: ['initial', 'noise', 'time'],
  examine: (subject) =>
    examineInvariance(subject, {
      kinds: subject.solver.noise,
      held: 'The answer is the same again',
      async objection({ run, solve }) {
        const first = await solve();
        await solve({ initial: [], time: run.time / 2 });
        const again = gap(first, await solve());
        if (again)
          return `Two answers to one request differ by ${again}. Look for random numbers that come from neither the request nor its seed, and for state kept between requests.`;
        const save = [2, run.steps - 1];
        const fewer = gap(
          first.map((path) => save.map((step) => path[step])),
          await solve({ save }),
        );
        return fewer && `Saving only steps ${save.join(' and ')} changes them by ${fewer}. Look at how "save" is read.`;
      },
    }),
});
