// Each of the paper's bounds, made false, has to be refuted. That they pass as they stand is the audit's test.
import '../support/uncounted.js';
import { describe, expect, it } from 'vitest';
import { analysisChecks } from '../../properties/paper/analysis.js';
import { ifStiff, justIn } from '../../properties/paper/fitted-problem.js';
import { fromStart, later } from '../../properties/paper/solution/increments.js';
import { longRun } from '../../properties/paper/solution/stationary.js';
import { polynomialDrift } from '../../src/drift/drift.js';
import { boundedRatio } from '../../src/harness/claims/bounded-ratio.js';
import { identity, inequality } from '../../src/harness/claims/inequality.js';
import { allOf, fails } from '../../src/harness/claims/compound.js';
import { rate } from '../../src/harness/claims/rate.js';
import { l2Norm, sobolevNorm } from '../../src/numerics/norms.js';
import { minus } from '../../src/study/functionals.js';
import { allenCahn as drift, run, verdictOf } from '../harness/claims/context.js';

const named = (id) => analysisChecks.find((check) => check.id === id);

function partOf(id, part) {
  const { parts } = named(id);
  return (typeof parts === 'function' ? parts({ drift }) : parts).find((each) => each.id === part);
}

const times = (factor, side) => (input) => factor * side(input);
const stalling = (floor) => (part) => ({
  sample: (draw) => part.sample(draw).map((error) => Math.hypot(error, floor)),
});
const gradient = (v) => sobolevNorm(v, 1);

