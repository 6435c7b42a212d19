// Numbers of steps that suit a drift and a solver.
import { slopeBound } from '../../drift/assumption.js';
import { parseDrift } from '../../drift/parse.js';
import { InputError } from '../../errors.js';
import { settingOf } from '../../setting/setting.js';
import { stableStep } from '../../solver/protocol/request.js';
import type { KnownDescription } from '../../solver/solver.js';
import { count, show } from '../../text.js';
import type { Ensemble, Resolution } from '../study.js';
import { LIMITS } from './limits.js';

/** Default steps use this share of `cfl`. At the limit itself, an explicit step does not damp the highest mode's noise. */
const CFL_SHARE = 0.5;

/** A step at exactly the limit may pass it by a few roundings. */
const ROUNDING = 1e-13;

/** The least multiple of `unit` steps that keeps within a share of the solver's `cfl` on n points. */
export function stableSteps(
  problem: Ensemble,
  solver: KnownDescription,
  n: number,
  unit = 1,
  share = CFL_SHARE,
): number {
  const needed = problem.time / (share * stableStep(solver, n, problem.diffusion));
  return unit * Math.max(1, Math.ceil((needed / unit) * (1 - ROUNDING)));
}

export function isStable(problem: Ensemble, solver: KnownDescription, { n, steps }: Resolution): boolean {
  return steps >= stableSteps(problem, solver, n, 1, 1);
}

/**
 * The first of least, 2 least, 4 least, ... whose step is within `maxStep`, and has τ (sup f' - λ₁) ≤ 1/2; or a
 * larger multiple of `least`, if `cfl` needs that on n points.
 */
export function enoughSteps(problem: Ensemble, solver: KnownDescription, least: number, n: number): number {
  const [{ drift, time, diffusion }, { maxStep = Infinity }] = [problem, solver];
  const slope = slopeBound(parseDrift(drift.expression));
  const growth = Number.isFinite(slope) ? slope - settingOf(solver).domain.eigenvalue(1, diffusion) : 0;
  const needed = time * Math.max(1 / maxStep, 2 * growth);
  let steps = least;
  while (steps < needed && steps <= LIMITS.steps) steps *= 2;
  steps = Math.max(steps, stableSteps(problem, solver, n, least));
  if (steps <= LIMITS.steps) return steps;
  throw new InputError(
    `Time ${time} takes more than ${count(LIMITS.steps, 'step')} of a length that suits this drift and solver. Shorten --time.`,
  );
}

/** Refuses resolutions that break the solver's `cfl`. It suggests steps in the same ratios, or a multiple of `unit`. */
export function requireStable(
  problem: Ensemble,
  solver: KnownDescription,
  runs: readonly Resolution[],
  flag: string,
  unit = 1,
): void {
  const at = runs.find((run) => !isStable(problem, solver, run));
  if (!at) return;
  const least = runs.map(({ n }) => stableSteps(problem, solver, n, unit, 1));
  const factor = Math.ceil(Math.max(...runs.map(({ steps }, i) => least[i] / steps)));
  const enough = runs.every(({ steps }) => steps === at.steps)
    ? [Math.max(...least)]
    : runs.map(({ steps }) => factor * steps);
  throw new InputError(
    `The solver "${solver.name}" has cfl ${solver.cfl}, which at n = ${at.n} allows steps of at most ${show(stableStep(solver, at.n, problem.diffusion))}, not ${show(problem.time / at.steps)}. ` +
      `Give ${flag} ${enough.join(',')} or more; or use fewer points, or a shorter --time.`,
  );
}
