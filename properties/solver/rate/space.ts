import { tooFewSizes, unlessNoiseKnown } from '../../../src/harness/examination/applicability.js';
import {
  beyondTheNoise,
  mostTelling,
  shortfallInSpace,
  untested,
} from '../../../src/harness/examination/attainable.js';
import { steepness } from '../../../src/harness/examination/equation.js';
import { atPace, orFiner } from '../../../src/harness/examination/long-domain.js';
import { examineOrder, isNoisy, type OrderStudy } from '../../../src/harness/examination/order.js';
import { hastened } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { startForNoise } from '../../../src/setting/setting.js';

const MOST_STEPS = 2048;

/**
 * Grids share their error in time only if they step alike. One that takes substeps of its own, or is near its limit of
 * stability, does not, and so an order that falls short is taken again with this many times the steps.
 */
const SHARPER = 4;

/** Two differences give a slope. */
const [FEWEST_GRIDS, GRIDS] = [3, 4];

/** Successive refinements may differ by this factor. With more, the differences between levels do not fall like the error. */
const UNEVEN = 1.3;

/** The solver's grids from this one on, refined by about the same ratio each time. */
function evenlyFrom({ domain }: Subject, first: Grid): Grid[] {
  const most = first.size > 48 || domain.dimension > 1 ? FEWEST_GRIDS : GRIDS;
  const extend = (grids: Grid[], ratio: number): Grid[] => {
    const last = grids.at(-1)!;
    const fits = ({ along }: Grid): boolean =>
      along >= 1.4 * last.along && Math.abs(Math.log(along / last.along / ratio)) <= Math.log(UNEVEN);
    const next = [domain.refine(last) ?? last, domain.gridAlong((last.along * ratio) / UNEVEN)].find(fits);
    return next && grids.length < most ? extend([...grids, next], ratio) : grids;
  };
  const second = domain.refine(first);
  const ladders = [second, second && domain.gridAlong(second.along + 1)].flatMap((grid) =>
    grid && grid.along <= 4.5 * first.along && grid.along >= 1.4 * first.along
      ? [extend([first, grid], grid.along / first.along)]
      : [],
  );
  return ladders.find(({ length }) => length >= FEWEST_GRIDS) ?? [];
}

/**
 * The spacing at which doubling the modes would give the same difference as this step to the next grid, if errors of
 * order p add in squares. Where the modes do double, it is the grid's own.
 */
function meshSize(grid: Grid, next: Grid, p: number): number {
  const reach = (ratio: number): number => (1 - ratio ** (2 * p)) ** (1 / (2 * p));
  return (grid.spacing * reach(grid.along / next.along)) / reach(1 / 2);
}

/** The order shows once the modes beyond the coarsest grid have filled with noise, and diffusion outweighs the drift there. */
function studyOn(subject: Subject, grids: Grid[], noisy: boolean): OrderStudy | undefined {
  const wish = atPace(subject, [0, 2, 0, -2], 0.5, noisy ? 1 : 0);
  const [coarsest, finest, fewest] = [grids[0], grids.at(-1)!, 128 / subject.domain.dimension ** 2];
  const equation = hastened(subject, wish, 3 / subject.domain.eigenvalue(coarsest.size, wish.diffusion) / fewest);
  const lambda = subject.domain.eigenvalue(coarsest.size, equation.diffusion);
  const problem = { ...equation, initial: noisy ? startForNoise(subject.setting) : [0.5, 0.1], time: 3 / lambda };
  const stable = problem.time / subject.longestStep(finest, equation.diffusion);
  // Near its cfl, a scheme gives the finest grid's highest modes too much noise: an error in time, which would cost order here.
  const wanted = subject.solver.cfl === undefined ? stable : Math.max(stable, Math.min(6 * stable, MOST_STEPS / 2));
  const steps = Math.max(fewest, 8 * Math.ceil(wanted / 8));
  if (steps > MOST_STEPS || 4 * steepness(problem) > lambda) return undefined;
  const order = subject.solver.orders?.space || (noisy ? 0.5 : 2);
  const withSteps = (each: number): OrderStudy => ({
    of: 'space',
    groups: [{ problem, levels: grids.map((grid) => ({ grid, steps: each })) }],
    h: grids.slice(1).map((next, i) => meshSize(grids[i], next, order) * subject.setting.units.length),
    axis: 'spacing',
    over: `n = ${coarsest.n} to ${finest.n}`,
    noisy,
    shortfall: noisy ? shortfallInSpace(subject, problem, grids) : 0,
  });
  const more = Math.min(SHARPER * steps, MOST_STEPS);
  return { ...withSteps(steps), sharper: more >= 2 * steps ? { study: withSteps(more) } : undefined };
}

export const rateSpace = examination({
  id: 'rate.space',
  claim: 'The strong order in space is at least the one declared.',
  respondsTo: ['initial', 'noise', 'time'],
  fromOwnStart: {},
  async examine(subject) {
    const ruledOut = beyondTheNoise(subject, 'space');
    if (ruledOut) return ruledOut;
    const { sizes, grid, withPoints, mostPoints, wavesFor } = subject.domain;
    const served = typeof sizes === 'object' ? sizes.filter((n) => n <= mostPoints) : [];
    const listed = served.map(withPoints).filter(({ along }) => along >= wavesFor(8));
    const choices = [...orFiner(subject, [8, 16, 32], [64, 128]).map(grid), ...listed]
      .map((first) => evenlyFrom(subject, first))
      .filter(({ length }) => length > 0);
    const needs = `an order in space needs ${FEWEST_GRIDS} grids of 8 modes or more, in about equal ratios of 1.4 to 4`;
    const reason =
      unlessNoiseKnown(subject) ?? (choices.length === 0 ? tooFewSizes(subject.declared, needs) : undefined);
    const [noisy, { noise }] = [isNoisy(subject), subject.setting];
    const studies = choices.flatMap((grids) => studyOn(subject, grids, noisy) ?? []);
    // Smooth noise may leave less error than the stencil does in the data, or none.
    const calm =
      noisy && noise.ceiling > 2 ? choices.flatMap((grids) => studyOn(subject, grids, false) ?? []).slice(0, 1) : [];
    if (studies.length > 0 && reason === undefined)
      return examineOrder(subject, mostTelling(subject, studies), ...calm);
    const summary =
      reason ??
      `With the solver's fixed constants and largest step size, the order would show only beyond n = ${choices.at(-1)!.at(-1)!.n}.`;
    return { verdict: 'skipped', summary, warnings: untested(subject, 'space') };
  },
});
