// A solver's own noise, read off its paths.
//
// Over a time too short for diffusion or drift to act, any consistent scheme moves by its noise alone. So its steps
// from zero, divided by σ√τ, are the standard normal numbers that it drew, whatever the scheme.
import type { Grid } from '../../setting/grid.js';
import type { Paths } from '../../solver/solver.js';
import type { Interval } from '../../stats/estimate.js';
import {
  type Level,
  type Run,
  steepness,
  type TestEquation,
  type TestProblem,
  vector,
  withinDriftTime,
} from './equation.js';
import { withinLongestStep } from './step-limit.js';
import type { Subject } from './subject.js';

/** The time of a brief run, as a share of the time in which its fastest mode, or the drift, acts. */
export const BRIEF = 0.002;

export function briefRun(subject: Subject, wish: Partial<TestEquation>, level: Level): Run {
  const equation = subject.equation(wish);
  // A constant term moves the state by f(0) t, against the noise's σ√t.
  const beforeConstant = ((BRIEF * equation.sigma) / equation.drift.f(0)) ** 2 || Infinity;
  const time = Math.min(BRIEF / subject.domain.eigenvalue(level.grid.size, equation.diffusion), beforeConstant);
  const run = { ...equation, ...level, time, initial: [], save: vector(level.steps, (m) => m) };
  return withinLongestStep(subject, withinDriftTime(run, BRIEF));
}

/** The numbers drawn, as [path][step][mode]. */
export async function drawnNormals(subject: Subject, run: Run, seed: number, paths: number): Promise<Paths> {
  const unit = run.sigma * Math.sqrt(run.time / run.steps);
  const states = await subject.seeded(run, seed, paths);
  return states.map((path) => path.map((state, m) => state.map((c, i) => (c - (m > 0 ? path[m - 1][i] : 0)) / unit)));
}

/** What given noise in mode k may be multiplied by: nothing by a solver in modes, and a stencil's factor on a grid. */
export function noiseRange({ solver }: Subject, grid: Grid, k: number): Interval {
  return solver.space === 'grid' ? grid.stencilRange(k) : [1, 1];
}

/** The same for its own noise. Many codes give a half cell at an end the noise of a whole one, which refinement cures. */
export function ownNoiseRange(subject: Subject, grid: Grid, k: number): Interval {
  const [low, high] = noiseRange(subject, grid, k);
  return [low * Math.sqrt(1 - grid.endShare(k)), high];
}

/** The same for its variance in a brief run, over which decay and drift can change it by twice BRIEF each. */
export function briefVarianceRange(subject: Subject, grid: Grid, k: number): Interval {
  const [low, high] = ownNoiseRange(subject, grid, k);
  const slack = 2 * BRIEF * (1 + (grid.modes[k - 1].halfWaves / grid.modes.at(-1)!.halfWaves) ** 2);
  return [low ** 2 * (1 - slack), high ** 2 * (1 + slack)];
}

/** Bounds on the true E u_k² from zero, for each k: a drift of slope at most L shifts the mode's rate by at most L. */
export function trueMeanSquares(problem: TestProblem): (k: number) => Interval {
  const { setting, drift, diffusion, sigma, time } = problem;
  const slope = steepness(problem);
  return (k) => {
    const lambda = setting.domain.eigenvalue(k, diffusion);
    const memory = Math.min(time, 1 / lambda);
    const exact = sigma ** 2 * setting.noise.variance(k, time, diffusion);
    const spread = Math.exp(2 * slope * memory);
    return [exact / spread, (exact + ((drift.f(0) * memory) / k) ** 2) * spread];
  };
}

/** Σ u_k² over first ≤ k ≤ last. */
export function energy(state: Float64Array, first = 1, last = state.length): number {
  let sum = 0;
  for (let k = first; k <= last; k++) sum += state[k - 1] ** 2;
  return sum;
}
