import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { converge, solve } from '../../src/index.js';
import { settingOf } from '../../src/setting/setting.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import { powerDistanceOn } from '../../src/study/run/power-distance.js';
import { mergeShards } from '../../src/study/store/merge.js';
import { studyDigest } from '../../src/study/store/identity.js';
import { readRecord, writeRecord } from '../../src/study/store/record.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { expectRefusal, FIXTURES, folderWith, gap, refusal, study, words } from './support.js';

const L = 3;
const on = (boundary, points?, length = L) => ({ domain: { length, boundary }, points });
const collocation = (...place) => ({ kind: 'builtin', scheme: 'collocation', setting: on(...place) });

/** A solver in this thread, so that it is asked through requests, as a user's is. */
const outside = (...place) => builtinSolver('collocation', on(...place));

/** Transforms of a few points round by some 1e-15. */
const expectNear = (found, wanted) => expect(found).toEqual(wanted.map((value) => expect.closeTo(value, 12)));

/** Half waves across the interval of the i-th mode, from 0. */
const HALF_WAVES = { dirichlet: (i) => i + 1, neumann: (i) => i, periodic: (i) => 2 * Math.ceil(i / 2) };

describe('solve', () => {
  test.each([
    ['dirichlet', 'interior', [0.5, 1, 1.5, 2, 2.5], 'sin'],
    ['dirichlet', 'ends', [0, 0.75, 1.5, 2.25, 3], 'sin'],
    ['dirichlet', 'left', [0, 0.6, 1.2, 1.8, 2.4], 'sin'],
    ['neumann', 'ends', [0, 0.75, 1.5, 2.25, 3], 'cos'],
    ['neumann', 'centres', [0.3, 0.9, 1.5, 2.1, 2.7], 'cos'],
    ['periodic', 'ends', [0, 0.75, 1.5, 2.25, 3], 'cos'],
    ['periodic', 'centres', [0.3, 0.9, 1.5, 2.1, 2.7], 'sin'],
  ])('gives the heat flow with %s boundary, on the points "%s"', async (boundary, points, places, shape) => {
    const problem = { drift: '0', sigma: 0, diffusion: 0.5, initial: `${shape}(2*pi*x/3)`, modes: 5, steps: 2 };
    const exact = places.map((x) => Math[shape]((2 * Math.PI * x) / L) * Math.exp(-0.5 * ((2 * Math.PI) / L) ** 2));
    const { x, u } = await solve({ ...problem, solver: outside(boundary, points) });
    expectNear(x, places);
    expectNear(u[0][2], exact);
  });

  test('writes the true points, and a picture from end to end that passes through the values', () => {
    const cwd = scratch();
    const line = 'solve --scheme collocation --boundary neumann --length 2*pi --modes 5 --steps 4 --out u.csv';
    const { report } = cliJson(words(line), { cwd });
    const [header, ...rows] = parse(readFileSync(join(cwd, 'u.csv')), { cast: true });
    expect(header.slice(2)).toEqual([0, 0.5, 1, 1.5, 2].map((turn) => `x=${turn * Math.PI}`));
    const [{ x, values }] = report.figures;
    expect([x[0], x.at(-1), report.result.domain]).toEqual([0, 2 * Math.PI, on('neumann', '', 2 * Math.PI).domain]);
    // The figure keeps three digits.
    const atPoints = values[4].filter((_, j) => j % 32 === 0);
    expect(gap(atPoints, rows[4].slice(2))).toBeLessThan(5e-3);
    expect(report.checks[0].replay).toContain("--length '2*pi' --boundary neumann");
  });

  test.each([
    ['neumann', 'ends', '1/(1+k)', [0, 1, 2, 3], [1, 1 / 2, 1 / 3, 1 / 4]],
    ['dirichlet', 'ends', '1/k', [1, 2], [1, 1 / 2]],
    ['periodic', 'left', '1/(1+k)', [0, 1, 1, 2], [1, 1 / 2, 1 / 2, 1 / 3]],
    ['periodic', 'left', [5, 6, 7], [0, 1, 1, 2], [5, 6, 7, 0]],
    ['periodic', 'centres', [5, 6, 7], [0, 1, 1, 2], [5, 7, 6, 0]],
  ])('counts the modes of %s, %s, for the initial value %j', async (boundary, points, initial, k, start) => {
    const { x, u } = await solve({ solver: outside(boundary, points), initial, modes: 4, steps: 1, space: 'modes' });
    expect(x).toEqual(k);
    expectNear(u[0][0], start);
  });

  test('names the modes in its files, of which a ring with both ends has one fewer than points', async () => {
    const [csv, json, npy] = ['u.csv', 'u.json', 'u.npy'].map((name) => join(scratch(), name));
    for (const out of [csv, json, npy])
      await solve({ solver: outside('periodic', 'ends'), modes: 4, steps: 1, space: 'modes', out });
    expect(readFileSync(csv, 'utf8')).toMatch(/^path,t,k=0,k=1 \(cosine\),k=1 \(sine\)\n/);
    const named = { ...on('periodic', 'ends'), modes: 4, k: [0, 1, 1], shapes: ['cosine', 'cosine', 'sine'] };
    expect(JSON.parse(readFileSync(json, 'utf8'))).toMatchObject(named);
    expect(readFileSync(npy, 'latin1')).toContain('(1, 2, 3)');
  });

  test("shows a solver's own value at an end, though it is wrong", async () => {
    const right = outside('dirichlet', 'ends');
    const leaking = (request) => right.solve(request).u.map((path) => path.map((state) => state.with(0, 0.25)));
    const { u } = await solve({ solver: { ...right, solve: leaking }, modes: 5, steps: 1 });
    expect([u[0][1][0], u[0][1][4]]).toEqual([0.25, 0]);
  });
});

