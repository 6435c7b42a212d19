import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runMerge } from '../../../../src/api/study/merge.js';
import { NO_PYTHON, inPython } from '../../../languages/support.js';
import { cli, contentsOf, scratch } from '../../../support/cli.js';
import { FIXTURES, folderWith, gap, refusal, SOLVERS, words } from '../../support.js';
import { CALLER, HEAT, weak } from './support.js';

const merge = async (files, options = {}) => (await runMerge(files, options, CALLER)).report;

async function sharded(options, count) {
  const folder = scratch();
  const files = Array.from({ length: count }, (_, i) => join(folder, `${i + 1}.json`));
  for (const [i, out] of files.entries()) await weak({ ...options, shard: { index: i + 1, count }, out });
  return files.toReversed();
}

test('no digit depends on workers or shards, and the replay has the observable', async () => {
  const options = { solver: join(SOLVERS, 'spectral.mjs'), observable: 'integral(u^4) + u(a)', set: ['a=0.3'] };
  const study = { ...options, paths: 71, expect: 0.1 };
  const whole = await weak(study);
  expect(await weak({ ...study, workers: 2 })).toEqual(whole);
  expect(await merge(await sharded(study, 3))).toEqual(whole);
  expect(whole.checks[0].replay).toMatch(
    /--set a=0.3 .* --observable 'integral\(u\^4\) \+ u\(a\)' --expect 0.1 --alpha/,
  );
});

test.skipIf(NO_PYTHON)('nor for a Python function that draws its own noise', async () => {
  const body = `
u = u0
for _ in range(steps):
    u = (u + sigma * np.sqrt(dt) * np.random.randn(len(u))) / (1 + dt * (np.pi * np.arange(1, len(u) + 1)) ** 2)
return u`;
  const { path } = inPython('u0, dt, steps, sigma', body, 'space="modes", drift="0", diffusion=1');
  const whole = await weak({ solver: path, paths: 48, workers: 2 });
  expect(whole.result.weak.coupled).toBe(false);
  expect(await merge(await sharded({ solver: path, paths: 48 }, 2))).toEqual(whole);
});

const STORED = join(FIXTURES, 'format-4');

/** The stored files have the first 12 digits of any platform. */
const expectStored = ({ result }) => {
  const stored = JSON.parse(readFileSync(join(STORED, 'weak.json'), 'utf8'));
  for (const field of ['errors', 'standardErrors', 'interval'])
    expect(gap(result.weak[field], stored[field])).toBeLessThan(1e-11);
};

test('stored shards of format 4 give the stored result, and take a new claim about either order', async () => {
  const files = [1, 2].map((i) => join(STORED, `shard-${i}.json`));
  expectStored(await merge(files));
  expect((await merge(files, { expect: 3 })).checks).toMatchObject([{ id: 'study.weak-order', verdict: 'refuted' }]);
  expect((await merge(files, { expect: 3, norm: 'lqLq' })).checks).toMatchObject([{ id: 'study.order' }]);
});

test('a stored checkpoint of format 4 resumes', async () => {
  const [checkpoint, seen] = [join(folderWith(STORED), 'checkpoint.json'), []];
  const progress = () => ({ update: (done) => seen.push(done), note() {}, stop() {} });
  expectStored(await weak({ paths: 40, checkpoint }, { progress }));
  expect(seen[0]).toBe(20);
});

test('a checkpoint or shard with another observable, or none, is refused and kept', async () => {
  const folder = folderWith(STORED);
  const [checkpoint, plain] = [join(folder, 'checkpoint.json'), join(folder, 'plain.json')];
  await weak({ paths: 40, observable: undefined, checkpoint: plain });
  const before = contentsOf(folder);
  const resume = (observable, file) => weak({ paths: 40, observable, checkpoint: file });
  await expect(resume('norm', checkpoint)).rejects.toEqual(refusal(/it has observable "norm\^2", not "norm"/));
  await expect(resume(undefined, checkpoint)).rejects.toEqual(refusal(/it has observable "norm\^2", not none/));
  await expect(resume('norm', plain)).rejects.toEqual(refusal(/it has no observable, not "norm"/));
  expect(contentsOf(folder)).toEqual(before);
  const [second] = await sharded({ paths: 40, observable: 'norm' }, 2);
  await expect(merge([join(folder, 'shard-1.json'), second])).rejects.toEqual(refusal(/another study.*observable/));
});

test('only a file with an observable has format 4, which earlier releases refuse', async () => {
  const [[plain], [observed]] = [await sharded({ observable: undefined }, 1), await sharded({}, 1)];
  expect(readFileSync(plain, 'utf8')).toMatch(/^\{"format":1,(?!.*observable)/);
  expect(readFileSync(observed, 'utf8')).toMatch(/^\{"format":4,/);
});

test('every format shows the weak errors, and the formula stays text', () => {
  const cwd = scratch();
  const study = `converge --scheme implicit-euler --drift 0 --modes 4 --steps ${HEAT.steps.join()} --workers 1`;
  const outputs = '--out r.json --html r.html --svg plots --csv r.csv --latex r.tex --junit r.xml';
  const { status, stdout } = cli([...words(`${study} ${outputs}`), '--observable', '-norm^2*(norm<9 & 1>0) # <b>'], {
    cwd,
  });
  const files = contentsOf(cwd);
  const [error] = JSON.parse(files['r.json']).result.weak.errors;
  expect([status, stdout]).toEqual([0, expect.stringContaining(`${Number(error.toPrecision(4))}`)]);
  expect(files['r.csv']).toContain(`\n4,${error},`);
  expect(files['r.xml']).toContain(`weak errors: ${Number(error.toPrecision(5))}, `);
  expect(files['r.tex']).toMatch(/caption\{Weak errors of .*\\&.*\\#/);
  for (const name of ['r.html', 'r.xml', 'plots/weak-errors.svg']) {
    expect(files[name]).toContain('(norm&lt;9 &amp; 1&gt;0)');
    expect(files[name]).not.toContain('# <b>');
  }
});
