import { expect, test } from 'vitest';
import { BlowUpError } from '../../../src/errors.js';
import { createReport, exitCode } from '../../../src/harness/report.js';
import { runCheck, selectChecks } from '../../../src/harness/runner/run-check.js';

const run = (check, seed = 1) => runCheck({ claim: '', ...check }, 4, { seed, alpha: 1e-4 }, 'again');
const echo = ({ seed, alpha }) => ({ verdict: 'passed', summary: '', evidence: { seed, alpha } });

test('a check gets its share of the false-alarm budget, and a seed of its own', async () => {
  const results = await Promise.all([
    run({ id: 'a', run: echo }),
    run({ id: 'b', run: echo }),
    run({ id: 'a', run: echo }, 2),
  ]);
  expect(results[0].evidence.alpha).toBe(2.5e-5);
  expect(new Set(results.map(({ evidence }) => evidence.seed)).size).toBe(3);
});

test('a blow-up is a refutation, and any other error is no verdict', async () => {
  const throwing = (error) => run({ id: 'a', run: () => Promise.reject(error) });
  expect(await throwing(new BlowUpError('NaN at step 3.'))).toMatchObject({ verdict: 'refuted', replay: 'again' });
  await expect(throwing(new TypeError('a bug'))).rejects.toThrow('a bug');
});

test.each([
  [[], ['ou.tail', 'ou.tail-upper', 'outer.x']],
  [['ou'], ['ou.tail', 'ou.tail-upper']],
  [['ou.*'], ['ou.tail', 'ou.tail-upper']],
  [['outer.x, ou.tail'], ['ou.tail', 'outer.x']],
])('--only %j selects whole ids and whole subjects', (only, ids) => {
  const checks = ['ou.tail', 'ou.tail-upper', 'outer.x'].map((id) => ({ id }));
  expect(selectChecks(checks, only).map(({ id }) => id)).toEqual(ids);
});

test.each([
  [['proved', 'skipped'], 'proved', 0],
  [['proved', 'passed'], 'passed', 0],
  [['passed', 'inconclusive'], 'inconclusive', 3],
  [['inconclusive', 'refuted'], 'refuted', 1],
  [['skipped'], 'skipped', 2],
  [[], 'skipped', 2],
])('a run of %j is %s, and exits %i', (verdicts, verdict, code) => {
  const report = createReport({
    command: 'x',
    title: '',
    result: {},
    checks: verdicts.map((each) => ({ id: 'a.check', verdict: each })),
  });
  expect([report.verdict, exitCode(report)]).toEqual([verdict, code]);
});
