// Each slip gets one message, which names it and its remedy.
import '../support/uncounted.js';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, scratchWith } from '../support/cli.js';
import { failureOf, opened } from '../support/solvers.js';
import { inMatlab, inPython, NO_OCTAVE, NO_PYTHON, problem } from './support.js';

const complaintAbout = async (source) => (await failureOf(opened(source))).message;
const file = (name, text) => ({ kind: 'module', path: join(scratchWith({ [name]: text }), name) });

describe.skipIf(NO_PYTHON)('in Python', () => {
  test.each([
    ['return np.r_[0, u0, 0]', /shape: \(18\), for n = 16.*included the boundary points.*points="ends"/],
    ['return [u0] * steps', /6 states for 6 steps, where steps \+ 1 are expected: put the initial state first/],
    ['return np.zeros((len(u0) + 1, steps + 2))', /included a boundary point.*8 states for 6 steps/],
    ['return u0[1:-1]', /too few values/],
    ['return np.zeros(128)', /grid is built in.*sizes=128/],
    ['return u0, u0', /shape: \(2, 16\).*states alone/],
    ['return np.arange(steps + 1), u0', /a tuple of 2 parts of different shapes.*only the solution/],
    ['u0 += 1', /returned None/],
    ['return np.fft.ifft(np.fft.fft(u0))', /complex values.*u\.real/],
    ['return u0 * np.nan', /NaN.*division by 0/],
    ['return u0 + np.random.default_rng().normal()', /two different results.*Take rng/],
    ['return [u0.__iadd__(1) for _ in range(steps + 1)]', /last state at every step.*u\.copy\(\)/],
    [
      'print("so far")\nreturn u0 + dt[0]',
      /mine\.py", line 6, in solve\n +return u0 \+ dt\[0\].*TypeError.*\| so far/s,
    ],
    ['raise SystemExit(1)', /line 5, in solve.*SystemExit/s],
    ['return input()', /EOFError/],
    ['return u0 +', /while it was loaded.*mine\.py", line 5.*SyntaxError/s],
  ])('%s', async (body, complaint) => {
    const message = await complaintAbout(inPython('u0, dt, steps', body));
    expect(message).toMatch(complaint);
    expect(message).not.toContain('_host');
  });

  test.each([
    ['u0, dt, steps', 'drift="0", diffusion=1', /declares sigma\. Either take sigma as an argument, or .*sigma=1 in @/],
    ['dt, steps, sigma', '', /take u0 .*initial=.*\n.*take f or coefficients.*drift=.*\n.*diffusion=1/],
    ['u0, dt, f, diffusion, sigma', '', /two of dt, steps and time/],
    ['u0, dt, Nt', '', /argument "Nt".*Did you mean steps/],
    ['u0', 'boundry="periodic"', /"boundry".*Did you mean boundary/],
    ['u0', 'drift=np.sin', /drift as an object.*a formula as text/],
    ['u0', 'noise="increments"', /does not fit its arguments/],
    ['u0, y, dt, dW', 'drift="0", diffusion=1', /belong to a rectangle/],
    ['u0, dt, dW, coefficients', 'drift="sin(u)", diffusion=1', /not a polynomial/],
    ['u0, dt, dW, paths', 'drift="0", diffusion=1', /That is one path/],
  ])('the arguments %s with the fields %s', async (names, fields, complaint) => {
    expect(await complaintAbout(inPython(names, 'return u0', fields))).toMatch(complaint);
  });

  test.each([
    ['u0', 'sigma=1', 'W.sum(1)', /with sigma built in/],
    ['u0, sigma', 'multiplier="u"', 'W.sum(1)', /with a multiplier/],
    ['sigma', 'initial=0', 'W.sum(1)', /its initial value is built in/],
    ['u0, sigma', '', 'W.sum(1) - W[:, -1] + W[:, 0]', /4 steps has 1.5 times the variance.*used twice/],
    // The first row is the same for any number of steps, and has nearly all the variance.
    ['u0', 'sigma=1', 'W[0].sum() + 0.01 * W.sum(1)', /with sigma built in/],
  ])('a last state whose path cannot be followed: %s, %s, %s', async (names, field, result, reason) => {
    const body = `W = np.random.randn(n, steps)\nreturn ${result}`;
    const message = await complaintAbout(inPython(`${names}, n, dt, steps`, body, `drift="0", diffusion=1, ${field}`));
    expect(message).toMatch(reason);
    expect(message).toContain('Return all steps + 1 states');
  });

  test('a file with two solvers, and one that imports what its Python lacks', async () => {
    const two = 'from spde_check import solver\n@solver\ndef a(): pass\n@solver()\ndef b(): pass';
    expect(await complaintAbout(file('two.py', two))).toMatch(/2 functions: a, b/);
    expect(await complaintAbout(file('a.py', 'import absent'))).toMatch(
      /No module named 'absent'\n.*run by .*--python/,
    );
  });

  test('a shape that is wrong only for some sizes', async () => {
    const solver = await opened(inPython('u0, dt, steps', 'return u0[: len(u0) // 2 * 2]'));
    expect((await failureOf(solver.solve(problem({ seed: 1 })))).message).toMatch(/\(4\), for n = 5.*sizes="even"/);
  });

  test('the command prints it once, and exits 2', () => {
    const { status, stdout, stderr } = cli(['verify', inPython('u0, dt, steps', 'return u0 + 0j').path]);
    expect([status, stdout, stderr.match(/complex values/g)]).toEqual([2, '', ['complex values']]);
  });
});

describe.skipIf(NO_OCTAVE)('in MATLAB', () => {
  test.each([
    ['u0, dt, steps', 'u = u0 + randn(1, numel(u0));', /shape: \(16, 16\).*u0 and x are columns/],
    ['u0, dt, steps', 'u = sqrt(-u0);', /complex values.*real\(u\)/],
    ['u0, dt, steps', 'u = struct();', /class struct/],
    ['u0, dt, steps', 'before = 7\nu = u0(0);', /subscripts must.*simulate, at line 7 of .*mine\.m.*\| before = 7/s],
    ['u0, dt, steps', 'u = (;', /while it was loaded.*line 6/s],
    ['u0, dt, steps, rng', 'u = u0;', /randn is seeded/],
  ])('%s: %s', async (names, body, complaint) => {
    const message = await complaintAbout(inMatlab(names, body));
    expect(message).toMatch(complaint);
    expect(message).not.toContain('spde_check');
  });

  test.each([
    ['run.m', 'disp(1)', /not of the form function \[description, solve\].*--exec "octave-cli -q --eval run"/],
    ['one.m', 'function a = one()\na = 1;\nend', /not of the form/],
    ['my-solver.m', '', /cannot call a file named my-solver\.m/],
    ['sine.m', 'function [d, s] = sine()\nd = struct(); s = @sin;\nend', /arguments cannot be read. Name them/],
  ])('the file %s', async (name, text, complaint) => {
    expect(await complaintAbout(file(name, text))).toMatch(complaint);
  });
});
