import { blame } from '../../../src/harness/diagnosis/clue.js';
import { LATTICE, unlessNoise } from '../../../src/harness/examination/applicability.js';
import { type Run, showProblem, vector, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { orFiner } from '../../../src/harness/examination/long-domain.js';
import { powerRange, trueMeanSquares } from '../../../src/harness/examination/noise-due.js';
import { hastened, tooShortToOutrun, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { startForNoise } from '../../../src/setting/setting.js';
import { estimateMean, interval } from '../../../src/stats/estimate.js';
import { decide } from '../../../src/stats/sequential.js';
import { show } from '../../../src/text.js';
import { forNoiseAlone } from '../../../src/harness/examination/own-start/draws.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';

const MODES = 128;
const PATHS = 16;

/** A stencil slows its highest modes by up to π²/4, and a mass matrix triples their variance. */
const MOST = 8;

/** A run whose modes beyond `half` have τλ above `stiffness`. */
function runOn(subject: Subject, grid: Grid): { run: Run; half: number; stiffness: number } {
  const [{ orders, cfl }, half] = [subject.solver, Math.floor(grid.size / 2)];
  const usual = subject.equation({ diffusion: 1, sigma: 1 });
  // A declared order holds for every n, and so where a short maxStep is long beside the fastest modes.
  const isClaimed = orders !== undefined && cfl === undefined;
  const equation = isClaimed ? hastened(subject, usual, 200 / subject.domain.eigenvalue(half, usual.diffusion)) : usual;
  const lambda = subject.domain.eigenvalue(half, equation.diffusion);
  const wish = { ...equation, grid, steps: 6, time: 1200 / lambda, initial: startForNoise(subject.setting) };
  const run = withinLongestStep(subject, withinDriftTime(wish, 1));
  return { run, half, stiffness: (lambda * run.time) / run.steps };
}

/**
 * A mode with τλ ≫ 1 should hold σ²/2λ, which sums over k. A scheme that leaves it a step's whole σ²τ has an error of
 * √(nτ): that has order 1/2 for each n, and no order uniformly in n.
 */
export const rateUniform = examination({
  id: 'rate.uniform',
  claim:
    'At a fixed step the error does not grow with n: modes that decay within a fraction of a step hold next to no noise.',
  skip: (subject) =>
    subject.solver.orders?.time !== 0 ? unlessNoise(subject) : 'The solver declares no order in time.',
  respondsTo: ['noise'],
  fromOwnStart: {
    // The bounds are for a multiplier of about 1, and leave room for a factor of two in its square.
    unless: (start) =>
      unlessNoisy(start) ??
      (Math.abs(Math.log2(start.gain)) <= 0.51 ? undefined : 'on which the multiplier is far from its usual size'),
  },
  async examine(given) {
    const subject = forNoiseAlone(given);
    const { domain, noise } = subject.setting;
    if (!noise.hasLimit) return { verdict: 'skipped', summary: LATTICE };
    const runs = orFiner(subject, [MODES], [4 * MODES, 16 * MODES]).map((modes) => runOn(subject, domain.grid(modes)));
    const found = runs.find(({ stiffness }) => stiffness >= MOST);
    if (!found) return { verdict: 'skipped', summary: tooShortToOutrun(subject, runs.at(-1)!.run.grid) };
    const { run, half, stiffness } = found;
    const bounds = trueMeanSquares(run);
    const fast = vector(run.grid.size - half, (k) => half + k).filter(
      (k) => domain.eigenvalue(k, 1) >= domain.eigenvalue(half, 1),
    );
    const sum = (figure: (k: number) => number): number => fast.reduce((total, k) => total + figure(k), 0);
    // Noise that has a variance at a point may keep a whole step of it: that costs no order.
    const kept = (k: number): number => (powerRange(subject, run.grid, k)[1] * run.sigma ** 2 * run.time) / run.steps;
    const due = sum((k) => bounds(k)[1] + (noise.isTraceClass ? kept(k) : 0));
    const held = estimateMean(
      (await subject.noisy(run, 'paths', PATHS)).map(([end]) => sum((k) => end[k - 1] ** 2) / due),
    );
    const verdict = decide(interval(held, subject.alpha), {
      allowed: [-Infinity, MOST],
      accepted: [-Infinity, 2 * MOST],
    });
    const seen = `The stiff modes, with step size times eigenvalue above ${show(stiffness, 2)}, hold ${show(held.value, 2)} times ${noise.isTraceClass ? 'the mean square allowed' : 'their true mean square'}`;
    const [measured, remedy] = [
      `${seen}, so the error grows with n.`,
      'Apply the diffusion to the noise of each step too, and look at whether the step is stable.',
    ];
    return {
      verdict,
      ...(verdict === 'refuted'
        ? blame('noise-decay', measured, { remedy })
        : { summary: verdict === 'passed' ? `${seen}.` : `${measured} ${remedy}` }),
      counterexample: verdict === 'refuted' ? showProblem(run) : undefined,
      evidence: { ratio: held.value },
      level: subject.alpha,
      power: `${PATHS} paths; ${2 * MOST} times the true mean square would not have passed`,
    };
  },
});
