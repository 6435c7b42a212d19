import { isError } from '../../../src/errors.js';
import { alwaysNoisy } from '../../../src/harness/examination/applicability.js';
import { type Run, showProblem, steepness, vector } from '../../../src/harness/examination/equation.js';
import { gridsFrom } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { minus } from '../../../src/harness/fields.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import type { Grid } from '../../../src/setting/grid.js';
import { stableStep } from '../../../src/solver/protocol/request.js';
import type { Paths } from '../../../src/solver/solver.js';
import { percent, show } from '../../../src/text.js';

/** Just inside the limit, where a scheme that is stable up to it damps every mode. */
const SHARE = 0.98;
const SIZE = 1e-3;

/** A run lasts half the drift's own time, within these numbers of steps. */
const STEPS = { fewest: 16, most: 256 };

/** A step of more than this share of the drift's own time is limited by the drift. */
const DRIFT_A_STEP = 0.25;

/** The run at the limit on this grid, unless something else limits the step there. */
function runOn(subject: Subject, grid: Grid): Run | undefined {
  const asked = subject.equation({ diffusion: 0.7 });
  const equation = alwaysNoisy(subject.solver) ? asked : { ...asked, sigma: 0 };
  const tau = SHARE * stableStep(subject.solver, grid.n, equation.diffusion);
  const initial = vector(grid.size, (k) => (k % 3 ? SIZE : -SIZE));
  const share = tau * steepness({ ...equation, initial, time: STEPS.fewest * tau });
  if (tau > (subject.solver.maxStep ?? Infinity) || share > DRIFT_A_STEP) return undefined;
  const steps = Math.max(Math.min(Math.floor(0.5 / share), STEPS.most), STEPS.fewest);
  return { ...equation, grid, initial, steps, time: steps * tau };
}

async function growthOf(subject: Subject, run: Run): Promise<number> {
  try {
    const ask = (each: Run): Promise<Paths> =>
      alwaysNoisy(subject.solver) ? subject.noisy(each, 'path', 1) : subject.quiet(each);
    const [[[end]], [[fromZero]]] = [await ask(run), await ask({ ...run, initial: [] })];
    return l2Norm(minus([...end], [...fromZero])) / l2Norm(run.initial);
  } catch (error) {
    if (isError(error, 'BlowUpError')) return Infinity;
    throw error;
  }
}

/** The other checks keep to half the declared limit, and the solver's users may not. */
export const structureStability = examination({
  id: 'structure.stability',
  claim: 'No mode grows at the longest step that the declared cfl allows.',
  skip: ({ solver }) => (solver.cfl === undefined ? 'The solver declares no cfl.' : undefined),
  respondsTo: ['initial', 'time'],
  async examine(subject) {
    const { cfl } = subject.solver;
    const runs = gridsFrom(subject, 32, 6).flatMap((grid) => runOn(subject, grid) ?? []);
    const run = runs.find(({ steps }) => steps === STEPS.most) ?? runs.at(-1);
    if (!run) {
      return {
        verdict: 'skipped',
        summary: 'On its grids, maxStep or its fixed drift limits the step before the cfl does.',
      };
    }
    const growth = await growthOf(subject, run);
    const where = `in ${run.steps} steps with diffusion τ${subject.domain.dimension > 1 ? ' Σ 1' : ''}/h² = ${show(SHARE * cfl!)}`;
    // The drift alone may multiply the state by e^(t |f'|), and a multiplier by six deviations of its logarithm.
    const [all, byDrift] = [run, { ...run, sigma: 0 }].map((each) => run.time * steepness(each));
    const allowed =
      1.25 * Math.exp(all + (subject.setting.noise.multiplier ? 6 * Math.sqrt(Math.max(all - byDrift, 0)) : 0));
    if (growth > allowed) {
      const seen = growth < Infinity ? `grows by a factor of ${show(growth, 2)}` : 'blows up';
      const summary = `The state ${seen} ${where}, although the solver declares a cfl of ${cfl}. Lower it: Euler's method bears 0.5 on central differences, and 0.2 on exact eigenvalues.`;
      return { verdict: 'refuted', summary, counterexample: showProblem(run) };
    }
    // Euler's method multiplies its highest mode, one of n, by 2c/cfl - 1 a step, for diffusion τ/h² = c.
    const excess = (1 + (allowed * Math.sqrt(run.grid.size)) ** (1 / run.steps)) / (2 * SHARE) - 1;
    return {
      verdict: 'passed',
      summary: `The state ends at ${show(growth, 2)} of its size ${where}.`,
      evidence: { growth },
      power: `a cfl that is ${percent(excess + 0.01, 1)} too large for Euler's method would not have passed`,
    };
  },
});
