import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { normalStream } from '../../src/numerics/random.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import '../../src/vitest.js';
import { ROOT } from '../support/cli.js';

function normals(count, seed = 1) {
  return Float64Array.from({ length: count }, normalStream(seed));
}

/** Euler-Maruyama for dX = X dW against exp(W - t/2), which has the strong order 1/2. */
function eulerErrors(paths) {
  const [normal, levels] = [normalStream(1), [8, 16, 32, 64]];
  const errors = levels.map(() => []);
  for (let path = 0; path < paths; path++) {
    const dW = Array.from({ length: 64 }, () => normal() / 8 / 2);
    const sum = (from, to) => dW.slice(from, to).reduce((a, b) => a + b);
    levels.forEach((steps, level) => {
      let x = 1;
      for (let m = 0; m < 64; m += 64 / steps) x *= 1 + sum(m, m + 64 / steps);
      errors[level].push(x - Math.exp(sum(0, 64) - 1 / 8));
    });
  }
  return { h: levels.map((steps) => 1 / 4 / steps), errors };
}

function warnings() {
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.join('\n');
}

describe('the matchers for an order', () => {
  const errors = eulerErrors(4000);

  it('pass the true order and refute others', () => {
    expect(errors).toHaveOrder(0.5, { margin: 0.1 });
    expect(errors).toHaveOrderAtLeast(0.4);
    expect(errors).not.toHaveOrder(1, { margin: 0.2 });
    expect(() => expect(errors).toHaveOrderAtLeast(1, { margin: 0.1 })).toThrow(
      /^refuted: The order is 0\.[45]\d*, in \[.*\] from 4,000 samples, so it is not at least 1 less a margin of 0\.1\./,
    );
    expect(() => expect(errors).not.toHaveOrder(0.5, { margin: 0.1 })).toThrow('expected a refutation');
  });

  it('take one error a level from a method without randomness, with its sign of growth', () => {
    const h = [0.1, 0.05, 0.025];
    expect({ h, errors: h.map((size) => 3 * size ** 2) }).toHaveOrderAtLeast(2);
    expect({ h, errors: h.map((size) => size ** -2) }).not.toHaveOrder(2, { margin: 1 });
  });

  it('pass no plateau', () => {
    const stalled = { h: [8, 4, 2, 1], errors: [64, 16, 4, 3.9] };
    expect(() => expect(stalled).toHaveOrderAtLeast(1)).toThrow(/^inconclusive.*A plateau/);
    expect(() => expect(stalled).toHaveOrderAtLeast(2)).toThrow(/^refuted.*A plateau/s);
  });

  it('pass an exact power, on paths that differ by a factor or not at all', () => {
    const h = [0.1, 0.03, 0.007];
    for (const factors of [normals(50), [1, 1, 1]])
      expect({ h, errors: h.map((size) => factors.map((c) => c * Math.sqrt(size))) }).toHaveOrder(0.5, { margin: 0 });
  });

  it('see that steps were counted in place of measured', () => {
    expect(() => expect({ h: [8, 16], errors: [2, 1] }).toHaveOrderAtLeast(1)).toThrow('give 1 / h');
  });

  it.each<[unknown, string]>([
    [{ tolerance: 0.1 }, 'has no option "tolerance"'],
    [0.1, 'takes its options as an object'],
  ])('refuse %j as options, where a margin was meant', (options, complaint) => {
    const nearlyFirst = { h: [0.1, 0.05], errors: [0.1, 0.051] };
    expect(() => expect(nearlyFirst).not.toHaveOrderAtLeast(1, options as object)).toThrow(complaint);
  });
});

describe('the matchers for a mean and a variance', () => {
  const samples = normals(20_000).map((x) => 3 + 2 * x);

  it('pass the true values and refute others', () => {
    expect(samples).toHaveMean(3, { margin: 0.15 });
    expect(samples).toHaveVariance(4, { margin: 0.4 });
    expect(() => expect(samples).toHaveMean(3.3, { margin: 0.15 })).toThrow(/^refuted: The mean/);
    expect(() => expect(samples).toHaveVariance(2, { margin: 0.4 })).toThrow(/^refuted: The variance/);
    expect({ samples }).toEqual({ samples: expect.toHaveMean(3, { margin: 0.15 }) });
  });

  it('ask a sampler for no more than the verdict needs', async () => {
    const sampler = vi.fn(async (count) => normals(count));
    await expect(sampler).toHaveMean(0, { margin: 0.1, maxSamples: 1e6 });
    // An interval of 4.5 standard errors each way is within 0.1 from 2,000 samples on.
    expect(sampler.mock.lastCall[0]).toBeOneOf([2048, 4096, 8192]);
    await expect(sampler).not.toHaveMean(1, { margin: 0.1, maxSamples: 1e6 });
    expect(sampler.mock.lastCall[0]).toBe(256);
  });

  it('go on drawing while a rare event has not shown', async () => {
    const rare = (count) => Array.from({ length: count }, (_, i) => Number(i % 1000 === 999));
    await expect(rare).toHaveMean(0.001, { margin: 0.0008, maxSamples: 200_000 });
  });

  it('give no verdict on samples that are all alike', () => {
    const zeros = new Float64Array(500);
    for (const claimed of [0, 0.002])
      expect(() => expect(zeros).toHaveMean(claimed, { margin: 1e-4 })).toThrow(/^inconclusive.*Every sample is 0/);
  });

  it('do not refute the variance of ±1, whose squares have no spread', () => {
    const signs = Array.from({ length: 100 }, (_, i) => (i % 2 ? 1 : -1));
    expect(() => expect(signs).toHaveVariance(1, { margin: 0.005 })).toThrow(/^inconclusive/);
    expect(signs).toHaveVariance(1, { margin: 0.2 });
    expect(signs).not.toHaveVariance(0.9, { margin: 0.05 });
  });

  it('warn of a heavy tail', () => {
    const warned = warnings();
    expect(normals(1000).with(0, 100)).toHaveMean(0, { margin: 2 });
    expect(warned()).toContain('A heavy tail');
  });
});

