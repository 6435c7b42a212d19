// A solver's own noise, where its paths begin at a fixed start.
import { l2Norm } from '../../../numerics/norms.js';
import { forcesOnStart, rerunsFromStart } from '../../../solver/fixed-start.js';
import type { Paths } from '../../../solver/solver.js';
import { solveWithValues } from '../../../solver/with-values.js';
import { mean } from '../../../stats/estimate.js';
import type { Finding } from '../../check.js';
import { deriveSeed } from '../../runner/run-check.js';
import { requestOf, type Run } from '../equation.js';
import type { Subject } from '../subject.js';

/** Ends a check early with this finding. */
export class CannotJudge extends Error {
  readonly finding: Finding;

  constructor(finding: Finding) {
    super(finding.summary);
    this.finding = finding;
  }
}

/** A stencil may move a mode this many times as fast as the equation does. */
const BY_STENCIL = 3;

/** The longest time in which drift and diffusion move each mode of the start by at most `share` of what the noise does. */
export function beforeStartShows({ solver }: Subject, run: Run, share: number): number {
  const { diffusion, drift } = forcesOnStart(solver, run.grid.n, run.diffusion, run.drift.f);
  const speed = BY_STENCIL * Math.max(...diffusion.map((c, i) => Math.abs(c) + Math.abs(drift[i])));
  return ((share * run.sigma * run.ownStart!.gain) / speed) ** 2 || Infinity;
}

/** The share of their size to which the solver's values are rounded, if it answers in single precision; else 0. */
export async function roundingOf({ solver }: Subject, run: Run): Promise<number> {
  const [kind] = solver.noise;
  const noise = kind === 'seed' ? 0 : [[Float64Array.from(run.grid.modes, () => run.sigma * Math.sqrt(run.time))]];
  const { values } = await solveWithValues(solver, { ...requestOf({ ...run, steps: 1, save: [1] }, 1), [kind]: noise });
  return values[0][0].every((value) => Math.fround(value) === value) ? 2 ** -24 : 0;
}

export const TOO_BRIEF: Finding = {
  verdict: 'inconclusive',
  summary:
    "The solver's sigma and initial value are fixed, so its noise can be separated from drift and diffusion only in runs that are too short for single precision. Let it accept sigma = 0, or compute in double precision.",
};

/** Over this share of a brief run's time, its noise is a millionth as large. */
const AT_ONCE = 1e-12;

/** Draws can be told from their rounding if they are this many times as large. */
const CLEAR = 50;

/** Where the solver begins a run that is too brief for the start to move. It may differ in its last digits from what is declared. */
export async function startAsSeen(subject: Subject, run: Run, faintest: number): Promise<Float64Array> {
  const { sigma, time, steps, ownStart } = run;
  const step = { ...run, steps: 1, save: [1], time: time / steps };
  const least = sigma * ownStart!.gain * Math.sqrt(step.time * (faintest || 1));
  if (least < CLEAR * ownStart!.reach * (await roundingOf(subject, step))) throw new CannotJudge(TOO_BRIEF);
  return (await subject.seeded({ ...step, time: AT_ONCE * step.time }, 0, 1))[0][0];
}

/** What the noise has added over a brief run from the start, divided by the multiplier there. */
export function unmultiplied({ setting, grid, ownStart }: Run): (added: Float64Array) => Float64Array {
  const g = setting.noise.multiplier?.g;
  if (!g || !ownStart?.isReadable) return (added) => added;
  const gains = grid.toValues(ownStart.on(grid)).map((u) => g(u) || 1);
  return (added) => grid.toModes(grid.toValues(added).map((value, j) => value / gains[j]));
}

/** On one path, the last step is as large as any other. Between unrelated runs of 32 steps, its variance is 16 to 64 times that. */
const [STEPS, APART] = [32, 4];

/** Whether the states that are saved on the solver's own noise lie on one path. `brief` is too short for the start to move. */
export async function savesOnePath(subject: Subject, brief: Run): Promise<boolean> {
  if (!rerunsFromStart(subject.solver)) return true;
  const run = { ...brief, steps: STEPS, save: [STEPS - 1, STEPS] };
  const paths = await subject.seeded(run, deriveSeed(subject.seed, 'one path'), 64);
  const squared = (a: Float64Array, b: Float64Array): number => l2Norm(a.map((c, i) => c - b[i])) ** 2;
  const whole = mean(paths.slice(1).map(([, end], p) => squared(end, paths[p][1]) / 2));
  return mean(paths.map(([before, end]) => squared(end, before))) <= (APART * whole) / STEPS;
}

export const NOT_ONE_PATH =
  'and its runs of different lengths draw unrelated noise from one seed, so that no path can be followed';

export const EACH_STATE_A_RUN =
  'and it returns only its last state, so each state along a path would cost a run of its own (limit.diffusion tests the decay of its noise)';

/** Each path less the one before, over √2. That leaves what the noise adds, with its variance, whatever the start. */
export const lessStart = (paths: Paths): Paths =>
  paths.flatMap((path, p) =>
    p % 2 ? [path.map((state, m) => state.map((c, i) => (c - paths[p - 1][m][i]) * Math.SQRT1_2))] : [],
  );

/** The subject for a check on the law of the noise's effect from zero. From another start, it draws paths in pairs. */
export function forNoiseAlone(subject: Subject): Subject {
  if (!subject.ownStart?.reach) return subject;
  return {
    ...subject,
    drawsInPairs: true,
    seeded: async (run, seed, paths) => lessStart(await subject.seeded(run, seed, 2 * paths)),
    noisy: async (run, label, paths) => lessStart(await subject.noisy(run, label, 2 * paths)),
  };
}
