import { alwaysNoisy } from '../../../src/harness/examination/applicability.js';
import { inMode, type Run, showProblem, vector, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { multipliedShare, quietTime } from '../../../src/harness/examination/quiet-limit.js';
import { type Reading, readingOf } from '../../../src/harness/examination/settle.js';
import { withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { count, show } from '../../../src/text.js';
import type { Finding } from '../../../src/harness/check.js';
import { roundingOf } from '../../../src/harness/examination/own-start/draws.js';
import { type OwnStart, skippedFor } from '../../../src/harness/examination/own-start/start.js';
import { forcesOnStart, rerunsFromStart } from '../../../src/solver/fixed-start.js';
import type { Wording } from '../../../src/harness/diagnosis/causes.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { objectionToLongSteps } from './long-steps.js';

/** For each half wave of the mode that is watched. */
const MODES = 6;
const SIZE = 0.05;
const STEPS = vector(50, (m) => m);

/** Whether T/τ or a sum of steps rounds up or down depends on the digits of T, so several are tried. */
const SHARES = [1, 0.7, 0.3];

/** A whole step is a fault. A scheme's own error is a few hundredths of one, over so short a time. */
const LARGEST = 0.4;

/** How far the slowest wave has decayed at each saved step, as a logarithm: a clock that runs evenly. */
async function clock(subject: Subject, run: Run, alpha: number): Promise<Reading> {
  const paths = await subject.quiet(run);
  const { values, radius } = readingOf(
    paths.map((path) => path.map((state) => Math.log(Math.abs(state[subject.domain.firstWave - 1]) / SIZE))),
    alpha,
  );
  // One smooth wave loses at most half of that in a step.
  return { values, radius: radius + (run.steps * subject.rounding()) / 2 };
}

type Clock = (run: Run, alpha: number) => Promise<Reading>;

const COUNT_STEPS =
  'Look at the length of the step, and at the loop: count steps with an integer, not by adding up or dividing times.';

/** A multistep scheme has forgotten its start after this many steps, and its later steps are even to this share. */
const [SETTLED, ALIKE] = [12, 0.03];

/** The fault, if the first steps are shorter than the later ones by a part of a step. No miscount does that. */
async function lostAtTheStart(run: Run, read: Clock, alpha: number): Promise<Wording | undefined> {
  const [steps, save] = [3 * SETTLED, [SETTLED, 2 * SETTLED, 3 * SETTLED]];
  const [first, second, third] = (await read({ ...run, steps, save }, alpha)).values;
  const step = (second - first) / SETTLED;
  const lost = SETTLED - first / step;
  if (!(Math.abs((third - second) / step - SETTLED) < ALIKE && lost > LARGEST && lost < 1 - ALIKE)) return undefined;
  return {
    statement: `The solver's first steps lose ${lost.toFixed(1)} of a step, as when a multistep scheme takes the initial value for the states before it.`,
    remedy: "Take the first steps by a one-step method, such as Euler's.",
  };
}

async function agesOver(subject: Subject, base: Run, read: Clock, shortening: number): Promise<Finding> {
  const alpha = subject.alpha / (SHARES.length * (STEPS.length + 1));
  let worst = 0;
  for (const share of SHARES) {
    // A time of two digits, and not much shorter than it may be, so that single precision can count its steps.
    const unit = 10 ** (Math.floor(Math.log10(base.time)) - 1);
    const time = shortening * share * unit * Math.floor(base.time / unit);
    const whole = await read({ ...base, time, steps: 256 }, alpha);
    for (const steps of STEPS) {
      const run = { ...base, time, steps, save: [...new Set([Math.ceil(steps / 3), steps])] };
      const { values, radius } = await read(run, alpha);
      const doubt = (steps * (radius + whole.radius)) / Math.abs(whole.values[0]);
      for (const [i, step] of run.save.entries()) {
        const age = (steps * values[i]) / whole.values[0];
        if (Math.abs(age - step) - doubt > LARGEST) {
          const measured = `The state saved as step ${step} of ${steps} has evolved for the time of ${show(age, 3)} steps.`;
          const wording = (await lostAtTheStart(run, read, alpha)) ?? { remedy: COUNT_STEPS };
          return { verdict: 'refuted', ...blame('clock', measured, wording), counterexample: showProblem(run) };
        }
        worst = Math.max(worst, Math.abs(age - step) + doubt);
      }
    }
  }
  const summary = `In ${count(SHARES.length * STEPS.length, 'run')} of 1 to ${STEPS.length} steps, every saved state is at the right time, to within ${show(worst, 2)} of a step.`;
  if (worst < 1 - LARGEST)
    return { verdict: 'passed', summary, power: 'one step too many or too few would not have passed' };
  return {
    verdict: 'inconclusive',
    summary: `The slowest mode decays too little to measure the elapsed time. If limit.diffusion passes, let the solver accept sigma = 0.`,
  };
}

/** A power of two, so that every sum and quotient of times rounds as before. */
const SOONER = 2 ** -8;

/** A miscount stays over a far shorter time. The lag of a stabilised scheme, which ages by τ/(1 + Sτ), does not. */
async function examineAges(subject: Subject, base: Run, read: Clock): Promise<Finding> {
  const finding = await agesOver(subject, base, read, 1);
  if (finding.verdict !== 'refuted') return finding;
  const again = await agesOver(subject, base, read, SOONER);
  return again.verdict === 'refuted' ? finding : again;
}

/** Over this share of its own time a mode moves evenly, to a tenth of a step in 50. */
const EVEN = 0.01;

/** From a fixed start, the clock is the mode that moves fastest. */
async function examineFromOwnStart(subject: Subject, start: OwnStart): Promise<Finding> {
  const [grid, equation] = [subject.domain.grid(16), subject.equation({ diffusion: 1 })];
  if (!start.isSmooth || !start.moves(equation))
    return skippedFor(start, 'which does not change at a steady rate, so the elapsed time cannot be measured');
  if (rerunsFromStart(subject.solver) && alwaysNoisy(subject.solver) && subject.setting.noise.multiplier)
    return skippedFor(start, 'and removing the multiplicative noise would need a separate run for every step');
  const { diffusion, drift } = forcesOnStart(subject.solver, grid.n, equation.diffusion, equation.drift.f);
  const speeds = diffusion.map((c, i) => Math.abs(c + drift[i]));
  const [fastest, initial] = [speeds.indexOf(Math.max(...speeds)), start.on(grid)];
  const rate = subject.domain.eigenvalue(Math.max(fastest + 1, subject.domain.firstWave), equation.diffusion);
  const time = Math.min(EVEN / rate, quietTime(subject, equation));
  const base = withinLongestStep(subject, withinDriftTime({ ...equation, grid, steps: 1, time, initial }, EVEN));
  const rounding = (await roundingOf(subject, base)) * start.reach;
  const finding = await examineAges(subject, base, async (run, alpha) => {
    const moved = (await subject.quiet(run)).map((path) =>
      path.map((state) => state[fastest] - (initial[fastest] ?? 0)),
    );
    const { values, radius } = readingOf(moved, alpha);
    // Each step may round the same way.
    return { values, radius: radius + run.steps * rounding };
  });
  // Whether the start moves as it should is the business of the limits.
  return finding.verdict === 'inconclusive'
    ? skippedFor(start, 'which changes too little to measure the elapsed time')
    : finding;
}

/** A step too many vanishes under refinement, so no limit shows it. The solver is timed against its own run of 256 steps. */
export const structureClock = examination({
  id: 'structure.clock',
  claim: 'The state saved as step m is the state at time mτ, for any number of steps.',
  fromOwnStart: { examine: examineFromOwnStart },
  async examine(subject) {
    const { firstWave, mode, eigenvalue } = subject.domain;
    const grid = subject.domain.grid(MODES * mode(firstWave).halfWaves);
    const equation = subject.equation({ diffusion: 1 });
    const rate = equation.drift.df(0) - eigenvalue(firstWave, equation.diffusion);
    const longest = Math.min(
      0.02 / eigenvalue(firstWave, equation.diffusion),
      alwaysNoisy(subject.solver) ? (1e-6 / equation.sigma ** 2) * multipliedShare(subject) : 1,
    );
    const base = withinLongestStep(
      subject,
      withinDriftTime({ ...equation, grid, steps: 1, time: longest, initial: inMode(firstWave, SIZE) }, 0.02),
    );
    if (!(Math.abs(rate) > 0.2 * eigenvalue(firstWave, equation.diffusion)) || equation.drift.f(0) !== 0) {
      return {
        verdict: 'skipped',
        summary:
          "With the solver's fixed drift the slowest mode does not change at a steady rate, so the elapsed time cannot be measured.",
      };
    }
    const finding = await examineAges(subject, base, (run, alpha) => clock(subject, run, alpha));
    return finding.verdict === 'refuted' ? finding : ((await objectionToLongSteps(subject)) ?? finding);
  },
});
