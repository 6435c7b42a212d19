// `ulimit -f` stands for a full disk: the system takes the first part of a write, and refuses the rest.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FIXTURES } from '../study/support.js';
import { contentsOf, scratch, shell } from '../support/cli.js';

const STUDY = 'converge --modes 2 --paths 4 --workers 1 --no-checkpoint';
const FULL = /^error: Cannot write .*EFBIG.*Free some space/m;

test.each([
  ['a baseline', 'verify --golden golden --only baseline --update', 6],
  ['a shard', `${STUDY} --shard 1/2 --out shard.json`, 1],
  ['a JSON report', `${STUDY} --out report.json`, 1],
  ['a JUnit report', `${STUDY} --junit report.xml`, 1],
  ['a page', `${STUDY} --html report.html`, 16],
  ['a plot', `${STUDY} --svg plots`, 1],
  ['CSV tables', `${STUDY} --csv tables.csv`, 0],
  ['LaTeX tables', `${STUDY} --steps 2,4,8,16,32,64,128,256,512 --latex tables.tex`, 1],
  ['paths as CSV', 'solve --steps 8 --out u.csv', 6],
  ['paths as JSON', 'solve --steps 8 --out u.json', 6],
  ['paths as .npy', 'solve --steps 16 --out u.npy', 6],
])('without room for %s: exit 2, and the folder is as it was', (_, command, kibibytes) => {
  const cwd = scratch();
  const expectUntouched = () => {
    const before = contentsOf(cwd);
    const { status, stderr } = shell(`ulimit -f ${kibibytes}; spde-check ${command} --drift -u^3`, cwd);
    expect([status, stderr]).toEqual([2, expect.stringMatching(FULL)]);
    expect(contentsOf(cwd)).toEqual(before);
  };
  expectUntouched();
  shell(`spde-check ${command}`, cwd);
  expect(Object.keys(contentsOf(cwd))).toHaveLength(1);
  expectUntouched();
});

test('a small report is put back when the new one finds no room', () => {
  const cwd = scratch();
  expect(shell('spde-check verify --only ou.tail-upper --junit r.xml', cwd).status).toBe(0);
  const before = contentsOf(cwd);
  const { status, stdout, stderr } = shell('ulimit -f 2; spde-check verify --only structure --junit r.xml', cwd);
  expect([status, stdout]).toEqual([2, expect.stringContaining('PASSED: ')]);
  expect(stderr).toContain('The file still tells of an earlier run.');
  expect(contentsOf(cwd)).toEqual(before);
});

test('a checkpoint that finds no room stays as it was, and the study goes on from it later', () => {
  const cwd = scratch();
  cpSync(join(FIXTURES, 'checkpoint.json'), join(cwd, 'checkpoint.json'));
  const [before, command] = [
    contentsOf(cwd),
    'spde-check converge --steps 4,8 --modes 3 --paths 12 --checkpoint checkpoint.json',
  ];
  const { status, stderr } = shell(`ulimit -f 1; ${command}`, cwd);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/EFBIG.*--no-checkpoint/)]);
  expect(contentsOf(cwd)).toEqual(before);
  expect(shell(command, cwd)).toMatchObject({ status: 0, stderr: expect.stringContaining('with 6 paths done') });
});

test('the verdicts are kept when the baseline finds no room', () => {
  const line = 'ulimit -f 6; spde-check verify --golden golden --only ou.tail-upper,baseline --update --json';
  const { status, stdout } = shell(line, scratch());
  expect([status, JSON.parse(stdout).checks]).toMatchObject([
    2,
    [
      { id: 'ou.tail-upper', verdict: 'passed' },
      { id: 'run.finished', verdict: 'inconclusive', summary: expect.stringContaining('EFBIG') },
    ],
  ]);
});

test('init leaves no half starter', () => {
  const cwd = scratch();
  expect(shell('ulimit -f 1; spde-check init', cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('EFBIG'),
  });
  expect(contentsOf(cwd)).toEqual({});
});

test.each([`${STUDY} --json`, 'solve --steps 8 --out -'])(
  'standard output that is cut short exits 2: %s',
  (command) => {
    const { status, stderr } = shell(`ulimit -f 1; spde-check ${command} > out`, scratch());
    expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot write the output')]);
  },
);
