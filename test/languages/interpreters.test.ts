// Which program runs a function, and what it leaves behind.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { findPython } from '../../src/solver/adapters/function/python.js';
import { cli, MAIN, scratch, scratchWith } from '../support/cli.js';
import { failureOf, opened } from '../support/solvers.js';
import { example, inMatlab, inPython, NO_OCTAVE, NO_PYTHON } from './support.js';

afterEach(() => void vi.unstubAllEnvs());

/** A folder with a shell script at this path. */
function withProgram(path, script = '') {
  const folder = scratchWith({ [path]: `#!/bin/sh\n${script}` });
  chmodSync(join(folder, path), 0o755);
  return folder;
}

test('Python is the one asked for, or else that of the environment activated last', () => {
  const [venv, conda, asked] = [0, 1, 2].map(() => withProgram('bin/python'));
  const [bin, python] = [(folder) => join(folder, 'bin'), (folder) => join(folder, 'bin/python')];
  const found = (variables, given?) => {
    const none = { VIRTUAL_ENV: '', CONDA_PREFIX: '', CONDA_DEFAULT_ENV: '', SPDE_CHECK_PYTHON: '', PATH: '' };
    for (const [name, value] of Object.entries({ ...none, ...variables })) vi.stubEnv(name, value);
    return findPython(given);
  };
  const both = { VIRTUAL_ENV: venv, CONDA_PREFIX: conda };
  expect(found({ ...both, PATH: [venv, conda].map(bin).join(delimiter) })).toBe(python(venv));
  expect(found({ ...both, PATH: [conda, venv].map(bin).join(delimiter) })).toBe(python(conda));
  expect([asked, python(asked)].map((given) => found(both, given))).toEqual([python(asked), python(asked)]);
  expect(found({ CONDA_PREFIX: conda, SPDE_CHECK_PYTHON: 'ours' })).toBe(python(conda));
  expect(found({ CONDA_PREFIX: conda, CONDA_DEFAULT_ENV: 'base', SPDE_CHECK_PYTHON: 'ours' })).toBe('ours');
  expect(found({ PATH: bin(asked) })).toBe(python(asked));
  expect(() => found({})).toThrow('There is no Python on the path. Activate');
  expect(() => found(both, 'nowhere')).toThrow('--python nowhere names no program');
});

test('an interpreter for another kind of solver is refused', () => {
  const { status, stderr } = cli(['verify', '--exec', 'true', '--python', 'python3']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--python is for a solver that is a .py file')]);
});

describe.skipIf(NO_PYTHON)('a Python file', () => {
  test('is told when its interpreter has no NumPy', async () => {
    const python = join(withProgram('bare', 'exec python3 -S -E "$@"'), 'bare');
    const { message } = await failureOf(opened({ ...inPython('u0', 'pass'), python }));
    expect(message).toMatch(/has no NumPy\. Run .* -m pip install numpy/);
  });

  test('imports its neighbours from any folder, runs no main block, and leaves no cache', async () => {
    const text = readFileSync(example('python/ring.py'), 'utf8');
    const folder = scratchWith({
      "it's here/random.py": `${text}\nif __name__ == "__main__":\n    raise SystemExit(5)\n`,
      "it's here/lab/__init__.py": readFileSync(example('python/lab.py'), 'utf8'),
    });
    const solver = await opened({ kind: 'module', path: join(folder, "it's here/random.py") });
    expect([solver.name, solver.fixed.diffusion, solver.lastStateOnly]).toEqual(['random.py', 0.5, true]);
    expect(readdirSync(folder, { recursive: true }).join()).not.toContain('__pycache__');
  });
});

describe.skipIf(NO_OCTAVE)('a MATLAB file', () => {
  test('is run by `matlab -batch`, without standard input', async () => {
    const script = '[ "$1" = -batch ] && [ $# = 2 ] && exec octave-cli -q --eval "$2" </dev/null';
    vi.stubEnv('PATH', withProgram('matlab', `touch "$0.ran"; ${script}`) + delimiter + process.env.PATH);
    expect((await opened({ kind: 'module', path: example('matlab/ring.m') })).cfl).toBe(0.5);
    expect(readdirSync(process.env.PATH.split(delimiter)[0])).toContain('matlab.ran');
  });

  test('leaves no files, even when the run is killed', async () => {
    const TMPDIR = scratch();
    const { path } = inMatlab('u0, dt, steps', "fclose(fopen('called', 'w')); pause(600); u = u0;");
    const run = spawn(process.execPath, [MAIN, 'verify', path], {
      cwd: dirname(path),
      env: { ...process.env, TMPDIR },
    });
    await expect.poll(() => readdirSync(dirname(path)), { timeout: 60_000 }).toContain('called');
    expect(readdirSync(TMPDIR)).not.toEqual([]);
    run.kill('SIGKILL');
    await once(run, 'exit');
    await expect.poll(() => readdirSync(TMPDIR), { timeout: 60_000 }).toEqual([]);
  });
});
