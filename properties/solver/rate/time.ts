import { unlessNoiseKnown } from '../../../src/harness/examination/applicability.js';
import { type TestEquation, waveRate, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { atPace, orFiner } from '../../../src/harness/examination/long-domain.js';
import { examineOrder, isNoisy, type OrderStudy } from '../../../src/harness/examination/order.js';
import { alongCfl, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';

const STEPS = [16, 32, 64, 128];

/**
 * An order that is uniform in n has to show where many modes have τλ_k > 1; with few modes every scheme looks better.
 * The noisy run starts from zero, so that the error of a smooth decay cannot hide that of the noise.
 */
function onOneGrid(subject: Subject, equation: TestEquation): OrderStudy {
  const noisy = isNoisy(subject);
  const lambda = waveRate(1, equation.diffusion);
  const start = { initial: noisy ? [] : [0.5, 0.1], time: (noisy ? 2 : 0.5) / lambda };
  const wish = { ...equation, ...start, grid: subject.domain.grid(24), steps: STEPS[0] };
  const { grid: coarse, steps, ...problem } = withinLongestStep(subject, withinDriftTime(wish, 4));
  // The mode that decays in one of the finest steps.
  const resolved = Math.sqrt(STEPS[3] / (lambda * problem.time));
  const most = Math.max(...orFiner(subject, [160], [512]));
  const grid = subject.explicit
    ? coarse
    : subject.domain.grid(Math.min(Math.max(Math.round(5 * resolved), steps), most));
  return {
    of: 'time',
    groups: [{ problem, levels: STEPS.map((m) => ({ grid, steps: m })) }],
    h: STEPS.slice(0, -1).map((m) => problem.time / m),
    axis: 'time step',
    over: `${STEPS[0]} to ${STEPS.at(-1)} steps at n = ${grid.n}`,
    warnings:
      grid.size < 2 * resolved
        ? ['The steps that the solver bears resolve nearly all modes, so this order need not be uniform in n.']
        : [],
  };
}

/**
 * Under a cfl, the worst grid for a step is the finest that bears it. So each grid's longest step is compared with half
 * that step. The error lies in the highest modes, which fill in a few steps, so finer grids run for a shorter time.
 */
function alongTheLimit(subject: Subject, equation: TestEquation): OrderStudy | undefined {
  const [steps] = STEPS;
  const groups = alongCfl(subject, equation, steps, 3).map(({ grid, steps: _steps, ...problem }) => ({
    problem,
    levels: [steps, 2 * steps].map((m) => ({ grid, steps: m })),
  }));
  if (groups.length < 2) return undefined;
  const [coarsest, finest] = [groups[0], groups.at(-1)!].map(({ levels }) => levels[0].grid.n);
  const h = groups.map(({ problem }) => problem.time / steps);
  return { of: 'time', groups, h, axis: 'time step', over: `along its cfl, from n = ${coarsest} to ${finest}` };
}

export const rateTime = examination({
  id: 'rate.time',
  claim: 'The strong order in time is at least the one declared, on the finest grids that the step allows.',
  skip: unlessNoiseKnown,
  respondsTo: ['initial', 'noise', 'time'],
  examine(subject) {
    const noisy = isNoisy(subject);
    const equation = atPace(subject, [0, 2, 0, -2], 2, noisy ? 1 : 0);
    const limited = noisy && subject.solver.cfl !== undefined ? alongTheLimit(subject, equation) : undefined;
    return examineOrder(subject, limited ?? onOneGrid(subject, equation));
  },
});
