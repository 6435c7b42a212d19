// `init` for a solver that the user already has. The trial of the wheel runs what it writes.
import { describe, expect, it } from 'vitest';
import { cli, contentsOf, scratchWith, shell } from '../support/cli.js';

const WORKFLOW = '.github/workflows/spde-check.yml';

describe('init with a solver and a baseline', () => {
  it.each([
    ['', 'lab/heat.py', 'test_solver.py', '"verify", "lab/heat.py", "--golden", "kept/1", "--python"'],
    ['', 'heat.m', 'test_solver.m', "spde-check verify heat.m --golden kept/1');"],
    ['', 'heat.mjs', 'solver.test.ts', "describeSolver('./heat.mjs', { golden: 'kept/1' });"],
    ['python3', 'lab/heat.py', 'test_solver.py', 'checks("lab/heat.py", golden="kept/1", html='],
  ])('from the wheel of "%s" names %s in %s, and leaves it as it is', (wheel, solver, test, call) => {
    const given = { [solver]: 'mine', 'kept/1/baseline.json': '{}', 'requirements.txt': 'scipy' };
    const cwd = scratchWith(given);
    const { status, stdout } = shell(`SPDE_CHECK_PYTHON=${wheel} spde-check init ./${solver} --golden kept/1/`, cwd);
    expect([status, stdout]).toEqual([0, expect.stringContaining('and the folder kept/1.')]);
    const files = contentsOf(cwd);
    expect(files).toEqual({ ...given, [test]: expect.stringContaining(call), [WORKFLOW]: expect.any(String) });
    expect(files[test]).not.toContain('record a baseline');
    expect(files[WORKFLOW]).toContain(wheel ? 'pytest test_solver.py' : `${solver} --golden kept/1 --junit`);
    expect(files[WORKFLOW].includes('pip install -r requirements.txt')).toBe(solver.endsWith('.py'));
  });

  it.each([
    [['none.py'], /There is no file none\.py/],
    [['a.jl'], /a\.jl is not a Python, MATLAB/],
    [['a.py', '--language', 'octave'], /a\.py is not written in octave/],
    [['a.py', '--golden', 'none'], /no baseline in none\. Record it first: .* verify a\.py --golden none --update/],
    [['--golden', 'none'], /--golden needs the solver/],
    [["it's.py"], /cannot write "it's\.py" into a workflow/],
    [['../outside.py'], /outside this folder/],
    [['a.m'], /test_solver\.m is in the way\. Move or rename/],
  ])('refuses %j, and writes nothing', (args, message) => {
    const names = ['mine/a.py', 'mine/a.jl', "mine/it's.py", 'mine/a.m', 'mine/test_solver.m', 'outside.py'];
    const files = Object.fromEntries(names.map((name) => [name, 'mine']));
    const top = scratchWith(files);
    expect(cli(['init', ...args], { cwd: `${top}/mine` })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(contentsOf(top)).toEqual(files);
  });
});
