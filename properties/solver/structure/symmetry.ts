import { polynomialDrift } from '../../../src/drift/drift.js';
import type { Check, Finding } from '../../../src/harness/check.js';
import { unlessNoiseKnown } from '../../../src/harness/examination/applicability.js';
import {
  examineInvariance,
  gap,
  type Invariance,
  knownNoise,
  mapStates,
} from '../../../src/harness/examination/invariance.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { type Setting, settingOf } from '../../../src/setting/setting.js';
import type { Symmetry } from '../../../src/setting/symmetries.js';
import { skippedFor } from '../../../src/harness/examination/own-start/start.js';
import { sameStart } from '../../../src/solver/fixed-start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import type { Cause } from '../../../src/harness/diagnosis/causes.js';

interface Motion extends Pick<Symmetry, 'name' | 'apply'> {
  /** Whether the noise stays as it is. */
  keepsNoise?: boolean;
}

interface Trial extends Pick<Invariance, 'drift'> {
  motions: Motion[];
  /** Multiplies the initial value and the noise. */
  amplitude?: number;
  cause: Cause;
  advice: string;
}

/** Applied to the initial value and the noise, a symmetry of the equation has to come out applied to the solution. */
async function examineSymmetry(subject: Subject, trial: Trial): Promise<Finding> {
  const [{ drift, amplitude = 1, cause, advice }, { ownStart }, grid] = [trial, subject, subject.domain.grid(40)];
  // A fixed start cannot be moved, so it has to have the symmetry itself.
  const start = new Float64Array(grid.size);
  start.set(ownStart?.on(grid) ?? []);
  const motions = trial.motions.filter(({ apply }) => sameStart(apply(grid, start), start));
  if (ownStart && motions.length === 0) return skippedFor(ownStart, 'which lacks this symmetry');
  return examineInvariance(subject, {
    ...knownNoise(subject),
    drift,
    held: `The solver commutes with ${motions.map(({ name }) => name).join(' and ')}`,
    async objection({ run, noise, solve }) {
      const initial = run.initial.map((c) => amplitude * c);
      const given = mapStates(noise, (state) => state.map((c) => amplitude * c));
      const original = await solve({ initial, noise: given });
      for (const { name, apply, keepsNoise } of motions) {
        const move = (state: ArrayLike<number>): Float64Array => apply(run.grid, state);
        const image = await solve({ initial: [...move(initial)], noise: keepsNoise ? given : mapStates(given, move) });
        const off = gap(mapStates(original, move), image);
        if (off) return blame(cause, `The symmetry ${name} is broken by ${off}.`, { remedy: advice });
      }
      return undefined;
    },
  });
}

/**
 * On a ring, a scheme that takes f on a padded grid aliases differently once the data are moved. Data of this size keep
 * that below 1e-6 of the state, and a seam shows at any size.
 */
const ON_A_RING = 0.003;

const symmetriesOf = ({ domain }: Setting, kind: Symmetry['kind']): Symmetry[] =>
  domain.symmetries.filter((symmetry) => symmetry.kind === kind);

export const structureReflection: Check = examination({
  id: 'structure.reflection',
  claim: 'Reflecting the initial value and the noise in the middle of an axis reflects the solution.',
  fromOwnStart: {},
  skip: unlessNoiseKnown,
  respondsTo: ['initial', 'noise', 'time'],
  examine: (subject) =>
    examineSymmetry(subject, {
      motions: symmetriesOf(subject.declared, 'reflection'),
      amplitude: symmetriesOf(subject.declared, 'shift').length > 0 ? ON_A_RING : 1,
      cause: 'boundary',
      advice: 'Look at the first and last grid points, and for an index that is out by one.',
    }),
});

export const structureShift: Check = examination({
  id: 'structure.shift',
  claim: 'On a periodic domain, shifting the initial value and the noise by a cell shifts the solution.',
  fromOwnStart: {},
  skip: (subject) =>
    symmetriesOf(settingOf(subject.solver), 'shift').length > 0
      ? unlessNoiseKnown(subject)
      : 'The domain is not periodic.',
  respondsTo: ['initial', 'noise', 'time'],
  examine: (subject) =>
    examineSymmetry(subject, {
      motions: symmetriesOf(subject.declared, 'shift'),
      drift: polynomialDrift([0, 4, 0, -4]),
      amplitude: ON_A_RING,
      cause: 'boundary',
      advice:
        'Look at the periodic wrap-around, where the last cell meets the first, and for a loop that leaves out a point.',
    }),
});

export const structureSign: Check = examination({
  id: 'structure.sign',
  claim: 'For an odd drift, negating the initial value and the noise term negates the solution.',
  fromOwnStart: {},
  skip: unlessNoiseKnown,
  respondsTo: ['initial', 'noise', 'time'],
  async examine(subject) {
    const { drift } = subject.equation({ drift: polynomialDrift([0, 4, 0, -4]) });
    const isOdd = [0, 0.01, 0.3, 0.7, 1.1, 2, 3, 7].every(
      (u) => Math.abs(drift.f(u) + drift.f(-u)) <= 1e-12 * Math.abs(drift.f(u)),
    );
    if (!isOdd) return { verdict: 'skipped', summary: `The solver's drift ${drift.expression} is not odd.` };
    const { parity, expression } = subject.setting.noise.multiplier ?? { parity: 1 };
    if (!parity) return { verdict: 'skipped', summary: `The multiplier ${expression} is neither even nor odd.` };
    const advice = 'Look for a missing absolute value, a one-sided cut-off or an added constant.';
    const apply: Symmetry['apply'] = (_, state) => Float64Array.from(state, (c) => -c);
    return examineSymmetry(subject, {
      motions: [{ name: 'u -> -u', apply, keepsNoise: parity < 0 }],
      drift,
      cause: 'drift',
      advice,
    });
  },
});
