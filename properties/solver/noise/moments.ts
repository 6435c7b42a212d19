import { unlessMultiplied, unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { linearSlope, type Run, type TestProblem, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { type Law, lawLimit } from '../../../src/harness/examination/law.js';
import { examineLimits } from '../../../src/harness/examination/limit.js';
import { energy } from '../../../src/harness/examination/own-noise.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { stateAt } from '../../../src/setting/setting.js';
import { normalCdf } from '../../../src/stats/distributions.bundled.js';

/** Diffusion times time. The heat kernel then spans a fifth of a ring, and feels its seam by e^-12. */
const SPREAD = 0.01;

interface ClosedForm extends Pick<Law, 'aim'> {
  /** The rate at which the noise feeds on itself, times the time. With more, a few paths would carry the mean. */
  strength: number;
  paths: number;
  /** Of a path's last state. */
  figure: (end: Float64Array, run: Run) => number;
  mean: (problem: TestProblem) => number;
}

/** The first mode, over what it would be without noise. */
function relative(end: Float64Array, { setting, drift, diffusion, time, initial }: Run): number {
  return end[0] / (initial[0] * Math.exp((linearSlope(drift)! - setting.domain.eigenvalue(1, diffusion)) * time));
}

/** Itô, and any g: the mean solves the equation without noise. */
const MEAN: ClosedForm = { strength: 0.3, paths: 2048, aim: 0.12, figure: relative, mean: () => 1 };

/** One Brownian motion and g = u: log u gains σW - σ²t/2, or σW for Stratonovich. So this is a standard normal number. */
function score(end: Float64Array, run: Run): number {
  const { noise } = run.setting;
  const variance = (run.sigma * noise.multiplier!.slope!) ** 2 * noise.on(run.grid).atPoints()[0] * run.time;
  return (Math.log(Math.abs(relative(end, run))) + (noise.isStratonovich ? 0 : variance / 2)) / Math.sqrt(variance);
}

const LOGNORMAL: ClosedForm[] = [
  { strength: 1, paths: 4096, aim: 0.12, figure: (end, run) => 1 + score(end, run), mean: () => 1 },
  { strength: 1, paths: 2048, aim: 0.25, figure: (end, run) => score(end, run) ** 2, mean: () => 1 },
];

/** White noise, g = u and f = 0 on a long ring, from 1: E u² = 2 e^(s²/2) Φ(s), with s = σ² √(t/(4 diffusion)). */
const SECOND_MOMENT: ClosedForm = {
  strength: 0.3,
  paths: 2048,
  aim: 0.2,
  // The modes beyond the grid hold what additive noise of the size of u would give them.
  figure: (end, { setting, grid, sigma, time, diffusion, initial }) =>
    energy(end, 1, end.length, initial) + sigma ** 2 * setting.noise.tail(grid.size, time, diffusion) * energy(end),
  mean({ sigma, time, diffusion }) {
    const s = sigma ** 2 * Math.sqrt(time / (4 * diffusion));
    return 2 * Math.exp(s ** 2 / 2) * normalCdf(s) - 1;
  },
};

function closedFormsFor({ setting: { domain, noise }, equation }: Subject): ClosedForm[] {
  const [slope, isLinear] = [linearSlope(equation({}).drift), noise.multiplier!.slope !== undefined];
  if (slope === undefined) return [];
  const isRing = domain.dimension === 1 && domain.symmetries.some(({ kind }) => kind === 'shift');
  return [
    ...(noise.isStratonovich ? [] : [MEAN]),
    ...(isLinear && noise.isUniform ? LOGNORMAL : []),
    ...(isLinear && noise.isWhite && isRing && slope === 0 ? [SECOND_MOMENT] : []),
  ];
}

export const noiseMoments = examination({
  id: 'noise.moments',
  claim: "On its own multiplicative noise, the solver's moments converge to those that are known in closed form.",
  skip: (subject) => unlessMultiplied(subject) ?? unlessOwnNoise(subject),
  respondsTo: ['noise'],
  async examine(subject) {
    const { domain, noise } = subject.setting;
    const limits = closedFormsFor(subject).map(({ strength, paths, aim, figure, mean }) => {
      const { diffusion } = subject.equation({ diffusion: 0.5 });
      const time = SPREAD / diffusion;
      const equation = subject.equation({ diffusion, sigma: Math.sqrt(strength / noise.tail(0, time, diffusion)) });
      // A mean of zero has no share to measure.
      const initial = stateAt(domain, noise.multiplier!.variesAt! || 1);
      return lawLimit(subject, {
        problem: withinDriftTime({ ...equation, initial, time }, 1.01 * strength),
        coarsest: { modes: 8, steps: 8 },
        paths: paths / domain.dimension,
        parts: 1,
        aim,
        known: mean,
        figures: [(all, run) => all.map(([end]) => figure(end, run))],
      });
    });
    if (limits.length === 0) {
      return {
        verdict: 'skipped',
        summary:
          "No moment is known in closed form: that needs a linear drift, and Itô's calculus or one Brownian motion times u.",
      };
    }
    return examineLimits(subject, limits, {
      name: 'noise.moments',
      scale: 'the exact moment',
      cause: 'multiplier',
      advice: 'If noise.calculus passes, look at whether g follows the state from step to step.',
    });
  },
});
