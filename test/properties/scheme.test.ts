import { expect, test } from 'vitest';
import { goldenTrajectories } from '../../properties/paper/golden/trajectories.js';
import { schemeContraction } from '../../properties/paper/scheme/contraction.js';
import { schemeDissipation } from '../../properties/paper/scheme/dissipation.js';
import { schemeEnergy } from '../../properties/paper/scheme/energy.js';
import { schemeResidual } from '../../properties/paper/scheme/residual.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import { examine } from '../support/context.js';

const CHECKS = [schemeResidual, schemeEnergy, schemeContraction, schemeDissipation, goldenTrajectories(1e-9)];
const paper = builtinSolver();
const changed = (change) => ({ ...paper, solve: (request) => paper.solve({ ...request, ...change(request) }) });

test.each(CHECKS)("$id holds for the paper's scheme, on data up to 1e4", async (check) => {
  expect((await examine(check, { largestData: 1e4 })).verdict).toBe('passed');
});

test.each(CHECKS)('$id refutes a solver with a tenth of the diffusion', async (check) => {
  const result = await examine(check, {
    solver: changed(({ diffusion, time }) => ({ diffusion: diffusion / 10, time: time / 10 })),
  });
  expect(result).toMatchObject({ verdict: 'refuted', counterexample: expect.any(String) });
});

test('the residual shows a step that is off by one part in 1e5, in one step of a mode or two', async () => {
  const result = await examine(schemeResidual, { solver: changed(({ time }) => ({ time: time * (1 - 1e-5) })) });
  expect(result.verdict).toBe('refuted');
  expect(result.counterexample).toMatch(/steps = 1, initial = \[(0, )?-?0\.1\]/);
});

test('a blow-up is a refutation with a shrunk case', async () => {
  const solver = { ...paper, solve: ({ n, save }) => [save.map(() => new Float64Array(n).fill(n > 2 ? NaN : 0))] };
  const result = await examine(schemeContraction, { solver });
  expect(result).toMatchObject({ verdict: 'refuted', summary: expect.stringContaining('blew up') });
  expect(result.counterexample).toContain('initial = [0, 0, 0]');
});

test.each([
  ['everything fixed', { fixed: { drift: 'u - u^3', diffusion: 1, sigma: 1 }, maxStep: 0.02 }],
  ['only a seed', { noise: ['seed'] }],
])('a solver with %s is asked only what it allows', async (_, limits) => {
  for (const check of CHECKS.slice(0, 4))
    expect((await examine(check, { solver: { ...paper, ...limits } })).verdict).toBe('passed');
});

test.each([
  [builtinSolver('tamed-exponential'), 'does not claim'],
  [{ ...paper, noise: ['seed'], fixed: { sigma: 1 } }, 'cannot be separated from its noise'],
])('the checks say why they do not apply: $1', async (solver, reason) => {
  for (const check of CHECKS)
    expect(await examine(check, { solver })).toMatchObject({
      verdict: 'skipped',
      summary: expect.stringContaining(reason),
    });
});
