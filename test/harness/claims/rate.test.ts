import { describe, expect, it } from 'vitest';
import { rate } from '../../../src/harness/claims/rate.js';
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

  /** The error e(h), with 10% of noise that the levels share, and 10% that they do not. */
  const noisy = (e) => ({
    norm: 2,
    paths: 8192,
    sample: ({ normal, sizes }) => {
      const shared = 1 + 0.1 * normal();
      return sizes.map((h) => e(h) * shared * (1 + 0.1 * normal()));
    },
  });

  it.each([
    ['an order 1/2 under a large term of order 1', (h) => Math.sqrt(h + 60 * h * h), { atLeast: 0.55 }, 'inconclusive'],
    ['rates that have only begun to fall', (h) => Math.sqrt(h + 600 * h * h), { atLeast: 0.6 }, 'inconclusive'],
    ['those, where 1/2 is claimed', (h) => Math.sqrt(h + 600 * h * h), { atLeast: 0.5 }, 'passed'],
    ['an order 1/2 under a small term', (h) => Math.sqrt(h + 4 * h * h), { atLeast: 0.55 }, 'inconclusive'],
    ['that, where 1/2 is claimed', (h) => Math.sqrt(h + 4 * h * h), { atLeast: 0.5 }, 'passed'],
    ['an order that is inside the margin, and ruled out', (h) => h ** 0.52, { atLeast: 0.55 }, 'inconclusive'],
    ['that, with a margin that accepts it', (h) => h ** 0.52, { atLeast: 0.55, margin: 0.05 }, 'passed'],
    ['rates that fall toward the order', (h) => h * (1 + 2 * h), { atLeast: 1 }, 'passed'],
  ])('judges %s', async (_, e, order, verdict) => {
    expect(await verdictOf(claim({ ...noisy(e), ...order }))).toBe(verdict);
  });

  it.each([{}, { margin: 0.05 }])('says which orders a pass rules out: %j', async (rest) => {
    const { summary } = await run(claim({ ...noisy(Math.sqrt), order: 0.5, ...rest }));
    expect(summary).toMatch(
      /the data rule out orders below 0\.4[5-9]\d* and above 0\.5[0-4]?\d*; finer sizes are not tested/,
    );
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

describe('a weak order', () => {
  /** A functional with the mean 3 + bias(h), and a spread that the levels share in part. */
  const weak = (bias, spread, rest) =>
    claim({
      weak: true,
      paths: 4096,
      sample: ({ normal, sizes }) => sizes.map((h) => 3 + bias(h) + spread(h) * normal()),
      ...rest,
    });
  const small = (h) => h / 10;

  it.each([3, 'unknown'])('is that of the mean less the limit %s', async (limit) => {
    expect(await run(weak((h) => h, small, { limit, order: 1 }))).toMatchObject({
      verdict: 'passed',
      summary: expect.stringContaining('The weak order is'),
    });
    expect(await verdictOf(weak((h) => h, small, { limit, atLeast: 1.2 }))).toBe('refuted');
  });

  it('passes on rates that rise toward it, whichever further term the noise happens to favour', async () => {
    const rising = weak(
      (h) => h * (1 - h),
      (h) => Math.sqrt(h) / 200,
      { limit: 3, order: 1, paths: 512 },
    );
    for (let seed = 0; seed < 20; seed++) expect(await verdictOf(rising, { seed })).toBe('passed');
  });

  it('is refuted with the wrong limit', async () => {
    expect(await verdictOf(weak((h) => h, small, { limit: 2.9, order: 1 }))).toBe('refuted');
  });

  it('leaves out the sizes whose mean is lost in the noise, and needs three others', async () => {
    const lostFrom = (size) =>
      run(
        weak(
          (h) => h,
          (h) => (h > size ? h / 10 : 10),
          { limit: 3, order: 1 },
        ),
      );
    expect(await lostFrom(1 / 128)).toMatchObject({
      verdict: 'passed',
      summary: expect.stringContaining('From h = 2^-7 on'),
    });
    expect(await lostFrom(1 / 32)).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('at h = 2^-5 cannot be told from 0'),
    });
  });

  it('is not refuted where the mean changes its sign', async () => {
    expect(await run(weak((h) => h - 40 * h * h, small, { limit: 3, order: 1 }))).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('changes its sign'),
    });
  });

  it.each([
    [{ norm: 2 }, 'Give one of them'],
    [{ weak: 'yes' }, 'Write weak: true'],
    [{ weak: undefined, limit: 3 }, 'Add weak: true'],
    [{ limit: NaN }, '`limit` is NaN'],
    [{ limit: 'unknown', sizes: [0.1, 0.05, 0.02, 0.01] }, 'in a constant ratio'],
    [{ sample: undefined, error: (h) => h }, 'only to `sample`'],
  ])('refuses %j', (rest, message) => {
    expect(() => weak((h) => h, small, { order: 1, ...rest })).toThrow(message);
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
