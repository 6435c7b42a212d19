import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audit, verify } from '../../src/index.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { heat } from './solvers/heat.mjs';

const idsOf = ({ checks }) => checks.map(({ id }) => id);

test('the other checks come out as without --skip, and every format names what was left out', () => {
  const cwd = scratch();
  const flags = 'verify --only ou,drift --skip ou.variance,ou.covariance --skip drift.* --workers 1'.split(' ');
  const { status, stdout } = cli([...flags, '--skip', 'noise', '--junit', 'a.xml', '--html', 'a.html'], { cwd });
  const { report } = cliJson(flags, { cwd });
  const leftOut = ['drift.monotone', 'drift.derivative-growth', 'ou.variance', 'ou.covariance'];
  expect([status, report.result.leftOut]).toEqual([0, leftOut]);
  expect(report.checks).toEqual(
    cliJson(['verify', '--only', 'ou.tail-upper,ou.tail-lower', '--workers', '1'], { cwd }).report.checks,
  );
  for (const text of [stdout, ...['a.xml', 'a.html'].map((name) => readFileSync(join(cwd, name), 'utf8'))])
    expect(leftOut.filter((id) => !text.includes(id))).toEqual([]);
});

test('a statistical check keeps its seed and its share of alpha', async () => {
  const solver = heat('a');
  const [whole, part] = await Promise.all([
    verify({ solver, only: ['structure.initial', 'rate.time'] }),
    verify({ solver, only: ['structure.initial', 'rate.time'], skip: 'structure' }),
  ]);
  expect(part.checks).toEqual(whole.checks.filter(({ id }) => id === 'rate.time'));
  expect(part.checks[0].level).toBeGreaterThan(0);
});

test('it works on claims', async () => {
  const claims = ['passed', 'refuted'].map((verdict) => ({
    id: verdict,
    claim: 'So.',
    run: () => ({ verdict, summary: '' }),
  }));
  expect(await audit({ claims, skip: 'refuted' })).toMatchObject({
    verdict: 'passed',
    result: { leftOut: ['refuted'] },
  });
});

test('it goes with a baseline', async () => {
  const golden = join(scratch(), 'golden');
  const options = { solver: heat('fast', 2), golden, only: ['limit.diffusion', 'structure.initial', 'baseline'] };

  const unrecorded = await verify({ ...options, update: true, skip: ['limit', 'baseline'] });
  expect(unrecorded.result.leftOut).toEqual(['limit.diffusion', 'baseline.record']);
  expect([unrecorded.warnings, existsSync(join(golden, 'baseline.json'))]).toEqual([
    [expect.stringMatching(/^No baseline/)],
    false,
  ]);

  const skip = ['limit', 'baseline.statistical'];
  const recorded = await verify({ ...options, update: true, skip });
  expect([recorded.verdict, ...idsOf(recorded)]).toEqual(['passed', 'structure.initial', 'baseline.record']);
  expect(idsOf(await verify({ ...options, skip }))).toEqual(['structure.initial', 'baseline.pathwise']);
  expect((await verify({ ...options, skip: 'baseline' })).warnings).toEqual([
    expect.stringMatching(/^Nothing is compared/),
  ]);
  await expect(verify({ ...options, update: true, skip: options.only })).rejects.toThrow('leaves no check');
});

test.each([
  ['verify --skip nothing', /no check "nothing"/],
  ['audit --only ou --skip ou', /--skip leaves no check to run/],
])('%s exits 2', (line, message) => {
  expect(cli(line.split(' '))).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
