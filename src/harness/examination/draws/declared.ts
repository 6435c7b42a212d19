// Holds a weak scheme to the law that it declares for its draws.
import { count } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { showProblem } from '../equation.js';
import type { Subject } from '../subject.js';
import { blameLaw, blameWeakLaw } from './fault.js';
import { roundedAway } from './increments.js';
import { looksNormal, showing, type WeakDraws } from './laws.js';
import { repeatsItself } from './repeats.js';
import { NO_NOISE, NOT_INDEPENDENT, type Sample } from './sample.js';

const UNTESTED = "The distribution of the solver's random numbers";

export function holdToLaw(subject: Subject, law: WeakDraws, sample: Sample | undefined): Finding {
  if (!sample) return roundedAway(UNTESTED);
  const [{ readings, run }, { noise }, level] = [sample, subject.setting, subject.alpha];
  if (readings.length === 0) return NO_NOISE;
  // The blur and the distribution function each have half of alpha.
  const seen = showing(law, readings, level / 2);
  if (seen) {
    const summary = `${seen}, as declared.`;
    const power = `${count(readings[0].numbers.length, 'random number')}; normal numbers, or another distribution that can be declared, would have been detected`;
    return { verdict: 'passed', summary, level, power };
  }
  if (repeatsItself(sample)) return NOT_INDEPENDENT;
  const refuted = { verdict: 'refuted', counterexample: showProblem(run), level } as const;
  const other = blameWeakLaw(subject, sample);
  if (other) return { ...refuted, ...other };
  // A kernel between ends has roots that mix all the draws, so there normal sums prove nothing.
  if (noise.isDiagonal && readings.every((reading) => looksNormal(reading, level))) {
    const measured = "The solver's random numbers are normally distributed, both at the points and in the modes.";
    return { ...refuted, ...blameLaw(subject, 'normal', measured) };
  }
  if ((noise.isWhite && !readings.some(({ isMixed }) => isMixed)) || noise.isUniform) {
    const measured = `Neither at the points nor in the modes do the solver's random numbers have the ${law} distribution.`;
    const remedy = 'Look at the generator, and at "draws" in the solver\'s description.';
    return {
      ...refuted,
      ...blame('other-draws', measured, { statement: `The solver's random numbers are not ${law}.`, remedy }),
    };
  }
  return {
    verdict: 'skipped',
    summary: `Each value of the solver's noise is a sum of several random numbers, so their ${law} distribution cannot be checked.`,
    warnings: [`${UNTESTED} is not tested, so a fault in it may go unnoticed.`],
  };
}
