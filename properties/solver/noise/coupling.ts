import { polynomialDrift } from '../../../src/drift/drift.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import {
  leading,
  type Run,
  type TestProblem,
  vector,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { reference } from '../../../src/harness/examination/reference.js';
import { factorOf } from '../../../src/harness/examination/settle.js';
import { refined } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { type Field, minus } from '../../../src/harness/fields.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { settingOf } from '../../../src/setting/setting.js';
import type { Paths } from '../../../src/solver/solver.js';

const MODES = 4;
const PAIRS = 24;
const COARSEST = { modes: 8, steps: 8 };

/** The run's share of the drift's own time. The path from zero is the noise itself to within as much. */
const SHORT = 0.005;

/** Taking one path from the next leaves only what is due to the noise. */
const inPairs = (ends: Field[]): Field[] => vector(PAIRS, (pair) => minus(ends[2 * pair - 1], ends[2 * pair - 2]));
const endsOf = (paths: Paths): Field[] => inPairs(paths.map((path) => leading(path.slice(-1), MODES)));
const between = (a: Paths, b: Paths): Field[] => {
  const others = endsOf(b);
  return endsOf(a).map((end, pair) => minus(end, others[pair]));
};

/** What the start changes in the noise's effect: as the solver has it, and as it should be for the solver's own noise. */
async function responses(subject: Subject, run: Run): Promise<Record<'noise' | 'seen' | 'due', Field[]>> {
  const fromZero = { ...run, initial: [] };
  // Both requests save every step, so that they are cut into the same batches and draw the same noise.
  const save = vector(run.steps, (m) => m);
  const ou = await subject.seeded({ ...fromZero, save }, subject.seed, 2 * PAIRS);
  const seen = between(await subject.seeded({ ...run, save }, subject.seed, 2 * PAIRS), ou);
  return { noise: endsOf(ou), seen, due: between(reference(run, { ou }), reference(fromZero, { ou })) };
}

/** The part of the response due that the solver shows, which has to tend to 1. */
function limitOf(subject: Subject, wish: TestProblem, retry: boolean): Limit {
  const { problem, levels } = refined(subject, wish, { coarsest: COARSEST, levels: 3 });
  return {
    problem,
    levels,
    watched: MODES,
    read: async (level, alpha) => factorOf(await responses(subject, { ...problem, ...level }), alpha),
    truth: { values: [1], radius: SHORT },
    scale: 1,
    aim: 0.2,
    enough: 0.4,
    sooner: retry ? () => limitOf(subject, { ...problem, time: problem.time / 64 }, false) : undefined,
  };
}

/**
 * Over a short time the path from zero is the noise W that the solver drew. On the same seed, the path from u₀ then has
 * to differ from it by ∫ (f'(u₀) - f'(0)) W dt, besides what is the same on every path.
 */
export const noiseCoupling = examination({
  id: 'noise.coupling',
  claim: "The drift acts on the solver's own noise, and on the same noise that it puts out.",
  skip: (subject) =>
    settingOf(subject.solver).noise.multiplier?.variesAt === undefined
      ? unlessOwnNoise(subject)
      : 'The noise is multiplicative, so the initial value changes the noise itself: see noise.pathwise.',
  async examine(subject) {
    const equation = subject.equation({ drift: polynomialDrift([0, 0, 0, -1]), diffusion: 0.1, sigma: 0.5 });
    const time = 0.1 / subject.domain.eigenvalue(MODES, equation.diffusion);
    const limit = limitOf(subject, withinDriftTime({ ...equation, initial: [1.2, 0, 0.3], time }, SHORT), true);
    const first = await responses(subject, { ...limit.problem, ...limit.levels[0] });
    const [noise, seen, due] = [first.noise, first.seen, first.due].map((pairs) => l2Norm(pairs.flat()));
    // The reference solves its steps to about 1e-12 of the state.
    if (due < 1e-9)
      return {
        verdict: 'skipped',
        summary:
          "The solver's fixed drift is too nearly linear, or its steps too short, for the drift's effect on the noise to be measured.",
      };
    // Unrelated noise would give √2.
    if (seen > noise) {
      return {
        verdict: 'skipped',
        summary:
          "The solver's noise for one seed changes with the initial value, so two runs cannot be compared path by path.",
      };
    }
    return examineLimits(subject, [limit], {
      name: 'noise.coupling',
      scale: "the drift's effect on the noise",
      cause: 'drift-argument',
      advice: 'If limit.drift passes, f is evaluated without the noise, or with other noise than is put out.',
    });
  },
});