describe('converge', () => {
  test.each(['dirichlet', 'neumann', 'periodic'])('takes the L⁴ norm over the interval: %s', (boundary) => {
    // The lanes differ by the first mode and by the second. ∫e⁴ is 3/(2L) for a wave, and 1/L for the constant.
    const out = new Float64Array(2);
    powerDistanceOn(settingOf(on(boundary)).domain, 3, 4)(
      Float64Array.of(1, 2),
      Float64Array.of(2, 2, 0, 1, 0, 0),
      out,
    );
    expectNear([...out], [(boundary === 'dirichlet' ? 1.5 : 1) / L, 1.5 / L]);
  });

  /** E‖error‖² at time 1 of exponential Euler in `size` modes, for f = 0: Itô's isometry, step by step. */
  function meanSquare(boundary, size, steps) {
    let sum = 0;
    for (let i = 0; i < 1e5; i++) {
      const [rate, tau] = [((HALF_WAVES[boundary](i) * Math.PI) / L) ** 2, 1 / steps];
      if (rate === 0) continue;
      const [decay, variance] = [Math.exp(-rate * tau), -Math.expm1(-2 * rate) / (2 * rate)];
      const inStep = (1 - decay ** 2) / (2 * rate) - (2 * decay * (1 - decay)) / rate + tau * decay ** 2;
      sum += i < size ? (inStep * -Math.expm1(-2 * rate)) / (1 - decay ** 2) : variance;
    }
    return sum;
  }

  test.each([
    ['dirichlet', 'ends', 2],
    ['neumann', 'centres', 0],
    ['periodic', 'ends', 1],
  ])('finds the exact errors, with the noise beyond the reference: %s, %s', async (boundary, points, bound) => {
    const levels = { modes: [5, 9], steps: [64], reference: 'builtin', referenceModes: 10 };
    const found = await study({ ...levels, solver: collocation(boundary, points), drift: '0', paths: 256 });
    for (const [i, n] of levels.modes.entries()) {
      const miss = found.errors.finalL2[i] - Math.sqrt(meanSquare(boundary, n - bound, 64));
      // Four standard errors, each at most 1% of the error: a correct figure misses that once in 5,000 times.
      expect(Math.abs(miss)).toBeLessThan(4 * found.standardErrors.finalL2[i]);
    }
  });

  test.each(['dirichlet', 'neumann', 'periodic'])('measures the orders 1/4 and 1/2: %s', async (boundary) => {
    const spec = { solver: collocation(boundary), time: 0.25, reference: 'builtin', paths: 32 };
    const inTime = await study({ ...spec, modes: [64], steps: [4, 16, 64], referenceSteps: 128 });
    const inSpace = await study({ ...spec, modes: [9, 17, 33], steps: [256], referenceModes: 65 });
    // Levels so coarse have slopes of 0.30 and 0.44 over many paths; the standard errors here are 0.011 and 0.017.
    expect(Math.abs(inTime.orders.finalL2 - 0.25)).toBeLessThan(0.1);
    expect(Math.abs(inSpace.orders.finalL2 - 0.5)).toBeLessThan(0.1);
  });

  test('gives a solver with bound points, and no orders, the errors of the same scheme built in', async () => {
    const spec = { modes: [5, 9, 17], steps: [4, 16, 64], referenceSteps: 512, paths: 4, initial: 'x' };
    const { result, checks } = await converge({
      ...spec,
      solver: { ...outside('periodic', 'ends'), orders: undefined },
    });
    const builtin = await study({ ...spec, solver: collocation('periodic', 'ends') });
    // Only the rounding of two more transforms differs.
    expect(gap(result.errors.lqLq, builtin.errors.lqLq)).toBeLessThan(1e-11);
    expect(checks[1]).toMatchObject({ verdict: 'passed', summary: expect.stringContaining('declares no order') });
  });
});

