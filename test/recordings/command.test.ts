// `inspect` as a command and as a call: its options, its report and its files.
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { inspect, solve } from '../../src/index.js';
import { cli, cliJson, scratch, shell } from '../support/cli.js';
import { changed, DECLARED, inspected, record } from './record.js';

const DOMAIN = { dt: 0.02, length: 6, boundary: 'periodic' };
const flagsOf = (options) => Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);

test('the command and the call give one report, with three plots and a replay that repeats it', async () => {
  const file = record({ sigma: 0.7, frames: 150 });
  const cwd = dirname(file);
  const { status, report } = cliJson(['inspect', file, ...flagsOf(DECLARED), '--html', 'r.html', '--svg', 'plots'], {
    cwd,
  });
  expect(status).toBe(1);
  const withoutReplay = (each) => ({ ...each, checks: each.checks.map(({ replay: _replay, ...rest }) => rest) });
  expect(withoutReplay(await inspect(pathToFileURL(file), DECLARED))).toEqual(withoutReplay(report));
  expect(readdirSync(join(cwd, 'plots'))).toEqual(['drift.svg', 'field.svg', 'spectrum.svg']);
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toContain('declared: u - u^3');

  const refuted = report.checks.find(({ id }) => id === 'equation.sigma');
  expect(JSON.parse(shell(`${refuted.replay} --json`, cwd).stdout).checks).toEqual([refuted]);
});

describe('with nothing declared', () => {
  test('the estimates stand alone', async () => {
    const { verdict, checks, result } = await inspected(record({ diffusion: 0.7, sigma: 0.3, paths: 16 }), DOMAIN);
    expect([verdict, ...checks.map(({ id }) => id)]).toEqual(['passed', 'recording.estimates']);
    const { diffusion, sigma, drift } = result.estimates;
    const misses = [
      [diffusion.interval, 0.7],
      [sigma.interval, 0.3],
      ...drift.u.map((u, i) => [drift.interval[i], u - u ** 3]),
    ];
    expect(misses.filter(([[low, high], truth]) => !(low < truth && truth < high))).toEqual([]);
    expect(drift.expression).toMatch(/^[\d.]+\*u - [\d.]+\*u\^3$/);
  });

  test('a path too short to resolve its mean gives no drift, where its constant would be fitted to rounding', async () => {
    const { result, facts } = await inspected(record({ paths: 1, frames: 100, dt: 0.005, steps: 1 }), {
      ...DOMAIN,
      dt: 0.005,
    });
    expect(result.estimates).toMatchObject({ diffusion: { value: expect.any(Number) }, drift: null });
    expect(facts).toContainEqual(['drift', expect.stringContaining('not determined')]);
  });

  test('they are inconclusive if the noise is not what they take it for', async () => {
    const { checks } = await inspected(
      record({ frames: 200, draws: changed((xs) => xs.map((_, j) => xs[j % 16])) }),
      DOMAIN,
    );
    expect(checks).toMatchObject([{ verdict: 'inconclusive', summary: expect.stringContaining('not white in space') }]);
  });
});

describe('the files of solve', () => {
  test('JSON declares its equation, and an option prevails over it', async () => {
    const out = join(scratch(), 'paths.json');
    await solve({ drift: '-u', sigma: 0.5, time: 0.5, steps: 1000, every: 2, modes: 24, paths: 8, out });
    const own = await inspected(out, {});
    expect([own.refuted, own.result.recording.dt, own.check('equation.sigma').verdict]).toEqual([[], 0.001, 'passed']);
    expect((await inspected(out, { sigma: 0.6 })).refuted).toEqual(['equation.sigma']);
  });

  test('a rectangle is checked, and its swapped sides are refuted', async () => {
    const out = join(scratch(), 'paths.npy');
    const equation = { boundary: 'neumann', points: 'centres', drift: '-u', sigma: 0.5, diffusion: 1 };
    await solve({ ...equation, scheme: 'collocation', length: [8, 4], time: 5, steps: 500, modes: 16, paths: 2, out });
    const right = await inspected(out, { ...equation, length: '8,4', dt: 0.01 });
    expect([right.refuted, right.check('equation.sigma').verdict, right.figures[0].kind]).toEqual([
      [],
      'passed',
      'plane',
    ]);
    expect((await inspected(out, { ...equation, length: '4,8', dt: 0.01 })).verdict).toBe('refuted');
  });

  test('CSV gives the times and the places, and asks for a length that fits them', async () => {
    const out = join(scratch(), 'paths.csv');
    await solve({ scheme: 'collocation', length: 4, boundary: 'neumann', points: 'centres', steps: 20, modes: 8, out });
    await expect(inspected(out, {})).rejects.toThrow(
      /0\.5 apart.*Give --length and --boundary.* 4 for the points "centres"/,
    );
    const { facts, warnings } = await inspected(out, { length: 4, boundary: 'neumann', dt: 1 });
    expect(facts).toContainEqual(['domain', '(0, 4), neumann, points "centres"']);
    expect(warnings).toEqual(expect.arrayContaining([expect.stringMatching(/times are 0\.05 apart, but --dt is 1/)]));
  });
});

describe('bad input', () => {
  const brief = () => record({ paths: 1, frames: 40 });

  test.each([
    [{}, /how far apart its frames are.*--dt/],
    [{ ...DOMAIN, step: 1 }, /--step 1 is longer/],
    [{ ...DOMAIN, drift: 'a*u' }, /--set/],
    [{ ...DOMAIN, only: ['equation.sigma'] }, /a declared equation, and none is declared/],
    [{ ...DECLARED, only: ['sigma'] }, /no check "sigma"/],
  ])('%j is refused', async (options, message) => {
    await expect(inspected(brief(), options)).rejects.toThrow(message);
  });

  test('the call refuses what is no file, and options that it does not have', async () => {
    await expect(inspect(DECLARED)).rejects.toThrow(/was given no file/);
    await expect(inspect('run.npy', { workers: 2 })).rejects.toThrow(/no option "workers"/);
  });

  test('a cut file and NaN end with exit 2 and their cause, and the recording is never overwritten', () => {
    const file = brief();
    const bytes = readFileSync(file);
    const run = (...more) => cli(['inspect', file, ...flagsOf(DOMAIN), ...more]);
    expect(run('--html', file).status).toBe(2);
    expect(readFileSync(file).equals(bytes)).toBe(true);
    bytes.writeDoubleLE(NaN, bytes.length - 8);
    writeFileSync(file, bytes);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/NaN.*frame 39/) });
    truncateSync(file, bytes.length - 100);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/cut|truncated/) });
  });
});
