import '../support/uncounted.js';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, contentsOf, ROOT, scratch, scratchWith, shell } from '../support/cli.js';

const WORKFLOW = '.github/workflows/spde-check.yml';

describe('init', () => {
  it.each([
    ['solver.ts', (path) => writeFileSync(path, 'mine')],
    ['solver.test.ts', (path) => symlinkSync('nowhere', path)],
    ['.github', (path) => writeFileSync(path, 'mine')],
  ])('writes nothing when %s is in the way', (name, make) => {
    const cwd = scratch();
    make(join(cwd, name));
    const { status, stderr } = cli(['init'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining(`Nothing was written: ${name} is in the way`)]);
    expect(readdirSync(cwd)).toEqual([name]);
  });

  it('keeps other workflows, and what the user has made of an earlier starter', () => {
    const cwd = scratch();
    mkdirSync(join(cwd, '.github/workflows'), { recursive: true });
    writeFileSync(join(cwd, '.github/workflows/other.yml'), '');
    expect(cli(['init'], { cwd }).status).toBe(0);
    writeFileSync(join(cwd, 'solver.ts'), 'mine');
    expect(cli(['init'], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, 'solver.ts'), 'utf8')).toBe('mine');
    expect(readdirSync(join(cwd, '.github/workflows'))).toEqual(['other.yml', 'spde-check.yml']);
  });
});

describe('init from the wheel', () => {
  const WHEEL = `spde_check-${JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version}-py3-none-any.whl`;
  const init = (flags, cwd) => shell(`SPDE_CHECK_PYTHON=python3 spde-check init ${flags}`, cwd);

  it.each([
    ['', 'solver.py'],
    ['--language octave', 'solver.m'],
    ['--language typescript', 'solver.ts'],
  ])('with "%s" writes %s, and asks for no npm', (flags, solver) => {
    const cwd = scratchWith({ [WHEEL]: '' });
    const { status, stdout, stderr } = init(flags, cwd);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(`git add -f ${WHEEL}\n`);
    const files = contentsOf(cwd);
    expect(Object.keys(files).toSorted()).toEqual([WORKFLOW, solver, WHEEL, 'test_solver.py']);
    expect(files['test_solver.py'].match(/\bsolver\.\w+/g)).toEqual([solver, solver]);
    expect(files[WORKFLOW]).toContain(`- run: pip install ./${WHEEL} pytest\n`);
    expect(files[WORKFLOW].includes('octave')).toBe(solver === 'solver.m');
    expect(stdout + Object.values(files).join('')).not.toMatch(/\bnp[mx]\b|package\.json/);
  });

  it('warns if the project does not hold the wheel', () => {
    expect(init('', scratch())).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/would fail at pip install.*\n  pip wheel --no-deps/),
    });
  });
});