describe('a false variant is refuted', () => {
  it.each([
    ['ou.sup-bound', 'maximum', 'a maximum that falls with N', boundedRatio, () => ({ right: (n) => n ** -0.2 })],
    ['ou.sup-bound', 'increments', 'h for √h', inequality, (p) => ({ right: (x) => p.right({ ...x, h: x.h ** 2 }) })],
    ['ou.holder', 'quarter', 'exponent 0.255', boundedRatio, () => ({ right: (h) => h ** 0.255 })],
    ['ou.holder', 'explicit', 'a constant 0.1% less', inequality, (p) => ({ right: times(0.999, p.right) })],
    ['ou.factorisation', 'formula', 'a constant off by 1e-9', identity, (p) => ({ right: times(1 + 1e-9, p.right) })],
    ['projection.sup-bound', 'initial', 'ε = 0', boundedRatio, (p) => ({ right: p.tooStrong })],
    ['projection.sup-bound', 'solution', 'a falling maximum', boundedRatio, () => ({ right: (n) => n ** -0.2 })],
    ['solution.moments', 'modes', 'falling moments', boundedRatio, () => ({ right: (n) => n ** -0.2 })],
    ['solution.moments', 'data', 'a bound free of u₀', boundedRatio, () => ({ right: () => 1 })],
    [
      'solution.holder',
      'start',
      '(2.14) for a u₀ that is only in L²',
      boundedRatio,
      () => fromStart({ drift, initial: justIn(0), of: (u) => u, norm: l2Norm }),
    ],
    [
      'solution.holder',
      'rough',
      '(2.14) for a u₀ that is only in H^(1/4)',
      boundedRatio,
      () => ({ right: (h) => h ** 0.25 }),
    ],
    ['solution.drift-holder', 'later', 'exponent 1/2', boundedRatio, () => ({ right: (h) => h ** 0.5 })],
    [
      'solution.gradient-holder',
      'later',
      'u in the place of z',
      boundedRatio,
      () => later({ drift, initial: justIn(3 / 2), of: (u) => u, norm: gradient }),
    ],
    [
      'solution.gradient-holder',
      'start',
      'a u₀ that is only in H^(1/2)',
      boundedRatio,
      () => fromStart({ drift, initial: justIn(1 / 2), of: minus, norm: gradient }),
    ],
    [
      'solution.convolution',
      'later',
      'the convolution of the noise',
      boundedRatio,
      () => later({ drift, initial: () => 0, of: (_, w) => w, norm: l2Norm }),
    ],
    ['projection.drift-error', 'early', 'γ = 0.9', boundedRatio, () => ({ right: (n) => n ** -0.9 })],
    ['convergence.theorem', 'supL2-both', 'an error that stalls', boundedRatio, stalling(0.1)],
    ['convergence.theorem', 'supL2-time', 'an error that stalls', boundedRatio, stalling(0.03)],
    ['convergence.theorem', 'lqLq-both', 'an error that stalls', boundedRatio, stalling(0.2)],
    ['convergence.theorem', 'lqLq-time', 'a q-th power that stalls at 1e-6', boundedRatio, stalling(1e-6 ** (1 / 4))],
    ['convergence.space', 'space', 'order 0.65', rate, () => ({ order: 0.65 })],
    ['convergence.space', 'space', 'order 0.35', rate, () => ({ order: 0.35 })],
    ['convergence.space', 'diagonal', 'order 1/3', rate, () => ({ order: 1 / 3 })],
  ])('%s, %s: %s', async (id, name, _, build, change) => {
    const part = partOf(id, name);
    expect(await verdictOf(allOf({ ...named(id), parts: [build({ ...part, ...change(part) })] }))).toBe('refuted');
  });

  it.each([
    ['ou.sup-bound', 'beta-0.4', 'beta-0.5'],
    ['ou.factorisation', 'alpha-0.175', 'alpha-0.25'],
  ])('%s: neither side of the threshold stands for the other', async (id, inside, on) => {
    expect(await verdictOf(boundedRatio(partOf(id, on)))).toBe('refuted');
    expect(await verdictOf(fails(partOf(id, inside)))).toBe('refuted');
  });

  it('convergence.theorem: γ = 0.55 is beyond these sizes to refute, but does not pass', async () => {
    const variant = boundedRatio({
      ...partOf('convergence.theorem', 'supL2-both'),
      right: (n) => n ** -0.55,
      paths: 512,
    });
    expect(await verdictOf(variant)).toBe('inconclusive');
  });

  it('semigroup.bound: a constant below 1', async () => {
    const check = named('semigroup.bound');
    expect(await verdictOf(inequality({ ...check, right: times(0.999, check.right) }))).toBe('refuted');
  });

  it('projection.lq-error: the rate of L²', async () => {
    const check = named('projection.lq-error');
    expect(await verdictOf(boundedRatio({ ...check, right: (n) => check.right(n) / n ** 2 }))).toBe('refuted');
  });

  it('solution.stationary: the measure of half the drift', async () => {
    // For f = -cu the mean square is Σ 1 / 2(λ_k + c) = (√c coth √c - 1) / 4c.
    const linear = (c) => (Math.sqrt(c) / Math.tanh(Math.sqrt(c)) - 1) / (4 * c);
    expect(await verdictOf(longRun({ drift: '-10*u', meanSquare: linear(10) }))).toBe('passed');
    expect(await verdictOf(longRun({ drift: '-10*u', meanSquare: linear(5) }))).toBe('refuted');
  });
});

it("finds the noise's Hölder constant, π^(-1/4), from the series and from the solution", async () => {
  const [series, sampled] = [await run(partOf('ou.holder', 'quarter')), await run(partOf('solution.holder', 'later'))];
  expect(series.evidence.constant).toBeCloseTo(Math.PI ** -0.25, 2);
  // The modes left out cost 2.3% of it, and sampling under 1%.
  expect(sampled.evidence.ratios.at(-1) / Math.PI ** -0.25).toBeCloseTo(0.977, 1);
});

it('skips the statements on F(u) for a constant drift alone', () => {
  const skipped = (f) => analysisChecks.filter((check) => check.skip?.({ drift: f })).map(({ id }) => id);
  expect(skipped(polynomialDrift([2]))).toEqual([
    'projection.drift-error',
    'solution.convolution',
    'solution.drift-holder',
  ]);
  expect(skipped(drift)).toEqual([]);
});

it('warns when it has softened the drift', async () => {
  const stiff = { ...polynomialDrift([0, 20, 0, -20]), constants: { ...drift.constants, b: 20 } };
  expect((await run(named('convergence.space'), { drift: stiff })).warnings[0]).toContain('divided by 4,');
  expect(ifStiff({ drift })).toBeUndefined();
});
