import { unlessMultiplied, unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { inMode, type Run, showProblem, vector } from '../../../src/harness/examination/equation.js';
import { briefVarianceRange } from '../../../src/harness/examination/noise-due.js';
import {
  briefRun,
  faintest,
  modesWithNoise,
  noiseAdded,
  unevenStarts,
} from '../../../src/harness/examination/own-noise.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { dot, type Field } from '../../../src/harness/fields.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { gaussianVarianceInterval, type Interval, mean } from '../../../src/stats/estimate.js';
import { decide } from '../../../src/stats/sequential.js';
import { count, percent, show } from '../../../src/text.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';

const [MODES, WATCHED] = [32, 4];
const [PATHS, STEPS] = [1024, 4];

/** Each low mode, and the sum of each two: their variances fix the covariances. */
function weightsOn({ grid: { modes } }: Run): { name: string; weights: Field }[] {
  return vector(WATCHED, (k) =>
    vector(k, (j) => ({
      name: j === k ? `mode ${modes[k - 1].name}` : `the sum of modes ${modes[j - 1].name} and ${modes[k - 1].name}`,
      weights: inMode(k, 1).map((c, i) => (i === j - 1 ? 1 : c)),
    })),
  ).flat();
}

/** The variance of ⟨g(u) W(1), φ⟩, and the range that a sound scheme may give it. */
function varianceDue(subject: Subject, { grid, initial }: Run, weights: Field): { due: number; allowed: Interval } {
  const { multiplier, on } = subject.setting.noise;
  const [state, { between, variances }] = [grid.toValues(initial), on(grid)];
  const seen = grid.toModes(grid.toValues(weights).map((value, j) => value * multiplier!.g(state[j])));
  const due = seen.reduce((sum, a, k) => sum + a * seen.reduce((row, b, j) => row + b * between(k + 1, j + 1), 0), 0);
  // Each mode's deviation may be off by as much as its range allows. The errors may add up, and the product with g may be
  // smoothed as a low mode is.
  const off = seen.reduce((sum, a, k) => {
    const ends = briefVarianceRange(subject, grid, k + 1).map((end) =>
      Math.abs(Math.sqrt(end) - Math.sqrt(variances[k])),
    );
    return sum + Math.abs(a) * Math.max(...ends);
  }, 0);
  const [low, high] = grid.stencilRange(WATCHED);
  const [root, floor] = [Math.sqrt(Math.max(due, 0)), faintest(subject) + 1e-6];
  return { due, allowed: [Math.max(low * root - off, 0) ** 2, (high * root + off) ** 2 + floor] };
}

/** Unlike limit.multiplier, this needs no knowledge of the numbers that the solver drew. */
export const noiseMultiplier = examination({
  id: 'noise.multiplier',
  claim: "Over a short step τ from u, the solver's own noise has the covariance σ²τ g(u(x)) g(u(y)) c(x,y).",
  skip: (subject) => unlessMultiplied(subject) ?? unlessOwnNoise(subject),
  respondsTo: ['noise'],
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const [{ alpha, budget }, starts, grid] = [
      subject,
      unevenStarts(subject),
      subject.domain.grid(modesWithNoise(subject, MODES)),
    ];
    let [tried, sharpest] = [0, Infinity];
    for (const [index, start] of starts.entries()) {
      const run = briefRun(subject, { diffusion: 0.3, sigma: 0.8 }, { grid, steps: STEPS }, start);
      const normals = await noiseAdded(subject, run, deriveSeed(subject.seed, index), Math.ceil(PATHS * budget));
      const [draws, figures] = [normals.flat().map((draw) => [...draw.subarray(0, WATCHED)]), weightsOn(run)];
      for (const { name, weights } of figures) {
        const { due, allowed } = varianceDue(subject, run, weights);
        const variance = mean(draws.map((draw) => dot(weights, draw) ** 2));
        const seen = gaussianVarianceInterval(variance, draws.length, alpha / (starts.length * figures.length));
        if (decide(seen, { allowed }) === 'refuted') {
          const size =
            due > 1e-6
              ? `${show(variance / due, 3)} times the expected variance`
              : 'a variance where it should have none';
          const remedy = `Look at whether the noise is multiplied by ${subject.declared.noise.multiplier!.expression} at each point.`;
          const clue = blame(
            'multiplier',
            `From the initial value of the counterexample, the noise in ${name} has ${size}.`,
            { remedy },
          );
          return { verdict: 'refuted', ...clue, counterexample: showProblem(run), level: alpha };
        }
        sharpest = Math.min(sharpest, (allowed[1] / due) * (variance / seen[0]) ** 1.4 || Infinity);
        tried++;
      }
    }
    return {
      verdict: 'passed',
      summary: `${count(tried, 'variance')} of low modes and their sums are as expected, from ${count(starts.length, 'initial value')} at n = ${grid.n}.`,
      level: alpha,
      power: `an error of ${percent(sharpest - 1)} in the largest of these variances would have been detected`,
    };
  },
});
