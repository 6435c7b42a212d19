import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import {
  aliasedShare,
  briefVarianceRange,
  endShareOf,
  independentModes,
  loudModes,
  noiseRange,
} from '../../../src/harness/examination/noise-due.js';
import { briefRun, drawnNormals, modesWithNoise } from '../../../src/harness/examination/own-noise.js';
import { gridsFrom } from '../../../src/harness/examination/step-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import type { Grid } from '../../../src/setting/grid.js';
import { gaussianVarianceInterval, type Interval, mean, showConfidence } from '../../../src/stats/estimate.js';
import { decide, sequentially } from '../../../src/stats/sequential.js';
import { count, percent, show } from '../../../src/text.js';
import { unlessReadable } from '../../../src/harness/examination/own-start/start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { traceOwnNoise } from '../../../src/harness/diagnosis/noise-slips.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

const [MODES, STEPS] = [31, 16];
const PATHS = 128;

/** The error in sigma that must not pass. */
const AIM = 0.02;

/** The share of the variance that end cells or a kernel's aliasing may leave open. Half of this in sigma fits well inside the aim. */
const LEEWAY = 0.01;

/** The modes that count get this share of the largest variance, and no stencil leaves them less than this of their size. */
const [LOUD, RESOLVED] = [0.01, 0.92];

export const noiseScale = examination({
  id: 'noise.scale',
  claim: "Over a short step τ, the solver's own noise has the variance σ²τ times that of W(1).",
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessReadable },
  async examine(subject) {
    // On a rectangle, no finer grid is affordable.
    const grids = gridsFrom(subject, modesWithNoise(subject, MODES), subject.domain.dimension > 1 ? 1 : 4);
    const leeway = (each: Grid): number =>
      endShareOf(subject, each, subject.domain.firstWave) +
      2 * aliasedShare(subject, each, subject.setting.noise.firstLoud);
    const grid = grids.find((each) => leeway(each) < LEEWAY) ?? grids.at(-1)!;
    const run = briefRun(subject, { diffusion: 0.3, sigma: 1.6 }, { grid, steps: STEPS });
    // On a grid, only the lowest modes are all but free of the stencil.
    const most = subject.solver.space === 'grid' ? Math.max(Math.floor((2 * grid.size) / MODES), 1) : grid.size;
    const resolved = loudModes(subject, grid, LOUD).filter(
      (k, i) => i === 0 || noiseRange(subject, grid, k)[0] >= RESOLVED,
    );
    const [modes, { variances }] = [independentModes(subject, grid, resolved, most), subject.setting.noise.on(grid)];
    const ranges = modes.map((k) => briefVarianceRange(subject, grid, k).map((end) => end / variances[k - 1]));
    const allowed = [0, 1].map((end) => Math.sqrt(mean(ranges.map((range) => range[end])))) as Interval;
    // On a coarse grid that cannot be refined, half the aim is left between what is sound and what may pass.
    const accepted: Interval = [
      Math.min(1 - 0.9 * AIM, allowed[0] - 0.45 * AIM),
      Math.max(1 + 0.9 * AIM, allowed[1] + 0.45 * AIM),
    ];
    let [sum, drawn] = [0, 0];
    const schedule = { alpha: subject.alpha, first: 2 ** 12, most: 2 ** 19 * subject.budget };
    const { decision, range } = await sequentially(schedule, async (samples, alpha) => {
      for (; drawn < samples; drawn += PATHS * STEPS * modes.length) {
        const normals = await drawnNormals(subject, run, deriveSeed(subject.seed, drawn), PATHS);
        for (const step of normals.flat()) for (const k of modes) sum += step[k - 1] ** 2 / variances[k - 1];
      }
      const seen = gaussianVarianceInterval(sum / drawn, drawn, alpha).map(Math.sqrt) as Interval;
      return { decision: decide(seen, { allowed, accepted }), range: seen };
    });
    const ratio = Math.sqrt(sum / drawn);
    const seen = `The solver's noise is ${show(ratio)} times as large as it should be (${showConfidence(range)}).`;
    const found = {
      verdict: decision,
      evidence: { ratio, interval: range, samples: drawn },
      level: subject.alpha,
      power: `${count(drawn, 'random number')}; a sigma off by ${percent(Math.max(1 - accepted[0], accepted[1] - 1) / 0.9)} would not have passed`,
    };
    if (decision !== 'refuted') return { ...found, summary: decision === 'passed' ? seen : `${seen} Raise --budget.` };
    const unexplained = blame('noise-spectrum', seen, {
      remedy: 'No one factor explains that in all modes: see noise.variance.',
    });
    return withTraced({ ...found, ...unexplained, counterexample: showProblem(run) }, () => traceOwnNoise(subject));
  },
});
