// The experiment of Section 4: N = 512, τ = 2^-7 to 2^-10, against τ = 2^-13, on 1,000 paths.
import type { Check, Context, Finding } from '../../../src/harness/check.js';
import { type Series, slopeGuide } from '../../../src/harness/exhibits.js';
import { interval, showConfidence } from '../../../src/stats/estimate.js';
import { decide, decideAll } from '../../../src/stats/sequential.js';
import { runStudy, type StudyOutcome } from '../../../src/study/converge.js';
import { count, percent, show } from '../../../src/text.js';
import { EXAMPLE, powersOfTwo } from '../shared-data.js';

export const MODES = 512;
export const STEP_SIZES = powersOfTwo(-7, -10);
export const REFERENCE_STEP = 2 ** -13;
/** The text gives no final time. The error peaks at the first step, so a short one shows the same as T = 1. */
export const SHORT_TIME = 1 / 16;

export const NORMS = { supL2: 'l∞(L²)', lqLq: 'l⁶(L⁶)' } as const;
export type Norm = keyof typeof NORMS;
export const BOTH: Norm[] = ['supL2', 'lqLq'];

/** How far a slope over four step sizes may be from an order, and still be said to show it. */
const MARGIN = 0.05;

export interface Experiment {
  noisy: StudyOutcome;
  noiseless: StudyOutcome;
}

export function experimentSpec({ full, seed, budget }: Context): Parameters<typeof runStudy>[0] {
  const time = full ? 1 : SHORT_TIME;
  return {
    drift: EXAMPLE.drift.expression,
    initial: Array.from({ length: MODES }, (_, i) => EXAMPLE.initial(i + 1)),
    modes: [MODES],
    time,
    steps: STEP_SIZES.map((tau) => time / tau),
    referenceSteps: time / REFERENCE_STEP,
    paths: full ? 1000 : Math.max(Math.ceil(128 * budget), 64),
    seed,
  };
}

export async function runExperiment(context: Context): Promise<Experiment> {
  const spec = experimentSpec(context);
  const options = { workers: context.full ? context.workers : 1, compareNoiseless: false };
  return { noisy: await runStudy(spec, options), noiseless: await runStudy({ ...spec, sigma: 0 }, options) };
}

const pointsOf = (study: StudyOutcome, norm: Norm): Series['points'] =>
  STEP_SIZES.map((x, level) => ({ x, y: study.errors[norm][level] }));

/** The claim that the experiment shows the order 1/`inverse` in one norm. */
export function showsOrder({ noisy, noiseless }: Experiment, norm: Norm, inverse: number): Check {
  const run = ({ alpha }: Context): Finding => {
    const estimate = noisy.estimates[norm]!;
    const range = interval(estimate, alpha);
    const points = pointsOf(noisy, norm);
    const series: Series[] = [
      { label: 'observed', style: 'data', points },
      { label: 'without noise', style: 'data', points: pointsOf(noiseless, norm) },
      slopeGuide(`order 1/${inverse}`, 1 / inverse, points),
    ];
    const [x, y] = ['time step τ', 'error'].map((label) => ({ label, log: true }));
    return {
      verdict: decide(range, { allowed: [1 / inverse - MARGIN, 1 / inverse + MARGIN] }),
      summary: `The slope observed is ${show(estimate.value, 3)} (${showConfidence(range, 3)}).`,
      evidence: { order: estimate.value, interval: range, errors: noisy.errors[norm], paths: noisy.paths },
      level: alpha,
      power: count(noisy.paths, 'shared path'),
      figures: [{ kind: 'lines', name: norm, title: 'The experiment of Section 4', x, y, series }],
    };
  };
  return { id: norm, claim: `Slope 1/${inverse} in ${NORMS[norm]}`, run };
}

/** The claim that the slopes are the same with σ = 0. */
export function sameWithoutNoise({ noisy, noiseless }: Experiment): Check {
  const run = ({ alpha }: Context): Finding => {
    const orders = BOTH.map((norm) => noiseless.orders[norm]!);
    const decisions = BOTH.map((norm, i) =>
      decide(interval(noisy.estimates[norm]!, alpha / 2), { allowed: [orders[i] - MARGIN, orders[i] + MARGIN] }),
    );
    const gap = Math.max(
      ...BOTH.flatMap((norm) => noisy.errors[norm].map((e, level) => Math.abs(e / noiseless.errors[norm][level] - 1))),
    );
    const columns = ['τ', ...BOTH.flatMap((norm) => [NORMS[norm], `${NORMS[norm]}, no noise`])];
    const rows = STEP_SIZES.map((tau, level) => [
      `2^${Math.log2(tau)}`,
      ...BOTH.flatMap((norm) => [noisy, noiseless].map(({ errors }) => errors[norm][level])),
    ]);
    return {
      verdict: decideAll(decisions),
      summary: `The slopes are ${show(orders[0], 3)} and ${show(orders[1], 3)}, and the errors differ by at most ${percent(gap)}.`,
      evidence: { orders, largestChange: gap },
      level: alpha,
      power: `a slope that the noise moves by ${MARGIN} would not have passed`,
      tables: [{ name: 'experiment', title: 'Errors in the experiment of Section 4', columns, rows }],
    };
  };
  return { id: 'noiseless', claim: 'Without noise', run };
}
