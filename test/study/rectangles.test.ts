import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { converge, solve } from '../../src/index.js';
import { renderSvg } from '../../src/report/plot/figure.js';
import { settingOf } from '../../src/setting/setting.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import { planStudy } from '../../src/study/plan/levels.js';
import { powerDistanceOn } from '../../src/study/run/power-distance.js';
import { cliJson, scratch } from '../support/cli.js';
import { refusal, words } from './support.js';

const on = (boundary, points?) => ({ domain: { length: [3, 2], boundary }, points });
const collocation = (setting) => builtinSolver('collocation', setting);

/** Transforms of a few points round by some 1e-15. */
const expectNear = (found, wanted) => expect(found).toEqual(wanted.map((value) => expect.closeTo(value, 12)));

describe('solve', () => {
  test.each([
    ['dirichlet', 'ends', 'sin', [0, 0.75], [0, 0.5]],
    ['neumann', 'centres', 'cos', [0.3, 0.9], [0.2, 0.6]],
    ['periodic', 'left', 'sin', [0, 0.6], [0, 0.4]],
  ])('gives the heat flow at (x[j], y[j]): %s, %s', async (boundary, points, shape, xs, ys) => {
    const initial = `${shape}(2*pi*x/3)*${shape}(a*y)`;
    const problem = { drift: '0', sigma: 0, diffusion: 0.1, initial, set: { a: 'pi' }, modes: 5, steps: 2 };
    const { x, y, u } = await solve({ ...problem, solver: collocation(on(boundary, points)) });
    expectNear([x[0], x[1], x[5], y[0], y[1], y[5]], [xs[0], xs[0], xs[1], ys[0], ys[1], ys[0]]);
    const decay = Math.exp(-0.1 * (((2 * Math.PI) / 3) ** 2 + Math.PI ** 2));
    expectNear(
      u[0][2],
      x.map((_, j) => decay * Math[shape]((2 * Math.PI * x[j]) / 3) * Math[shape](Math.PI * y[j])),
    );
  });

  test('takes a list of coefficients, and names points and modes in its files', async () => {
    const options = { solver: collocation(on('dirichlet')), length: [3, 2], initial: [1, 2, 3], modes: 2, steps: 1 };
    const written = async (name, space) => {
      const out = join(scratch(), name);
      await solve({ ...options, space, out });
      return readFileSync(out, 'latin1');
    };
    expect(await written('u.csv', 'grid')).toMatch(/^path,t,x=1 y=0\.6+,x=1 y=1\.3+,x=2 y=0\.6+,x=2 y=1\.3+\n/);
    expect(await written('u.csv', 'modes')).toMatch(/^path,t,k=1 l=1,k=2 l=1,k=1 l=2,k=2 l=2\n0,0,/);
    expect(await written('u.npy', 'grid')).toContain('(1, 2, 2, 2)');
    expect(JSON.parse(await written('u.json', 'grid'))).toMatchObject({
      x: [1, 1, 2, 2],
      y: [2 / 3, 4 / 3, 2 / 3, 4 / 3],
    });
    const { k, l, u } = JSON.parse(await written('u.json', 'modes'));
    expectNear([...k, ...l, ...u[0][0]], [1, 2, 1, 2, 1, 1, 2, 2, 1, 2, 3, 0]);
  });

  test("pictures the final field in the rectangle's proportions", () => {
    const line = 'solve --scheme collocation --length 3,2 --boundary neumann --modes 4 --steps 1 --initial cos(pi*x/3)';
    const { figures, facts } = cliJson(words(`${line} --sigma 0 --drift 0 --time 1e-9`)).report;
    const [{ kind, x, y, values }] = figures;
    expect([kind, x.at(-1), y.at(-1), values[0].at(-1), values.at(-1)[0]]).toEqual(['plane', 3, 2, 1, -1]);
    expect(facts).toContainEqual(['resolution', '1 step on 4 × 4 points']);
    expect(renderSvg(figures[0])).toMatch(/<image(?=[^>]* width="300")(?=[^>]* height="200")/);
    expect(renderSvg({ ...figures[0], x: x.map((each) => 30 * each) })).toContain('not to scale');
  });
});

