// A solver's own noise, read off its paths.
//
// Over a time too short for diffusion or drift to act, any consistent scheme moves by its noise alone. So its steps
// from a constant at which g = 1, divided by σ√τ, are the values of W(1) that it drew, whatever the scheme.
import { steepestChord } from '../../drift/drift.js';
import { ouModeVariance } from '../../noise/ou.js';
import type { Grid } from '../../setting/grid.js';
import type { Paths } from '../../solver/solver.js';
import type { Interval } from '../../stats/estimate.js';
import type { Field } from '../fields.js';
import { deriveSeed } from '../runner/run-check.js';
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

/**
 * Variances of coloured noise are known to this share of the largest. That leaves room for the jitter on the diagonal of a
 * Cholesky factor, and for a brief run's own effect on the multiplier, which is a tenth of it.
 */
const FAINT = 1e-5;

export const faintest = ({ setting }: Subject): number => (setting.noise.isWhite ? 0 : FAINT);

/** This many modes, or more if it takes more to hold the first ones that get much noise. */
export const modesWithNoise = ({ setting }: Subject, modes: number): number =>
  Math.max(modes, 2 * setting.noise.firstLoud);

/** Over this many times the time, the motion without noise grows a hundred times as much as the noise does. */
const LONGER = 1e4;

/** The longest time in which a multiplier stays as it is at the start, and in which only the noise moves that start. */
function beforeStartMoves(subject: Subject, run: Run): number {
  const { setting, grid, sigma, initial } = run;
  const { multiplier, on } = setting.noise;
  if (!multiplier || sigma === 0) return Infinity;
  const reach = Math.max(...grid.toValues(initial).map(Math.abs), 1);
  const feedback = (sigma * Math.max(steepestChord(multiplier.g, reach), 1)) ** 2 * Math.max(...on(grid).atPoints());
  if (subject.solver.fixed?.sigma === undefined || initial.length === 0) return FAINT / 10 / feedback;
  // The motion without noise is then known only to first order, from a run that is LONGER. The rest has to be far less than the faintest noise.
  const rate = setting.domain.eigenvalue(grid.size, run.diffusion) + steepness({ ...run, sigma: 0 });
  const allowed = BRIEF * sigma * Math.sqrt(faintest(subject) || 1);
  return Math.min(FAINT / 10 / feedback, run.time / LONGER, (allowed / (LONGER * reach * rate ** 2)) ** (2 / 3));
}

/** By default from the constant at which the multiplier is 1, which is zero for additive noise. */
export function briefRun(subject: Subject, wish: Partial<TestEquation>, level: Level, start?: Field): Run {
  const [equation, { grid }] = [subject.equation(wish), level];
  const actsAt = subject.setting.noise.multiplier?.actsAt;
  const initial = start ?? (actsAt ? [...grid.toModes(new Float64Array(grid.values).fill(actsAt))] : []);
  // A constant term moves the state by f(0) t, against the noise's σ√t.
  const beforeConstant = ((BRIEF * equation.sigma) / equation.drift.f(0)) ** 2 || Infinity;
  const time = Math.min(BRIEF / subject.domain.eigenvalue(grid.size, equation.diffusion), beforeConstant);
  const run = { ...equation, ...level, time, initial, save: vector(level.steps, (m) => m) };
  return withinLongestStep(
    subject,
    withinDriftTime({ ...run, time: Math.min(time, beforeStartMoves(subject, run)) }, BRIEF),
  );
}

/** States that are not even, and that take values of both signs and of several sizes between them. */
export function unevenStarts({ domain }: Subject): Field[] {
  return [0.3, -0.8, 1.6].map((size) => domain.onEachAxis([1, 0.4, -0.25]).map((c) => size * c));
}

/** The saved states of a brief run without its noise. */
async function calmPath(subject: Subject, run: Run, seed: number): Promise<ArrayLike<number>[]> {
  const { initial, save = [run.steps] } = run;
  if (initial.length === 0) return save.map(() => initial);
  if (subject.solver.fixed?.sigma === undefined) return (await subject.quiet(run))[0];
  const longer = withinLongestStep(subject, { ...run, time: LONGER * run.time });
  const [one, other] = await subject.seeded(longer, deriveSeed(seed, 'calm'), 2);
  return one.map((state, m) =>
    state.map((c, i) => (initial[i] ?? 0) + (((c + other[m][i]) / 2 - (initial[i] ?? 0)) * run.time) / longer.time),
  );
}

