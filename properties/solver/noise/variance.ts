import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { showProblem, vector } from '../../../src/harness/examination/equation.js';
import { briefRun, briefVarianceRange, drawnNormals, energy } from '../../../src/harness/examination/own-noise.js';
import { type ModeRatio, objectionToProfile } from '../../../src/harness/examination/profile.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { gaussianVarianceInterval, mean } from '../../../src/stats/estimate.js';
import { count, percent } from '../../../src/text.js';

/** A cell size of 1/n for 1/(n+1) shows on the smallest grid, and noise that stops at some mode on the largest. */
const CASES = [
  { modes: 8, steps: 16, paths: 2048, sigma: 0.4, diffusion: 3 },
  { modes: 25, steps: 10, paths: 800, sigma: 1, diffusion: 1 },
  { modes: 128, steps: 3, paths: 100, sigma: 2.5, diffusion: 0.02 },
];

export const noiseVariance = examination({
  id: 'noise.variance',
  claim: "The solver's own noise is white: each mode, low or high, gets the same variance, for any n, σ and ν.",
  skip: unlessOwnNoise,
  async examine(subject) {
    const { alpha, budget, solver } = subject;
    const silent = briefRun(subject, { sigma: 0 }, { grid: subject.domain.grid(8), steps: 4 });
    if (solver.fixed?.sigma === undefined && silent.drift.f(0) === 0) {
      const states = (await subject.seeded(silent, subject.seed, 2)).flat();
      const summary =
        'With sigma 0 it still draws noise. Look for a sigma that is built in, or a default that replaces 0.';
      if (states.some((state) => energy(state) > 1e-6 * silent.time))
        return { verdict: 'refuted', summary, counterexample: showProblem(silent) };
    }
    const seen = [];
    let tried = 0;
    for (const { modes, steps, paths, ...wish } of CASES) {
      const grid = subject.domain.grid(modes);
      const run = briefRun(subject, wish, { grid, steps });
      // A far finer grid than was wished for gets fewer paths, and so at most four times the numbers.
      const affordable = Math.ceil(paths * budget * Math.min((4 * modes) / grid.size, 1));
      const draws = (await drawnNormals(subject, run, deriveSeed(subject.seed, modes), affordable)).flat();
      const [low, high] = gaussianVarianceInterval(1, draws.length, alpha / (CASES.length * grid.size));
      const profile = vector(grid.size, (k): ModeRatio => {
        const variance = mean(draws.map((draw) => draw[k - 1] ** 2));
        return {
          value: variance,
          seen: [low * variance, high * variance],
          allowed: briefVarianceRange(subject, grid, k),
        };
      });
      const objection = objectionToProfile(grid, profile, "The noise's variance", high - 1);
      const summary = `${objection} Look at the cell size, and at which modes get noise and how they are scaled.`;
      const evidence = { draws: draws.length, lowestModes: profile.slice(0, 8).map(({ value }) => value) };
      if (objection) return { verdict: 'refuted', summary, evidence, counterexample: showProblem(run), level: alpha };
      seen.push(`${percent(1.4 * (high - 1))} at n = ${grid.n}`);
      tried += grid.size;
    }
    return {
      verdict: 'passed',
      summary: `Each of ${count(tried, 'mode')} on ${CASES.length} grids has its variance.`,
      level: alpha,
      power: `one mode's variance off by ${seen.join(', ')} would have shown${solver.space === 'grid' ? ", beyond a stencil's error" : ''}`,
    };
  },
});
