import { polynomialDrift } from '../../../src/drift/drift.js';
import { withinDriftTime } from '../../../src/harness/examination/equation.js';
import { examineOrder, isNoisy } from '../../../src/harness/examination/order.js';
import { examination, unlessNoiseKnown, withinLongestStep } from '../../../src/harness/examination/subject.js';
import { eigenvalue } from '../../../src/numerics/basis.js';

const STEPS = [16, 32, 64, 128];

/**
 * An order that is uniform in n has to show where many modes have τλ_k > 1; with few modes every scheme looks better.
 * The noisy run starts from zero, so that the error of a smooth decay cannot hide that of the noise.
 */
export const rateTime = examination({
  id: 'rate.time',
  claim: 'The strong order in time is at least the one declared, with modes far faster than the step.',
  skip: unlessNoiseKnown,
  respondsTo: ['initial', 'noise', 'time'],
  examine(subject) {
    const noisy = isNoisy(subject);
    const equation = subject.equation({ drift: polynomialDrift([0, 2, 0, -2]), diffusion: 2, sigma: noisy ? 1 : 0 });
    const lambda = eigenvalue(1, equation.diffusion);
    const wish = {
      ...equation,
      initial: noisy ? [] : [0.5, 0.1],
      time: (noisy ? 2 : 0.5) / lambda,
      n: 24,
      steps: STEPS[0],
    };
    const { n: fewest, steps, ...problem } = withinLongestStep(subject, withinDriftTime(wish, 4));
    // The mode that decays in one of the finest steps.
    const resolved = Math.sqrt(STEPS[3] / (lambda * problem.time));
    const n = subject.explicit ? fewest : Math.min(Math.max(Math.round(5 * resolved), steps), 160);
    const warnings =
      n < 2 * resolved
        ? ['The steps that the solver bears resolve nearly all modes, so this order need not be uniform in n.']
        : [];
    return examineOrder(subject, { of: 'time', problem, levels: STEPS.map((m) => ({ n, steps: m })), warnings });
  },
});
