import { givenKinds, unlessMultiplied } from '../../../src/harness/examination/applicability.js';
import {
  leading,
  type Run,
  type TestProblem,
  waveRate,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { briefRun, drawnNormals, unevenStarts } from '../../../src/harness/examination/own-noise.js';
import { reference } from '../../../src/harness/examination/reference.js';
import { refined } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { dot, type Field, minus } from '../../../src/harness/fields.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { stateAt } from '../../../src/setting/setting.js';
import type { Paths } from '../../../src/solver/solver.js';

const MODES = 4;

/** Gives the solver's last states on some paths, and the increments that drove them. */
type Drive = (run: Run, paths: number) => Promise<{ ends: Paths; increments: Paths }>;

const onGivenNoise =
  (subject: Subject): Drive =>
  async (run, paths) => {
    const seed = deriveSeed(subject.seed, run.steps);
    const { increments } = sampleNoise({ ...run, n: run.grid.size, seed, paths, only: 'increments' });
    return { increments, ends: await subject.driven(run, 'increments', increments) };
  };

/** Its own increments are read off a brief run on the same seed. Both save every step, and so are cut into the same batches. */
const onOwnNoise =
  (subject: Subject): Drive =>
  async (run, paths) => {
    const [seed, brief] = [
      deriveSeed(subject.seed, run.steps),
      briefRun(subject, run, { grid: run.grid, steps: run.steps }),
    ];
    const unit = run.sigma * Math.sqrt(run.time / run.steps);
    const increments = await drawnNormals(subject, brief, seed, paths);
    for (const increment of increments.flat()) for (let i = 0; i < increment.length; i++) increment[i] *= unit;
    const states = await subject.seeded({ ...run, save: brief.save }, seed, paths);
    return { increments, ends: states.map((path) => path.slice(-1)) };
  };

/** Whether a seed gives the same numbers from another start and over another time. */
async function drawsAlike(subject: Subject): Promise<boolean> {
  const run = briefRun(subject, { sigma: 1 }, { grid: subject.domain.grid(8), steps: 8 });
  const other = {
    ...run,
    time: run.time / 3,
    initial: run.grid.modes.map((_, i) => (run.initial[i] ?? 0) + (i === 0 ? 0.01 : 0)),
  };
  const [a, b] = [await drawnNormals(subject, run, 1, 8), await drawnNormals(subject, other, 1, 8)].map((paths) =>
    leading(paths.flat(), run.grid.size),
  );
  // Unrelated numbers give 0, give or take 0.13.
  return dot(a, b) >= 0.9 * l2Norm(a) * l2Norm(b);
}

/** One path less the next leaves only what is due to the noise. */
const inPairs = (ends: Paths): Field =>
  ends.flatMap((end, p) => (p % 2 ? minus(leading(end, MODES), leading(ends[p - 1], MODES)) : []));

interface Question {
  wish: TestProblem;
  steps: number;
  paths: number;
  aim: number;
  enough: number;
}

/** The distance from the reference on the same grid and the same increments, as a share of the noise's effect. */
function limitOf(subject: Subject, drive: Drive, { wish, steps, paths, aim, enough }: Question): Limit {
  const { problem, levels } = refined(subject, wish, { coarsest: { modes: 8, steps }, levels: 3 });
  const read: Limit['read'] = async (level) => {
    const run = { ...problem, ...level };
    const { ends, increments } = await drive(run, paths);
    const [seen, due] = [ends, reference(run, { increments })].map(inPairs);
    // Where g is zero on the whole start, the measure is the effect that g = 0.01 would have.
    const least = 0.01 * run.sigma * Math.sqrt(run.time * paths);
    return { values: [l2Norm(minus(seen, due)) / Math.max(l2Norm(due), least)], radius: 0 };
  };
  return { problem, levels, watched: MODES, read, truth: { values: [0], radius: 0 }, scale: 1, aim, enough };
}

/** Brief runs see g at each point of a state. A long one sees it follow the state as the noise moves it. */
function questionsFor(subject: Subject): Question[] {
  const [{ domain, noise }, brief] = [subject.setting, { grid: subject.domain.grid(8), steps: 1 }];
  const short = unevenStarts(subject).map((start) => briefRun(subject, { diffusion: 0.4, sigma: 1.7 }, brief, start));
  const questions = short.map((wish) => ({ wish, steps: 1, paths: 8, aim: 0.02, enough: 0.1 }));
  // On a lattice the modes of each new octave add as much as those before, so no two schemes approach each other.
  if (!noise.hasLimit) return questions;
  const equation = subject.equation({ diffusion: 0.2, sigma: 1.2 });
  const start = { initial: stateAt(domain, noise.multiplier!.variesAt!), time: 0.5 / waveRate(1, equation.diffusion) };
  const wish = withinDriftTime({ ...equation, ...start }, 0.3);
  return [...questions, { wish, steps: 16 / domain.dimension ** 2, paths: 32, aim: 0.1, enough: 0.3 }];
}

export const limitMultiplier = examination({
  id: 'limit.multiplier',
  claim: 'The noise at each point is multiplied by g of the state there, at that time.',
  skip: unlessMultiplied,
  async examine(subject) {
    const drives = [
      ...(givenKinds(subject.solver).length > 0 ? [onGivenNoise(subject)] : []),
      ...(subject.solver.noise.includes('seed') && (await drawsAlike(subject)) ? [onOwnNoise(subject)] : []),
    ];
    if (drives.length === 0) {
      return {
        verdict: 'skipped',
        summary: 'The noise that it draws for a seed changes with the start or the time: see noise.multiplier.',
      };
    }
    const limits = questionsFor(subject).flatMap((question) =>
      drives.map((drive) => limitOf(subject, drive, question)),
    );
    return examineLimits(subject, limits, {
      name: 'limit.multiplier',
      scale: "the noise's effect",
      advice: `If noise.calculus passes, look at whether the noise is multiplied by ${subject.declared.noise.multiplier!.expression}: once, point by point, and anew in each step.`,
    });
  },
});
