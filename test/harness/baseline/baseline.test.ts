import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { baselineChecks } from '../../../src/harness/baseline/index.js';
import { normalStream } from '../../../src/numerics/random.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { cli, cliJson, ROOT, scratch } from '../../support/cli.js';
import { examine } from '../../support/context.js';

/** Recorded from the built-in solver by the first release. Every later one must read it. */
const STORED = join(ROOT, 'test/harness/fixtures/baseline-format-1');

const fileIn = (folder) => join(folder, 'baseline.json');
const textIn = (folder) => readFileSync(fileIn(folder), 'utf8');
const record = (folder, solver, refuted?) => examine(baselineChecks({ folder, update: true, refuted })[0], { solver });
const pathwise = (folder, solver) => examine(baselineChecks({ folder })[0], { solver });
const statistical = (folder, solver, settings?) => examine(baselineChecks({ folder })[1], { solver, ...settings });

/** The paper's scheme, with a change to each request and to its description. */
function changed(change, description = {}) {
  const solver = builtinSolver();
  return { ...solver, ...description, solve: (request) => solver.solve({ ...request, ...change(request) }) };
}

/** The paper's scheme on noise from another generator, whose normal numbers pass through `mix`. */
const drawing = (mix = (normals) => normals) =>
  changed(({ seed, n, steps, time, paths, diffusion, sigma }) => {
    if (seed === undefined) return {};
    const normal = normalStream(seed, 'another generator');
    const rates = Array.from({ length: n }, (_, k) => diffusion * (Math.PI * (k + 1)) ** 2);
    const decays = rates.map((rate) => Math.exp((-rate * time) / steps));
    const spreads = rates.map((rate, k) => sigma * Math.sqrt((1 - decays[k] ** 2) / (2 * rate)));
    const ou = Array.from({ length: paths }, () => {
      let w = new Float64Array(n);
      return Array.from({ length: steps }, () => {
        const normals = mix(rates.map(normal));
        return (w = w.map((value, k) => decays[k] * value + spreads[k] * normals[k]));
      });
    });
    return { seed: undefined, ou };
  });

function storedWith(edit) {
  const folder = scratch();
  writeFileSync(fileIn(folder), edit(textIn(STORED)));
  return folder;
}

