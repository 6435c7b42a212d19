import { polynomialDrift, steepestChord } from '../../../src/drift/drift.js';
import { alwaysNoisy } from '../../../src/harness/examination/applicability.js';
import { type Level, waveRate, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { examineLimits } from '../../../src/harness/examination/limit.js';
import { observer, quietTime, sizeFor } from '../../../src/harness/examination/quiet-limit.js';
import { noiseless, REFERENCE_MODES } from '../../../src/harness/examination/reference.js';
import { type Reading, readingOf } from '../../../src/harness/examination/settle.js';
import { refined } from '../../../src/harness/examination/step-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { type Field, minus } from '../../../src/harness/fields.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import type { Domain } from '../../../src/setting/domain.js';
import { sourceFromOwnStart } from './from-own-start.js';
import { traceSource } from '../../../src/harness/diagnosis/terms.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

/** The share of the true figures that is in doubt: at an end held at zero, a constant has modes beyond the reference's. */
const truncationOn = ({ conserved, dimension, wavesFor }: Domain): number =>
  Math.max(conserved ? 0 : (0.96 * dimension) / wavesFor(REFERENCE_MODES), 0.01);

/**
 * The other limits may subtract the run from zero, and with it every term that does not depend on u. Here only those are
 * left. Noise that cannot be switched off grows like √t, so on one seed it cancels in u(4t) - 2u(t).
 */
export const limitSource = examination({
  id: 'limit.source',
  claim:
    'From zero, the state moves only by the constant term of the drift: there is no other source, inside or at the boundary.',
  respondsTo: ['initial', 'time'],
  fromOwnStart: {
    claim:
      'Without noise, the fixed initial value changes only by drift and diffusion: there is no other source, inside or at the boundary.',
    examine: sourceFromOwnStart,
  },
  async examine(subject) {
    const equation = subject.equation({ drift: polynomialDrift([2, 1, 0, -1]), diffusion: 0.5 });
    const noisy = alwaysNoisy(subject.solver);
    const rate = waveRate(1, equation.diffusion);
    const time = Math.min(0.005 / (rate + Math.abs(equation.drift.f(0))), quietTime(subject, equation) / 100);
    const wish = withinDriftTime({ ...equation, initial: [], time }, 0.01);
    const { problem, levels } = refined(subject, wish, { coarsest: { modes: 16, steps: 2 }, levels: 4 });
    const early = { ...problem, time: problem.time / 4 };
    const observe = observer(subject, true, sizeFor(subject, levels), 2);
    const moved = (late: Float64Array[], soon: Float64Array[]): Field =>
      minus(
        observe(late),
        observe(soon).map((c) => 2 * c),
      );

    const values = moved(noiseless(problem, 1, 64), noiseless(early, 1, 64));
    const scale = l2Norm(values) + ((rate + steepestChord(equation.drift.f, 1)) * problem.time) / 2;
    const read = async (level: Level, alpha: number): Promise<Reading> => {
      const [late, soon] = [
        await subject.unpaired({ ...problem, ...level }),
        await subject.unpaired({ ...early, ...level }),
      ];
      return readingOf(
        late.map((path, p) => moved(path, soon[p])),
        alpha,
      );
    };
    if (noisy && (await read(levels[0], subject.alpha)).radius > scale) {
      const summary =
        "The solver's noise hides any source term: for one seed it changes with the final time, or is rounded, so it cannot be subtracted. Let the solver accept sigma = 0.";
      return { verdict: 'inconclusive', summary };
    }
    const truth = { values, radius: truncationOn(subject.domain) * l2Norm(values) };
    const limit = { problem, levels, watched: 2, read, truth, scale, aim: 0.004, enough: 0.1 };
    const finding = await examineLimits(subject, [limit], {
      name: 'limit.source',
      scale: 'the change that drift and diffusion make to a state of size 1',
      cause: 'source',
      advice:
        'Look for a constant that is added to the drift or dropped from it, and for a value or flux at the boundary that is not zero.',
    });
    return withTraced(finding, () => traceSource(subject));
  },
});
