// Chosen steps of a solver's own noise, as the solver gave them, from runs of any number of steps.
//
// Unlike a brief run of own-noise.ts, these may have a start that moves: its motion is the same in every step, so it
// changes neither the shape of a law nor a repeat. That keeps the steps as long as they can be.
import { fixedStart } from '../../../solver/fixed-start.js';
import type { Paths } from '../../../solver/solver.js';
import type { Grid } from '../../../setting/grid.js';
import type { Finding } from '../../check.js';
import { requestOf, type Run, steepness, withinDriftTime } from '../equation.js';
import { beforeMultiplierMoves, BRIEF, briefRun } from '../own-noise.js';
import { lessStart, roundingOf } from '../own-start/draws.js';
import { withinLongestStep } from '../step-limit.js';
import type { Subject } from '../subject.js';

/** The most that the start may move in a step, as a share of the noise. */
const MOTION = 0.05;

/** In single precision, a step's noise should be this many times the rounding of the start, and has to be that many. */
const CLEAR = { wished: 1000, least: 50 };

/** For that, a run may last this share of the time in which its fastest mode, or the drift, acts. */
const STRETCHED = 0.1;

/** A run in which every step is its noise alone. There is none if single precision rounds that noise away. */
export async function readableRun(subject: Subject, grid: Grid, steps: number): Promise<Run | undefined> {
  const brief = { ...briefRun(subject, { sigma: 1 }, { grid, steps: 1 }), steps, save: [steps] };
  const rate = subject.domain.eigenvalue(grid.size, brief.diffusion);
  const lasting = (time: number, share: number): Run =>
    withinLongestStep(subject, withinDriftTime({ ...brief, time: Math.min(time, share / rate) }, share));
  const reach = Math.max(...grid.toValues(brief.initial).map(Math.abs));
  const speed = reach * (rate + steepness(brief)) + Math.abs(brief.drift.f(0));
  const size = brief.sigma * (subject.ownStart?.gain ?? 1);
  const run = lasting(Math.min(beforeMultiplierMoves(brief), steps * ((MOTION * size) / speed) ** 2), BRIEF);
  if (reach === 0) return run;
  const rounding = reach * (await roundingOf(subject, { ...run, time: run.time / steps }));
  const atPoints = size * Math.sqrt(Math.max(...subject.setting.noise.on(grid).atPoints()));
  const timeFor = (factor: number): number => steps * ((factor * rounding) / atPoints) ** 2;
  if (run.time >= timeFor(CLEAR.wished)) return run;
  const longer = lasting(timeFor(CLEAR.wished), STRETCHED);
  return longer.time >= timeFor(CLEAR.least) ? longer : undefined;
}

/** The finding where there is no such run. `what` is not tested. */
export const roundedAway = (what: string): Finding => ({
  verdict: 'skipped',
  summary:
    'The solver answers in single precision, in which the noise of a short step is lost when it is added to the initial value.',
  warnings: [`${what} is not tested, so a fault in it may go unnoticed.`],
});

/**
 * Below this share of the largest variance, a direction may hold more of a run's errors than of its noise. From zero those
 * have about 1e-8 of that variance, and from a start, which moves and is rounded, about 1e-6.
 */
export const quietest = ({ initial, setting }: Run): number =>
  initial.length > 0 || setting.noise.multiplier ? 1e-3 : 1e-6;

/** Where the multiplier has less than this share of its largest size on the start, nothing is divided by it. */
const VANISHING = 0.05;

/** What is added between the two steps of each span, as [path][span][entry of the solver's space], over σ g(u) √(its time). */
async function addedOver(
  { solver }: Subject,
  run: Run,
  spans: number[][],
  seed: number,
  paths: number,
): Promise<Paths> {
  const { grid, sigma, time, steps, setting } = run;
  const save = [...new Set(spans.flat())];
  const request = requestOf({ ...run, save }, paths);
  const initial =
    fixedStart(solver, grid.n) ?? (solver.space === 'grid' ? grid.toValues(request.initial) : request.initial);
  const { u } = await solver.solve({ ...request, initial, seed });
  const g = setting.noise.multiplier?.g;
  const gains = g && initial.map((value) => Math.abs(g(value)));
  const least = gains ? VANISHING * Math.max(...gains) : 0;
  const places = new Map(save.map((m, i) => [m, i]));
  return u.map((path) =>
    spans.map(([from, to]) => {
      const [before, after] = [path[places.get(from)!], path[places.get(to)!]];
      const [added, unit] = [new Float64Array(after.length), sigma * Math.sqrt((time * (to - from)) / steps)];
      for (let j = 0; j < added.length; j++) {
        if (!gains) added[j] = (after[j] - before[j]) / unit;
        else if (gains[j] > least) added[j] = (after[j] - before[j]) / (unit * (g(before[j]) || 1));
      }
      return added;
    }),
  );
}

/** The increments of these steps, which are in increasing order. They are the values of W(1) that the solver drew. */
export function incrementsAt(
  subject: Subject,
  run: Run,
  steps: readonly number[],
  seed: number,
  paths = 1,
): Promise<Paths> {
  const spans = steps.map((m) => [m - 1, m]);
  return addedOver(subject, run, spans, seed, paths);
}

/**
 * For each path, the sum of all its increments over the root of their number. Over a whole run a start may move far
 * more than the noise moves it, so then each is the difference of two paths, over √2.
 */
export async function totalsOf(subject: Subject, run: Run, seed: number, paths: number): Promise<Float64Array[]> {
  const isAtRest = run.initial.length === 0 && run.drift.f(0) === 0;
  const totals = await addedOver(subject, run, [[0, run.steps]], seed, isAtRest ? paths : 2 * paths);
  return (isAtRest ? totals : lessStart(totals)).flat();
}

/** An increment's coefficients, and its values at the free points, each times the root of its cell's volume. */
export function coordinatesOn(
  { solver }: Subject,
  { toModes, toValues, free, volumes }: Grid,
): Record<'inModes' | 'atPoints' | 'modesAtPoints', (vector: Float64Array) => Float64Array> {
  const roots = Float64Array.from(free, (j) => Math.sqrt(volumes[j]));
  const weighted = (values: Float64Array): Float64Array => {
    const entries = new Float64Array(roots.length);
    for (let i = 0; i < entries.length; i++) entries[i] = roots[i] * values[free[i]];
    return entries;
  };
  const modesAtPoints = (modes: Float64Array): Float64Array => weighted(toValues(modes));
  return solver.space === 'grid'
    ? { inModes: toModes, atPoints: weighted, modesAtPoints }
    : { inModes: (modes) => modes, atPoints: modesAtPoints, modesAtPoints };
}
