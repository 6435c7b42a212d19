import { polynomialDrift } from '../../../src/drift/drift.js';
import { alwaysNoisy, type GivenKind, givenKinds } from '../../../src/harness/examination/applicability.js';
import { type Run, showProblem, steepness, vector } from '../../../src/harness/examination/equation.js';
import { BRIEF, briefRun, noiseRange } from '../../../src/harness/examination/own-noise.js';
import { type ModeRatio, objectionToProfile } from '../../../src/harness/examination/profile.js';
import { noiseless } from '../../../src/harness/examination/reference.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { type Field, minus } from '../../../src/harness/fields.js';
import type { Grid } from '../../../src/setting/grid.js';
import { type Interval, mean } from '../../../src/stats/estimate.js';
import { count, percent } from '../../../src/text.js';

const GRIDS = [12, 24, 48];

/** Five times what a brief run leaves of any scheme's error in time. */
const SLACK = 5 * BRIEF;

/** Sixteen roundings in single precision. */
const SINGLE_PRECISION = 1e-6;

/** A scheme may drop this mode at once, but must not leave it to gather noise. Central differences give it 0.41. */
const NYQUIST_DECAY: Interval = [0.25, Infinity];

interface Profile {
  what: string;
  run: Run;
  ratios: number[];
  doubt?: (k: number) => number;
  range: (k: number) => Interval;
}

async function endOf(subject: Subject, run: Run): Promise<number[]> {
  const paths = await subject.quiet({ ...run, save: [run.steps] });
  return vector(run.grid.size, (k) => mean(paths.map(([end]) => end[k - 1])));
}

/** Each mode, started alike, against its true decay. The start is small, so that a built-in drift is all but linear. */
async function decay(subject: Subject, brief: Run): Promise<Profile> {
  const size = subject.solver.fixed?.drift ? 1e-3 : 0.05;
  const run = { ...brief, initial: vector(brief.grid.size, (k) => (k % 3 ? size : -size)) };
  const errorFrom = async (each: Run): Promise<Field> =>
    minus([...noiseless(each, 1, 8)[0]], await endOf(subject, each));
  const errors = minus(await errorFrom(run), await errorFrom({ ...run, initial: [] }));
  const { eigenvalue, slowest } = subject.domain;
  const lambda = (k: number): number => eigenvalue(Math.max(k, slowest), run.diffusion);
  // A mode that does not decay is the business of structure.mass.
  const ratios = vector(run.grid.size, (k) =>
    k < slowest ? 1 : 1 + errors[k - 1] / (run.initial[k - 1] * lambda(k) * run.time),
  );
  // A slow mode hardly moves, so rounding and the drift's error in time weigh more in it.
  const doubt = (k: number): number => (SINGLE_PRECISION / run.time + SLACK * steepness(run)) / lambda(k);
  const range = (k: number): Interval => (run.grid.isNyquist(k) ? NYQUIST_DECAY : run.grid.stencilRange(k));
  return { what: 'The decay', run, ratios, doubt, range };
}

/** One kick in every mode, at the last step. */
async function kick(subject: Subject, run: Run, kind: GivenKind): Promise<Profile> {
  const size = (k: number): number => run.sigma * Math.sqrt(run.time) * (k % 3 ? 1 : -1.5);
  const noise = vector(run.steps, (m) =>
    Float64Array.from(vector(run.grid.size, (k) => (m === run.steps ? size(k) : 0))),
  );
  const [[end]] = await subject.driven({ ...run, save: [run.steps] }, kind, [noise]);
  const ratios = vector(run.grid.size, (k) => end[k - 1] / size(k));
  return { what: `The effect of the given "${kind}"`, run, ratios, range: (k) => noiseRange(subject, run.grid, k) };
}

/**
 * The cube of a function of the lowest third of the waves fits on the grid, so nothing is aliased, and Galerkin's method, collocation
 * and differences all give the same. A scheme may filter or drop high modes of f: only a lone wrong mode counts.
 */
async function cube(subject: Subject, brief: Run): Promise<Profile> {
  const top = brief.grid.modes.filter(({ halfWaves }) => 3 * halfWaves < brief.grid.cells).length;
  const run = {
    ...brief,
    time: brief.time / 256,
    initial: vector(top, (k) => (k === top ? 1 : 1 / Math.sqrt(top + k))),
  };
  const half = { ...run, initial: run.initial.map((c) => c / 2) };
  // Twice the half-sized run takes away all that is linear.
  const [whole, part] = [await endOf(subject, run), await endOf(subject, half)];
  const [[trueWhole], [truePart]] = [run, half].map((each) => noiseless(each, 1, 8));
  const due = whole.map((_, i) => trueWhole[i] - 2 * truePart[i]);
  const errors = whole.map((c, i) => c - 2 * part[i] - due[i]);
  const secondLargest = errors.map(Math.abs).sort((a, b) => b - a)[1];
  // Some modes of the cube may be zero, and rounding in those is no fault.
  const least = Math.max(30 * secondLargest, SINGLE_PRECISION * Math.max(...due.map(Math.abs)));
  const isDropped = (i: number): boolean => Math.abs(1 + errors[i] / due[i]) < SLACK;
  const ratios = errors.map((error, i) => (Math.abs(error) > least && !isDropped(i) ? 1 + error / due[i] : 1));
  return { what: 'The cubic term of the drift', run, ratios, range: () => [-Infinity, Infinity] };
}

async function* profiles(subject: Subject, grid: Grid): AsyncGenerator<Profile> {
  const level = { grid, steps: 2 };
  const linear = briefRun(subject, { diffusion: 0.6, sigma: 1 }, level);
  const cubic = briefRun(subject, { drift: polynomialDrift([0, 0, 0, -1]), diffusion: 1e-4 }, level);
  const [constant, , square, third, ...higher] = cubic.drift.coefficients ?? [];
  if (linear.sigma > 0) for (const kind of givenKinds(subject.solver)) yield kick(subject, linear, kind);
  if (!subject.solver.fixed?.drift || !alwaysNoisy(subject.solver)) yield decay(subject, linear);
  if (!constant && !square && third && higher.length === 0) yield cube(subject, cubic);
}

/** The other limits watch the low modes. This one watches them all, over a time too short for any error in time. */
export const limitModes = examination({
  id: 'limit.modes',
  claim: 'Every mode decays, takes up noise and feels the drift as it should, up to the error of a stencil.',
  respondsTo: ['initial', 'time'],
  async examine(subject) {
    let figures = 0;
    const grids = [...new Set(GRIDS.map(subject.domain.grid))];
    for (const grid of grids) {
      for await (const { what, run, ratios, range, doubt } of profiles(subject, grid)) {
        const profile = ratios.map((ratio, i): ModeRatio => {
          const radius = SLACK + (doubt?.(i + 1) ?? 0);
          return { value: ratio, seen: [ratio - radius, ratio + radius], allowed: range(i + 1) };
        });
        const objection = objectionToProfile(grid, profile, what, SLACK);
        const summary = `${objection} Look at the scaling of modes in the transforms, the eigenvalues and the noise.`;
        if (objection) return { verdict: 'refuted', summary, counterexample: showProblem(run) };
        figures += grid.size;
      }
    }
    if (figures === 0) return { verdict: 'skipped', summary: 'Neither the noise nor the drift can be switched off.' };
    return {
      verdict: 'passed',
      summary: `No mode stands out in ${count(figures, 'figure')} at n = ${grids.map(({ n }) => n).join(', ')}.`,
      power: `one mode off by ${percent(3 * SLACK)} among right ones would have shown, or any beyond a stencil's error`,
    };
  },
});
