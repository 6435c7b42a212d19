import { vector, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { examineLimits } from '../../../src/harness/examination/limit.js';
import { LOW_MODES, quietLimit } from '../../../src/harness/examination/quiet-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { diffusionFromOwnStart } from './from-own-start.js';
import { traceInsideOrEnds } from '../../../src/harness/diagnosis/ends.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

/** With f = 0 and no noise, u_k(t) = e^(-λ_k t) u_k(0). A drift that is built in is allowed for by the reference. */
export const limitDiffusion = examination({
  id: 'limit.diffusion',
  claim: 'Without noise, the solver converges to a solution that diffuses at the rate asked for.',
  fromOwnStart: {
    claim: "The solver's fixed initial value, and what the noise adds to it, diffuse at the rate asked for.",
    examine: diffusionFromOwnStart,
  },
  async examine(subject) {
    const { eigenvalue, timeScale } = subject.domain;
    const diffusions = subject.solver.fixed?.diffusion ? [1] : [1, 0.07];
    const limits = diffusions.map((diffusion) => {
      const equation = subject.equation({ diffusion });
      // With these sizes every mode that decays moves alike.
      const initial = vector(LOW_MODES, (k) => (k % 3 ? 0.3 : -0.3) / Math.max(eigenvalue(k, timeScale), 1));
      const time = 0.1 / eigenvalue(LOW_MODES, equation.diffusion);
      const problem = withinDriftTime({ ...equation, initial, time }, 0.01);
      const ladder = { coarsest: { modes: 16, steps: 2 }, levels: 5, aim: 0.01 };
      return quietLimit(subject, problem, { ...ladder, term: 'diffusion', parts: 1 });
    });
    const finding = await examineLimits(subject, limits, {
      name: 'limit.diffusion',
      scale: "the diffusion's effect",
      cause: 'diffusion',
      advice: 'Look at the eigenvalues or the stencil, at the boundary values, and at what is done when f = 0.',
    });
    return withTraced(finding, () => traceInsideOrEnds(subject));
  },
});
