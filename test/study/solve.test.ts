import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { withSolver } from '../../src/study/converge.js';
import { planSimulation, simulate } from '../../src/study/run/simulate.js';
import { cli, cliJson, scratch, shell } from '../support/cli.js';
import { lacks } from '../support/solvers.js';
import spectral from './solvers/spectral.mjs';
import { gap, SOLVERS, words } from './support.js';

function statesOf(spec, workers = 1) {
  return withSolver(spec, async (opened) => {
    const states = [];
    for await (const { modes } of simulate(planSimulation(spec, opened.solver), opened, workers)) states.push(modes);
    return states;
  });
}

test('the CSV holds the solution on the grid, and the figure shows it', () => {
  const cwd = scratch();
  const line = 'solve --drift 0 --sigma 0 --initial sin(pi*x) --modes 3 --steps 10 --every 4 --time 0.5';
  const { status, report } = cliJson(words(`${line} --out u.csv --svg plots`), { cwd });
  const [header, ...rows] = parse(readFileSync(join(cwd, 'u.csv')), { cast: true });
  expect([status, header]).toEqual([0, ['path', 't', 'x=0.25', 'x=0.5', 'x=0.75']]);
  expect(rows.map(([, t]) => t)).toEqual([0, 0.2, 0.4, 0.5]);
  const exact = (t, places) => places.map((x) => Math.sin(Math.PI * x) * (1 + 0.05 * Math.PI ** 2) ** (-t / 0.05));
  // Implicit steps stop at 1e-10; the figure keeps three digits.
  for (const [, t, ...u] of rows) expect(gap(u, exact(t, [0.25, 0.5, 0.75]))).toBeLessThan(1e-9);
  const [{ t, x, values }] = report.figures;
  for (const [i, time] of t.entries()) expect(gap(values[i], exact(time, x))).toBeLessThan(5e-3);
  expect(readFileSync(join(cwd, 'plots/field.svg'), 'utf8')).toMatch(/<svg.*<image/s);
});

test('JSON and CSV hold the same paths, and the report their norms', () => {
  const cwd = scratch();
  const line = 'solve --modes 3 --steps 4 --paths 3 --space modes';
  const { report } = cliJson(words(`${line} --out u.json`), { cwd });
  const { u, ...settings } = JSON.parse(readFileSync(join(cwd, 'u.json'), 'utf8'));
  expect(settings).toEqual({
    ...{ format: 1, solver: 'backward-euler', drift: 'u - u^3', time: 1, diffusion: 1, sigma: 1, seed: 1 },
    ...{ steps: 4, modes: 3, space: 'modes', k: [1, 2, 3], t: [0, 0.25, 0.5, 0.75, 1] },
  });
  const rows = parse(cli(words(`${line} --out -`), { cwd }).stdout, { cast: true, from: 2 });
  expect(rows).toEqual(u.flatMap((states, path) => states.map((state, i) => [path, i / 4, ...state])));
  expect(report.result.final).toEqual(u[0][4]);
  expect(report.result.rmsNorm[4]).toBeCloseTo(Math.hypot(...u.flatMap((states) => states[4])) / Math.sqrt(3), 14);
});

test.skipIf(lacks('python3 -c "import numpy"')).each(['grid', 'modes'])(
  'NumPy reads the same paths from .npy: %s',
  (space) => {
    const cwd = scratch();
    const line = `solve --modes 700 --steps 10 --every 4 --paths 3 --space ${space}`;
    for (const name of ['u.json', 'u.npy']) expect(cli(words(`${line} --out ${name}`), { cwd }).status).toBe(0);
    // Adding 0 turns -0 into 0, as JSON does.
    const script =
      'import json, numpy; u = numpy.load("u.npy"); print(json.dumps([u.shape, str(u.dtype), (u + 0).tolist()]))';
    const { u } = JSON.parse(readFileSync(join(cwd, 'u.json'), 'utf8'));
    expect(JSON.parse(shell(`python3 -c '${script}'`, cwd).stdout)).toEqual([[3, 4, 700], 'float64', u]);
  },
);

test('a path does not depend on how many are drawn, kept or held at once', async () => {
  const spec = { modes: 128, steps: 1024 };
  const streamed = await statesOf({ ...spec, paths: 2 });
  const held = await statesOf({ ...spec, paths: 3, every: 1024 });
  expect([held[1], held[3]]).toEqual([streamed[1024], streamed[2049]]);
  expect(held[1]).not.toEqual(held[3]);
});

test("a user's solver gets the noise of the built-in ones, in threads too", async () => {
  const spec = { drift: '0', modes: 4, steps: 8, every: 8, paths: 35 };
  const theirs = await statesOf({ ...spec, solver: { kind: 'module', path: join(SOLVERS, 'spectral.mjs') } }, 2);
  expect(theirs).toEqual(await statesOf({ ...spec, solver: spectral }));
  const ours = await statesOf({ ...spec, solver: { kind: 'builtin', scheme: 'implicit-euler' } });
  // The same recursion: only rounding differs.
  for (const [i, state] of ours.entries())
    for (const [k, c] of state.entries()) expect(theirs[i][k]).toBeCloseTo(c, 13);
});

test('a solver that blows up is refuted, and leaves an earlier file as it was', () => {
  const cwd = scratch();
  const solve = '({ n, save }) => [save.map(() => Array(n).fill(NaN))]';
  writeFileSync(join(cwd, 'nan.mjs'), `export default { ...${JSON.stringify(spectral)}, solve: ${solve} };`);
  writeFileSync(join(cwd, 'u.csv'), 'earlier');
  const { status, report } = cliJson(words('solve nan.mjs --out u.csv'), { cwd });
  expect([status, report.checks[0].id]).toEqual([1, 'solve.finite']);
  expect(readdirSync(cwd).toSorted()).toEqual(['nan.mjs', 'u.csv']);
  expect(readFileSync(join(cwd, 'u.csv'), 'utf8')).toBe('earlier');
});
