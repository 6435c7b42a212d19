import { isError } from '../../../src/errors.js';
import { type Run, showProblem, steepness, vector } from '../../../src/harness/examination/equation.js';
import { gridsFrom } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { minus } from '../../../src/harness/fields.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { stableStep } from '../../../src/solver/protocol/request.js';
import { show } from '../../../src/text.js';

/** Just inside the limit, where a scheme that is stable up to it damps every mode. */
const SHARE = 0.98;
const STEPS = 256;
const SIZE = 1e-3;

/** The most of the drift's own time in one step. Over the run, the drift then multiplies the state by less than 1.7. */
const DRIFT_A_STEP = 0.002;
const MOST_GROWTH = 2;

async function growthOf(subject: Subject, run: Run): Promise<number> {
  try {
    const [[end]] = await subject.quiet(run);
    const [[fromZero]] = await subject.quiet({ ...run, initial: [] });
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
    const { cfl, maxStep = Infinity } = subject.solver;
    const equation = subject.equation({ diffusion: 0.7 });
    const run = gridsFrom(subject, 32, 6)
      .map((grid): Run => {
        const time = STEPS * SHARE * stableStep(subject.solver, grid.n, equation.diffusion);
        return { ...equation, grid, steps: STEPS, time, initial: vector(grid.size, (k) => (k % 3 ? SIZE : -SIZE)) };
      })
      .find((each) => each.time / STEPS <= Math.min(maxStep, DRIFT_A_STEP / steepness(each)));
    if (!run) {
      return {
        verdict: 'skipped',
        summary: 'On its grids, maxStep or its fixed drift limits the step before the cfl does.',
      };
    }
    const growth = await growthOf(subject, run);
    const where = `in ${STEPS} steps with diffusion τ/h² = ${show(SHARE * cfl!)}`;
    if (growth > MOST_GROWTH) {
      const seen = growth < Infinity ? `grows by a factor of ${show(growth, 2)}` : 'blows up';
      const summary = `The state ${seen} ${where}, although the solver declares a cfl of ${cfl}. Lower it: Euler's method bears 0.5 on central differences, and 0.2 on exact eigenvalues.`;
      return { verdict: 'refuted', summary, counterexample: showProblem(run) };
    }
    return {
      verdict: 'passed',
      summary: `The state ends at ${show(growth, 2)} of its size ${where}.`,
      evidence: { growth },
      power: "a cfl that is 4% too large for Euler's method would not have passed",
    };
  },
});