describe('shards of format 2', () => {
  const STORED = join(FIXTURES, 'format-2');

  test('merge into the stored result, which their replay command gives too, from a stored checkpoint', () => {
    const { report } = cliJson(words('merge shard-1.json shard-2.json'), { cwd: STORED });
    const flags = words(report.checks[0].replay.split(' converge ')[1].replaceAll("'", ''));
    const { report: again, stderr } = cliJson(['converge', ...flags, '--checkpoint', 'checkpoint.json'], {
      cwd: folderWith(STORED),
    });
    expect(stderr).toContain('Resuming from checkpoint.json, with 2 paths done.');
    const stored = JSON.parse(readFileSync(join(STORED, 'result.json'), 'utf8'));
    expect(report.facts[0]).toEqual(['setting', '(0, 3), periodic, points "ends"']);
    for (const { result } of [report, again]) {
      expect(result).toMatchObject({ ...on('periodic', 'ends'), modes: stored.modes });
      // Transforms and logarithms may round otherwise on another platform.
      expect(gap(Object.values(result.errors).flat(), Object.values(stored.errors).flat())).toBeLessThan(1e-11);
    }
  });

  test.each([
    [on('periodic', 'ends', 3.00001), /length (3.00001, not 3|3, not 3.00001)/, 2],
    [on('neumann', 'ends'), /boundary .*neumann/, 2],
    [on('periodic', 'left'), /points .*left/, 2],
    [undefined, /boundary .*dirichlet/, 1],
  ])('are told from one on %j', (setting, message, format) => {
    const paths = [1, 2].map((i) => join(folderWith(STORED), `shard-${i}.json`));
    const own = readRecord(paths[1], 'shard', '');
    const other = { ...own, study: { ...own.study, setting } };
    writeRecord(paths[1], other);
    expect(() => mergeShards(paths)).toThrow(refusal(message));
    expect(studyDigest(other)).not.toBe(studyDigest(own));
    expect(JSON.parse(readFileSync(paths[1], 'utf8')).format).toBe(format);
  });
});

test.each([
  ['solve --boundary neumann', /Use --scheme collocation/],
  ['serve --length 2', /Use --scheme collocation/],
  ['converge --scheme collocation --length 3,2,1', /two for a rectangle/],
  ['verify --scheme collocation --length 2*u', /Cannot use "2\*u" as --length/],
  ['solve test/study/solvers/spectral.mjs --length 2', /--length 2 cannot change/],
])('%s is refused', (line, message) => {
  expectRefusal(cli(words(line)), message);
});
