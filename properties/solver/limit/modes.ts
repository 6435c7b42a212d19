import { polynomialDrift } from '../../../src/drift/drift.js';
import { type Run, showProblem, steepness, vector } from '../../../src/harness/examination/equation.js';
import { BRIEF, briefRun, noiseRange } from '../../../src/harness/examination/own-noise.js';
import { type ModeRatio, objectionToProfile, stencilRange } from '../../../src/harness/examination/profile.js';
import { noiseless } from '../../../src/harness/examination/reference.js';
import {
  alwaysNoisy,
  examination,
  type GivenKind,
  givenKinds,
  type Subject,
} from '../../../src/harness/examination/subject.js';
import { type Field, minus } from '../../../src/harness/fields.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { type Interval, mean } from '../../../src/stats/estimate.js';
import { count, percent } from '../../../src/text.js';

const GRIDS = [12, 24, 48];

/** Five times what a brief run leaves of any scheme's error in time. */
const SLACK = 5 * BRIEF;

/** Sixteen roundings in single precision. */
const SINGLE_PRECISION = 1e-6;

interface Profile {
  what: string;
  run: Run;
  ratios: number[];
  doubt?: (k: number) => number;
  range: (k: number) => Interval;
}

async function endOf(subject: Subject, run: Run): Promise<number[]> {
  const paths = await subject.quiet({ ...run, save: [run.steps] });
  return vector(run.n, (k) => mean(paths.map(([end]) => end[k - 1])));
}

/** Each mode, started alike, against its true decay. The start is small, so that a built-in drift is all but linear. */
async function decay(subject: Subject, brief: Run): Promise<Profile> {
  const size = subject.solver.fixed?.drift ? 1e-3 : 0.05;
  const run = { ...brief, initial: vector(brief.n, (k) => (k % 3 ? size : -size)) };
  const errorFrom = async (each: Run): Promise<Field> =>
    minus([...noiseless(each, 1, 8)[0]], await endOf(subject, each));
  const errors = minus(await errorFrom(run), await errorFrom({ ...run, initial: [] }));
  const lambda = (k: number): number => eigenvalue(k, run.diffusion);
  const ratios = vector(run.n, (k) => 1 + errors[k - 1] / (run.initial[k - 1] * lambda(k) * run.time));
  // A slow mode hardly moves, so rounding and the drift's error in time weigh more in it.
  const doubt = (k: number): number => (SINGLE_PRECISION / run.time + SLACK * steepness(run)) / lambda(k);
  return { what: 'The decay', run, ratios, doubt, range: (k) => stencilRange(k, run.n) };
}

/** One kick in every mode, at the last step. */
async function kick(subject: Subject, run: Run, kind: GivenKind): Promise<Profile> {
  const size = (k: number): number => run.sigma * Math.sqrt(run.time) * (k % 3 ? 1 : -1.5);
  const noise = vector(run.steps, (m) => Float64Array.from(vector(run.n, (k) => (m === run.steps ? size(k) : 0))));
  const [[end]] = await subject.driven({ ...run, save: [run.steps] }, kind, [noise]);
  const ratios = vector(run.n, (k) => end[k - 1] / size(k));
  return { what: `The effect of the given "${kind}"`, run, ratios, range: (k) => noiseRange(subject, k, run.n) };
}

/**
 * The cube of a function of the first n/3 modes has n modes, so nothing is aliased, and Galerkin's method, collocation
 * and differences all give the same. A scheme may filter or drop high modes of f: only a lone wrong mode counts.
 */
async function cube(subject: Subject, brief: Run): Promise<Profile> {
  const top = brief.n / 3;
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
  const isDropped = (i: number): boolean => Math.abs(1 + errors[i] / due[i]) < SLACK;
  const ratios = errors.map((error, i) =>
    Math.abs(error) > 30 * secondLargest && !isDropped(i) ? 1 + error / due[i] : 1,
  );
  return { what: 'The cubic term of the drift', run, ratios, range: () => [-Infinity, Infinity] };
}

async function* profiles(subject: Subject, n: number): AsyncGenerator<Profile> {
  const level = { n, steps: 2 };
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
    for (const n of GRIDS) {
      for await (const { what, run, ratios, range, doubt } of profiles(subject, n)) {
        const profile = ratios.map((ratio, i): ModeRatio => {
          const radius = SLACK + (doubt?.(i + 1) ?? 0);
          return { value: ratio, seen: [ratio - radius, ratio + radius], allowed: range(i + 1) };
        });
        const objection = objectionToProfile(profile, what, SLACK);
        const summary = `${objection} Look at the scaling of modes in the transforms, the eigenvalues and the noise.`;
        if (objection) return { verdict: 'refuted', summary, counterexample: showProblem(run) };
        figures += n;
      }
    }
    if (figures === 0) return { verdict: 'skipped', summary: 'Neither the noise nor the drift can be switched off.' };
    return {
      verdict: 'passed',
      summary: `No mode stands out in ${count(figures, 'figure')} at n = ${GRIDS.join(', ')}.`,
      power: `one mode off by ${percent(3 * SLACK)} among right ones would have shown, or any beyond a stencil's error`,
    };
  },
});
