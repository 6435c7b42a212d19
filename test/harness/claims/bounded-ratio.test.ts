import { describe, expect, it } from 'vitest';
import { BlowUpError } from '../../../src/errors.js';
import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { run, verdictOf } from './context.js';

const { log, sqrt } = Math;
const sizes = [4, 8, 16, 32, 64, 128, 256, 512, 1024];
const claim = (rest) => boundedRatio({ id: 'my.bound', claim: 'bounded', sizes, tooStrong: (n) => n ** -2, ...rest });
/** r(n) with 10% of noise that the levels share, and 2% that they do not. */
const noisy = (r) => ({
  sample: ({ normal, sizes }) => {
    const shared = 1 + 0.1 * normal();
    return sizes.map((n) => r(n) * shared * (1 + 0.02 * normal()));
  },
});
const sums = [0];
for (let k = 1; k <= 1024; k++) sums.push(sums[k - 1] + 1 / k);
const harmonic = (n) => sums[n];

const unbounded = [
  log,
  (n) => sqrt(log(n)),
  (n) => sqrt(harmonic(n)),
  (n) => log(n + 1),
  (n) => log(n) ** 2,
  (n) => n ** 0.05,
  (n) => n,
];
const bounded = [
  () => 3,
  (n) => 1 - 1 / n,
  (n) => 1 - n ** -0.5,
  (n) => 1 + 5 / n,
  (n) => n ** -0.3,
  (n) => n / (n + 20),
];
const named = (ratios) => ratios.map((r) => [String(r), r]);

