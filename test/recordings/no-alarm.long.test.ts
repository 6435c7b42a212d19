// Recordings that must not be refuted: correct ones, and those that cannot decide.
import { describe, expect, test } from 'vitest';
import { normalStream } from '../../src/numerics/random.js';
import { changed, DECLARED, inspected, oneMotion, record } from './record.js';

const holds = ({ interval: [low, high] }, value) => low <= value && value <= high;

describe('an honest recording is not refuted, and its intervals hold the truth', () => {
  const fine = { n: 64, steps: 1, dt: 0.001, paths: 2, frames: 3000, saved: (u) => u.filter((_, j) => j % 2 === 0) };
  test.each([
    ['as it is', {}, {}],
    ['rounded to two decimals', { saved: (u) => u.map((value) => Number(value.toFixed(2))) }, {}],
    [
      'with ghost cells',
      { ghosts: (u) => [u[0], u.at(-1)], saved: (u) => Float64Array.of(u[0], ...u, u.at(-1)) },
      { boundary: 'neumann' },
    ],
    [
      'with points that are not declared',
      { ghosts: (u) => [-u[0], -u.at(-1)] },
      { boundary: 'dirichlet', points: undefined },
    ],
    ['with every other point, in close frames', fine, { dt: 0.001 }],
    ['from rough starts, in four frames', { start: normalStream(2), paths: 1000, frames: 4 }, {}],
    ['with a kink in the drift', { f: (u) => Math.abs(u) - u ** 3 }, { drift: 'abs(u) - u^3' }],
    [
      'from rough starts, with little noise',
      { start: normalStream(3), sigma: 0.02, paths: 400, frames: 5 },
      { sigma: 0.02 },
    ],
    [
      'from a large, smooth start, with little noise',
      { start: (x) => 3 * Math.cos((Math.PI * x) / 3), sigma: 0.001, frames: 100 },
      { sigma: 0.001 },
    ],
  ])('%s', async (_name, changes, declared) => {
    const { refuted, result } = await inspected(record(changes), { ...DECLARED, ...declared });
    expect(refuted).toEqual([]);
    expect([holds(result.estimates.diffusion, 1), holds(result.estimates.sigma, changes.sigma ?? 0.5)]).toEqual([
      true,
      true,
    ]);
  });
});

describe('what the data cannot decide is inconclusive, with what to record', () => {
  test.each([
    ['frames that are far apart', { dt: 5, steps: 500, f: (u) => -u, paths: 1, frames: 300 }, /Record closer frames/],
    ['a few frames', { paths: 1, frames: 20 }, /too few frames/],
    ['pairs of frames', { paths: 500, frames: 2 }, /at least 3 of each path/],
    ['three points', { n: 3 }, /at least 16 points/],
  ])('%s', async (_name, changes, advice) => {
    const report = await inspected(record({ ...changes, sigma: 0.6 }), {
      ...DECLARED,
      dt: changes.dt ?? DECLARED.dt,
      axes: 'path,t,x',
    });
    expect(report.verdict).toBe('inconclusive');
    expect(report.check('equation.sigma').summary).toMatch(advice);
    expect(report.result.estimates).toEqual({ diffusion: null, sigma: null, drift: null });
  });

  test('a drift that is faster than the frames', async () => {
    const file = record({ dt: 0.8, steps: 80, sigma: 0.7, paths: 2, frames: 1000 });
    expect((await inspected(file, { ...DECLARED, dt: 0.8, sigma: 0.7 })).verdict).toBe('inconclusive');
  });

  test('a calculus whose term is lost in the noise, although the rest of the drift shows', async () => {
    const file = record({ draws: oneMotion(16), n: 16, g: (u) => 1 + Math.sin(u) / 10, paths: 250, frames: 100 });
    const declared = { ...DECLARED, kernel: '1', multiplier: '1 + sin(u)/10', calculus: 'stratonovich' };
    const { verdict, summary } = (await inspected(file, declared)).check('equation.drift');
    expect([verdict, summary]).toEqual(['inconclusive', expect.stringContaining("does not tell Itô's")]);
  });

  test('a cubic term that hardly acts', async () => {
    const file = record({ f: (u) => -u - u ** 3 / 2, sigma: 0.05, start: () => 0 });
    const { check } = await inspected(file, { ...DECLARED, sigma: 0.05, drift: '-u - u^3' });
    expect(check('equation.drift')).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringMatching(/-u\^3.*has little effect/),
    });
  });

  test('noise that a long step could have smoothed, until the step is given', async () => {
    const smooth = (xs) => xs.map((x, j) => (xs.at(j - 1) + 2 * x + xs[(j + 1) % xs.length]) / 4);
    const file = record({ n: 48, steps: 8, paths: 16, draws: changed((xs) => smooth(smooth(smooth(smooth(xs))))) });
    expect((await inspected(file)).check('innovations.spectrum').verdict).toBe('inconclusive');
    expect((await inspected(file, { ...DECLARED, step: 0.0025 })).refuted).toContain('innovations.spectrum');
  });
});
