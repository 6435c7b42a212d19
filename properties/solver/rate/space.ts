import { polynomialDrift } from '../../../src/drift/drift.js';
import { steepness } from '../../../src/harness/examination/equation.js';
import { examineOrder, isNoisy, type OrderStudy } from '../../../src/harness/examination/order.js';
import { examination, type Subject, unlessNoiseKnown } from '../../../src/harness/examination/subject.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { show } from '../../../src/text.js';

const MOST_STEPS = 2048;

/** The order shows once the modes beyond the coarsest n have filled with noise, and diffusion outweighs the drift there. */
function studyFrom(subject: Subject, coarsest: number): OrderStudy | undefined {
  const noisy = isNoisy(subject);
  const equation = subject.equation({ drift: polynomialDrift([0, 2, 0, -2]), diffusion: 0.5, sigma: noisy ? 1 : 0 });
  const lambda = eigenvalue(coarsest, equation.diffusion);
  const problem = { ...equation, initial: noisy ? [] : [0.5, 0.1], time: 3 / lambda };
  const steps = 8 * Math.max(16, Math.ceil(problem.time / subject.longestStep(8 * coarsest, equation.diffusion) / 8));
  if (steps > MOST_STEPS || 4 * steepness(problem) > lambda) return undefined;
  return { of: 'space', problem, levels: [1, 2, 4, 8].map((factor) => ({ n: factor * coarsest, steps })) };
}

export const rateSpace = examination({
  id: 'rate.space',
  claim: 'The strong order in space is at least the one declared.',
  respondsTo: ['initial', 'noise', 'time'],
  async examine(subject) {
    const { orders, fixed } = subject.solver;
    if (orders && orders.space > 0.5 && fixed?.sigma !== 0) {
      return {
        verdict: 'refuted',
        summary: `It declares order ${show(orders.space)} in space, but with white noise the modes beyond n alone leave an error of order 1/2, by (3.8). Lower orders.space to 0.5.`,
      };
    }
    const unknown = unlessNoiseKnown(subject);
    const study = [8, 16, 32].map((n) => studyFrom(subject, n)).find(Boolean);
    if (study && unknown === undefined) return examineOrder(subject, study);
    const summary = unknown ?? 'With its fixed constants and maxStep, the order would show only beyond 256 modes.';
    return { verdict: 'skipped', summary };
  },
});
