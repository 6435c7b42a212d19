import { requestOf, steepness } from '../../../src/harness/examination/equation.js';
import {
  AGREEMENT,
  type Case,
  examineInvariance,
  gap,
  type Objection,
} from '../../../src/harness/examination/invariance.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { percent, show } from '../../../src/text.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { traceAtOnce } from '../../../src/harness/diagnosis/at-once.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';
import type { Finding } from '../../../src/harness/check.js';

/** The share of AGREEMENT by which a sound first step may move the state. */
const MOVED = 0.01;

/** A size of the state that counts where the start is zero. */
const LEAST_SIZE = 1e-3;

async function objectionToStepZero({ run, solve }: Case): Promise<Objection | undefined> {
  const paths = await solve({ save: run.ownStart ? [0, run.steps] : run.save });
  const starts = paths.map(([start]) => [start]);
  const off = gap(
    starts,
    starts.map(() => [requestOf(run, 1).initial]),
  );
  const advice = run.ownStart
    ? `Look at whether the solver starts from ${run.ownStart.formula}, at the points that it declares.`
    : 'Look at the scaling of the output, and at saved states that are later overwritten.';
  if (!off) return undefined;
  const isLast =
    !run.ownStart &&
    !gap(
      starts,
      paths.map((path) => path.slice(-1)),
    );
  const statement = isLast
    ? 'Every saved state is the last one: one array is changed in place, and stored again and again.'
    : undefined;
  return blame(run.ownStart ? 'other-start' : 'output', `Step 0 differs from the initial value by ${off}.`, {
    statement,
    remedy: advice,
  });
}

/** One step that is so short that neither the noise, which grows like √t, nor anything else can move the state. */
async function objectionToFirstStep({ run, noise, solve }: Case): Promise<Objection | undefined> {
  const [{ setting, grid, diffusion, sigma, drift, ownStart }, { initial }] = [run, requestOf(run, 1)];
  const size = Math.max(l2Norm(initial), LEAST_SIZE);
  const gain = Math.max(...grid.toValues(initial).map((u) => Math.abs(setting.noise.multiplier?.g(u) ?? 1)));
  const rate = setting.domain.eigenvalue(grid.size, diffusion) + steepness(run) + Math.abs(drift.f(0)) / size;
  const byNoise = (MOVED * AGREEMENT * size) ** 2 / ((sigma * gain) ** 2 * setting.noise.trace(grid.size));
  const time = Math.min((MOVED * AGREEMENT) / rate, byNoise, run.time / run.steps);
  const ends = await solve({ steps: 1, time, save: [1], noise: noise.map(([first]) => [first.map(() => 0)]) });
  // A scheme may drop the Nyquist mode in its first step.
  const off = Math.max(...ends.map(([end]) => l2Norm(end.map((c, i) => (grid.isNyquist(i + 1) ? 0 : c - initial[i])))));
  if (off <= AGREEMENT * size) return undefined;
  const advice = ownStart
    ? `Look at whether the solver starts from ${ownStart.formula}, at the points that it declares, and at the scaling of the output.`
    : 'Look at whether the solver uses the initial value, and at the scaling of the output. If it sets its own, declare that in "fixed".';
  const distance = size > LEAST_SIZE ? `${percent(off / size)} of its size` : show(off, 2);
  return blame(
    'other-start',
    `After one step of size ${show(time, 2)}, too short to change anything, the state differs from the initial value by ${distance}.`,
    { remedy: advice },
  );
}

/** Step 0 may be a mere copy of the request's initial value: where the code returns only its last state, or never reads that value. */
async function examineStart(subject: Subject): Promise<Finding> {
  const { noise: kinds, lastStateOnly } = subject.solver;
  if (!lastStateOnly && !subject.ownStart)
    return examineInvariance(subject, { kinds, held: 'Step 0 is the initial value', objection: objectionToStepZero });
  const finding = await examineInvariance(subject, {
    kinds,
    isOfStart: true,
    held: 'A very short step ends at the initial value',
    objection: async (each) =>
      (lastStateOnly ? undefined : await objectionToStepZero(each)) ?? objectionToFirstStep(each),
  });
  return {
    ...finding,
    claim: 'The state after one step tends to the initial value as that step shrinks, on every path.',
  };
}

export const structureInitial = examination({
  id: 'structure.initial',
  claim: 'The state at step 0 is the initial value, on every path.',
  fromOwnStart: {},
  examine: async (subject) => withTraced(await examineStart(subject), () => traceAtOnce(subject)),
});
