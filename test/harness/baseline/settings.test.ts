import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { baselineChecks, prepareBaseline } from '../../../src/harness/baseline/index.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { ROOT, scratch } from '../../support/cli.js';
import { examine } from '../../support/context.js';

/** Recorded from collocation on RING, by the first release that wrote format 2. Every later one must read it. */
const STORED = join(ROOT, 'test/harness/fixtures/baseline-format-2');
const RING = { domain: { length: 3, boundary: 'periodic' }, points: 'ends' };

const record = (folder, solver) => examine(baselineChecks({ folder, update: true })[0], { solver });
const pathwise = (folder, solver) => examine(baselineChecks({ folder })[0], { solver });
const statistical = (folder, solver) => examine(baselineChecks({ folder })[1], { solver });

/** Collocation, with a change to each state that it returns. */
function collocation(setting, change = (state) => state) {
  const solver = builtinSolver('collocation', setting);
  return { ...solver, solve: (request) => solver.solve(request).u.map((path) => path.map(change)) };
}

/** Explicit central differences on a ring of `left` points. The last point's right neighbour is at `seam`. */
function differences(length, seam = () => 0, fields = {}) {
  return {
    ...{ name: 'differences', space: 'grid', noise: ['increments'], drifts: 'polynomial', ...fields },
    ...{ domain: { length, boundary: 'periodic' }, cfl: 0.5, sizes: 'powers-of-two' },
    solve({ n, steps, time, diffusion, drift, initial, increments, save }) {
      const [tau, f] = [time / steps, (u) => drift.coefficients.reduceRight((sum, c) => sum * u + c, 0)];
      const ratio = tau * diffusion * (n / length) ** 2;
      return increments.map((path) => {
        const states = [initial];
        for (const dW of path) {
          const u = states.at(-1);
          const next = (j) => u[j + 1 < n ? j + 1 : seam(n)];
          states.push(u.map((x, j) => x + ratio * (u.at(j - 1) - 2 * x + next(j)) + tau * f(x) + dW[j]));
        }
        return save.map((step) => states[step]);
      });
    },
  };
}

describe('a stored baseline of format 2', () => {
  it('passes the solver that it is of', async () => {
    for (const check of [pathwise, statistical])
      expect((await check(STORED, collocation(RING))).verdict).toBe('passed');
  });

  it('sees a last value that does not repeat the first, which no mode shows', async () => {
    const torn = collocation(RING, (u) => u.with(0, u[0] - 1e-3).with(-1, u[0] + 1e-3));
    expect((await pathwise(STORED, torn)).summary).toMatch(/^3 of 3 .* the value at x = 3 of path/);
    expect((await statistical(STORED, torn)).summary).toMatch(/changed: the gap at the ends was 1e-8 and is 0.001 /);
  });

  it.each([
    [STORED, { ...RING, points: 'left' }, 'points left, not ends'],
    [STORED, { ...RING, domain: { length: 2, boundary: 'periodic' } }, 'length 2, not 3'],
    [STORED, {}, 'boundary dirichlet, not periodic'],
    [STORED.replace(/2$/, '1'), RING, 'boundary periodic, not dirichlet'],
  ])('is refused for another setting: %#', async (folder, setting, cause) => {
    await expect(pathwise(folder, collocation(setting))).rejects.toThrow(new RegExp(`${cause}.*--update`));
  });

  it('is damaged without the values at the ends', async () => {
    const [folder, json] = [scratch(), JSON.parse(readFileSync(join(STORED, 'baseline.json'), 'utf8'))];
    delete json.pathwise[1].ends;
    writeFileSync(join(folder, 'baseline.json'), JSON.stringify(json));
    await expect(pathwise(folder, collocation(RING))).rejects.toThrow('damaged (pathwise.1: its sizes do not agree)');
  });
});

describe('recording in another setting', () => {
  it.each([
    [1e-6, {}],
    [2 * Math.PI, {}],
    [1e6, {}],
    [1e-3, { fixed: { diffusion: 1, sigma: 1 } }],
    [1e4, { fixed: { diffusion: 1 } }],
    [50, { fixed: { diffusion: 1, sigma: 1, drift: 'u - u^3' } }],
  ])('refutes a changed seam on length %d, with %j', async (length, fields) => {
    const folder = scratch();
    expect((await record(folder, differences(length, undefined, fields))).verdict).toBe('passed');
    expect((await pathwise(folder, differences(length, undefined, fields))).verdict).toBe('passed');
    expect(
      await pathwise(
        folder,
        differences(length, (n) => n - 1, fields),
      ),
    ).toMatchObject({
      verdict: 'refuted',
      summary: expect.stringMatching(/^3 of 3 .* mode \d+( \((co)?sine\))? of path .*without noise too/),
    });
  });

  it('guards a Dirichlet end', async () => {
    const [folder, setting] = [scratch(), { points: 'left' }];
    const given = (change) => ({ ...collocation(setting, change), noise: ['increments'] });
    await record(folder, given());
    expect(JSON.parse(readFileSync(join(folder, 'baseline.json'), 'utf8'))).toMatchObject({ format: 2, setting });
    const { summary } = await pathwise(
      folder,
      given((u) => u.with(0, 1e-6)),
    );
    expect(summary).toMatch(/the value at x = 0 of path \d at step \d+ was 0 and is 1e-6/);
  });

  it.each([[[2, 3]], [[4096]]])('is refused for the sizes %j', (sizes) => {
    const solver = { ...collocation({}), sizes };
    expect(() => prepareBaseline({ folder: scratch(), update: true }, solver)).toThrow('4 modes to 1,024 points');
  });
});