describe('converge', () => {
  test.each(['dirichlet', 'neumann', 'periodic'])('takes the L⁴ norm over the rectangle: %s', (boundary) => {
    // The lanes differ by the first mode, and by the last of 11 × 11. ∫e⁴ is 3/(2L) for a wave, and 1/L for the constant.
    const [fine, out] = [new Float64Array(242).with(0, 1).with(-1, 1), new Float64Array(2)];
    powerDistanceOn(settingOf(on(boundary)).domain, 121, 4)(new Float64Array(2), fine, out);
    expectNear([...out], [(boundary === 'dirichlet' ? 2.25 : 1) / 6, 2.25 / 6]);
  });

  test('measures order 1 in time with smooth noise, at the default time', async () => {
    const solver = collocation({ ...on('periodic'), spectrum: 'exp(-lambda/20)' });
    const { result, verdict } = await converge({
      solver,
      modes: 4,
      paths: 8,
      reference: 'builtin',
      referenceSteps: 512,
    });
    // The time is chosen for a slope of at least 0.96, and the standard error is about 0.02.
    expect([verdict, Math.abs(result.orders.finalL2 - 1) < 0.12]).toEqual(['passed', true]);
  });

  test('passes no order in space with white noise, and says that one in time is of a lattice', async () => {
    const options = { solver: collocation(on('neumann')), paths: 2, time: 1 / 64 };
    const inSpace = { ...options, modes: [3, 5], steps: 4 };
    const noLimit = { verdict: 'inconclusive', summary: expect.stringContaining('lattice model') };
    expect((await converge(inSpace)).checks[1]).toMatchObject(noLimit);
    expect((await converge({ ...inSpace, paths: 32, expect: 0.01 })).checks[0]).toMatchObject(noLimit);
    expect((await converge({ ...inSpace, sigma: 0, initial: 'x*y' })).verdict).toBe('passed');
    const { warnings } = await converge({ ...options, modes: 3, steps: [2, 4] });
    expect(warnings).toContainEqual(expect.stringContaining('lattice model with n = 3'));
  });

  test.each(['time', 'space', 'both'])('has default levels of a modest size in %s, also with cfl', (refine) => {
    for (const cfl of [undefined, 0.5]) {
      const { levels, reference, paths } = planStudy(
        { refine },
        { ...collocation({ ...on('dirichlet'), spectrum: '1/lambda' }), cfl },
      );
      expect(levels.length).toBeGreaterThan(2);
      expect(reference.n ** 2 * reference.steps * paths).toBeLessThanOrEqual(2 ** 25);
    }
  });
});

test.each([
  [solve, {}, { modes: 257 }, /up to n = 256 on each axis, not 257.*--modes 256/],
  [solve, { kernel: 'exp(-r)' }, { modes: 66 }, /up to n = 65, not 66.*--modes 65/],
  [solve, {}, { modes: 128, steps: 257 }, /128 × 128 points by 257 steps is too much/],
  [solve, {}, { initial: '1/k' }, /two indices, so k is not defined/],
  [solve, {}, { initial: 'x*y', set: { y: 1 } }, /Remove --set y/],
  [solve, {}, { initial: 'log(y - 1)' }, /NaN at x = [\d.]+, y = /],
  [converge, {}, { modes: [64, 128] }, /limit of n = 256 for this rectangle/],
  [converge, { kernel: 'exp(-r)' }, { modes: [8, 32], reference: 'builtin' }, /limit of n = 65 for this kernel/],
  [converge, {}, { modes: [4, 8], reference: 'builtin', referenceModes: 300 }, /--reference-modes 256/],
  [converge, {}, { modes: 64, steps: [64, 128] }, /64 × 64 points by 2,048 steps is too much/],
])('a request past a limit is refused before the solver is asked: %#', async (call, noise, options, message) => {
  const solver = { ...collocation({ ...on('dirichlet'), ...noise }), solve: () => expect.unreachable() };
  await expect(call({ solver, ...options })).rejects.toThrow(refusal(message));
});
