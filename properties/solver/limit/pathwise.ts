import { polynomialDrift } from '../../../src/drift/drift.js';
import { type GivenKind, givenKinds, unlessGivenNoise } from '../../../src/harness/examination/applicability.js';
import {
  leading,
  spaced,
  type TestProblem,
  waveRate,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { LOW_MODES } from '../../../src/harness/examination/quiet-limit.js';
import { reference } from '../../../src/harness/examination/reference.js';
import type { Ladder } from '../../../src/harness/examination/settle.js';
import { refined, type Refinement } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { type Field, minus } from '../../../src/harness/fields.js';
import { coarsen, sampleNoise } from '../../../src/noise/sample.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import type { Paths } from '../../../src/solver/solver.js';

/** Noise in a few modes alone leaves the solution smooth in x, so that honest errors fall fast. */
const NOISY_MODES = 4;
const PARTS = 4;
const REFERENCE = { modes: 32, steps: 4096 };

/** The first path is given no noise. The figures are what the noise adds to it. */
const effect = ([calm, ...noisy]: Paths): Field =>
  noisy.flatMap((path) => minus(leading(path, LOW_MODES), leading(calm, LOW_MODES)));

function withCalmPath(noise: Paths, n: number): Paths {
  const padded = (low: ArrayLike<number>): Float64Array => {
    const state = new Float64Array(n);
    state.set(low);
    return state;
  };
  return [noise[0].map(() => padded([])), ...noise.map((path) => path.map(padded))];
}

type Settings = Refinement & Pick<Ladder, 'aim' | 'enough'>;

function noiseLimit(subject: Subject, kind: GivenKind, wish: TestProblem, settings: Settings): Limit {
  const { problem, levels } = refined(subject, wish, { ...settings, mayAddSteps: true });
  const steps = Math.max(REFERENCE.steps * (subject.budget >= 8 ? 4 : 1), levels.at(-1)!.steps);
  const noise = sampleNoise({ ...problem, n: NOISY_MODES, steps, seed: subject.seed, paths: 1 });
  const fine = { ...problem, grid: subject.domain.withModes(REFERENCE.modes), steps, save: spaced(steps, PARTS) };
  const values = effect(reference(fine, { ou: withCalmPath(noise.ou, REFERENCE.modes) }));
  return {
    ...settings,
    problem,
    levels,
    watched: NOISY_MODES,
    truth: { values, radius: 0 },
    scale: l2Norm(values),
    suspects: () => ({ [`the given "${kind}", or the output,`]: values }),
    async read(level) {
      const given = withCalmPath(coarsen(noise, { ...level, n: NOISY_MODES })[kind], level.grid.size);
      const run = { ...problem, ...level, save: spaced(level.steps, PARTS) };
      return { values: effect(await subject.driven(run, kind, given)), radius: 0 };
    },
  };
}

/** A short run sees the noise's size; a long one from a large value sees the noise pass through the drift. */
export const limitPathwise = examination({
  id: 'limit.pathwise',
  claim: 'On given noise, the solver converges to the solution for that very noise.',
  skip: unlessGivenNoise,
  examine(subject) {
    const linear = subject.equation({ diffusion: 0.4, sigma: 1.7 });
    const short = withinDriftTime(
      { ...linear, initial: [], time: 0.1 / subject.domain.eigenvalue(NOISY_MODES, linear.diffusion) },
      0.01,
    );
    const cubic = subject.equation({ drift: polynomialDrift([0, 1, 1, -1]), diffusion: 0.2, sigma: 0.7 });
    const long = withinDriftTime({ ...cubic, initial: [1.5, 0.3], time: 0.5 / waveRate(1, cubic.diffusion) }, 4);
    const limits = givenKinds(subject.solver).flatMap((kind) => [
      noiseLimit(subject, kind, short, { coarsest: { modes: 12, steps: 4 }, levels: 5, aim: 0.01 }),
      noiseLimit(subject, kind, long, { coarsest: { modes: 12, steps: 16 }, levels: 4, aim: 0.05, enough: 0.4 }),
    ]);
    return examineLimits(subject, limits, {
      name: 'limit.pathwise',
      scale: "the noise's effect",
      advice: 'Look at whether the given noise is used, unscaled and in order, and whether f sees it.',
    });
  },
});
