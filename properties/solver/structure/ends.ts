import { requestOf } from '../../../src/harness/examination/equation.js';
import { examineInvariance, gap, mapStates } from '../../../src/harness/examination/invariance.js';
import { otherSetting } from '../../../src/harness/examination/other-setting.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { settingOf } from '../../../src/setting/setting.js';
import { solveWithValues } from '../../../src/solver/with-values.js';
import { blameTraced } from '../../../src/harness/diagnosis/trace.js';

/** The other checks read a state's modes, which do not show these values. So this one reads the values themselves. */
export const structureEnds = examination({
  id: 'structure.ends',
  claim: 'Grid points whose values the boundary condition prescribes keep those values, under drift and noise.',
  skip({ solver }) {
    const { values, size } = settingOf(solver).domain.grid(1);
    return size < values
      ? undefined
      : "The boundary condition prescribes the value at none of the solver's grid points.";
  },
  respondsTo: ['initial', 'noise', 'time'],
  fromOwnStart: {},
  examine: (subject) =>
    examineInvariance(subject, {
      kinds: subject.solver.noise,
      held: 'The boundary values are kept',
      async objection({ run, kind, noise }) {
        const drive = { [kind]: kind === 'seed' ? subject.seed : noise };
        const { u, values } = await solveWithValues(subject.solver, { ...requestOf(run, noise.length), ...drive });
        const off = gap(values, mapStates(u, run.grid.toValues));
        if (!off) return undefined;
        const other = subject.ownStart ? undefined : await otherSetting(subject);
        const own = {
          cause: 'boundary',
          remedy: 'Set the boundary values after the drift and the noise are added.',
        } as const;
        return blameTraced(`A boundary value is off by ${off}: ${subject.domain.condition}.`, other ?? own);
      },
    }),
});
