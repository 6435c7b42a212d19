import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { blameTails, blameWeakLaw } from '../../../src/harness/examination/draws/fault.js';
import { roundedAway } from '../../../src/harness/examination/draws/increments.js';
import { isTied, repeatsItself } from '../../../src/harness/examination/draws/repeats.js';
import { NO_NOISE, NOT_INDEPENDENT, sampleDraws } from '../../../src/harness/examination/draws/sample.js';
import { tailsOf } from '../../../src/harness/examination/draws/tails.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { count, show } from '../../../src/text.js';

/** Large draws are too rare to move the distribution function that noise.gaussian judges. */
export const noiseTails = examination({
  id: 'noise.tails',
  claim: "The solver's own random numbers have the tails of a normal distribution.",
  skip(subject) {
    const { draws = 'normal' } = subject.solver;
    const bounded = `The solver declares ${draws} random numbers, so they have no tails: see noise.gaussian.`;
    return unlessOwnNoise(subject) ?? (draws === 'normal' ? undefined : bounded);
  },
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const sample = await sampleDraws(subject);
    if (!sample) return roundedAway("The tail of the random numbers' distribution");
    if (sample.readings.length === 0) return NO_NOISE;
    const [{ objection, edge }, level] = [tailsOf(sample.readings, subject.alpha), subject.alpha];
    if (objection ? repeatsItself(sample) : isTied(sample)) return NOT_INDEPENDENT;
    if (objection) {
      const { threshold, seen, expected } = objection;
      const found = { evidence: { threshold, seen, expected }, counterexample: showProblem(sample.run), level };
      return { verdict: 'refuted', ...found, ...(blameWeakLaw(subject, sample) ?? blameTails(objection)) };
    }
    const draws = Math.max(...sample.readings.map(({ numbers }) => numbers.length));
    return {
      verdict: 'passed',
      summary: `Among ${count(draws, 'random number')}, large values are as frequent as in a normal distribution, at the points and in the modes.`,
      evidence: { draws, edge },
      level,
      power: `a cut-off at ${show(Math.floor(10 * edge - 0.5) / 10)} standard deviations would have been detected, unless each value of the noise is a sum of several random numbers`,
    };
  },
});
