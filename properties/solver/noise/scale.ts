import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { type Run, showProblem, vector } from '../../../src/harness/examination/equation.js';
import { briefRun, briefVarianceRange, drawnNormals, energy } from '../../../src/harness/examination/own-noise.js';
import { gridsFrom } from '../../../src/harness/examination/step-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { gaussianVarianceInterval, type Interval, mean } from '../../../src/stats/estimate.js';
import { decide, sequentially } from '../../../src/stats/sequential.js';
import { count, percent, show, showInterval } from '../../../src/text.js';

const [MODES, STEPS] = [31, 16];
const PATHS = 128;

/** The error in sigma that must not pass. */
const AIM = 0.02;

/** Half of this in sigma fits well inside the aim. */
const END_SHARE = 0.01;

/** The factors that a slip in the scaling of white noise gives, in the solver's own units. */
function likelyCause(ratio: number, run: Run): string {
  const { length, amplitude } = run.units;
  const [tau, sigma, dx] = [run.time / run.steps, run.sigma * amplitude, run.grid.spacing * length];
  const slips: [string, number][] = [
    ['The noise is scaled by dt, not by sqrt(dt).', Math.sqrt(tau)],
    ['The noise is not scaled by sqrt(dt).', 1 / Math.sqrt(tau)],
    ['The noise lacks the factor 1/sqrt(dx) of a grid.', Math.sqrt(dx)],
    ['The noise has a factor 1/sqrt(dx) too many.', 1 / Math.sqrt(dx)],
    ['The noise is scaled for an interval of length 1.', amplitude],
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
    const grids = gridsFrom(subject, MODES, 4);
    const grid = grids.find((each) => each.endShare(subject.domain.firstWave) < END_SHARE) ?? grids.at(-1)!;
    const run = briefRun(subject, { diffusion: 0.3, sigma: 1.6 }, { grid, steps: STEPS });
    // On a grid, only the lowest modes are all but free of the stencil.
    const modes = subject.solver.space === 'grid' ? Math.max(Math.floor((2 * grid.size) / MODES), 1) : grid.size;
    const ranges = vector(modes, (k) => briefVarianceRange(subject, grid, k));
    const allowed = [0, 1].map((end) => Math.sqrt(mean(ranges.map((range) => range[end])))) as Interval;
    // On a coarse grid that cannot be refined, half the aim is left between what is sound and what may pass.
    const accepted: Interval = [
      Math.min(1 - 0.9 * AIM, allowed[0] - 0.45 * AIM),
      Math.max(1 + 0.9 * AIM, allowed[1] + 0.45 * AIM),
    ];
    let [sum, drawn] = [0, 0];
    const schedule = { alpha: subject.alpha, first: 2 ** 12, most: 2 ** 19 * subject.budget };
    const { decision, range } = await sequentially(schedule, async (samples, alpha) => {
      for (; drawn < samples; drawn += PATHS * STEPS * modes) {
        const normals = await drawnNormals(subject, run, deriveSeed(subject.seed, drawn), PATHS);
        for (const step of normals.flat()) sum += energy(step, 1, modes);
      }
      const seen = gaussianVarianceInterval(sum / drawn, drawn, alpha).map(Math.sqrt) as Interval;
      return { decision: decide(seen, { allowed, accepted }), range: seen };
    });
    const ratio = Math.sqrt(sum / drawn);
    const seen = `Its noise is ${show(ratio)} ${showInterval(range)} times as large as it should be.`;
    const more = {
      passed: '',
      refuted: ` ${likelyCause(ratio, run)}`,
      inconclusive: ' Raise --budget.',
    };
    return {
      verdict: decision,
      summary: seen + more[decision],
      counterexample: decision === 'refuted' ? showProblem(run) : undefined,
      evidence: { ratio, interval: range, samples: drawn },
      level: subject.alpha,
      power: `${count(drawn, 'draw')}; a sigma off by ${percent(Math.max(1 - accepted[0], accepted[1] - 1) / 0.9)} would not have passed`,
    };
  },
});
