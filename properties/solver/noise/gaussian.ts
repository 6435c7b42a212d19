import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import { BRIEF, briefRun, drawnNormals } from '../../../src/harness/examination/own-noise.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { normalCdf } from '../../../src/stats/distributions.bundled.js';
import { gaussianVarianceInterval, mean } from '../../../src/stats/estimate.js';
import { count, show } from '../../../src/text.js';

const [MODES, STEPS] = [4, 16];
const PATHS = 1536;

/** The most that the normal distribution function moves per unit of relative error in its deviation: φ(1). */
const SENSITIVITY = 0.242;

/** The distance of the uniform law from the normal one of the same variance. */
const UNIFORM = 0.057;

/** The shape alone, by the Dvoretzky-Kiefer-Wolfowitz bound. It is read in the solver's own space, as sums look normal. */
export const noiseGaussian = examination({
  id: 'noise.gaussian',
  claim: "The solver's own noise is centred and Gaussian.",
  skip: unlessOwnNoise,
  async examine(subject) {
    const grid = subject.domain.grid(MODES);
    const run = briefRun(subject, { sigma: 1 }, { grid, steps: STEPS });
    const normals = await drawnNormals(subject, run, subject.seed, Math.ceil(PATHS * subject.budget));
    const draws = normals.flat().map((draw) => (subject.solver.space === 'grid' ? grid.toValues(draw) : draw));
    const [samples, alpha] = [draws.length, subject.alpha / 4];
    const deviationError = Math.sqrt(gaussianVarianceInterval(1, samples, alpha)[1]) - 1;
    const allowed = Math.sqrt(Math.log(2 / alpha) / (2 * samples)) + SENSITIVITY * deviationError + BRIEF;
    const distances = [grid.free[0], grid.free.at(-2)!].map((entry) => {
      const values = Float64Array.from(draws, (draw) => draw[entry]).sort();
      const deviation = Math.sqrt(mean(values.map((x) => x * x))) || 1;
      return values.reduce((most, x, i) => Math.max(most, Math.abs(normalCdf(x / deviation) - (i + 0.5) / samples)), 0);
    });
    const distance = Math.max(...distances);
    const seen = `The distribution function of its noise is ${show(distance, 2)} from a centred normal one`;
    const found = { evidence: { distance, allowed, samples }, level: subject.alpha };
    if (distance > allowed) {
      const summary = `${seen}, where chance allows ${show(allowed, 2)}. Look at the generator: uniform numbers, signs, or a mean.`;
      return { verdict: 'refuted', summary, counterexample: showProblem(run), ...found };
    }
    const power = `${count(samples, 'draw')}; a distance of ${show(1.5 * allowed, 2)} would have shown, and uniform numbers have ${UNIFORM}`;
    if (1.5 * allowed > UNIFORM) {
      return {
        verdict: 'inconclusive',
        summary: `${seen}, from too few draws to tell it from uniform numbers. Raise --budget.`,
        ...found,
      };
    }
    return { verdict: 'passed', summary: `${seen}, as chance allows.`, power, ...found };
  },
});
