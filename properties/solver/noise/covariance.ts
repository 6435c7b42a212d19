import { aboutRest, type Additive } from '../../../src/harness/examination/additive.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import {
  linearSlope,
  type Run,
  showProblem,
  spaced,
  steepness,
  vector,
  waveRate,
} from '../../../src/harness/examination/equation.js';
import { HEAVY_TAILS } from '../../../src/harness/examination/limit.js';
import { orFiner } from '../../../src/harness/examination/long-domain.js';
import { loudModes, powerRange } from '../../../src/harness/examination/noise-due.js';
import { faintest } from '../../../src/harness/examination/own-noise.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { ouModeVariance } from '../../../src/noise/ou.js';
import {
  estimateMean,
  hasHeavyTail,
  type Interval,
  interval,
  mean,
  showConfidence,
} from '../../../src/stats/estimate.js';
import { decide, decideAll, sequentially } from '../../../src/stats/sequential.js';
import { count, percent, show } from '../../../src/text.js';
import { EACH_STATE_A_RUN, forNoiseAlone } from '../../../src/harness/examination/own-start/draws.js';
import { skippedFor, unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { rerunsFromStart } from '../../../src/solver/fixed-start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';

const WINDOWS = 16;

/** What must not pass, beyond the honest bias. */
const AIM = 0.2;

interface Plan {
  run: Run;
  modes: number[];
  /** The relative error in a mode's rate that the step and a built-in drift can cause. */
  slack: number;
}

/** The modes of about `middle` half waves, if they are well resolved, and fast enough to outweigh a drift that is built in. */
function planAround(subject: Subject, equation: Additive, middle: number): Plan | undefined {
  const { gridAlong, dimension, eigenvalue } = subject.domain;
  const [grid, lambda] = [gridAlong((6 * middle) / dimension + 2), waveRate(middle, equation.diffusion)];
  const time = (0.75 * WINDOWS) / lambda;
  const steps = WINDOWS * Math.max(24, Math.ceil(time / WINDOWS / subject.longestStep(grid, equation.diffusion)));
  const run = { ...equation, grid, steps, time, save: spaced(steps, WINDOWS) };
  const byDrift = steepness(run) / lambda + Math.abs(equation.drift.f(0) / equation.sigma) ** 2 / lambda;
  if (
    byDrift > 0.1 ||
    steps * grid.values > 2 ** 22 / dimension ** 2 ||
    steps > 4096 ||
    grid.along < (4 * middle) / dimension
  )
    return undefined;
  // A drift that is built in passes the noise of loud modes on to faint ones.
  const modes = loudModes(subject, grid, linearSlope(equation.drift) === undefined ? 0.01 : 0.001).filter((k) => {
    const halfWaves = Math.sqrt(eigenvalue(k, 1)) / Math.PI;
    return (
      Math.abs(halfWaves - middle) < 1.001 &&
      halfWaves > middle / 2 &&
      subject.setting.noise.power(k) >= 100 * faintest(subject) &&
      grid.stencilRange(k)[0] >= 0.8
    );
  });
  if (modes.length === 0) return undefined;
  // A consistent step is right to first order in τλ, whether it damps its noise fully or not at all.
  return { run, modes, slack: byDrift + (1.5 * lambda * time) / steps };
}

/**
 * With a = e^(-λΔ), each mode satisfies u(t + Δ) = a u(t) + r, where r has the variance of u(Δ) and is independent of
 * u(t). The two figures of a path are the variance of r, and the rate λ that its correlation with u(t) implies.
 */
function figuresOf({ run, modes }: Plan, path: Float64Array[]): [number, number] {
  const [lag, { variances }] = [run.time / WINDOWS, run.setting.noise.on(run.grid)];
  const terms = modes.flatMap((k) => {
    const decay = run.setting.domain.eigenvalue(k, run.diffusion) * lag;
    const varianceAt = (t: number): number =>
      run.sigma ** 2 * variances[k - 1] * ouModeVariance(run.setting.domain.eigenvalue(k, run.diffusion), t);
    return vector(WINDOWS - 1, (m) => {
      const [before, after] = [path[m - 1][k - 1], path[m][k - 1]];
      const fresh = after - Math.exp(-decay) * before;
      return [fresh ** 2 / varianceAt(lag), 1 - (fresh * before) / (varianceAt(m * lag) * decay * Math.exp(-decay))];
    });
  });
  return [mean(terms.map(([variance]) => variance)), mean(terms.map(([, rate]) => rate))];
}

function honestRanges(subject: Subject, { run, modes, slack }: Plan): Interval[] {
  const average = (range: (k: number) => Interval): Interval =>
    [1 - slack, 1 + slack].map((factor, end) => factor * mean(modes.map((k) => range(k)[end]))) as Interval;
  const rate = average(run.grid.stencilRange);
  const noise = average(
    (k) =>
      powerRange(subject, run.grid, k).map(
        (end) => end / subject.setting.noise.on(run.grid).variances[k - 1],
      ) as Interval,
  );
  // Over one window, the variance moves by under two thirds of the rate's error.
  return [[noise[0] / rate[1] ** (2 / 3), noise[1] / rate[0] ** (2 / 3)], rate];
}

export const noiseCovariance = examination({
  id: 'noise.covariance',
  claim: 'On its own noise, each mode has the variance and the covariance in time of an Ornstein-Uhlenbeck process.',
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessNoisy },
  async examine(given) {
    const subject = forNoiseAlone(given);
    if (subject.ownStart && rerunsFromStart(subject.solver)) return skippedFor(subject.ownStart, EACH_STATE_A_RUN);
    const equation = aboutRest(subject, subject.equation({ diffusion: 0.3, sigma: 0.7 }));
    if (typeof equation === 'string') return { verdict: 'skipped', summary: equation };
    let plan: Plan | undefined;
    for (const middle of [...orFiner(subject, [3, 6, 12, 24], [48, 96]), 1.5])
      plan ??= planAround(subject, equation, middle);
    if (!plan)
      return {
        verdict: 'skipped',
        summary:
          "This check needs a well-resolved mode that gets noise and in which diffusion outweighs the drift. The solver's fixed constants, grid sizes and largest step leave none.",
      };
    const { run, modes } = plan;
    const allowed = honestRanges(subject, plan);
    const figures: number[][] = [];
    const look = await sequentially(
      { alpha: subject.alpha, first: 64, most: 1024 * subject.budget },
      async (paths, alpha) => {
        const drawn = await subject.seeded(run, deriveSeed(subject.seed, paths), paths - figures.length);
        figures.push(...drawn.map((path) => figuresOf(plan, path)));
        const estimates = [0, 1].map((i) => estimateMean(figures.map((each) => each[i])));
        const ranges = estimates.map((estimate) => interval(estimate, alpha / 2));
        const decisions = ranges.map((range, i) =>
          decide(range, { allowed: allowed[i], accepted: [allowed[i][0] - AIM, allowed[i][1] + AIM] }),
        );
        return { decision: decideAll(decisions), estimates, ranges };
      },
    );
    const [variance, rate] = look.estimates.map(
      ({ value }, i) => `${show(value, 3)} times what it should be (${showConfidence(look.ranges[i], 2)})`,
    );
    const seen = `In modes ${run.grid.modes[modes[0] - 1].name} to ${run.grid.modes[modes.at(-1)! - 1].name}, the variance that the noise adds is ${variance}, and the decay rate of the autocorrelation is ${rate}.`;
    const said = {
      passed: { summary: seen },
      refuted: blame('noise-decay', seen, {
        remedy: 'Look at the decay of the noise from step to step, and at the diffusion in it.',
      }),
      inconclusive: { summary: `${seen} Raise --budget.` },
    };
    return {
      verdict: look.decision,
      ...said[look.decision],
      counterexample: look.decision === 'refuted' ? showProblem(run) : undefined,
      evidence: { varianceInterval: look.ranges[0], rateInterval: look.ranges[1], paths: look.samples },
      level: subject.alpha,
      power: `${count(look.samples, 'path')}; a variance or a decay rate off by ${percent(AIM)} beyond the discretisation error would not have passed`,
      warnings: look.estimates.some(hasHeavyTail) ? [HEAVY_TAILS] : [],
    };
  },
});
