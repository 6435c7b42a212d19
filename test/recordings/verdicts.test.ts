// Every check of a recording refutes something false, and honest oddities raise no alarm.
import '../support/uncounted.js';
import { describe, expect, test } from 'vitest';
import { changed, correctDraws, DECLARED, inspected, oneMotion, record } from './record.js';

function usedTwice(path, n) {
  let last;
  return changed((numbers, step) => (step % 2 ? last : (last = numbers)))(path, n);
}

function reseeded(path, n) {
  let draw;
  return (step) => (draw = step % 400 ? draw : correctDraws(path, n))(step);
}

const signs = changed((numbers) => numbers.map(Math.sign));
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