describe('a stored baseline of format 1', () => {
  it('passes the solver that it is of', () => {
    const { status, report } = cliJson(['verify', '--golden', STORED, '--only', 'baseline', '--workers', '1']);
    expect([status, ...report.checks.map(({ id, verdict }) => `${id} ${verdict}`)]).toEqual([
      0,
      'baseline.pathwise passed',
      'baseline.statistical passed',
    ]);
  });

  it('raises no alarm at a new random generator', async () => {
    expect((await pathwise(STORED, drawing())).verdict).toBe('passed');
    for (const seed of [1, 2, 3]) expect((await statistical(STORED, drawing(), { seed })).verdict).toBe('passed');
  });

  it.each([
    ['the diffusion', ({ diffusion }) => ({ diffusion: diffusion * 1.00001 }), /^3 of 3 .*changes without noise too/],
    [
      'the noise',
      ({ ou }) => ({ ou: ou.map((path) => path.map((w) => w.map((value, k) => (k === 2 ? 1.01 * value : value)))) }),
      /^2 of 3 .*mode 3 of path \d at step \d+ was .* and is .*how the noise enters/,
    ],
    ['fine runs', ({ n, time }) => ({ time: n > 16 ? 1.01 * time : time }), /^1 of 3 .*coarse cases are unchanged/],
  ])('says what moved after a small change to %s', async (_, change, summary) => {
    const result = await pathwise(STORED, changed(change));
    expect([result.verdict, result.summary]).toEqual(['refuted', expect.stringMatching(summary)]);
    expect(result.summary).toContain(`--golden ${STORED} --update`);
  });

  it('lets a change within its tolerance pass, which the user may edit', async () => {
    const solver = changed(({ diffusion }) => ({ diffusion: diffusion * 1.00001 }));
    const folder = storedWith((text) => text.replace('"tolerance": 1e-8', '"tolerance": 1e-3'));
    expect((await pathwise(folder, solver)).verdict).toBe('passed');
    await record(folder, solver);
    expect(JSON.parse(textIn(folder)).tolerance).toBe(1e-3);
  });

  it.each([
    ['3% more noise', changed(({ sigma }) => ({ sigma: 1.03 * sigma })), /the noise level was .*\(\+[23](\.\d)?%/],
    ['no noise', changed(() => ({ sigma: 0 })), /the noise level was .*\(-100%/],
    ['one weak mode', drawing((z) => z.with(8, 0.85 * z[8])), /standard deviation of mode 9 was/],
    [
      'neighbours that share noise',
      drawing((z) => z.map((x, k) => 0.995 * x + 0.1 * z.at(k - 1))),
      /correlation of modes k and k \+ 1/,
    ],
  ])('sees %s in the law', async (_, solver, summary) => {
    const result = await statistical(STORED, solver);
    expect([result.verdict, result.summary]).toEqual(['refuted', expect.stringMatching(summary)]);
  });

  it('is inconclusive, not passed, on too few paths', async () => {
    const result = await statistical(STORED, builtinSolver(), { budget: 0.1 });
    expect([result.verdict, result.summary]).toEqual(['inconclusive', expect.stringContaining('Raise --budget')]);
  });

  it('is refused for a solver that it does not fit', async () => {
    await expect(pathwise(STORED, builtinSolver('implicit-euler'))).rejects.toThrow(/does not fit.*not as ou/);
    const more = { ...builtinSolver(), noise: ['ou', 'increments', 'seed'] };
    await expect(pathwise(STORED, more)).rejects.toThrow('increments, for which nothing is recorded');
  });
});

describe('a baseline that cannot be used', () => {
  it('is an error when missing, before any check runs', () => {
    const cwd = scratch();
    expect(cli(['verify', '--golden', 'golden'], { cwd })).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: .*golden\/baseline\.json is missing.*--golden golden --update\.\n$/),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });

  it('is asked for by its folder when its file is named', async () => {
    await expect(pathwise(join(STORED, 'baseline.json'), builtinSolver())).rejects.toThrow(
      "Name the baseline's folder",
    );
  });

  const edited = (edit) => (text) => JSON.stringify(edit(JSON.parse(text)));
  it.each([
    ['empty', () => ''],
    ['cut short', (text) => text.slice(0, 3000)],
    ['in a merge conflict', (text) => `<<<<<<< HEAD\n${text}`],
    ['without a state', edited((json) => (json.pathwise[1].u[0].pop(), json))],
    ['with a tolerance that passes all', edited((json) => ({ ...json, tolerance: 5 }))],
  ])('is damaged when %s, and can be recorded again', async (_, edit) => {
    const folder = storedWith(edit);
    await expect(pathwise(folder, builtinSolver())).rejects.toThrow(/^The baseline .* is damaged .*--update\.$/);
    expect((await record(folder, { ...builtinSolver(), noise: ['ou'] })).verdict).toBe('passed');
  });

  it('does not pass with a part left out', async () => {
    const solver = builtinSolver();
    const without = (edit) => storedWith(edited((json) => ({ ...json, ...edit })));
    await expect(pathwise(without({ pathwise: [] }), solver)).rejects.toThrow('nothing is recorded');
    await expect(statistical(without({ statistical: undefined }), solver)).rejects.toThrow('nothing is recorded');
    const renamed = storedWith((text) => text.replace('noise level', 'other'));
    await expect(statistical(renamed, solver)).rejects.toThrow('no valid "noise level"');
  });

  it.each([
    ['of a newer format', (text) => text.replace('"format": 1', '"format": 2'), 'Upgrade spde-check'],
    ["another program's file", () => '{ "mine": true }', 'is not a baseline of spde-check'],
  ])('is neither read nor replaced when %s', async (_, edit, complaint) => {
    const folder = storedWith(edit);
    await expect(pathwise(folder, builtinSolver())).rejects.toThrow(complaint);
    await expect(record(folder, builtinSolver())).rejects.toThrow(complaint);
    expect(textIn(folder)).toBe(edit(textIn(STORED)));
  });
});

describe('recording a baseline', () => {
  it('writes one file, with a vector a line, that a second recording leaves as it is', async () => {
    const cwd = scratch();
    const args = ['verify', '--golden', 'a/b', '--update', '--only', 'baseline', '--workers', '1'];
    expect(cli(args, { cwd }).status).toBe(0);
    const folder = join(cwd, 'a/b');
    const first = textIn(folder);
    expect(first.split('\n').filter((line) => line.split('[').length > 2 && !line.includes('"'))).toEqual([]);
    await record(folder, builtinSolver());
    expect([readdirSync(folder), textIn(folder)]).toEqual([['baseline.json'], first]);
  });

  it.each([
    [{ noise: ['seed'] }, ['passed', 'passed']],
    [{ noise: ['seed'], fixed: { drift: '-u^3', diffusion: 2, sigma: 1 }, maxStep: 1e-3 }, ['skipped', 'passed']],
    [{ noise: ['ou'] }, ['passed', 'skipped']],
  ])('asks only what %j allows', async (description, verdicts) => {
    const [folder, solver] = [scratch(), { ...builtinSolver(), ...description }];
    await record(folder, solver);
    expect([(await pathwise(folder, solver)).verdict, (await statistical(folder, solver)).verdict]).toEqual(verdicts);
  });

  it('records nothing of a solver that is refuted, or that does not repeat itself', async () => {
    const folder = scratch();
    expect((await record(folder, builtinSolver(), ['noise.variance'])).summary).toMatch(/not written.*noise.variance/);
    let calls = 0;
    const drifting = changed(({ time }) => ({ time: time * (1 + ++calls / 1000) }));
    expect(await record(folder, drifting)).toMatchObject({
      verdict: 'refuted',
      summary: expect.stringContaining('does not repeat'),
    });
    expect(existsSync(fileIn(folder))).toBe(false);
  });
});
