// Keeps requests to the steps that a solver is meant for.
import type { Grid } from '../../setting/grid.js';
import { stableStep } from '../../solver/protocol/request.js';
import type { KnownDescription } from '../../solver/solver.js';
import { type Level, type Run, steepness, type TestEquation, type TestProblem } from './equation.js';
import type { Subject } from './subject.js';

export interface StepLimit {
  longestStep: (grid: Grid, diffusion: number) => number;
}

/** At its very limit an explicit scheme does not damp its highest mode, which then fills with noise. */
const SHARE_OF_CFL = 0.5;

export function stepLimitOf(solver: KnownDescription): StepLimit {
  const { maxStep = Infinity } = solver;
  return { longestStep: ({ n }, diffusion) => Math.min(maxStep, SHARE_OF_CFL * stableStep(solver, n, diffusion)) };
}

/**
 * The equation with its diffusion and noise sped up, so that they do in a step of at most `maxStep` what they did in this
 * one. The drift is left as it is, since a scheme may tame it by the step's own length. A fixed diffusion allows no change.
 */
export function hastened<E extends TestEquation>({ solver }: Subject, equation: E, step: number): E {
  const { fixed = {}, maxStep = Infinity } = solver;
  if (step < maxStep || fixed.diffusion !== undefined) return equation;
  const pace = (2 * step) / maxStep;
  return { ...equation, diffusion: pace * equation.diffusion, sigma: fixed.sigma ?? Math.sqrt(pace) * equation.sigma };
}

/** The longest time that each of these levels can cover. */
function longestTime(subject: Subject, levels: readonly Level[], diffusion: number): number {
  return Math.min(...levels.map(({ grid, steps }) => steps * subject.longestStep(grid, diffusion)));
}

/** The run, cut short if need be so that its step is one that the solver is meant for. */
export function withinLongestStep<R extends Run>(subject: Subject, run: R): R {
  return { ...run, time: Math.min(run.time, longestTime(subject, [run], run.diffusion)) };
}

/** Why a check that needs modes far faster than the step is skipped. */
export function tooShortToOutrun({ solver }: Subject, { size }: Grid): string {
  const cause =
    solver.maxStep === undefined && solver.fixed?.diffusion !== undefined
      ? 'the built-in diffusion gives too few. Let the solver take the diffusion as an argument.'
      : 'the step sizes that the solver allows leave too few.';
  return solver.cfl === undefined
    ? `This check needs modes that decay within one step. Among ${size} modes, ${cause}`
    : "This check needs modes that decay within a fraction of a step, and the solver's stability limit (cfl) allows none.";
}

export interface Refinement {
  /** The least modes, and the steps, of the first level. */
  coarsest: { modes: number; steps: number };
  levels: number;
  /** Whether few enough paths are asked for that a `cfl` can be met by more steps, rather than by a shorter time. */
  mayAddSteps?: boolean;
}

/**
 * By the dimension: values times steps of a level beyond the third, or of one to which steps are added. One path then
 * fits in a request of some 40 MB, or half of that on a rectangle, where such levels are the rule.
 */
const MOST_WORK = [NaN, 2 ** 21, 66 ** 2 * 256];

/**
 * Levels on which the grid is refined, for as long as the solver has a finer one, and the step is quartered; and the
 * problem, cut short if need be so that the solver bears them all. Eight times the budget pays for one more level.
 */
export function refined(
  subject: Subject,
  wish: TestProblem,
  { coarsest, levels: wanted, mayAddSteps }: Refinement,
): { problem: TestProblem; levels: Level[] } {
  const { domain, solver, budget } = subject;
  const fits = ({ grid, steps }: Level, factor: number): boolean =>
    factor * grid.values * steps <= MOST_WORK[domain.dimension];
  let levels = [{ grid: domain.grid(coarsest.modes), steps: coarsest.steps }];
  while (levels.length < wanted + (budget >= 8 ? 1 : 0)) {
    const { grid, steps } = levels.at(-1)!;
    const next = { grid: domain.refine(grid) ?? grid, steps: 4 * steps };
    if (levels.length >= 3 && domain.dimension > 1 && !fits(next, 1 / budget)) break;
    levels.push(next);
  }
  const reach = (): number => longestTime(subject, levels, wish.diffusion);
  while (
    mayAddSteps &&
    solver.cfl !== undefined &&
    reach() < wish.time &&
    fits(levels[wanted - 1] ?? levels.at(-1), 2)
  ) {
    levels = levels.map(({ grid, steps }) => ({ grid, steps: 2 * steps }));
  }
  return { problem: { ...wish, time: Math.min(wish.time, reach()) }, levels };
}

/** Up to `most` of the solver's grids, from that of `modes` modes on, each a refinement of the one before. */
export function gridsFrom({ domain }: Subject, modes: number, most: number): Grid[] {
  const grids: Grid[] = [];
  for (let grid: Grid | undefined = domain.grid(modes); grid && grids.length < most; grid = domain.refine(grid)) {
    grids.push(grid);
  }
  return grids;
}

/**
 * Runs at the longest step that the solver's cfl allows, on up to `most` grids from that for 16 modes on. Grids on which
 * maxStep or the drift asks for a shorter step are left out.
 */
export function alongCfl(
  subject: Subject,
  wish: TestEquation & Pick<Run, 'initial'>,
  steps: number,
  most: number,
): Run[] {
  const { maxStep = Infinity } = subject.solver;
  const first = SHARE_OF_CFL * stableStep(subject.solver, subject.domain.grid(16).n, wish.diffusion);
  const equation = hastened(subject, wish, first);
  return gridsFrom(subject, 16, 7)
    .map((grid) => ({
      ...equation,
      grid,
      steps,
      time: steps * subject.longestStep(grid, equation.diffusion),
    }))
    .filter((run) => run.time < steps * maxStep && run.time * steepness(run) <= 1)
    .slice(0, most);
}