describe('a computed ratio', () => {
  it.each(named([...unbounded, (n) => n ** 0.001, (n) => 1000 + log(n), (n) => log(n) ** 0.25]))(
    'refutes %s',
    async (_, left) => {
      expect(await verdictOf(claim({ left }))).toBe('refuted');
    },
  );

  it.each(named([...bounded, (n) => 1 - n ** -0.25, (n) => n / (n + 100), (n) => 2 + 3 / n - n ** -0.5 / 100]))(
    'passes %s',
    async (_, left) => {
      expect(await verdictOf(claim({ left }))).toBe('passed');
    },
  );

  it.each(
    named([(n) => 1 - n ** -0.05, (n) => n / (n + 700), (n) => n / (n + 4000), (n) => 1 - 1 / n + 0.002 * log(n)]),
  )('leaves %s open', async (_, left) => {
    expect(await run(claim({ left }))).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('Finer sizes'),
    });
  });

  it.each(
    named([
      (n) => log(log(n)),
      (n) => 1 + Math.floor(Math.log10(n)),
      (n) => log(n) * (2 - (-1) ** Math.log2(n)),
      (n) => 10 / n + 0.1 * log(n),
      (n) => n ** -0.5 + 0.001 * log(n),
      (n) => 2 - 1 / n + 1e-4 * log(n),
    ]),
  )('never passes %s', async (_, left) => {
    expect(await verdictOf(claim({ left }))).not.toBe('passed');
  });

  it('takes no transient for growth, and says which sizes would decide', async () => {
    const steps = Array.from({ length: 11 }, (_, i) => 2 ** -(4 + i));
    const found = await run(claim({ sizes: steps, left: (h) => h * log(h) ** 2, right: (h) => h ** 0.95 }));
    // The exponent 2 / log(1/h) - 0.05 is 0 at h = e^-40, which is 4e-18.
    expect(found).toMatchObject({ verdict: 'inconclusive', summary: expect.stringContaining('near h = 1e-18') });
    expect(found.summary).toContain('local exponents are 0.225, 0.201, 0.181, 0.164');
  });

  it.each([1.05, 1.001, 1.00001, 1.0000001])('gives the reason why the sum of k^-%d may converge', async (s) => {
    const left = (n) => Array.from({ length: n }, (_, i) => (n - i) ** -s).reduce((a, b) => a + b);
    const { verdict, summary } = await run(claim({ left }));
    expect(verdict).toBe('inconclusive');
    expect(Number(/shrink like the power (\S+) of/.exec(summary)[1]) / (s - 1)).toBeCloseTo(1, 1);
  });

  it('refutes no logarithm over a small power, on sizes of any kind', async () => {
    for (const list of [[16, 32, 64, 128], sizes, [10, 20, 50, 100, 200, 500, 1000], [10, 100, 1e3, 1e4, 1e5, 1e6]]) {
      for (const [c, q, p] of [0, 1, 5].flatMap((c) => [1, 2, 4].flatMap((q) => [0.005, 0.05].map((p) => [c, q, p])))) {
        const left = (n) => (c + log(n)) ** q / n ** p;
        expect(await verdictOf(claim({ sizes: list, left })), JSON.stringify({ c, q, p, list })).not.toBe('refuted');
      }
    }
  });

  it('does not pass a power that only a logarithm holds down', async () => {
    expect(await run(claim({ left: (n) => n ** 0.05 / log(n) }))).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('heading for 0.05'),
    });
  });

  it('reports the constant, for lengths that shrink as for counts that grow', async () => {
    const steps = sizes.map((n) => 1 / n);
    const found = await run(
      claim({ sizes: steps, left: (h) => 3 * Math.sin(h), right: (h) => h, tooStrong: (h) => h ** 1.1 }),
    );
    expect(found.verdict).toBe('passed');
    expect(found.evidence.constant).toBeCloseTo(3, 5);
    expect(found.summary).toContain('h = 0.25');
  });

  it('says how the ratio ends, and toward which limit it rises', async () => {
    const summaryOf = async (left) => (await run(claim({ left }))).summary;
    expect(await summaryOf((n) => 5 - n ** -0.25)).toContain('a limit of about 5.');
    expect(await summaryOf((n) => n ** -0.3)).toContain('and falls.');
    expect(await summaryOf((n) => 1 - 1 / n)).toContain('and levels off.');
  });

  it('takes sizes that are not geometric', async () => {
    const uneven = [10, 20, 50, 100, 200, 500, 1000];
    expect(await verdictOf(claim({ sizes: uneven, left: (n) => sqrt(log(n)) }))).toBe('refuted');
    expect(await verdictOf(claim({ sizes: uneven, left: (n) => 1 - n ** -0.5 }))).toBe('passed');
  });

  it('is inconclusive unless its twin is refuted', async () => {
    const left = (n) => n ** -3;
    expect((await run(claim({ left }))).summary).toContain('too strong on purpose, was not refuted');
    expect((await run(claim({ left, tooStrong: undefined }))).summary).toContain('Give `tooStrong`');
    expect(await verdictOf(claim({ left }))).toBe('inconclusive');
    expect(await verdictOf(claim({ left, tooStrong: undefined }))).toBe('inconclusive');
  });
});

