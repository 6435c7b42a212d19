import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { studyReport } from '../../../src/api/study/report.js';
import { withStudy } from '../../../src/study/converge.js';
import { gather } from '../../../src/study/run/gather.js';
import { cliJson, scratch } from '../../support/cli.js';
import spectral from '../solvers/spectral.mjs';
import { words } from '../support.js';

const SMALL = { modes: [2], steps: [8, 16, 32], referenceSteps: 256, paths: 64 };

/** Runs a study once, and gives its report under any claim. */
function reporter(spec) {
  return withStudy({ ...SMALL, ...spec }, async (open) => {
    const work = { tallies: [] };
    await gather(open, work, { workers: 1, compareNoiseless: true });
    return (claim) =>
      studyReport({ study: open.study, ...work, expectation: claim && { norm: 'lqLq', alpha: 1e-4, ...claim } }, '');
  });
}

/** The spectral solver, with `change(state, request, path of the request)` applied to what it gives. */
const altered = (change) => ({
  ...spectral,
  solve: (request) => spectral.solve(request).map((states, path) => states.map((u) => change(u, request, path))),
});

test('the JSON report has the documented fields, and its replay line gives it again', () => {
  const cwd = scratch();
  const { status, report } = cliJson(
    words('converge --drift -a*u^3 --set a=2 --initial 1,0,0.5 --sigma 0.5 --steps 4,8 --modes 3 --paths 9'),
    { cwd },
  );
  const number = expect.any(Number);
  const byNorm = (value) => ({ supL2: value, finalL2: value, lqLq: value });
  expect(status).toBe(0);
  expect(report).toMatchObject({ schema: 1, command: 'converge', seed: 1, verdict: 'passed' });
  expect(report.result).toEqual({
    ...{ refine: 'time', steps: [4, 8], modes: [3, 3], referenceSteps: 128, referenceModes: 3, paths: 9, q: 4 },
    errors: byNorm([number, number]),
    standardErrors: byNorm([number, number]),
    localRates: byNorm([number]),
    orders: byNorm(number),
    intervals: byNorm([number, number]),
  });
  const again = spawnSync(`${report.checks[0].replay} --json`, { cwd, shell: true, encoding: 'utf8' });
  expect(JSON.parse(again.stdout).result).toEqual(report.result);
});

test('an order is passed, refuted or left open as its interval says', async () => {
  const report = await reporter({ paths: 128 });
  const { orders } = report().result;
  expect(report().warnings).toEqual([]);
  expect(report({ order: 0.5 }).verdict).toBe('passed');
  expect(report({ order: 0.8, margin: 0.2 }).verdict).toBe('passed');
  expect(report({ order: 1.2 }).verdict).toBe('refuted');
  expect(report({ order: 0.25, margin: 0.1 }).verdict).toBe('refuted');
  expect(report({ order: orders.lqLq - 0.01 }).checks).toMatchObject([
    { verdict: 'inconclusive', summary: expect.stringMatching(/About --paths \d+ would decide/) },
  ]);
});

test('a reference that is too close can refute an order, and cannot pass one', async () => {
  const report = await reporter({ referenceSteps: 64 });
  expect(report().warnings).toEqual([expect.stringMatching(/too close.*--reference-steps 256/)]);
  // Against a fine reference the order over these levels is 0.8. Here it seems to be well above.
  expect(report({ order: 0.85 }).checks[0].evidence.interval[0]).toBeGreaterThan(0.85);
  expect(report({ order: 0.85 }).verdict).toBe('inconclusive');
  expect(report({ order: 0.5, margin: 0.1 }).verdict).toBe('inconclusive');
  expect(report({ order: 2 }).verdict).toBe('refuted');
});

test('a solver of another equation shows a plateau against the built-in reference, and passes no order', async () => {
  const solver = altered((u) => u.map((value) => 1.5 * value));
  const report = await reporter({ solver, reference: 'builtin', steps: [16, 64, 128, 256] });
  expect(report().warnings).toContainEqual(expect.stringMatching(/^A plateau in .*another equation/));
  expect(report({ order: 0.25 }).verdict).toBe('refuted');
});

test('an order that rests on the coarse levels alone is not passed', async () => {
  const solver = altered((u, { steps }) => u.map((value) => value + (steps < 256 ? Math.max(1 / steps, 1 / 16) : 0)));
  const report = await reporter({ solver, sigma: 0 });
  expect(report({ order: 0.25 }).checks).toMatchObject([
    { verdict: 'inconclusive', summary: expect.stringContaining('stops falling') },
  ]);
});

test('one wild path is called a heavy tail', async () => {
  let calls = 0;
  const solver = altered((u, { steps }) => (steps === 8 && calls++ < 8 ? u.map((value) => value + 1) : u));
  expect((await reporter({ solver }))().warnings).toContainEqual(expect.stringMatching(/^Heavy tails in .*finalL2/));
});

test('errors of zero give no order, and decide nothing', async () => {
  const report = await reporter({ drift: '0' });
  expect(report().result).toMatchObject({
    orders: { supL2: null },
    intervals: { supL2: null },
    localRates: { lqLq: [null, null] },
  });
  expect(report().warnings).toEqual([expect.stringMatching(/is zero, up to rounding, at every level/)]);
  expect(report({ order: 1 }).verdict).toBe('inconclusive');
});

test('one path gives no interval, and decides nothing', async () => {
  const report = await reporter({ paths: 1 });
  expect(report().result).toMatchObject({ intervals: { lqLq: null }, standardErrors: { lqLq: [null, null, null] } });
  expect(report({ order: 0.1 }).verdict).toBe('inconclusive');
});

test.each([
  [{ paths: 8 }, /from 8 paths are rough/],
  [{ initial: '1/k^2', sigma: 0.01, paths: 8 }, /errors in supL2.* hardly depend on the noise/],
  [
    { drift: 'u^2', solver: { kind: 'builtin', scheme: 'tamed-exponential' }, paths: 2 },
    /not known to satisfy Assumption 2.1/,
  ],
  [{ solver: spectral, steps: [8], modes: [2, 4], referenceSteps: 8 }, /8 steps do not resolve the noise in mode 4/],
])('a study that may mislead says so (%#)', async (spec, warning) => {
  expect((await reporter(spec))().warnings).toContainEqual(expect.stringMatching(warning));
});

test('an order in space that white noise forbids does not pass', () => {
  const command = 'converge --scheme collocation --boundary neumann --modes 5,9,17 --steps 512 --time 0.2 --paths 16';
  const { report } = cliJson(words(`${command} --expect 0.6 --no-checkpoint`), { cwd: scratch() });
  expect(report.checks.at(-1)).toMatchObject({
    verdict: 'inconclusive',
    summary: expect.stringMatching(/no order above 1\/2/),
  });
  expect(report.warnings).toContainEqual(expect.stringContaining('--reference builtin'));
});

test('an open verdict exits 3', () => {
  expect(cliJson(words('converge --modes 2 --paths 2 --drift 0 --expect 0.5'), { cwd: scratch() }).status).toBe(3);
});
