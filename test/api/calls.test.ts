import '../support/uncounted.js';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { AUDIT, CONVERGE, SOLVE, VERIFY } from '../../src/api/options/commands.js';
import { audit, converge, inequality, InputError, real, solve, verify } from '../../src/index.js';
import { cli, scratch, scratchWith } from '../support/cli.js';
import { heat } from './solvers/heat.mjs';
import { commandOf, moduleOf, printed, STUDY } from './support.js';

const bound = (id, constant) =>
  inequality({
    id,
    claim: 'A bound.',
    forAll: { x: real() },
    left: ({ x }) => [2 * x],
    right: ({ x }) => [x * x, constant],
  });

describe('a call resolves to what its command prints', () => {
  test('verify', async () => {
    const options = { budget: 0.5, set: { a: 2 }, only: 'ou.tail-upper', drift: 'a*u-u^3', scheme: 'implicit-euler' };
    const flags = '--budget 1/2 --set a=2 --only ou.tail-upper --drift a*u-u^3 --scheme implicit-euler';
    expect(await verify(options)).toEqual(printed(['verify', ...flags.split(' ')]));
  });

  test('audit', async () => {
    const report = await audit({ only: ['ou.tail-upper'], seed: 3, full: false, workers: 1 });
    expect(report).toEqual(printed(['audit', '--only', 'ou.tail-upper', '--seed', '3']));
  });

  test('converge', async () => {
    const flags = '--steps 4,8,16 --modes 4 --paths 8 --initial 1,0.5 --expect 2'.split(' ');
    expect(await converge({ ...STUDY, initial: [1, 0.5], expect: 2 })).toEqual(printed(['converge', ...flags]));
  });

  test('solve, and writes the same file', async () => {
    const cwd = scratch();
    cli('solve --steps 5 --every 2 --modes 3 --paths 2 --out theirs.json'.split(' '), { cwd });
    const { t, x, u } = JSON.parse(readFileSync(join(cwd, 'theirs.json'), 'utf8'));
    expect(await solve({ steps: 5, every: 2, modes: 3, paths: 2, out: join(cwd, 'ours.json') })).toEqual({ t, x, u });
    expect([t, x, u.length, u[1].length]).toEqual([[0, 0.4, 0.8, 1], [0.25, 0.5, 0.75], 2, 4]);
    expect(readFileSync(join(cwd, 'ours.json'))).toEqual(readFileSync(join(cwd, 'theirs.json')));
    expect(readdirSync(cwd)).toEqual(['ours.json', 'theirs.json']);
  });

  test.each(Object.entries({ verify: VERIFY, audit: AUDIT, converge: CONVERGE, solve: SOLVE }))(
    '%s has an option for each flag, in the order that replay commands keep',
    async (name, rules) => {
      const program = new Command();
      (await import(new URL(`../../dist/src/cli/commands/${name}.js`, import.meta.url).href)).register(program);
      const flags = new Set(program.commands[0].options.map((option) => option.attributeName()));
      expect([...flags].filter((flag) => !['json', 'verbose', 'list'].includes(flag))).toEqual(Object.keys(rules));
    },
  );
});

describe('runs at once', () => {
  test.each([1, 2])('each judge their own solver, with %i workers', async (workers) => {
    const pairs = [
      [heat('right'), heat('fast', 2)],
      [moduleOf('heat'), pathToFileURL(moduleOf('fast'))],
      [{ exec: commandOf('right') }, { exec: commandOf('fast') }],
    ];
    // A run starts no more threads than it has checks.
    const only = ['limit.diffusion', 'structure.initial'].slice(0, workers);
    const reports = await Promise.all(pairs.flat().map((solver) => verify({ solver, only, workers })));
    expect(reports.map(({ result, verdict }) => `${result.solver.name} ${verdict}`)).toEqual(
      pairs.flatMap(() => ['right passed', 'fast refuted']),
    );
  });

  test('keep their digits where they share a thread, and so the kernel', async () => {
    const slow = (solver) => ({
      ...solver,
      solve: async (request) => solver.solve(await new Promise((go) => setTimeout(go, 0, request))),
    });
    const calls = [1, 2].flatMap((speed) => [
      () => converge({ ...STUDY, solver: slow(heat('a', speed)), modes: 4 * speed, seed: speed, reference: 'builtin' }),
      () => solve({ solver: slow(heat('b', speed)), steps: 8, modes: 5 * speed, paths: 3, seed: speed }),
      () => verify({ solver: slow(heat('c', speed)), only: 'limit.pathwise' }),
    ]);
    const alone = [];
    for (const call of calls) alone.push(await call());
    expect(await Promise.all(calls.map((call) => call()))).toEqual(alone);
  });
});

describe('claims', () => {
  test('in memory are judged, and checked as those of a module are', async () => {
    const { verdict, checks } = await audit({ claims: [bound('true', 1), bound('false', 0.9)] });
    expect([verdict, ...checks.map((check) => check.verdict)]).toEqual(['refuted', 'passed', 'refuted']);
    await expect(audit({ claims: [bound('a', 1), bound('a', 1)] })).rejects.toThrow('two claims with the id a');
  });

  test('of a module are read anew at each call, and one that never settles is an error', async () => {
    const claims = join(scratch(), 'claims.mjs');
    const run = (body) => {
      writeFileSync(claims, `export default [{ id: 'a', claim: 'Yes.', run: () => ${body} }];`);
      return audit({ claims });
    };
    expect((await run("({ verdict: 'passed', summary: 'Yes.' })")).verdict).toBe('passed');
    await expect(run('new Promise(() => {})')).rejects.toThrow(/^The claim a in .* never finished/);
  });
});

