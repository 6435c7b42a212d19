import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, scratch } from '../support/cli.js';

test('one formula: as understood, its constants and both step limits', () => {
  const { status, stdout } = cli(['drift', '-a V^3 + a V', '--set', 'a=20', '--set', 'c=1']);
  expect(status).toBe(0);
  expect(stdout).toContain('f(u) = -20*u^3 + 20*u');
  expect(stdout).toContain('q = 4, b = 20, L_f = 5, growth = 60');
  // 1/80, and 1/(20 - π²) = 0.098713 rounded down.
  expect(stdout).toMatch(/τ < 0\.0125, by Theorem 3\.1[^]*τ < 0\.09871,/);
  // With an undamped mode, as on a periodic domain, the limit is 1/20.
  expect(stdout).toMatch(/on \(0, 1\), Dirichlet, diffusion 1\n +step, any domain +τ < 0\.05,/);
  expect(stdout).toContain('c is set, but no formula uses it');
});

test('given constants that fail give exit 1, a witness and a replay', () => {
  const { status, report } = cliJson(['drift', 'u - u^3', '--b', '1', '--lf', '0.2501']);
  expect([status, report.verdict]).toEqual([1, 'refuted']);
  expect(report.checks[0]).toMatchObject({
    id: 'drift.monotone',
    evidence: { witness: [0.5, -0.5] },
    replay: expect.stringContaining("drift 'u - u^3' --b 1 --lf 0.2501"),
  });
});

test('several formulas and a file make one report, with the gravest verdict', () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'drifts.txt'), '\uFEFF# models\r\nu − u³  # Allen-Cahn\r\n\r\nu - u^2\r\n');
  const { status, report } = cliJson(['drift', '-u', 'drifts.txt'], { cwd });
  expect(status).toBe(1);
  expect(report.result.drifts).toMatchObject([
    { formula: '-u', verdict: 'proved', q: 2 },
    { formula: 'u - u^3', verdict: 'proved', q: 4 },
    { formula: 'u - u^2', verdict: 'refuted' },
  ]);
});

test('a file may hold a function with a body, or cases over several lines, and either may be a potential', () => {
  const code = 'import numpy as np\n\ndef V(u):\n    return (u**2 - 1)**2 / 4  # double well\n';
  expect(cliJson(['drift', '--potential', '-'], { input: code }).report.result.drifts).toMatchObject([
    { formula: 'u - u^3', potential: '(u^2 - 1)^2/4', verdict: 'proved' },
  ]);
  const cases = '% a ramp\n\\begin{cases}\n u & u > 0 \\\\\n 0 & u \\le 0\n\\end{cases}\n-# &\n';
  expect(cliJson(['drift', '-'], { input: cases }).report.result.drifts).toMatchObject([
    { formula: 'where(u > 0, u, 0)' },
    { formula: '-u' },
  ]);
});

test('a list on standard input that holds an undecided formula gives exit 3', () => {
  expect(cli(['drift', '--file', '-'], { input: 'sin(u)\n-u*abs(u)^pi\n' }).status).toBe(3);
});

test.each([
  [[], '', 'No formula was given'],
  [['u', '-', 'u^3'], '', 'Put the formula in quotes'],
  [['u', '--lff', '1'], '', 'no option --lff'],
  [['-'], 'u\n\nu/2(1-u)\n', 'standard input, line 3'],
  [['-'], '# nothing\n', 'no formula in standard input'],
  [['-'], 'u\n'.repeat(1001), 'The limit is 1000'],
])('drift %j is refused in one line', (words, input, message) => {
  const { status, stdout, stderr } = cli(['drift', ...words], { input });
  expect([status, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
});

test('verify stops with the explanation for a drift that is not admissible', () => {
  const { status, stderr } = cli(['verify', '--drift', 'u - u^2']);
  expect(status).toBe(2);
  expect(stderr).toContain('The degree, 2, is even');
});
