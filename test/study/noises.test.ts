// Studies with coloured and multiplied noise.
import '../support/uncounted.js';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { converge, solve } from '../../src/index.js';
import { sampleNoise } from '../../src/noise/sample.js';
import { settingOf } from '../../src/setting/setting.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import { planStudy } from '../../src/study/plan/levels.js';
import { studyDigest } from '../../src/study/store/identity.js';
import { mergeShards } from '../../src/study/store/merge.js';
import { readRecord, writeRecord } from '../../src/study/store/record.js';
import { cli, cliJson } from '../support/cli.js';
import { geometric } from './solvers/geometric.mjs';
import { expectRefusal, FIXTURES, folderWith, gap, refusal, study, words } from './support.js';

const collocation = (setting) => builtinSolver('collocation', setting);
const NEUMANN = { domain: { boundary: 'neumann' } };

describe('one Brownian motion and g = u', () => {
  test.each([
    ['euler', 'dirichlet', 1 / 2],
    ['euler', 'neumann', 1 / 2],
    ['milstein', 'dirichlet', 1],
    ['milstein', 'neumann', 1],
  ])('%s, %s: the default levels measure the order %d', async (method, boundary, order) => {
    // The error is all but the same on any grid, and 64 paths widen the interval to at most a quarter on each side.
    const { result, facts } = await converge({ solver: geometric(method, boundary), modes: 2, paths: 64 });
    const [low, high] = result.intervals.supL2;
    expect([low < order, order < high]).toEqual([true, true]);
    expect(order === 1 ? low > 1 / 2 : high < 1).toBe(true);
    expect(Object.fromEntries(facts).initial).toContain('where the noise acts');
  });

  test.each(['euler', 'milstein'])('the errors of %s are those against exp(W - t/2), path by path', async (method) => {
    const [solver, steps, fine, paths] = [geometric(method, 'neumann'), [4, 16], 1024, 8];
    const asked = { solver, drift: '0', modes: [1], steps, reference: 'builtin', referenceSteps: fine, paths };
    const drawn = { setting: settingOf(solver), seed: 1, n: 1, steps: fine, time: 1, diffusion: 1, sigma: 1, paths };
    const { increments } = sampleNoise(drawn);
    const exact = steps.map((count) => {
      const squares = increments.map((path) => {
        let [u, w] = [1, 0];
        for (let first = 0; first < fine; first += fine / count) {
          const dW = path.slice(first, first + fine / count).reduce((sum, [c]) => sum + c, 0);
          [u, w] = [u * (1 + dW + (method === 'milstein' ? (dW ** 2 - 1 / count) / 2 : 0)), w + dW];
        }
        return (u - Math.exp(w - 1 / 2)) ** 2;
      });
      return Math.sqrt(squares.reduce((a, b) => a + b) / paths);
    });
    // The reference has order 1 and 64 times the steps, so its error is about 1/64 of Milstein's. Twice that is allowed.
    expect(gap((await study(asked)).errors.finalL2, exact)).toBeLessThan(1 / 32);
  });

  test('steps at which the diffusion hides the order 1/2 are warned of', async () => {
    const { warnings } = await converge({
      solver: geometric('euler', 'dirichlet'),
      modes: 2,
      steps: [8, 16],
      paths: 2,
    });
    expect(warnings).toContainEqual(expect.stringMatching(/hides the order 1\/2.*Shorten --time/));
  });
});

test.each([
  ['u', 0, /solution is zero/],
  ['1 - u^2', 1, /nothing was measured.*multiplier does not vanish/],
])('with the multiplier %s, a study from %d does not pass', async (multiplier, initial, summary) => {
  const options = { solver: collocation({ ...NEUMANN, multiplier }), initial, modes: 4, steps: [2, 4], paths: 2 };
  expect((await converge(options)).checks[1]).toMatchObject({
    verdict: 'inconclusive',
    summary: expect.stringMatching(summary),
  });
  expect((await converge({ ...options, expect: 0.1 })).verdict).toBe('inconclusive');
});

test('solve starts where the noise acts, and warns of a start at which it never does', async () => {
  const options = { solver: collocation({ ...NEUMANN, multiplier: 'u*(1 - u)' }), modes: 3, steps: 1 };
  expect((await solve(options)).u[0][0]).toEqual([0.5, 0.5, 0.5].map((value) => expect.closeTo(value, 12)));
  expect((await solve({ ...options, initial: 0 })).warnings).toEqual([expect.stringContaining('stays at 0')]);
});

