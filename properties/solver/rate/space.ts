import { tooFewSizes, unlessNoiseKnown } from '../../../src/harness/examination/applicability.js';
import { steepness } from '../../../src/harness/examination/equation.js';
import { atPace, orFiner } from '../../../src/harness/examination/long-domain.js';
import { examineOrder, isNoisy, type OrderStudy } from '../../../src/harness/examination/order.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { show } from '../../../src/text.js';

const MOST_STEPS = 2048;

/** Two differences give a slope. */
const [FEWEST_GRIDS, GRIDS] = [3, 4];

/** Successive refinements may differ by this factor. With more, the differences between levels do not fall like the error. */
const UNEVEN = 1.3;

/** The solver's grids from this one on, refined by about the same ratio each time. */
function evenlyFrom({ domain }: Subject, first: Grid): Grid[] {
  const most = first.size > 48 ? FEWEST_GRIDS : GRIDS;
  const extend = (grids: Grid[], ratio: number): Grid[] => {
    const last = grids.at(-1)!;
    const fits = ({ size }: Grid): boolean =>
      size >= 1.4 * last.size && Math.abs(Math.log(size / last.size / ratio)) <= Math.log(UNEVEN);
    const next = [domain.refine(last) ?? last, domain.grid((last.size * ratio) / UNEVEN)].find(fits);
    return next && grids.length < most ? extend([...grids, next], ratio) : grids;
  };
  const second = domain.refine(first);
  const ladders = [second, second && domain.grid(second.size + 1)].flatMap((grid) =>
    grid && grid.size <= 4.5 * first.size ? [extend([first, grid], grid.size / first.size)] : [],
  );
  return ladders.find(({ length }) => length >= FEWEST_GRIDS) ?? [];
}

/**
 * The spacing at which doubling the modes would give the same difference as this step to the next grid, if errors of
 * order p add in squares. Where the modes do double, it is the grid's own.
 */
function meshSize(grid: Grid, next: Grid, p: number): number {
  const reach = (ratio: number): number => (1 - ratio ** (2 * p)) ** (1 / (2 * p));
  return (grid.spacing * reach(grid.size / next.size)) / reach(1 / 2);
}

/** The order shows once the modes beyond the coarsest grid have filled with noise, and diffusion outweighs the drift there. */
function studyOn(subject: Subject, grids: Grid[]): OrderStudy | undefined {
  const noisy = isNoisy(subject);
  const equation = atPace(subject, [0, 2, 0, -2], 0.5, noisy ? 1 : 0);
  const [coarsest, finest] = [grids[0], grids.at(-1)!];
  const lambda = subject.domain.eigenvalue(coarsest.size, equation.diffusion);
  const problem = { ...equation, initial: noisy ? [] : [0.5, 0.1], time: 3 / lambda };
  const stable = problem.time / subject.longestStep(finest, equation.diffusion);
  // Near its cfl, a scheme gives the finest grid's highest modes too much noise: an error in time, which would cost order here.
  const wanted = subject.solver.cfl === undefined ? stable : Math.max(stable, Math.min(6 * stable, MOST_STEPS / 2));
  const steps = 8 * Math.max(16, Math.ceil(wanted / 8));
  if (steps > MOST_STEPS || 4 * steepness(problem) > lambda) return undefined;
  const order = subject.solver.orders?.space || (noisy ? 0.5 : 2);
  return {
    of: 'space',
    groups: [{ problem, levels: grids.map((grid) => ({ grid, steps })) }],
    h: grids.slice(1).map((next, i) => meshSize(grids[i], next, order) * equation.units.length),
    axis: 'spacing',
    over: `n = ${coarsest.n} to ${finest.n}`,
  };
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
    const { sizes, grid, withPoints } = subject.domain;
    const listed = typeof sizes === 'object' ? sizes.map(withPoints).filter(({ size }) => size >= 8) : [];
    const choices = [...orFiner(subject, [8, 16, 32], [64, 128]).map(grid), ...listed]
      .map((first) => evenlyFrom(subject, first))
      .filter(({ length }) => length > 0);
    const needs = `an order in space takes ${FEWEST_GRIDS} grids of 8 modes or more, in about equal ratios of 1.4 to 4`;
    const reason =
      unlessNoiseKnown(subject) ?? (choices.length === 0 ? tooFewSizes(subject.declared, needs) : undefined);
    const study = choices.map((grids) => studyOn(subject, grids)).find(Boolean);
    if (study && reason === undefined) return examineOrder(subject, study);
    const summary =
      reason ??
      `With its fixed constants and its longest step, the order would show only beyond n = ${choices.at(-1)!.at(-1)!.n}.`;
    return { verdict: 'skipped', summary };
  },
});
