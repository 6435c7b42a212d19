import { polynomialDrift } from '../../../src/drift/drift.js';
import type { Check, Finding } from '../../../src/harness/check.js';
import { examineInvariance, gap, type Invariance, mapStates } from '../../../src/harness/examination/invariance.js';
import { examination, givenKinds, type Subject, unlessNoiseKnown } from '../../../src/harness/examination/subject.js';

interface Symmetry extends Pick<Invariance, 'drift'> {
  name: string;
  /** What it multiplies mode k by. */
  sign: (k: number) => number;
  advice: string;
}

/** Applied to the initial value and the noise, a symmetry of the equation has to come out applied to the solution. */
function examineSymmetry(subject: Subject, { name, sign, drift, advice }: Symmetry): Promise<Finding> {
  const apply = (state: ArrayLike<number>): Float64Array => Float64Array.from(state, (c, i) => sign(i + 1) * c);
  const kinds = givenKinds(subject.solver);
  return examineInvariance(subject, {
    ...(kinds.length > 0 ? { kinds } : { kinds: ['seed'], sigma: 0 }),
    drift,
    held: `The solver commutes with ${name}`,
    async objection({ run, noise, solve }) {
      const image = await solve({ initial: [...apply(run.initial)], noise: mapStates(noise, apply) });
      const off = gap(mapStates(await solve(), apply), image);
      return off && `The symmetry ${name} is broken by ${off}. ${advice}`;
    },
  });
}

export const structureReflection: Check = examination({
  id: 'structure.reflection',
  claim: 'Reflecting the initial value and the noise in x = 1/2 reflects the solution.',
  skip: unlessNoiseKnown,
  respondsTo: ['initial', 'noise', 'time'],
  examine: (subject) =>
    examineSymmetry(subject, {
      name: 'x -> 1-x',
      sign: (k) => (k % 2 ? 1 : -1),
      advice: 'Look at the two ends of the grid, and for an index that is out by one.',
    }),
});

export const structureSign: Check = examination({
  id: 'structure.sign',
  claim: 'For an odd drift, negating the initial value and the noise negates the solution.',
  skip: unlessNoiseKnown,
  respondsTo: ['initial', 'noise', 'time'],
  async examine(subject) {
    const { drift } = subject.equation({ drift: polynomialDrift([0, 4, 0, -4]) });
    const isOdd = [0, 0.01, 0.3, 0.7, 1.1, 2, 3, 7].every(
      (u) => Math.abs(drift.f(u) + drift.f(-u)) <= 1e-12 * Math.abs(drift.f(u)),
    );
    if (!isOdd) return { verdict: 'skipped', summary: `The solver's drift ${drift.expression} is not odd.` };
    const advice = 'Look for a missing absolute value, a one-sided cut-off or an added constant.';
    return examineSymmetry(subject, { name: 'u -> -u', sign: () => -1, drift, advice });
  },
});
