import { withFaintNoise } from '../../../src/harness/examination/additive.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import {
  type Level,
  type Run,
  spaced,
  steepness,
  type TestProblem,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { BRIEF, briefRun, drawnNormals } from '../../../src/harness/examination/own-noise.js';
import { reference } from '../../../src/harness/examination/reference.js';
import { factorOf } from '../../../src/harness/examination/settle.js';
import { refined } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { dot, type Field, minus } from '../../../src/harness/fields.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import type { Paths, SolveRequest } from '../../../src/solver/solver.js';
import { skippedFor, unlessReadable } from '../../../src/harness/examination/own-start/start.js';
import { rerunsFromStart } from '../../../src/solver/fixed-start.js';
import { EACH_STATE_A_RUN } from '../../../src/harness/examination/own-start/draws.js';

const PATHS = 48;
/** The modes are for each half wave of the one that is watched. */
const COARSEST = { modes: 4, steps: 32 };
const PARTS = 4;
const NUDGE = 0.01;

/** The share of the largest variance that the watched mode has to get. */
const LOUD = 1e-3;

/** By the dimension: the values that a path may return. Beyond them, a few steps at a time are read as one. */
const MOST_READ = [NaN, 2 ** 20, 20_000];

/** The convolution of these standard normal steps, each taken to fall in the middle of its time. */
function convolution({ setting, diffusion, sigma, time }: TestProblem, normals: Float64Array[]): Float64Array[] {
  const tau = time / normals.length;
  const halfDecay = normals[0].map((_, i) => Math.exp((-setting.domain.eigenvalue(i + 1, diffusion) * tau) / 2));
  let w = new Float64Array(halfDecay.length);
  return normals.map(
    (draw) => (w = w.map((c, i) => halfDecay[i] * (halfDecay[i] * c + sigma * Math.sqrt(tau) * draw[i]))),
  );
}

/** The noise of these draws, as the reference takes it. */
function driveOf(run: Run, normals: Paths): Pick<SolveRequest, 'ou' | 'increments'> {
  if (!run.setting.noise.multiplier) return { ou: normals.map((path) => convolution(run, path)) };
  const unit = run.sigma * Math.sqrt(run.time / run.steps);
  return { increments: normals.map((path) => path.map((draw) => draw.map((c) => unit * c))) };
}

/** What the noise adds to one mode, at a few times of each path. */
interface Course {
  seen: Field[];
  /** For the numbers that the seed gives, with the diffusion multiplied by `factor`. */
  due: (factor: number) => Field[];
}

async function courseOf(subject: Subject, problem: TestProblem, level: Level, watched: number): Promise<Course> {
  let steps = level.steps;
  while (steps > COARSEST.steps && steps * level.grid.values > MOST_READ[subject.domain.dimension]) steps /= 2;
  const brief = { ...briefRun(subject, problem, level), save: spaced(level.steps, steps) };
  const time = Math.min(brief.time, BRIEF * problem.time);
  // From a fixed start other than zero, only the difference of two paths counts.
  const drawn = ((problem.ownStart?.reach ? 2 : 1) * PATHS) / subject.domain.dimension;
  const normals = await drawnNormals(subject, { ...brief, time }, subject.seed, drawn);
  // Saving the same steps as the brief run keeps the batches the same, and so the noise.
  const paths = await subject.seeded({ ...problem, ...level, save: brief.save }, subject.seed, drawn);
  const save = spaced(steps, PARTS);
  // From a start other than zero, one path is taken from each of the others.
  const added = (courses: Field[]): Field[] =>
    problem.initial.length === 0
      ? courses
      : courses.flatMap((course, p) => (p % 2 ? [minus(course, courses[p - 1])] : []));
  return {
    seen: added(paths.map((path) => save.map((step) => path[step - 1][watched - 1]))),
    due(factor) {
      const run = { ...problem, grid: level.grid, steps, save, diffusion: factor * problem.diffusion };
      return added(reference(run, driveOf(run, normals)).map((path) => path.map((state) => state[watched - 1])));
    },
  };
}

/** The relative error in the decay that would best account for what is seen. */
function errorInDecay({ seen, due }: Course): Parameters<typeof factorOf>[0] {
  const [right, nudged] = [due(1), due(1 + NUDGE)];
  return {
    seen: seen.map((path, p) => minus(path, right[p])),
    due: nudged.map((path, p) => minus(path, right[p]).map((c) => c / NUDGE)),
  };
}

/**
 * Most solvers draw the same numbers for a seed whatever the length of a step. A brief run then reveals them, and a long
 * run can be held to the solution for that very noise, far more closely than its law could be.
 */
export const noisePathwise = examination({
  id: 'noise.pathwise',
  claim: 'On its own noise, the solver converges to the solution for the random numbers that it drew.',
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessReadable },
  async examine(subject) {
    if (subject.ownStart && rerunsFromStart(subject.solver)) return skippedFor(subject.ownStart, EACH_STATE_A_RUN);
    const equation = withFaintNoise(subject, subject.equation({ diffusion: 0.35, sigma: 1.2 }));
    if (typeof equation === 'string') return { verdict: 'skipped', summary: equation };
    const { firstWave, mode, eigenvalue } = subject.domain;
    // One Brownian motion reaches only the constant, if that is a mode.
    const watched = [firstWave, 1].find((k) => subject.setting.noise.power(k) >= LOUD);
    if (watched === undefined)
      return { verdict: 'skipped', summary: 'The slowest modes get next to no noise: see noise.covariance.' };
    const lambda = eigenvalue(firstWave, equation.diffusion);
    const coarsest = {
      modes: COARSEST.modes * mode(firstWave).halfWaves,
      steps: COARSEST.steps / subject.domain.dimension,
    };
    const wish = withinDriftTime({ ...equation, time: 3 / lambda }, 2);
    const { problem, levels } = refined(subject, wish, { coarsest, levels: 3 });
    const first = await courseOf(subject, problem, levels[0], watched);
    const [seen, due] = [first.seen.flat(), first.due(1).flat()];
    // Unrelated noise would give 0, give or take 0.1; and a sound scheme's error costs under 0.01.
    if (!(dot(seen, due) > 0.95 * l2Norm(seen) * l2Norm(due))) {
      const summary =
        "On one seed, a long run does not follow the noise of a short one, so the solver's random numbers cannot be recovered: see noise.covariance.";
      return { verdict: 'skipped', summary };
    }
    // Where a drift of its own outruns the decay, the noise's whole effect is the measure.
    const ofDecay = watched === firstWave && steepness(problem) < lambda;
    const limit: Limit = {
      problem,
      levels,
      watched,
      truth: { values: [ofDecay ? 0 : 1], radius: subject.solver.fixed?.drift ? BRIEF : 0 },
      scale: 1,
      aim: 0.015,
      enough: 0.1,
      async read(level, alpha) {
        const modes = await courseOf(subject, problem, level, watched);
        if (!ofDecay) return factorOf({ seen: modes.seen, due: modes.due(1) }, alpha);
        const { values, radius } = factorOf(errorInDecay(modes), alpha);
        // A step that rounds the same way each time acts as a decay of its own.
        return { values, radius: radius + (level.steps * subject.rounding()) / (lambda * problem.time) };
      },
    };
    return examineLimits(subject, [limit], {
      name: 'noise.pathwise',
      scale: ofDecay ? "the noise's decay rate" : "the noise's effect",
      cause: 'noise-decay',
      advice:
        "If limit.* pass, look at the decay of the solver's own noise, and at how the noise depends on the step or the state.",
    });
  },
});
