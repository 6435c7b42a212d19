import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { baselineChecks, prepareBaseline } from '../../../src/harness/baseline/index.js';
import { robustStatisticsOf } from '../../../src/harness/baseline/robust-statistics.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { settingOf } from '../../../src/setting/setting.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { ROOT, scratch } from '../../support/cli.js';
import { examine } from '../../support/context.js';

/** Recorded from collocation on PLANE, by the first release that wrote format 3. Every later one must read it. */
const STORED = join(ROOT, 'test/harness/fixtures/baseline-format-3');
const PLANE = { domain: { length: [3, 2] }, points: 'ends', sizes: [5], kernel: '1', multiplier: 'u' };

const pathwise = (folder, solver) => examine(baselineChecks({ folder })[0], { solver });
const statistical = (folder, solver) => examine(baselineChecks({ folder })[1], { solver });

/** Collocation, with a change to each request, and to each state that it returns. */
function collocation(setting, { ask = (request) => request, answer = (state) => state } = {}) {
  const solver = builtinSolver('collocation', setting);
  return { ...solver, solve: (request) => solver.solve(ask(request)).u.map((path) => path.map(answer)) };
}

describe('a stored baseline of format 3', () => {
  it('passes the solver that it is of', async () => {
    for (const check of [pathwise, statistical])
      expect((await check(STORED, collocation(PLANE))).verdict).toBe('passed');
  });

  it('sees a value on the edge', async () => {
    const { summary } = await pathwise(STORED, collocation(PLANE, { answer: (u) => u.with(9, 1e-3) }));
    expect(summary).toMatch(/the value at x = 0.75, y = 2 of path/);
  });

  it('sees louder noise', async () => {
    const louder = collocation(PLANE, { ask: (request) => ({ ...request, sigma: 1.2 * request.sigma }) });
    expect((await statistical(STORED, louder)).summary).toMatch(/The solver's statistics changed/);
  });

  it.each([
    [{ domain: { length: [2, 3] } }, 'length 2,3, not 3,2'],
    [{ kernel: undefined }, 'kernel none, not 1'],
    [{ multiplier: undefined }, 'multiplier 1, not u'],
    [{ calculus: 'stratonovich' }, 'calculus stratonovich, not ito'],
  ])('is refused for %j', async (change, cause) => {
    await expect(pathwise(STORED, collocation({ ...PLANE, ...change }))).rejects.toThrow(cause);
  });
});

it('a mode without noise may gain rounding, and no more', async () => {
  // Only the constant moves, so every value is the same random number plus a fixed one.
  const setting = { domain: { boundary: 'periodic' }, sizes: [4], kernel: '1' };
  const shaken = (size) => ({
    ...collocation(setting, { answer: (u) => u.with(0, u[0] + size * Math.sin(1e6 * u[0])) }),
    noise: ['seed'],
    fixed: { drift: '0', sigma: 1 },
  });
  const folder = scratch();
  await examine(baselineChecks({ folder, update: true })[0], { solver: shaken(0) });
  expect((await statistical(folder, shaken(1e-7))).verdict).toBe('passed');
  expect((await statistical(folder, shaken(1e-3))).summary).toMatch(/The solver's statistics changed/);
});

it("a normal mode's spread is its standard deviation", () => {
  const { increments: u } = sampleNoise({ seed: 1, n: 4, steps: 2, time: 2, diffusion: 1, sigma: 3, paths: 4096 });
  const [level, first] = robustStatisticsOf(settingOf().domain.withPoints(4), { u, ends: [] }, 1e-8);
  // Four standard errors, which are 0.6% and 2.1%.
  expect(Math.abs(level.value - 6)).toBeLessThan(4 * level.standardError);
  expect(Math.abs(first.value - 3)).toBeLessThan(4 * first.standardError);
});

it('a rectangle of over 32 × 32 points is not recorded', () => {
  const solver = collocation({ ...PLANE, sizes: [33] });
  expect(() => prepareBaseline({ folder: scratch(), update: true }, solver)).toThrow('1,024 points in all');
});
