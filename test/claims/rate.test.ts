import { describe, expect, it } from 'vitest';
import { rate } from '../../src/harness/claims/rate.js';
import { run, verdictOf } from './context.js';

const sizes = [8, 16, 32, 64, 128].map((m) => 1 / m);
const claim = (rest) => rate({ id: 'my.rate', claim: 'converges', sizes, ...rest });

/** The error at t = 1 of Euler's method for dX = X dW, every level on one Brownian path. Its strong order is 1/2. */
function eulerErrors({ normal, sizes }) {
  const increments = Array(128)
    .fill(0)
    .map(() => normal() / Math.sqrt(128));
  const exact = Math.exp(increments.reduce((a, b) => a + b) - 0.5);
  return sizes.map((h) => {
    let x = 1;
    for (let at = 0; at < 128; at += 128 * h) x *= 1 + increments.slice(at, at + 128 * h).reduce((a, b) => a + b);
    return x - exact;
  });
}

describe('a computed error', () => {
  it.each([
    ['the order claimed', (h) => 3 * h * h, { order: 2 }, 'passed'],
    ['a negative error of that order', (h) => -h * h, { order: 2 }, 'passed'],
    ['a lower order', (h) => h ** 1.9, { atLeast: 2 }, 'refuted'],
    ['a higher order than a lower bound', (h) => h ** 3, { atLeast: 2 }, 'passed'],
    ['a higher order than an exact one', (h) => h ** 3, { order: 2 }, 'refuted'],
    ['an order within a wider margin', (h) => h ** 1.9, { order: 2, margin: 0.15 }, 'passed'],
    ['divergence', (h) => 1 / h, { atLeast: 1 }, 'refuted'],
    ['a floor under a steep start', (h) => h ** 4 + 1e-6, { atLeast: 1 }, 'refuted'],
    ['a floor that has only begun', (h) => Math.max(h ** 4, 5e-8), { atLeast: 1 }, 'inconclusive'],
    ['rates still on their way up', (h) => h / (1 + 20 * h), { order: 1 }, 'inconclusive'],
    ['an order that is 1% short', (h) => h ** 0.99, { order: 1 }, 'refuted'],
    ['the same against a lower bound', (h) => h ** 0.99, { atLeast: 1 }, 'refuted'],
    ['half of a small order', (h) => h ** (1 / 24), { order: 1 / 12 }, 'refuted'],
    ['a second term that fades', (h) => h + 0.1 * h ** 1.25, { order: 1 }, 'passed'],
    ['a logarithm inside the margin', (h) => h * (30 - Math.log(h)), { order: 1 }, 'inconclusive'],
    ['a lower order that is emerging', (h) => h + 0.005 * Math.sqrt(h), { atLeast: 1 }, 'inconclusive'],
    ['a large second term', (h) => h + 1000 * h * h, { order: 1 }, 'inconclusive'],
    ['a floor of rounding', (h) => h ** 9 + 1e-16, { atLeast: 9 }, 'inconclusive'],
    [
      'a constant that swings',
      (h) => h * (2 + Math.sin(1 / h)),
      { order: 1, sizes: [1 / 4, ...sizes, 1 / 256] },
      'inconclusive',
    ],
  ])('%s', async (_, error, order, verdict) => {
    expect(await verdictOf(claim({ error, ...order }))).toBe(verdict);
  });

  it('reads counts as the inverse of lengths', async () => {
    const found = await run(claim({ sizes: [10, 30, 100], error: (n) => n ** -0.5, order: 0.5 }));
    expect(found.verdict).toBe('passed');
    expect(found.evidence.order).toBeCloseTo(0.5, 12);
    const [first, last] = found.figures[0].series[1].points;
    expect(last.y / first.y).toBeCloseTo(10 ** -0.5, 12);
  });
});

describe('a sampled error', () => {
  it("passes Euler's strong order 1/2 and refutes order 1", async () => {
    const right = await run(claim({ sample: eulerErrors, norm: 1, order: 0.5, margin: 0.1 }));
    const wrong = await run(claim({ sample: eulerErrors, norm: 1, atLeast: 1 }));
    expect([right.verdict, wrong.verdict]).toEqual(['passed', 'refuted']);
  });

  it('is inconclusive on too few paths, and on a mean that may be zero', async () => {
    expect(await verdictOf(claim({ sample: eulerErrors, norm: 1, order: 0.5, paths: 64 }))).toBe('inconclusive');
    const sample = ({ normal, sizes }) =>
      Array(5)
        .fill(normal())
        .map((z, level) => z * sizes[level]);
    expect(await verdictOf(claim({ sample, order: 1, paths: 1024 }))).toBe('inconclusive');
  });

  it('gives intervals that cover the true order about as often as they should', async () => {
    const sample = ({ normal, sizes }) => sizes.map((h) => h * normal());
    let misses = 0;
    for (let seed = 0; seed < 400; seed++) {
      const [low, high] = (
        await run(claim({ sample, norm: 2, order: 1, margin: 1e-3, paths: 256 }), { seed, alpha: 0.4 })
      ).evidence.interval;
      if (low > 1 || high < 1) misses++;
    }
    // The last of four looks has a level of 0.1. So 40 are expected, with a standard deviation of 6.
    expect(Math.abs(misses - 40)).toBeLessThan(20);
  });
});

it.each([
  [{ sizes: [0.5, 0.25], order: 1 }, 'has 2 of the 3 levels'],
  [{}, 'give one number, `order` or `atLeast`'],
  [{ order: 1, atLeast: 1 }, 'give one number'],
  [{ order: 1, margin: -1 }, '`margin` is -1'],
  [{ atLeast: 0.04, margin: 0.05 }, 'less than the order'],
])('refuses %j', (rest, message) => {
  expect(() => claim({ error: (h) => h, ...rest })).toThrow(message);
});

it('names the size at which the error is zero', async () => {
  await expect(run(claim({ error: (h) => h - 1 / 128, order: 1 }))).rejects.toThrow('h = 2^-7 is 0');
});
