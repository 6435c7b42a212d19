// Solvers that leave out all or part of the equation. A check may pass them only for something that they really do.
import { expect, test } from 'vitest';
import { solverChecks } from '../../properties/index.js';
import { readBaseline, writeBaseline } from '../../src/harness/baseline/file.js';
import { baselineChecks } from '../../src/harness/baseline/index.js';
import { contentsOf, scratch } from '../support/cli.js';
import { examine } from '../support/context.js';
import { asked, build } from './build.js';
import { differences } from './grid.js';

const sound = build(differences());
const everywhere = (value) => ({
  ...sound,
  solve: ({ paths, save, initial }) =>
    Array.from({ length: paths }, () => save.map((m) => initial.map((c) => value(m, c)))),
});
const silent = (noise) => noise?.map((path) => path.map((step) => step.map(() => 0)));

const DESCRIPTIONS = {
  'given noise': {},
  'a seed alone': { noise: ['seed'] },
  'a seed alone and all fixed': { noise: ['seed'], fixed: { drift: 'u - u^3', diffusion: 1, sigma: 1 } },
  "the paper's scheme claimed": { space: 'modes', noise: ['ou', 'seed'], scheme: 'backward-euler-galerkin' },
};

async function passedBy(solver, checks = solverChecks()) {
  const passed = [];
  for (const check of checks) if ((await examine(check, { solver })).verdict === 'passed') passed.push(check.id);
  return passed;
}

const checks = (pattern) => solverChecks().filter(({ id }) => pattern.test(id));

test.each(
  Object.entries(DESCRIPTIONS).flatMap(([described, description]) =>
    [
      { returns: 'zeros', solver: everywhere(() => 0), passes: [] },
      { returns: 'log(1 + step)', solver: everywhere((m) => Math.log(1 + m)), passes: [] },
      { returns: 'the initial value', solver: everywhere((_, c) => c), passes: ['structure.initial'] },
    ].map(({ solver, ...rest }) => ({ ...rest, described, solver: { ...solver, ...description } })),
  ),
)('one that returns $returns, with $described, passes $passes', async ({ solver, passes }) => {
  expect(await passedBy(solver)).toEqual(passes);
});

test.each([
  ['the noise', ({ increments }) => ({ sigma: 0, increments: silent(increments) }), []],
  ['the initial value', ({ initial }) => ({ initial: initial.map(() => 0) }), ['rate.uniform']],
  ['drift and diffusion', () => ({ diffusion: 0, drift: { coefficients: [0] } }), []],
])('agreement with itself does not count for one that ignores %s', async (_, change, passes) => {
  const selected = checks(/^rate\.(time|space|uniform)|^structure\.(paths|repeat|reflection|sign)/);
  expect(await passedBy(asked(sound, change), selected)).toEqual(passes);
});

test.each([
  [
    'on fine grids',
    ({ n }) => n > 32,
    /^rate\.uniform/,
    /at n = 128 and 6 steps the solution does not depend on the noise/,
  ],
  [
    'in long runs',
    ({ time }) => time > 0.02,
    /^rate\.time/,
    /all resolutions agree, but the solution is the same on every path/,
  ],
])('nor for one that gives up and returns zeros %s', async (_, givesUp, id, says) => {
  const solver = { ...sound, solve: (request) => (givesUp(request) ? everywhere(() => 0) : sound).solve(request) };
  const [check] = checks(id);
  expect(await examine(check, { solver })).toMatchObject({
    verdict: 'inconclusive',
    summary: expect.stringMatching(says),
  });
});

test('a fixed drift too faint to measure is skipped', async () => {
  const solver = { ...sound, fixed: { drift: '-1e-30*u^3', diffusion: 1e-30 } };
  expect((await examine(checks(/^limit\.drift/)[0], { solver })).verdict).toBe('skipped');
});

test.each(['given noise', 'a seed alone and all fixed'])(
  'no baseline is recorded of zeros, with %s',
  async (described) => {
    const [folder, solver] = [scratch(), { ...everywhere(() => 0), ...DESCRIPTIONS[described] }];
    const [record] = baselineChecks({ folder, update: true });
    expect(await examine(record, { solver })).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('only zeros'),
    });
    expect(contentsOf(folder)).toEqual({});
  },
);

test('a stored baseline of zeros passes nothing', async () => {
  const folder = scratch();
  await examine(baselineChecks({ folder, update: true })[0], { solver: { ...sound, noise: ['increments'] } });
  const baseline = readBaseline(folder);
  for (const { u } of baseline.pathwise) for (const state of u.flat()) state.fill(0);
  writeBaseline(folder, baseline);
  const solver = { ...everywhere(() => 0), noise: ['increments'] };
  expect((await examine(baselineChecks({ folder })[0], { solver })).verdict).toBe('inconclusive');
});
