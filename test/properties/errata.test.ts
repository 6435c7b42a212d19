import { describe, expect, it } from 'vitest';
import { experimentSpec, sameWithoutNoise, showsOrder } from '../../properties/paper/errata/experiment.js';
import { errataIndependentOu } from '../../properties/paper/errata/independent-ou.js';
import { errataInitialRegularity } from '../../properties/paper/errata/initial-regularity.js';
import { errataOuHolderHalf } from '../../properties/paper/errata/ou-holder-half.js';
import { errataProjectionSupBound } from '../../properties/paper/errata/projection-sup-bound.js';
import { afresh, oneSet } from '../../properties/paper/errata/samplers.js';
import {
  alongDiagonal,
  firstStep,
  onIncrements,
  sampledAsPrinted,
} from '../../properties/paper/errata/slope-causes.js';
import { boundedRatio } from '../../src/harness/claims/bounded-ratio.js';
import { erratum } from '../../src/harness/claims/compound.js';
import { rate } from '../../src/harness/claims/rate.js';
import { normalStream } from '../../src/numerics/random.js';
import { mean } from '../../src/stats/estimate.js';
import { verdictOf } from '../harness/claims/context.js';

const { PI, cos, exp, sin, sqrt } = Math;
const sum = (n, term) => Array.from({ length: n }, (_, i) => term(i + 1)).reduce((a, b) => a + b);

describe.each([errataOuHolderHalf, errataProjectionSupBound, errataIndependentOu, errataInitialRegularity])(
  '$id',
  (check) => {
    it('is judged by computation: a true statement in its place is not refuted', async () => {
      expect(await verdictOf(erratum({ ...check, printed: check.corrected, corrected: [] }))).toBe('passed');
    });

    it('is left open if its correction fails too', async () => {
      expect(await verdictOf(erratum({ ...check, corrected: check.printed }))).toBe('inconclusive');
    });
  },
);

it("takes Fejér's function for what the text says it is", () => {
  const n = 64;
  const maximum = (g) => Math.max(...Array.from({ length: 20_000 }, (_, i) => Math.abs(g(i / 20_000))));
  const whole = maximum((x) => cos(n * PI * x) * sum(n / 2, (j) => sin(j * PI * x) / j));
  const projected = maximum((x) => sum(n / 2, (j) => sin((n - j) * PI * x) / (2 * j)));
  const [{ left, right }] = errataProjectionSupBound.printed;
  // The grid misses a peak by under 3e-5 of its height.
  expect(left(n)).toBeCloseTo(projected, 3);
  expect((right(n) - 1) ** (1 / 5)).toBeCloseTo(whole, 3);
});

it('accepts no correction of (3.9) with an exponent below 1/2', async () => {
  const spike = errataProjectionSupBound.corrected.at(-1);
  const right = (n) => sqrt(sum(n, (k) => ((k % 2) * sqrt(k * PI)) / k ** 2));
  expect(await verdictOf(boundedRatio({ ...spike, right }))).toBe('refuted');
});

it('finds the harmonic series in the norm of the initial value', () => {
  expect(errataInitialRegularity.printed[0].left(100)).toBeCloseTo(PI ** 3 * sum(100, (k) => 1 / k), 9);
});

it('finds the correlation between the first two steps', () => {
  const decay = exp(-(PI ** 2) / 128);
  const found = errataIndependentOu.printed[0].left({ k: 1, m: 1, tau: 1 / 128 });
  expect(found).toBeCloseTo(decay / sqrt(1 + decay ** 2), 12);
});

it.each([
  ['afresh', afresh, 0],
  ['from one set', oneSet, 1],
])('samples %s with the right variance', (_, sampler, correlation) => {
  const normal = normalStream(1);
  const paths = Array.from({ length: 40_000 }, () => sampler(normal)).map((w) => [w(1, 5) * PI, w(1, 6) * PI]);
  // In the long run 2π² W₁² has mean 1. The standard errors are at most 0.007, and 0.05 is allowed.
  expect(mean(paths.map(([a]) => 2 * a * a))).toBeCloseTo(1, 1);
  expect(mean(paths.map(([a, b]) => 2 * a * b))).toBeCloseTo(correlation, 1);
});

describe('errata.time-slopes', () => {
  /** An experiment that came out with this slope in both norms. */
  function outcome(order) {
    const both = (value) => ({ supL2: value, lqLq: value });
    const estimate = { value: order, standardError: 0.002, samples: 128, skewness: 0, largestShare: 0 };
    const errors = [0, 1, 2, 3].map((level) => 2 ** (-order * level));
    return { paths: 128, orders: both(order), estimates: both(estimate), errors: both(errors) };
  }

  it('takes the sizes of Section 4 with --full, and its modes and step sizes always', () => {
    const [full, short] = [true, false].map((whole) => experimentSpec({ full: whole, seed: 1, budget: 1 }));
    expect(full).toMatchObject({
      modes: [512],
      time: 1,
      steps: [128, 256, 512, 1024],
      referenceSteps: 8192,
      paths: 1000,
    });
    expect(short).toMatchObject({ modes: [512], time: 1 / 16, steps: [8, 16, 32, 64], referenceSteps: 512 });
  });

  it('would accept the printed slopes, were they observed', async () => {
    const experiment = (order) => ({ noisy: outcome(order), noiseless: outcome(0.83) });
    expect(await verdictOf(showsOrder(experiment(1 / 4), 'supL2', 4))).toBe('passed');
    expect(await verdictOf(showsOrder(experiment(1 / 12), 'lqLq', 12))).toBe('passed');
    expect(await verdictOf(sameWithoutNoise(experiment(1 / 4)))).toBe('refuted');
  });

  it.each([
    ['the first step', rate({ ...firstStep, order: 0.83 })],
    ['N² = M', rate({ ...alongDiagonal, order: 1 / 3 })],
    ['Wiener increments', rate({ ...onIncrements, order: 1 / 3 })],
    ...sampledAsPrinted('one-set', 'One set', oneSet, { supL2: 1 / 4, lqLq: 1 / 6 }).map((check) => [check.id, check]),
  ])('refutes a wrong order for %s', async (_, check) => {
    expect(await verdictOf(check)).toBe('refuted');
  });
});
