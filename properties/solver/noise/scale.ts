import { showProblem, vector } from '../../../src/harness/examination/equation.js';
import { briefRun, briefVarianceRange, drawnNormals, energy } from '../../../src/harness/examination/own-noise.js';
import { examination, unlessOwnNoise } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { gaussianVarianceInterval, type Interval, mean } from '../../../src/stats/estimate.js';
import { decide, sequentially } from '../../../src/stats/sequential.js';
import { count, percent, show, showInterval } from '../../../src/text.js';

const LEVEL = { n: 31, steps: 16 };
const PATHS = 128;

/** The error in sigma that must not pass. */
const AIM = 0.02;

/** The factors that a slip in the scaling of white noise gives. */
function likelyCause(ratio: number, tau: number, sigma: number): string {
  const slips: [string, number][] = [
    ['The noise is scaled by dt, not by sqrt(dt).', Math.sqrt(tau)],
    ['The noise is not scaled by sqrt(dt).', 1 / Math.sqrt(tau)],
    ['The noise lacks the factor 1/sqrt(dx) of a grid.', 1 / Math.sqrt(LEVEL.n + 1)],
    ['The noise has a factor 1/sqrt(dx) too many.', Math.sqrt(LEVEL.n + 1)],
    ['Sigma is left out.', 1 / sigma],
    ['Sigma is applied twice.', sigma],
  ];
  if (ratio === 0) return 'There is no noise at all.';
  const slip = slips.find(([, factor]) => factor !== 1 && Math.abs(ratio / factor - 1) < 0.03);
  return slip?.[0] ?? 'Look at the constants in the noise, the cell size and the scaling of the output.';
}

export const noiseScale = examination({
  id: 'noise.scale',
  claim: "Over a short step τ, the solver's own noise has the variance σ²τ.",
  skip: unlessOwnNoise,
  async examine(subject) {
    const run = briefRun(subject, { diffusion: 0.3, sigma: 1.6 }, LEVEL);
    // On a grid, only the lowest modes are all but free of the stencil.
    const modes = subject.solver.space === 'grid' ? 2 : LEVEL.n;
    const ranges = vector(modes, (k) => briefVarianceRange(subject, k, LEVEL.n));
    const allowed = [0, 1].map((end) => Math.sqrt(mean(ranges.map((range) => range[end])))) as Interval;
    let [sum, drawn] = [0, 0];
    const schedule = { alpha: subject.alpha, first: 2 ** 12, most: 2 ** 19 * subject.budget };
    const { decision, range } = await sequentially(schedule, async (samples, alpha) => {
      for (; drawn < samples; drawn += PATHS * LEVEL.steps * modes) {
        const normals = await drawnNormals(subject, run, deriveSeed(subject.seed, drawn), PATHS);
        for (const step of normals.flat()) sum += energy(step, 1, modes);
      }
      const seen = gaussianVarianceInterval(sum / drawn, drawn, alpha).map(Math.sqrt) as Interval;
      return { decision: decide(seen, { allowed, accepted: [1 - 0.9 * AIM, 1 + 0.9 * AIM] }), range: seen };
    });
    const ratio = Math.sqrt(sum / drawn);
    const seen = `Its noise is ${show(ratio)} ${showInterval(range)} times as large as it should be.`;
    const more = {
      passed: '',
      refuted: ` ${likelyCause(ratio, run.time / run.steps, run.sigma)}`,
      inconclusive: ' Raise --budget.',
    };
    return {
      verdict: decision,
      summary: seen + more[decision],
      counterexample: decision === 'refuted' ? showProblem(run) : undefined,
      evidence: { ratio, interval: range, samples: drawn },
      level: subject.alpha,
      power: `${count(drawn, 'draw')}; a sigma off by ${percent(AIM)} would not have passed`,
    };
  },
});