/** What the noise adds from each saved step to the next, over σ√τ, as [path][step][mode]. */
export async function drawnNormals(subject: Subject, run: Run, seed: number, paths: number): Promise<Paths> {
  const unit = run.sigma * Math.sqrt(run.time / (run.save?.length ?? 1));
  const calm = await calmPath(subject, run, seed);
  const states = await subject.seeded(run, seed, paths);
  // In place, and from the last step back, as these are the largest arrays of a run.
  for (const path of states) {
    for (let m = path.length - 1; m >= 0; m--) {
      const [state, before] = [path[m], path[m - 1]];
      for (let i = 0; i < state.length; i++) {
        state[i] = (state[i] - (calm[m][i] ?? 0) - (before ? before[i] - (calm[m - 1][i] ?? 0) : 0)) / unit;
      }
    }
  }
  return states;
}

/** What given noise in mode k may be multiplied by: nothing by a solver in modes, and a stencil's factor on a grid. */
export function noiseRange({ solver }: Subject, grid: Grid, k: number): Interval {
  return solver.space === 'grid' ? grid.stencilRange(k) : [1, 1];
}

/**
 * The variance that its own W(1) may have in mode k. Many codes give a half cell at an end the noise of a whole one, which
 * refinement cures. A kernel may be taken at the points, or projected on the modes.
 */
export function powerRange(subject: Subject, grid: Grid, k: number): Interval {
  const [{ noise }, [low, high]] = [subject.setting, noiseRange(subject, grid, k)];
  const both = [noise.power(k), noise.on(grid).variances[k - 1]];
  const least = Math.min(...both) * low ** 2 * (1 - grid.endShare(k));
  return [Math.max(least - faintest(subject), 0), Math.max(...both) * high ** 2 + faintest(subject)];
}

/** The same in a brief run, over which decay and drift can change it by twice BRIEF each. */
export function briefVarianceRange(subject: Subject, grid: Grid, k: number): Interval {
  const [low, high] = powerRange(subject, grid, k);
  const slack = 2 * BRIEF * (1 + grid.modes[k - 1].eigenvalue / grid.modes.at(-1)!.eigenvalue);
  return [low * (1 - slack), high * (1 + slack)];
}

/** The modes that get at least this share of the largest variance, lowest first. */
export function loudModes({ setting }: Subject, grid: Grid, share: number): number[] {
  const { variances } = setting.noise.on(grid);
  const least = share * variances.reduce((a, b) => Math.max(a, b));
  return vector(grid.size, (k) => k).filter((k) => variances[k - 1] >= least && variances[k - 1] > 0);
}

export function correlationDue({ setting }: Subject, grid: Grid, k: number, j: number): number {
  const { between, variances } = setting.noise.on(grid);
  return between(k, j) / Math.sqrt(variances[k - 1] * variances[j - 1]);
}

/** Correlations this small change the variance of a sum of squares or products by under a percent. */
const UNCORRELATED = 0.02;

/** Up to `most` of these modes whose noise is independent, taken in turn. */
export function independentModes(subject: Subject, grid: Grid, modes: readonly number[], most: number): number[] {
  const taken: number[] = [];
  for (const k of modes) {
    if (taken.length < most && taken.every((j) => Math.abs(correlationDue(subject, grid, k, j)) < UNCORRELATED))
      taken.push(k);
  }
  return taken;
}

/**
 * Bounds on the true variance of mode k, if W(1) has one in this range there: a drift of slope at most L shifts the
 * mode's rate by at most L. Its constant, and with coloured noise the louder modes, may add to it.
 */
export function trueMeanSquares(problem: TestProblem): (k: number, powers?: Interval) => Interval {
  const { setting, drift, diffusion, sigma, time } = problem;
  const [{ domain, noise }, slope] = [setting, steepness(problem)];
  const fed = noise.isWhite ? 0 : slope * sigma * Math.sqrt(noise.tail(0, time, diffusion));
  return (k, [low, high] = [noise.power(k), noise.power(k)]) => {
    const lambda = domain.eigenvalue(k, diffusion);
    const memory = Math.min(time, 1 / lambda);
    const exact = sigma ** 2 * ouModeVariance(lambda, time);
    const spread = Math.exp(2 * slope * memory);
    const source = (drift.f(0) * memory) / k ** (1 / domain.dimension);
    return [(low * exact) / spread, (high * exact + source ** 2 + (fed * memory) ** 2) * spread];
  };
}

/** Σ (u_k - centre_k)² over first ≤ k ≤ last. */
export function energy(state: Float64Array, first = 1, last = state.length, centre: Field = []): number {
  let sum = 0;
  for (let k = first; k <= last; k++) sum += (state[k - 1] - (centre[k - 1] ?? 0)) ** 2;
  return sum;
}