describe('files', () => {
  test('are written, and guarded, as by the command', async () => {
    const folder = scratchWith({ 'notes.txt': 'mine' });
    const [junit, out, checkpoint] = ['a.xml', 'a.json', 'kept.json'].map((name) => join(folder, name));
    const report = await converge({ ...STUDY, junit, out, checkpoint });
    expect(JSON.parse(readFileSync(out, 'utf8'))).toEqual(report);
    expect(readFileSync(junit, 'utf8')).toContain('study.convergence');
    expect(existsSync(checkpoint)).toBe(false);
    await expect(verify({ html: join(folder, 'notes.txt') })).rejects.toThrow('would overwrite');
  });

  test('of shards merge into the report of one run, with its warnings', async () => {
    const [folder, study] = [scratch(), { ...STUDY, exec: commandOf('odd'), workers: 1 }];
    const files = ['1.json', '2.json'].map((name) => join(folder, name));
    const [whole] = await Promise.all([
      converge(study),
      converge({ ...study, shard: '1/2', out: files[0] }),
      converge({ ...study, shard: { index: 2, count: 2 }, out: files[1] }),
    ]);
    expect(printed(['merge', ...files])).toEqual(whole);
  });

  test('of a baseline are recorded from an object, and then tell it from another', async () => {
    const options = { golden: scratch(), only: 'baseline' };
    expect((await verify({ ...options, solver: heat('a'), update: true })).verdict).toBe('passed');
    expect((await verify({ ...options, solver: heat('a', 1.001) })).verdict).toBe('refuted');
  });
});

describe("a solver's warnings", () => {
  const WARNINGS = [expect.stringContaining('maxstep'), expect.stringContaining('Read "seed" only when it is there')];

  test('reach the report once each, from any thread', async () => {
    const odd = { exec: commandOf('odd'), workers: 2 };
    const [verified, study, paths] = await Promise.all([
      verify({ ...odd, only: ['structure.initial', 'structure.repeat'] }),
      converge({ ...odd, ...STUDY, workers: 1 }),
      solve({ ...odd, steps: 2, modes: 2, paths: 600 }),
    ]);
    expect([verified.warnings, study.warnings.slice(0, 2), paths.warnings]).toEqual([WARNINGS, WARNINGS, WARNINGS]);
    expect(verified.result.solver).not.toHaveProperty('warnings');
  });

  test('go to standard error where there is no report', () => {
    const solving = ['solve', '--exec', commandOf('odd'), '--steps', '2', '--modes', '2'];
    expect(
      cli([...solving, '--out', '-'])
        .stderr.trim()
        .split('\n'),
    ).toEqual(WARNINGS);
    const { stdout, stderr } = cli(['serve', '--exec', commandOf('odd')], { input: '' });
    expect([Object.keys(JSON.parse(stdout)).includes('warnings'), stderr]).toEqual([false, WARNINGS[0]]);
  });
});

describe('a call rejects', () => {
  test.each([
    [verify, { onyl: 'noise' }, /verify has no option "onyl".*only/],
    [verify, { json: true }, /prints nothing/],
    [verify, './solver.ts', /as an object/],
    [verify, { alpha: 0 }, /an alpha option of 0\. Give a number from 1e-9 to 0\.2\./],
    [verify, { only: [3] }, /the id of a check or of a group/],
    [verify, { set: { a: NaN } }, /values by name/],
    [verify, { update: 'yes' }, /true or false/],
    [verify, { signal: true }, /AbortController/],
    [verify, { solver: null }, /Give a solver/],
    [verify, { solver: new URL('data:,') }, /names no file/],
    [verify, { solver: { exec: 'a' }, exec: 'b' }, /Name one solver/],
    [verify, { solver: heat('a'), scheme: 'implicit-euler' }, /Name one solver/],
    [audit, { claims: [] }, /is empty/],
    [audit, { claims: [42] }, /Entry 1 of the list is not a claim/],
    [converge, { modes: [8, 1.5] }, /whole number/],
    [converge, { steps: [] }, /at least one/],
    [converge, { expect: null }, /above 0/],
    [converge, { norm: 'max' }, /one of supL2/],
    [converge, { shard: '3/2' }, /I\/N/],
    [converge, { solver: heat('a'), checkpoint: true }, /path of its module/],
    [solve, { initial: [1, NaN] }, /finite coefficients/],
    [solve, { out: '-' }, /prints nothing/],
    [solve, { paths: 10 ** 6 }, /too many to hold in memory.*spde-check solve --out/],
  ])('bad input, case %#', async (call, options, message) => {
    const error = await call(options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test('a solver that fails, with the report that the command would print', async () => {
    await expect(verify({ exec: commandOf('broken'), only: 'limit.diffusion' })).rejects.toMatchObject({
      name: 'SolverError',
      message: expect.stringContaining('exited with status 3'),
      report: { verdict: 'inconclusive', checks: [{ id: 'solver.answers' }] },
    });
  });

  test('paths that blow up', async () => {
    const solver = { ...heat('a'), solve: ({ n, save }) => [save.map(() => Array(n).fill(NaN))] };
    await expect(solve({ solver, steps: 2, modes: 2 })).rejects.toMatchObject({ name: 'BlowUpError' });
  });
});