describe('toSatisfyAssumption', () => {
  it('decides a formula, with or without constants', () => {
    expect('a*u - u^3').toSatisfyAssumption({ set: { a: 2 } });
    expect('u - u^3').toSatisfyAssumption({ q: 4, b: 1, lf: 0.25, growth: 3 });
    expect('u + u^3').not.toSatisfyAssumption();
    expect(() => expect('u - u^3').toSatisfyAssumption({ q: 4, b: 0.9, lf: 0.25, growth: 3 })).toThrow(/^refuted: /);
    expect(() => expect('u - u^3').not.toSatisfyAssumption()).toThrow('but the verdict is proved');
  });

  it('samples a function', () => {
    const constants = { q: 4, b: 1.5, lf: 0.1, growth: 4 };
    expect((u) => u - u ** 3).toSatisfyAssumption(constants);
    expect((u) => 2 * u - u ** 3).not.toSatisfyAssumption(constants);
  });
});

describe.each(['without', 'with'])('%s .not, a matcher fails', (manner) => {
  // oxlint-disable-next-line vitest/valid-expect -- The tests call the matchers.
  const expecting = (received) => (manner === 'with' ? expect(received).not : expect(received));

  it('on a verdict that is inconclusive', async () => {
    expect(() => expecting(normals(100)).toHaveMean(0, { margin: 0.01 })).toThrow(/^inconclusive.*Draw more/);
    expect(() => expecting([1, 2, 3]).toHaveVariance(1, { margin: 99 })).toThrow(/^inconclusive.*at least 30/);
    expect(() => expecting(eulerErrors(40)).toHaveOrder(0.5, { margin: 0.01 })).toThrow(/^inconclusive/);
    await expect(expecting(normals).toHaveMean(0, { margin: 0.01, maxSamples: 1000 })).rejects.toThrow(/^inconclusive/);
  });

  it('on a check that does not apply, or a baseline that is missing', async () => {
    await expect(expecting(builtinSolver('implicit-euler')).toMatchGolden()).rejects.toThrow(/^skipped/);
    await expect(expecting(builtinSolver()).toMatchGolden('absent')).rejects.toThrow('is missing');
    await expect(expecting({ exec: 'exit 1' }).toMatchGolden()).rejects.toThrow('exited with status 1');
  });

  it('on input that it cannot judge', async () => {
    const margin = { margin: 1 };
    expect(() => expecting([1, NaN]).toHaveMean(0, margin)).toThrow('Entry 1 of the samples is NaN');
    expect(() => expecting([]).toHaveMean(0, margin)).toThrow('There is nothing');
    expect(() => expecting(3).toHaveMean(0, margin)).toThrow('as an array');
    expect(() => expecting([1]).toHaveMean(0)).toThrow('{ margin: 0.05 }');
    expect(() => expecting([1]).toHaveMean(NaN, margin)).toThrow('a finite number');
    expect(() => expecting([1]).toHaveMean(0, { ...margin, alpha: 5 })).toThrow('an alpha');
    expect(() => expecting(normals).toHaveMean(0, margin)).toThrow('maxSamples');
    expect(() => expecting({ h: [1, 1], errors: [1, 2] }).toHaveOrder(1, margin)).toThrow('different sizes');
    expect(() => expecting({ h: [1, 2], errors: [1] }).toHaveOrder(1, margin)).toThrow('[level][path]');
    expect(() => expecting({ h: [1, 2], errors: [[1], [1, 2]] }).toHaveOrder(1, margin)).toThrow('the same paths');
    expect(() => expecting({ h: [1, 2], errors: [0, 1] }).toHaveOrder(1, margin)).toThrow('there is no order');
    expect(() => expecting('u -').toSatisfyAssumption()).toThrow(expect.objectContaining({ name: 'InputError' }));
    expect(() => expecting(42).toSatisfyAssumption()).toThrow(expect.objectContaining({ name: 'InputError' }));
    await expect(expecting(builtinSolver()).toMatchGolden(undefined, { sed: 2 })).rejects.toThrow('no option "sed"');
    await expect(expecting(42).toMatchGolden()).rejects.toThrow('Give a solver');
    await expect(expecting(builtinSolver()).toMatchGolden(undefined, { budget: 0 })).rejects.toThrow('a budget');
  });
});

it('refuses a matcher that takes time inside one that does not wait', async () => {
  const inner = expect.not.toHaveMean(0, { margin: 1, maxSamples: 256 });
  expect(() => expect([normals]).toEqual([inner])).toThrow('cannot be nested in another');
  await new Promise((resolve) => setImmediate(resolve));
});

describe('toMatchGolden', () => {
  const solver = builtinSolver();
  const off = { ...solver, solve: (request) => solver.solve({ ...request, diffusion: 1.001 * request.diffusion }) };

  it.each([
    ["the paper's scheme", undefined, /^refuted: The state is off by/],
    ['a baseline', join(ROOT, 'test/harness/fixtures/baseline-format-1'), /^refuted: 3 of 3 recorded cases changed/],
  ])('compares a solver with %s', async (_, folder, complaint) => {
    await expect(solver).toMatchGolden(folder);
    await expect(expect(off).toMatchGolden(folder)).rejects.toThrow(complaint);
  });

  it('refuses options in place of the folder', async () => {
    await expect(expect(solver).toMatchGolden({ golden: 'baseline' } as never)).rejects.toThrow('folder first');
  });
});
