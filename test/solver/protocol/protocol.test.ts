import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { solveInModes } from '../../../src/solver/in-modes.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { shellCommand } from '../../../src/text.js';
import { cli, MAIN, ROOT, scratch } from '../../support/cli.js';
import { failureOf, lacks, opened } from '../../support/solvers.js';
import { DESCRIPTION, plain, requestWith } from '../requests.js';

const exec = (...words) => opened({ kind: 'exec', command: shellCommand(words) });
const numbers = ({ u }) => plain(u).flat(2);
const distance = (a, b) => Math.max(...numbers(a).map((value, i) => Math.abs(value - numbers(b)[i])));

function written(name, text) {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

describe('serve', () => {
  it.each([
    ['backward-euler', 'ou'],
    ['implicit-euler', 'increments'],
  ])('gives the digits of %s across the protocol, to requests made all at once', async (scheme, noise) => {
    const [served, direct] = [await exec(process.execPath, MAIN, 'serve', '--scheme', scheme), builtinSolver(scheme)];
    expect(plain(served)).toEqual(plain(direct));
    const requests = [
      requestWith(noise),
      requestWith('seed', { drift: { expression: 'sin(u) - u^3' } }),
      requestWith(noise, { n: 1, steps: 1, paths: 1, save: [1] }),
      // Lines of megabytes, which arrive in many pieces.
      requestWith(noise, { n: 64, steps: 2, paths: 500, save: [1, 2] }),
    ];
    const replies = await Promise.all(requests.map((request) => served.solve(request)));
    expect(replies.map((reply) => JSON.stringify(plain(reply)))).toEqual(
      requests.map((request) => JSON.stringify(plain(direct.solve(request)))),
    );
  });

  it('answers each bad request with an error, and goes on', () => {
    const good = plain(requestWith('seed'));
    const bad = [
      ['hello', 'is not a JSON object'],
      [{ ...good, n: 0 }, '"n"'],
      [{ ...good, seed: 2 ** 31 }, '"seed"'],
      [{ ...good, save: [2, 1] }, '"save" must increase'],
      [{ ...good, save: [5] }, 'at most 4'],
      [{ ...good, initial: [1, 2] }, '"initial" has the shape [2]'],
      [{ ...good, initial: [1, 2, 3, 4, null] }, 'not finite'],
      [{ ...good, drift: {} }, '"drift" needs'],
      [{ ...good, paths: 1e9 }, 'fewer paths'],
      [{ ...good, seed: undefined }, 'exactly one of'],
      [{ ...plain(requestWith('ou')), seed: 1 }, 'exactly one of'],
      [plain(requestWith('increments')), 'not as increments'],
    ];
    const lines = [...bad.map(([request]) => request), { ...good, unknown: 1 }].map((each) => JSON.stringify(each));
    const { status, stdout } = cli(['serve'], { input: lines.join('\r\n\n') });
    const [description, ...replies] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([status, description.protocol]).toEqual([0, 1]);
    expect(replies).toEqual([
      ...bad.map(([, complaint]) => ({ error: expect.stringContaining(complaint) })),
      plain(builtinSolver().solve(requestWith('seed'))),
    ]);
  });
});

describe('a module', () => {
  const solver = `{ ...${JSON.stringify(DESCRIPTION)}, solve({ ou, initial, save }) {
    console.log('printing does no harm');
    const u = ou.map((path) => save.map((step) => (step === 0 ? initial : path[step - 1]).slice()));
    initial.fill(9);
    save.length = 0;
    return { u };
  } }`;

  it.each([
    ['solver.ts', `enum Kind { A }\nconst solver: object = ${solver};\nexport default solver;`],
    ['solver.cjs', `module.exports = ${solver};`],
    ['solver.mjs', `export const { name, space, noise, orders, solve } = await Promise.resolve(${solver});`],
  ])('may be %s, may print, and may spoil its request', async (name, text) => {
    const request = requestWith('ou');
    const { u } = await (await opened({ kind: 'module', path: written(name, text) })).solve(request);
    expect(request).toEqual(requestWith('ou'));
    expect(u).toEqual(request.ou.map((path) => [request.initial, path[0], path[3]]));
  });

  it.each([
    ['solver.ts', 'export const step = 1;', /exports no solver\. End it with: export default/],
    ['solver.ts', 'export default {', /failed while loading: .*solver\.ts/s],
    ['solver.ts', "import './absent.js';", /failed while loading: .*absent/],
    ['solver.ts', "export default { name: 'a', solve() {} };", /has no "space" in its description/],
    ['solver.py', '', /run it with --exec "python3 .*solver\.py"/],
    ['solver.jl', '', /run it with --exec "julia .*solver\.jl"/],
  ])('is refused as %s holding "%s"', async (name, text, complaint) => {
    await expect(opened({ kind: 'module', path: written(name, text) })).rejects.toThrow(complaint);
  });
});

describe('a request in modes', () => {
  it('reaches a solver on a grid as values at j / (n + 1)', async () => {
    let seen;
    const solve = (request) => ((seen = request), [[request.initial]]);
    const initial = Float64Array.of(0, 1, 0);
    const solver = await opened({ ...DESCRIPTION, space: 'grid', solve });
    const reply = await solveInModes(solver, requestWith('seed', { n: 3, initial, paths: 1, save: [0] }));
    expect([...seen.initial]).toEqual([Math.SQRT2, 0, -Math.SQRT2].map((value) => expect.closeTo(value, 14)));
    expect(distance(reply, { u: [[initial]] })).toBeLessThan(1e-15);
  });

  it('is split when large, with a new seed for each part', async () => {
    const solve = ({ paths, seed }) => Array.from({ length: paths }, () => [[seed]]);
    const request = requestWith('seed', { n: 1, steps: 2 ** 20 - 1, paths: 5, save: [1] });
    const seeds = numbers(await solveInModes(await opened({ ...DESCRIPTION, solve }), request));
    expect(seeds.map((seed) => seeds.indexOf(seed))).toEqual([0, 0, 2, 2, 4]);
  });
});

describe.skipIf(lacks('python3 -c "import numpy"'))('the NumPy solvers', () => {
  const script = join(ROOT, 'test/solvers/numpy_solver.py');

  it("agree with the paper's scheme, where they claim to", async () => {
    const reply = await (await exec('python3', script, 'galerkin')).solve(requestWith('ou'));
    expect(distance(reply, builtinSolver().solve(requestWith('ou')))).toBeLessThan(1e-9);
  });

  it.each([
    ['exponential', 'ou'],
    ['finite-difference', 'increments'],
  ])('answer as %s, to %s and to a seed', async (mode, noise) => {
    const solver = await exec('python3', script, mode);
    const given = requestWith(noise, { n: 15, steps: 256, save: [256] });
    const ours = builtinSolver(noise === 'ou' ? 'backward-euler' : 'implicit-euler').solve(given);
    // The schemes differ by their own errors. On other noise the first modes, of size 0.2, would differ by that.
    expect(distance(await solveInModes(solver, given), ours)).toBeLessThan(0.04);
    expect(await solver.solve(requestWith('seed'))).toEqual(await solver.solve(requestWith('seed')));
  });

  it.each([
    ['dies', 'raise'],
    ['answers with the error', 'print(json.dumps({"error": repr(error)}), flush=True); continue'],
  ])('are sent a spare seed, with a warning, if one %s without it', async (_, onError) => {
    const eager = readFileSync(script, 'utf8').replace(
      'request = json.loads(line)',
      `$&\n        try: request["seed"]\n        except KeyError as error: ${onError}`,
    );
    const [warn, command] = [vi.fn(), shellCommand(['python3', written('eager.py', eager), 'galerkin'])];
    const solver = await opened({ kind: 'exec', command }, { warn });
    for (const request of [requestWith('ou'), requestWith('ou', { n: 3 })]) {
      expect(distance(await solver.solve(request), builtinSolver().solve(request))).toBeLessThan(1e-9);
    }
    expect(warn.mock.calls).toEqual([[expect.stringContaining('Read "seed" only when it is there')]]);
  });

  it('show their traceback when started wrongly', async () => {
    const { message } = await failureOf(exec('python3', script, 'spectral'));
    expect(message).toMatch(/exited with status 1 before giving its description.*\| KeyError: 'spectral'$/s);
  });
});