describe('a sampled ratio', () => {
  it.each(named(unbounded))('refutes %s', async (_, r) => {
    expect(await verdictOf(claim(noisy(r)))).toBe('refuted');
  });

  it.each(named(bounded))('passes %s', async (_, r) => {
    for (const seed of [1, 2, 3]) expect(await verdictOf(claim(noisy(r)), { seed })).toBe('passed');
  });

  it('does not pass slow growth that noise hides', async () => {
    const sample = ({ normal, sizes }) => sizes.map((n) => sqrt(log(n)) * normal() ** 2);
    for (let seed = 0; seed < 10; seed++)
      expect(await verdictOf(claim({ sample, paths: 1024 }), { seed })).toBe('inconclusive');
  });

  it('does not pass a logarithm that grows by less than the resolution', async () => {
    expect(await verdictOf(claim({ ...noisy((n) => 100 + log(n)), paths: 4096 }))).not.toBe('passed');
  });

  it('refutes no logarithm over a small power', async () => {
    expect(await verdictOf(claim({ ...noisy((n) => log(n) ** 2 / n ** 0.05), paths: 8192 }))).toBe('inconclusive');
  });

  it('does not pass growth under a transient, falling or rising', async () => {
    expect(await verdictOf(claim({ ...noisy((n) => n ** 0.1 + 10 / sqrt(n)), sizes: [4, 16, 64, 256] }))).toBe(
      'inconclusive',
    );
    const rising = { ...noisy((n) => n ** 0.05 * (1 - 1 / n)), sizes: [4, 8, 16, 32], paths: 4096 };
    expect(await verdictOf(claim(rising))).toBe('inconclusive');
  });

  it('passes the size of a Brownian increment, though noise hides the course of its twin', async () => {
    const sample = ({ normal, sizes }) => sizes.map((n) => Math.abs(normal()) / sqrt(n));
    const sides = { right: (n) => n ** -0.5, tooStrong: (n) => n ** -0.6 };
    expect(await verdictOf(claim({ sample, ...sides }))).toBe('passed');
  });

  it('says which orders a pass rules out', async () => {
    const { summary } = await run(claim({ ...noisy((n) => n ** -0.5), right: (n) => n ** -0.45 }));
    expect(summary).toMatch(
      /From n = 128 to n = 1024 the left side falls with order 0\.\d+ \(confidence interval \[0\.49\d*, 0\.50\d*\]\): lower orders are ruled out/,
    );
  });

  it('judges the norm that it is asked for', async () => {
    const sample = ({ normal, sizes }) => sizes.map((n) => 1 + n ** 0.5 * normal());
    expect(await verdictOf(claim({ sample, norm: 2 }))).toBe('refuted');
    const found = await run(claim({ sample, norm: 2, right: sqrt, tooStrong: () => 1 }));
    expect(found.verdict).toBe('passed');
    expect(found.evidence.ratios.at(-1)).toBeCloseTo(1, 1);
  });

  it('does not pass a mean that does not exist', async () => {
    const sample = ({ normal, sizes }) => Array(sizes.length).fill(normal() ** -2);
    expect((await run(claim({ sample, paths: 4096 }))).summary).toContain('A few paths dominate the mean');
  });
});

describe('a mistake in the description', () => {
  it.each([
    [{ sizes: [4, 8, 16] }, 'has 3 of the 4 levels needed'],
    [{ sizes: undefined }, 'not a list of numbers'],
    [{ sizes: [0, 4, 8, 16] }, 'not a list of numbers above 0'],
    [{ sizes: [4, 16, 8, 64] }, 'coarse to fine'],
    [{ sizes: [64, 32, 16, 8] }, 'coarse to fine'],
    [{ sizes: [0.001, 0.01, 0.1, 1] }, 'coarse to fine'],
    [{ sizes: [10, 11, 12, 13] }, 'less than a factor of 8'],
    [{ left: undefined }, 'give one function, `left` or `sample`'],
    [{ sample: () => [] }, 'give one function'],
    [{ right: 2 }, '`right` is not a function'],
    [{ norm: 2 }, 'only to `sample`'],
    [{ paths: 5 }, '`paths` is 5'],
    [{ resolution: NaN }, '`resolution` is NaN'],
  ])('is refused at once: %j', (rest, message) => {
    expect(() => claim({ left: () => 1, ...rest })).toThrow(message);
  });

  it.each([
    [{ left: (n) => (n > 10 ? NaN : 1) }, 'Claim my.bound: `left` at n = 16 gave NaN.'],
    [{ left: () => '1' }, 'gave a value of type string'],
    [{ left: (n) => n.x.y }, '`left` at n = 4 threw "Cannot read'],
    [{ left: () => 1, right: () => 0 }, '`right` at n = 4 gave 0'],
    [{ sample: () => 1 }, 'did not give a list of 9 numbers'],
    [{ sample: ({ path, sizes }) => sizes.map(() => 1 / (3 - path)) }, '`sample` on path 3 at n = 4 gave Infinity'],
  ])('is named when it shows: %#', async (rest, message) => {
    await expect(run(claim(rest))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  it('is not what a blow-up is taken for', async () => {
    await expect(run(claim({ left: () => Promise.reject(new BlowUpError('blew up')) }))).rejects.toThrow(BlowUpError);
  });
});
