// Solvers that take few grids, or declare no orders: what can be judged still is, and the rest says why not.
import { expect, test } from 'vitest';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { examine } from '../../support/context.js';
import { asked } from '../build.js';
import { checkNamed, expectNoObjection } from '../verdicts.js';
import { implicit, neumann, ring } from './parts.js';

const run = (id, solver) => examine(checkNamed(id), { solver });
const taking = (sizes, parts = {}) => implicit(ring('left'), parts, { sizes });

test.each([
  ['rate.space', [16, 32], /takes only n = 16, 32.*3 grids.*Add to "sizes"/],
  ['limit.diffusion', [16], /hides the limit.*Add to "sizes"/],
  ['noise.scale', [4, 8], /need an n from 14 to 1025/],
  ['noise.scale', [4096], /need an n from 14 to 1025/],
])('%s is skipped on the sizes %j, with cause and remedy', async (id, sizes, reason) => {
  expect(await run(id, taking(sizes))).toMatchObject({ verdict: 'skipped', summary: expect.stringMatching(reason) });
});

test('on one grid, a correct solver passes, and a wrong diffusion or spacing is still refuted', async () => {
  const weak = asked(taking([64]), ({ diffusion }) => ({ diffusion: 0.9 * diffusion }));
  const wide = taking([64], { regrid: ({ length, n }) => ({ h: length / (n - 1) }) });
  const verdicts = [];
  for (const [id, solver] of [
    ['limit.diffusion', weak],
    ['limit.grid', wide],
  ])
    verdicts.push((await run(id, taking([64]))).verdict, (await run(id, solver)).verdict);
  expect(verdicts).toEqual(['passed', 'refuted', 'passed', 'refuted']);
});

test('without orders they are measured, and only a failure to converge refutes', async () => {
  const solver = implicit(neumann('centres'), {}, { orders: undefined });
  for (const [id, order] of [
    ['rate.time', 0.25],
    ['rate.space', 0.5],
  ]) {
    const { verdict, evidence } = await run(id, solver);
    expect([verdict, evidence.interval[0] < order, evidence.interval[1] > order]).toEqual(['passed', true, true]);
  }
  const verdictWith = async (factor) => {
    const scaled = asked(solver, ({ steps, increments }) => ({
      increments: increments?.map((path) => path.map((dW) => dW.map((value) => value * factor(steps)))),
    }));
    return (await run('rate.time', scaled)).verdict;
  };
  expect([await verdictWith(Math.sqrt), await verdictWith(Math.log)]).toEqual(['refuted', 'inconclusive']);
});

test("the paper's lemmas stay on the paper's problem", async () => {
  const solver = implicit(ring('left'), {}, { scheme: 'backward-euler-galerkin' });
  expect(await run('scheme.residual', solver)).toMatchObject({
    verdict: 'skipped',
    summary: expect.stringContaining('periodic'),
  });
});

test('no check objects to collocation on a ring whose last point repeats the first', () =>
  expectNoObjection(builtinSolver('collocation', { domain: { length: 3, boundary: 'periodic' }, points: 'ends' })));