describe('refining space', () => {
  test("counts a spectrum's tail beyond the reference", async () => {
    const solver = collocation({ spectrum: 'k^-1' });
    const levels = { modes: [2, 4], steps: [512], time: 0.25, reference: 'builtin', referenceModes: 5 };
    const { errors, standardErrors } = await study({ ...levels, solver, drift: '0', paths: 32 });
    // The modes beyond the fourth are stationary. The step's own error adds under 1% to that.
    const tail = Array.from({ length: 1e4 }, (_, i) => 1 / (2 * Math.PI ** 2 * (i + 5) ** 3)).reduce((a, b) => a + b);
    expect(Math.abs(errors.finalL2[1] - Math.sqrt(tail))).toBeLessThan(
      4 * standardErrors.finalL2[1] + 0.01 * Math.sqrt(tail),
    );
  });

  test.each(['dirichlet', 'neumann', 'periodic'])("couples a kernel's grids, for any solver: %s", async (boundary) => {
    const setting = { domain: { boundary }, kernel: 'exp(-2*r)', multiplier: 'cos(u)' };
    const spec = { modes: [8, 16, 32], steps: [16], time: 1 / 256, referenceModes: 64, paths: 8 };
    const outside = await study({ ...spec, solver: collocation(setting) });
    const builtin = await study({ ...spec, solver: { kind: 'builtin', scheme: 'collocation', setting } });
    // Only the rounding of two more transforms differs.
    expect(gap(outside.errors.finalL2, builtin.errors.finalL2)).toBeLessThan(1e-10);
    // The kernel allows 3/2, and so short a time at least the 1/2 of its own values. Uncoupled grids would show 0.
    expect(outside.intervals.finalL2[0]).toBeGreaterThan(1 / 2);
  });
});

test('the default time is 1, unless both it and the steps are left to a noise that needs less', () => {
  const timeOf = (spec, setting) => planStudy(spec, collocation(setting)).time;
  const smooth = { spectrum: 'exp(-lambda/100)' };
  expect([timeOf({}, NEUMANN), timeOf({ steps: [4, 8] }, smooth), timeOf({ time: 2 }, smooth)]).toEqual([1, 1, 2]);
  expect(timeOf({}, smooth)).toBeLessThan(1);
});

describe('shards of format 3', () => {
  const STORED = join(FIXTURES, 'format-3');
  const SETTING = {
    domain: { length: [3, 2], boundary: 'neumann' },
    points: 'ends',
    kernel: 'exp(-r/2)',
    multiplier: 'u',
    calculus: 'stratonovich',
  };

  test('merge into the stored result, which their replay command gives too', () => {
    const { report } = cliJson(words('merge shard-1.json shard-2.json'), { cwd: STORED });
    const flags = report.checks[0].replay
      .split(' converge ')[1]
      .match(/'[^']*'|\S+/g)
      .map((word) => word.replaceAll("'", ''));
    const { report: again } = cliJson(['converge', ...flags, '--no-checkpoint']);
    const stored = JSON.parse(readFileSync(join(STORED, 'result.json'), 'utf8'));
    expect(Object.fromEntries(report.facts).noise).toBe('kernel exp(-r/2), times u (Stratonovich); 4 paths of seed 1');
    for (const { result } of [report, again]) {
      expect(result).toMatchObject(SETTING);
      // Transforms and logarithms may round otherwise on another platform, and a Cholesky factor magnifies that.
      expect(gap(Object.values(result.errors).flat(), Object.values(stored.errors).flat())).toBeLessThan(1e-9);
    }
  });

  test.each([
    [{ domain: { length: [2, 3], boundary: 'neumann' } }, /length .*\[2,3\]/],
    [{ kernel: 'exp(-r)' }, /kernel .*"exp\(-r\)"/],
    [{ multiplier: 'sin(u)' }, /multiplier .*"sin\(u\)"/],
    [{ calculus: undefined }, /calculus .*"ito"/],
  ])('are told from one with %j', (change, message) => {
    const paths = [1, 2].map((i) => join(folderWith(STORED), `shard-${i}.json`));
    const own = readRecord(paths[1], 'shard', '');
    const other = { ...own, study: { ...own.study, setting: { ...SETTING, ...change } } };
    writeRecord(paths[1], other);
    expect(() => mergeShards(paths)).toThrow(refusal(message));
    expect(studyDigest(other)).not.toBe(studyDigest(own));
    expect(JSON.parse(readFileSync(paths[1], 'utf8')).format).toBe(3);
  });
});

test('serve declares the noise of its flags, with the values of --set', () => {
  const line = 'serve --scheme collocation --length 2*pi,max(1,2) --spectrum exp(-a*lambda) --set a=0.5 --multiplier u';
  expect(JSON.parse(cli(words(line), { input: '' }).stdout)).toMatchObject({
    domain: { length: [2 * Math.PI, 2] },
    spectrum: 'exp(-0.5*lambda)',
    multiplier: 'u',
  });
});

test("a flag cannot change the noise of a user's solver", () => {
  expectRefusal(cli(words('solve test/study/solvers/spectral.mjs --kernel 1')), /--kernel 1 cannot change/);
});
