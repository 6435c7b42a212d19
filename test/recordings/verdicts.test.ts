// Every check of a recording refutes something false, and honest oddities raise no alarm.
import '../support/uncounted.js';
import { describe, expect, test } from 'vitest';
import { normalStream } from '../../src/numerics/random.js';
import { changed, correctDraws, DECLARED, inspected, record } from './record.js';

const holds = ({ interval: [low, high] }, value) => low <= value && value <= high;

function usedTwice(path, n) {
  let last;
  return changed((numbers, step) => (step % 2 ? last : (last = numbers)))(path, n);
}

function reseeded(path, n) {
  let draw;
  return (step) => (draw = step % 400 ? draw : correctDraws(path, n))(step);
}

const signs = changed((numbers) => numbers.map(Math.sign));
const oneMotion = (n) => changed((numbers) => numbers.fill(numbers[0] * Math.sqrt(DECLARED.length / n)));
const everyStep = { steps: 1, dt: 0.005 };

describe('a fault is refuted and named', () => {
  test.each([
    [
      'no cell size',
      { sigma: 0.5 * Math.sqrt(6 / 32) },
      'equation.sigma',
      /not divided by the square root of the cell's size/,
    ],
    [
      'the step for its root',
      { sigma: 0.5 * Math.sqrt(0.005) },
      'equation.sigma',
      /multiplied by dt and not by √dt.*0\.005/,
    ],
    ['no noise', { sigma: 0, paths: 2 }, 'equation.sigma', /no noise/],
    ['increments used twice', { draws: usedTwice }, 'equation.sigma', /√2 times too large/],
    ['the same, with every step saved', { draws: usedTwice, ...everyStep }, 'independence.time', /used in two steps/],
    ['a generator that is seeded again', { draws: reseeded }, 'independence.time', /random numbers repeat/],
    ['half the Laplacian', { diffusion: 0.5 }, 'equation.diffusion', /factor of 1\/2/],
    [
      'half the cubic term',
      { f: (u) => u - u ** 3 / 2, paths: 24 },
      'equation.drift',
      /term -u\^3 has the wrong factor/,
    ],
    ['advection', { f: (u, slope) => u - u ** 3 + slope }, 'equation.drift', /not a function of u/],
    ['Neumann ends', { ghosts: (u) => [u[0], u.at(-1)] }, 'equation.boundary', /is neumann, not periodic/],
    [
      'ends held at 1',
      { ghosts: (u) => [2 - u[0], 2 - u.at(-1)], start: () => 1, paths: 16 },
      'equation.boundary',
      /not zero/,
    ],
    [
      'mirrored noise',
      { draws: changed((xs) => xs.map((_, j) => xs[Math.min(j, 31 - j)])) },
      'innovations.spectrum',
      /not white in space/,
    ],
    ['a multiplier', { g: (u) => 1 + Math.sin(u) / 2 }, 'innovations.multiplier', /depends on the state/],
    ['a quarter without noise', { g: (_u, x) => Number(x > 1.5) }, 'independence.space', /Some cells/],
    ['signs for normal numbers', { draws: signs, ...everyStep }, 'innovations.gaussian', /not normal/],
    [
      'one pair with the same noise',
      { draws: (path, n) => correctDraws(path === 6 ? 2 : path, n) },
      'independence.paths',
      /share their random numbers/,
    ],
    [
      'equal paths',
      { draws: (path, n) => correctDraws(path % 4, n), start: () => 1 },
      'independence.paths',
      /repeated/,
    ],
    [
      'one point without noise',
      { draws: changed((xs) => xs.with(31, 0)), ...everyStep },
      'independence.space',
      /Some cells/,
    ],
    ['a clipped state', { saved: (u) => u.map((value) => Math.min(value, 1.3)) }, 'innovations.gaussian', /cut off/],
  ])('%s', async (_name, changes, id, cause) => {
    const report = await inspected(record(changes), { ...DECLARED, dt: changes.dt ?? DECLARED.dt });
    expect(report.diagnosis?.evidence[0].check).toBe(id);
    expect(report.diagnosis.statement).toMatch(cause);
    expect(report.verdict).toBe('refuted');
  });

  test('noise without its mean, and with a warning about the estimates', async () => {
    const centred = changed((xs) => xs.map((x) => x - xs.reduce((a, b) => a + b) / xs.length));
    const { diagnosis, warnings } = await inspected(record({ draws: centred, frames: 150 }));
    expect([diagnosis.cause, ...warnings]).toEqual([
      'noise-spectrum',
      expect.stringContaining('intervals may be wrong'),
    ]);
  });

  test("the solver's step given as --dt", async () => {
    const { diagnosis } = await inspected(record(), { ...DECLARED, dt: 0.005 });
    expect(diagnosis).toMatchObject({
      cause: 'clock',
      statement: expect.stringMatching(/frames were 0\.02\d? apart/),
      unexplained: [],
    });
  });

  test("Itô's integral, declared as Stratonovich's", async () => {
    const file = record({
      draws: oneMotion(16),
      g: (u) => u,
      sigma: 1,
      start: (x, path) => 0.3 + 0.2 * Math.sin((Math.PI * x) / 3 + path),
      n: 16,
      paths: 400,
      frames: 50,
    });
    const declared = { ...DECLARED, sigma: 1, kernel: '1', multiplier: 'u' };
    expect((await inspected(file, declared)).refuted).toEqual([]);
    expect((await inspected(file, { ...declared, calculus: 'stratonovich' })).diagnosis.cause).toBe('calculus');
  });

  test('a state that is saved without a copy', async () => {
    const frozen = new Float64Array(32).map((_, j) => Math.sin(j));
    const report = await inspected(record({ saved: () => frozen, paths: 1, frames: 50 }), {
      ...DECLARED,
      axes: 'path,t,x',
    });
    expect(report.diagnosis.cause).toBe('noise-missing');
  });
});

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
