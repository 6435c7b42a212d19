import { expect, it } from 'vitest';
import { moment } from '../../../src/harness/claims/moment.js';
import { run, verdictOf } from './context.js';

const claim = (rest) =>
  moment({ id: 'my.moment', claim: 'has a moment', sample: ({ normal }) => 3 + 2 * normal(), ...rest });

it.each([
  [{ mean: 3 }, 'passed'],
  [{ mean: 3.2 }, 'refuted'],
  [{ mean: 3.2, margin: 0.25 }, 'passed'],
  [{ variance: 4, resolution: 0.5 }, 'passed'],
  [{ variance: 3.5 }, 'refuted'],
  [{ mean: 0, sample: ({ normal }) => 1e-30 * normal() }, 'passed'],
  [{ mean: 0, sample: async ({ normal }) => 0.1 + normal() }, 'refuted'],
  [{ variance: 1, sample: ({ normal }) => Math.exp(normal()) }, 'refuted'],
  [{ mean: 3, paths: 100 }, 'inconclusive'],
])('judges %j as %s', async (rest, verdict) => {
  expect(await verdictOf(claim(rest))).toBe(verdict);
});

it('draws on while the claim is at the edge of the interval', async () => {
  // 3% is within the resolution of 5%, and would pass at the first narrow interval.
  const sample = ({ normal }) => 1.03 + normal();
  for (const seed of [1, 2, 3]) expect(await verdictOf(claim({ sample, mean: 1 }), { seed })).toBe('refuted');
});

it('does not stop at 5% of a mean that is large against the spread, unless told to', async () => {
  const off = { sample: ({ normal }) => 100 + normal(), mean: 100.1 };
  expect(await verdictOf(claim(off))).toBe('refuted');
  expect((await run(claim({ ...off, mean: 100, resolution: 5 }))).evidence.paths).toBeLessThan(1000);
});

it('does not refute the variance of a coin, whose squared deviations have no spread', async () => {
  const coin = claim({ sample: ({ normal }) => Math.sign(normal()), variance: 1, paths: 256 });
  for (let seed = 0; seed < 60; seed++) expect(await verdictOf(coin, { seed })).not.toBe('refuted');
});

it('replays exactly, and draws other samples for another seed', async () => {
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => run(claim({ mean: 4 }), { seed })));
  expect(again).toEqual(first);
  expect(other.evidence.mean).not.toBe(first.evidence.mean);
});

it('does not take a rare event for an impossible one', async () => {
  const sample = ({ normal }) => (normal() > 3.5 ? 1 : 0);
  for (let seed = 0; seed < 5; seed++) {
    expect(await verdictOf(claim({ sample, mean: 2.326e-4, paths: 4096 }), { seed })).toBe('inconclusive');
  }
  expect((await run(claim({ sample: () => 0, mean: 0, paths: 64 }))).summary).toContain('Every sample is 0');
});

it('does not pass the mean of a Cauchy law', async () => {
  const found = await run(claim({ sample: ({ normal }) => normal() / normal(), mean: 0, paths: 16_384 }));
  expect(found.verdict).toBe('inconclusive');
  const wilder = await run(claim({ sample: ({ normal }) => normal() ** -2, mean: 1, paths: 4096 }));
  expect(wilder.summary).toContain('may not exist');
});

it.each([
  [{}, '`mean` or `variance`'],
  [{ mean: 1, variance: 1 }, '`mean` or `variance`'],
  [{ mean: NaN }, 'one finite number'],
  [{ variance: -1 }, '`variance` is -1'],
  [{ mean: 1, sample: 1 }, 'give a function `sample`'],
])('refuses %j', (rest, message) => {
  expect(() => claim(rest)).toThrow(message);
});

it('names the path on which a sample is not a number', async () => {
  const sample = ({ path }) => Math.sqrt(6 - path);
  await expect(run(claim({ sample, mean: 1 }))).rejects.toThrow('Claim my.moment: `sample` on path 7 gave NaN');
});
