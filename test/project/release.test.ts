// The two promises, on what the release 7597abd itself wrote. Never rewrite these files. Its `init` wrote the three
// starters. In the TypeScript one it then ran `verify ./solver.ts --golden baseline --only baseline --update`, and the
// study below three ways: with --out report.json, as two shards, and with --checkpoint until it was killed.
import '../support/uncounted.js';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, gap, words } from '../study/support.js';
import { cliJson, ROOT } from '../support/cli.js';
import { project } from '../support/project.js';
import { lacks } from '../support/solvers.js';

const RELEASE = join(ROOT, 'test/project/fixtures/release-7597abd');
const STUDY = 'converge ./solver.ts --steps 16,32,64 --modes 16 --paths 40 --seed 7';
const stored = JSON.parse(readFileSync(join(RELEASE, 'typescript/report.json'), 'utf8'));

const run = (args, language = 'typescript') => cliJson(args, { cwd: folderWith(join(RELEASE, language)) });
const verdicts = ({ checks }) => Object.fromEntries(checks.map(({ id, verdict }) => [id, verdict]));

function expectStoredResult({ result }) {
  expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(stored.result)));
  expect(result.paths).toBe(stored.result.paths);
  // The same sums of the same numbers, which another order or platform may round otherwise.
  for (const field of ['errors', 'standardErrors', 'intervals'])
    for (const [norm, values] of Object.entries(stored.result[field]))
      expect(gap(result[field][norm], values), `${field}.${norm}`).toBeLessThan(1e-10);
}

describe('what the release stored', () => {
  test('its baseline passes the solver that it is of', () => {
    const { status, report } = run(words('verify ./solver.ts --golden baseline --only baseline --workers 1'));
    expect([status, verdicts(report)]).toEqual([
      0,
      { 'baseline.pathwise': 'passed', 'baseline.statistical': 'passed' },
    ]);
  });

  test('its checkpoint is resumed, to the result of its whole run', () => {
    const { status, stderr, report } = run(words(`${STUDY} --checkpoint checkpoint.json --workers 1`));
    expect([status, stderr]).toEqual([0, expect.stringMatching(/checkpoint\.json, with [1-9]\d* paths done/)]);
    expectStoredResult(report);
  });

  test('its shards merge to that result', () =>
    expectStoredResult(run(words('merge shard-1.json shard-2.json')).report));

  test('its report is read by order, with every level of every norm', () => {
    const { status, report } = run(words('order report.json'));
    expect([status, ...report.result.series.map(({ name }) => name)]).toEqual([0, 'supL2', 'finalL2', 'lqLq']);
    for (const { name, order, levels } of report.result.series) {
      expect(levels.map(({ y }) => y)).toEqual(stored.result.errors[name]);
      expect(order).toBeCloseTo(stored.result.orders[name], 10);
    }
  });
});

test.for([
  ['typescript', './solver.ts', 'node --version'],
  ['python', '--exec=python3 solver.py', 'python3 -c "import numpy"'],
  ['octave', '--exec=octave-cli -q --eval solver', 'octave-cli --version'],
])('its %s starter passes, unchanged', ([language, solver, needs], { skip }) => {
  skip(lacks(needs));
  const only = ['limit.diffusion', 'structure.causality', 'noise.scale'];
  const { status, report } = run(['verify', solver, '--only', only.join(), '--workers', '1'], language);
  expect([status, verdicts(report)]).toEqual([0, Object.fromEntries(only.map((id) => [id, 'passed']))]);
});

test("its TypeScript starter's own test runs in vitest, unchanged", () => {
  const files = ['solver.ts', 'solver.test.ts'].map((name) => [name, readFileSync(join(RELEASE, 'typescript', name))]);
  const { status, output } = project(Object.fromEntries(files)).run('node_modules/.bin/vitest run -t noise.scale:');
  expect([status, output]).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
});
