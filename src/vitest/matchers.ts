import { goldenTrajectories } from '../../properties/paper/golden/trajectories.js';
import { InputError } from '../errors.js';
import { baselineChecks } from '../harness/baseline/index.js';
import type { Finding } from '../harness/check.js';
import { knownOptions } from '../options.js';
import { checkDrift, type DriftOptions } from '../api/drift/check.js';
import type { SolverUnderTest } from '../api/options/solver.js';
import { openExamination, type RunOptions } from '../api/suite/examination.js';
import { warnOf } from './explain.js';
import { type Call, laterOutcome, type Outcome, outcomeOf } from './outcome.js';
import { MEAN, ORDER, VARIANCE } from './quantities.js';
import { atLeast, type Expectation, judgeSamples, type SampleOptions, within } from './samples.js';

/** On samples it answers at once. On a `Sampler` it needs `maxSamples`, and is to be awaited. */
interface SampleMatcher<Options> {
  (expected: number, options: Options & { maxSamples: number }): Promise<void>;
  (expected: number, options: Options): void;
}

/** Each fails on a verdict that is inconclusive, with or without `.not`. */
export interface SpdeMatchers {
  /** Of `ErrorSamples`, or a `Sampler` of them: their order is within the margin of this one. */
  toHaveOrder: SampleMatcher<SampleOptions>;
  /** Of `ErrorSamples`, or a `Sampler` of them: their order is at least this one, less the margin, if any. */
  toHaveOrderAtLeast: SampleMatcher<Partial<SampleOptions>> & ((expected: number) => void);
  /** Of independent samples, or a `Sampler` of them: the mean of their law is within the margin of this one. */
  toHaveMean: SampleMatcher<SampleOptions>;
  /** Of independent samples, or a `Sampler` of them: the variance of their law is within the margin of this one. */
  toHaveVariance: SampleMatcher<SampleOptions>;
  /** Of a formula in u, or a function, which is only sampled: Assumption 2.1 holds, with these constants if given. */
  toSatisfyAssumption(options?: DriftOptions): void;
  /** Of a solver: it agrees with the baseline in this folder; with no folder, with the paper's scheme's trajectories. */
  toMatchGolden(folder?: string, options?: RunOptions): Promise<void>;
}

function onSamples(expectation: (expected: number, margin?: number) => Expectation) {
  return function (
    this: Call,
    received: unknown,
    expected: number,
    options: Partial<SampleOptions> = {},
  ): Outcome | Promise<Outcome> {
    knownOptions('This matcher', options, ['margin', 'alpha', 'maxSamples']);
    const finding = judgeSamples(expectation(expected, options.margin), received, options);
    return finding instanceof Promise ? laterOutcome(this, Promise.all([finding])) : outcomeOf(this, [finding]);
  };
}

async function compareWithGolden(solver: SolverUnderTest, golden?: string, options?: RunOptions): Promise<Finding[]> {
  if (golden !== undefined && typeof golden !== 'string')
    throw new InputError("Give the baseline's folder first, as in toMatchGolden('baseline', options).");
  const checks = golden === undefined ? [goldenTrajectories()] : baselineChecks({ folder: golden });
  if (options && 'skip' in options)
    throw new InputError('toMatchGolden has no option "skip". Use describeSolver to choose checks.');
  const subject = await openExamination(solver, { ...options, golden }, warnOf);
  try {
    const results = [];
    for (const check of checks) results.push(await subject.run(check, checks.length));
    return results;
  } finally {
    await subject.close();
  }
}

export const matchers = {
  toHaveOrder: onSamples((order, margin) => within(ORDER, order, margin)),
  toHaveOrderAtLeast: onSamples((order, margin) => atLeast(ORDER, order, margin)),
  toHaveMean: onSamples((mean, margin) => within(MEAN, mean, margin)),
  toHaveVariance: onSamples((variance, margin) => within(VARIANCE, variance, margin)),

  toSatisfyAssumption(this: Call, received: Parameters<typeof checkDrift>[0], options?: DriftOptions): Outcome {
    return outcomeOf(this, checkDrift(received, options).checks);
  },

  toMatchGolden(this: Call, received: SolverUnderTest, folder?: string, options?: RunOptions): Promise<Outcome> {
    return laterOutcome(this, compareWithGolden(received, folder, options));
  },
};
