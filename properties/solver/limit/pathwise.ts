import { polynomialDrift } from '../../../src/drift/drift.js';
import { withFaintNoise } from '../../../src/harness/examination/additive.js';
import { type GivenKind, givenKinds, unlessGivenNoise } from '../../../src/harness/examination/applicability.js';
import {
  leading,
  type Level,
  spaced,
  type TestProblem,
  waveRate,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { givenWithoutLag } from '../../../src/harness/examination/lag.js';
import { briefRun } from '../../../src/harness/examination/own-noise.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { LOW_MODES } from '../../../src/harness/examination/quiet-limit.js';
import { reference, referenceGrid } from '../../../src/harness/examination/reference.js';
import type { Ladder } from '../../../src/harness/examination/settle.js';
import { refined, type Refinement } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { type Field, minus } from '../../../src/harness/fields.js';
import { colouring } from '../../../src/noise/path.js';
import { coarsen, sampleNoise } from '../../../src/noise/sample.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import type { Paths } from '../../../src/solver/solver.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { traceGivenNoise } from '../../../src/harness/diagnosis/noise-slips.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

/** Noise in a few modes alone leaves the solution smooth in x, so that honest errors fall fast. */
const NOISY_MODES = 4;
const PARTS = 4;
const REFERENCE = { modes: 32, steps: 4096 };

/** The first path is given no noise. The figures are what the noise adds to it. */
const effect = ([calm, ...noisy]: Paths): Field =>
  noisy.flatMap((path) => minus(leading(path, LOW_MODES), leading(calm, LOW_MODES)));

/** The first n modes, with zeros for those that are missing. */
function fitted(modes: Float64Array, n: number): Float64Array {
  const state = new Float64Array(n);
  state.set(modes.subarray(0, n));
  return state;
}

function withCalmPath(noise: Paths, n: number): Paths {
  const zeros = new Float64Array(n);
  return [noise[0].map(() => zeros), ...noise.map((path) => path.map((state) => fitted(state, n)))];
}

type Settings = Refinement & Pick<Ladder, 'aim' | 'enough'>;

function noiseLimit(subject: Subject, kind: GivenKind, wish: TestProblem, settings: Settings): Limit {
  const { problem, levels } = refined(subject, wish, { ...settings, mayAddSteps: true });
  const [{ setting }, grid] = [subject, referenceGrid(subject.domain, REFERENCE.modes)];
  const steps = Math.max(REFERENCE.steps * (subject.budget >= 8 ? 4 : 1), levels.at(-1)!.steps);
  const noise = sampleNoise({ ...problem, n: NOISY_MODES, steps, seed: subject.seed, paths: 1, shared: true });
  /** The noise as a grid of so many modes gets it. A kernel's differs a little from grid to grid. */
  const noiseOn = (size: number, each: number, of: GivenKind): Paths => {
    const colour = colouring(setting, size);
    const paths = withCalmPath(coarsen(noise, { n: NOISY_MODES, steps: each })[of], size);
    return colour ? paths.map((path) => path.map((state) => colour(state))) : paths;
  };
  const driving = setting.noise.hasConvolution ? 'ou' : 'increments';
  const dueAt = ({ grid: own, steps: each }: Level): Field => {
    // A fixed start need not lie in the first few modes, so the reference has to begin on the solver's grid.
    const on = problem.ownStart?.reach ? own : grid;
    const given = noiseOn(own.size, each, driving).map((path) => path.map((state) => fitted(state, on.size)));
    return effect(reference({ ...problem, grid: on, steps: each, save: spaced(each, PARTS) }, { [driving]: given }));
  };
  // On an interval, the exact convolution gives one reference for all levels. Any other is costly, and keeps ahead of each.
  const isFixed = setting.noise.hasConvolution && setting.domain.dimension === 1 && !problem.ownStart?.reach;
  const values = dueAt({ grid, steps: isFixed ? steps : 4 * levels[0].steps });
  return {
    ...settings,
    problem,
    levels,
    watched: NOISY_MODES,
    truth: { values, radius: 0 },
    scale: l2Norm(values),
    suspects: () => ({ [`the given "${kind}", or the output,`]: values }),
    async read(level) {
      const run = { ...problem, ...level, save: spaced(level.steps, PARTS) };
      const seen = effect(await subject.driven(run, kind, noiseOn(level.grid.size, level.steps, kind)));
      const due = isFixed ? values : dueAt({ ...level, steps: Math.min(2 * level.steps, steps) });
      return { values: isFixed ? seen : minus(seen, minus(due, values)), radius: 0 };
    },
  };
}

/** A short run sees the noise's size; a long one from a large value sees the noise pass through the drift. */
export const limitPathwise = examination({
  id: 'limit.pathwise',
  claim: 'On given noise, the solver converges to the solution for that very noise.',
  skip: unlessGivenNoise,
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const linear = withFaintNoise(subject, subject.equation({ diffusion: 0.4, sigma: 1.7 }));
    if (typeof linear === 'string') return { verdict: 'skipped', summary: linear };
    if (subject.setting.noise.trace(NOISY_MODES) < 1e-6)
      return { verdict: 'skipped', summary: `The first ${NOISY_MODES} modes get next to no noise: see limit.modes.` };
    const short = withinDriftTime(
      { ...linear, time: 0.1 / subject.domain.eigenvalue(NOISY_MODES, linear.diffusion) },
      0.01,
    );
    const cubic = subject.equation({
      drift: polynomialDrift([0, 1, 1, -1]),
      diffusion: 0.2,
      sigma: 0.7 * (linear.sigma / 1.7),
    });
    // A multiplier may vanish at large values.
    const initial =
      subject.setting.noise.multiplier?.variesAt === undefined ? [1.5, 0.3] : [linear.initial[0] ?? 0.1, 0.1];
    const long = withinDriftTime({ ...cubic, initial, time: 0.5 / waveRate(1, cubic.diffusion) }, 4);
    const steady = await givenWithoutLag(
      subject,
      briefRun(subject, linear, { grid: subject.domain.grid(8), steps: 1 }),
    );
    const limits = givenKinds(subject.solver).flatMap((kind): Limit[] => [
      noiseLimit(steady, kind, short, { coarsest: { modes: 12, steps: 4 }, levels: 5, aim: 0.01 }),
      // If the short run is right, the noise enters as it should, and what is left is how the drift sees it.
      {
        ...noiseLimit(steady, kind, long, { coarsest: { modes: 12, steps: 16 }, levels: 4, aim: 0.05, enough: 0.4 }),
        cause: 'drift-argument',
      },
    ]);
    const finding = await examineLimits(subject, limits, {
      name: 'limit.pathwise',
      scale: "the noise's effect",
      cause: 'given-noise',
      advice:
        'Look at whether the given noise is used, unscaled and in order, and whether f is evaluated on the state with that noise.',
    });
    return withTraced(finding, () => traceGivenNoise(subject));
  },
});
