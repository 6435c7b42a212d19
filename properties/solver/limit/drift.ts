import { type Drift, polynomialDrift } from '../../../src/drift/drift.js';
import { parseDrift } from '../../../src/drift/parse.js';
import { steepness, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { examineLimits } from '../../../src/harness/examination/limit.js';
import { quietLimit } from '../../../src/harness/examination/quiet-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { show } from '../../../src/text.js';
import { driftFromOwnStart } from './from-own-start.js';
import { traceDrift } from '../../../src/harness/diagnosis/terms.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

/** Small values show the lowest powers of f, and large ones the highest, or a cut-off. */
const SIZES = [0.15, 1, 5];
const SHAPE = [1, -0.6, 0.3, 0.2];

/** An implicit step needs τ sup f' < 1, wherever that slope lies. Beyond this one, such steps would drown in rounding. */
const STEEPEST = 1e7;

/** The run's drift, one with every power up to the fifth, and one that is no polynomial, as far as the solver takes them. */
function driftsFor({ solver, drift, equation }: Subject): Drift[] {
  if (solver.fixed?.drift) return [equation({}).drift];
  return [
    ...((drift.coefficients || solver.drifts !== 'polynomial') && drift.constants.maxSlope <= STEEPEST ? [drift] : []),
    polynomialDrift([0.5, 3, 2, -2, 0.5, -0.25]),
    ...(solver.drifts === 'any' ? [parseDrift('u - u^3 + 1/(1 + u^2)')] : []),
  ];
}

/** Over a short time and with little diffusion, u(t) - u(0) is t f(u(0)), and an error in f shows in full. */
export const limitDrift = examination({
  id: 'limit.drift',
  claim: 'Without noise, the solver converges to a solution that follows the drift asked for.',
  skip: ({ solver }) =>
    solver.fixed?.drift?.coefficients?.every((c) => c === 0) ? 'The solver has the drift fixed at 0.' : undefined,
  fromOwnStart: {
    claim:
      'At its fixed initial value, and at the states that the noise leads to, the solver follows the drift asked for.',
    examine: (subject, start) => driftFromOwnStart(subject, start, driftsFor(subject)),
  },
  async examine(subject) {
    const [{ maxSlope }, { eigenvalue }] = [subject.drift.constants, subject.domain];
    const limits = driftsFor(subject).flatMap((drift) =>
      SIZES.map((size) => {
        const equation = subject.equation({ drift, diffusion: 0.004 });
        const solvable = drift === subject.drift && maxSlope > 0 ? 1 / maxSlope : Infinity;
        const time = Math.min(0.01, 0.1 / eigenvalue(SHAPE.length, equation.diffusion), solvable);
        const wish = { ...equation, initial: SHAPE.map((c) => size * c), time };
        // Where a fixed diffusion dwarfs the drift, so would a stencil's error in any mode but the first.
        const dwarfed =
          eigenvalue(SHAPE.length, equation.diffusion) > Math.max(1, 10 * steepness({ ...wish, sigma: 0 }));
        const problem = withinDriftTime(dwarfed ? { ...wish, initial: [size] } : wish, 0.03);
        const ladder = { coarsest: { modes: 16, steps: 2 }, levels: 5, aim: 0.01 };
        return quietLimit(subject, problem, { ...ladder, term: 'drift', parts: 1 });
      }),
    );
    // Where the drift moves nothing, as a dead zone does not, there is no effect to take a share of.
    const telling = limits.filter(({ scale }) => scale > 1e-13);
    if (telling.length === 0)
      return {
        verdict: 'skipped',
        summary: "The solver's fixed drift has no measurable effect on initial values of size up to 5.",
      };
    const found = await examineLimits(subject, telling, {
      name: 'limit.drift',
      scale: "the drift's effect",
      cause: 'drift',
      advice: 'Look at how f is read and evaluated, at the transforms around it, and at any cut-off.',
    });
    const finding = await withTraced(found, () => traceDrift(subject));
    if (maxSlope <= STEEPEST || subject.solver.fixed?.drift) return finding;
    const leftOut = `The drift ${subject.drift.expression} is left out: its slope reaches ${show(maxSlope, 2)}, which allows no step long enough to measure.`;
    return { ...finding, warnings: [...(finding.warnings ?? []), leftOut] };
  },
});
