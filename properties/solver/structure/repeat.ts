import { EVERY_POWER, examineInvariance, gap, mapStates } from '../../../src/harness/examination/invariance.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { CAUSES } from '../../../src/harness/diagnosis/causes.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';

export const structureRepeat = examination({
  id: 'structure.repeat',
  claim: 'The same request gets the same answer, whatever was asked before and whichever steps are saved.',
  respondsTo: ['initial', 'noise', 'time'],
  fromOwnStart: {},
  async examine(subject) {
    const { noise, lastStateOnly, fixed } = subject.solver;
    const finding = await examineInvariance(subject, {
      kinds: noise,
      held: 'A repeated request gets the same answer',
      async objection({ run, kind, noise: given, solve }) {
        const first = await solve();
        await solve({ initial: [], time: run.time / 2 });
        const again = gap(first, await solve());
        if (again) {
          const measured = `Two answers to one request differ by ${again}.`;
          const silent = { sigma: fixed?.sigma ?? 0, noise: mapStates(given, (step) => step.map(() => 0)) };
          const isOfState = !fixed?.sigma && gap(await solve(silent), await solve(silent));
          return isOfState
            ? blame('kept-state', `${measured} They differ without any noise too.`)
            : blame('unseeded', measured, { statement: CAUSES.unseeded.statement });
        }
        // A solver that is run again for each saved step may draw its own noise anew, so that is switched off.
        const calm = lastStateOnly && kind === 'seed' && run.sigma > 0 ? { sigma: 0 } : undefined;
        if (calm && fixed?.sigma) return undefined;
        const save = [2, run.steps - 1];
        const fewer = gap(
          (calm ? await solve(calm) : first).map((path) => save.map((step) => path[step])),
          await solve({ ...calm, save }),
        );
        if (!fewer) return undefined;
        const wording = {
          statement: 'The states are saved at the wrong steps.',
          remedy: 'Look at how "save" is read.',
        };
        return blame('clock', `Saving only steps ${save.join(' and ')} changes them by ${fewer}.`, wording);
      },
    });
    if (!lastStateOnly || !noise.includes('seed') || fixed?.sigma === 0) return finding;
    const isStill = subject.ownStart && !subject.ownStart.moves(subject.equation({ drift: EVERY_POWER }));
    const isCompared = noise.length > 1 || !(fixed?.sigma || isStill);
    const saving = isCompared ? "; and, except on the solver's own noise, whichever steps are saved" : '';
    return { ...finding, claim: `The same request gets the same answer, whatever was asked before${saving}.` };
  },
});
