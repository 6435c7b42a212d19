import { expect, test } from 'vitest';
import { examine } from '../../support/context.js';
import { SEED } from '../zoo/parts.js';
import { checkNamed, expectNoObjection } from '../verdicts.js';
import { CORRECT_FIELDS } from './correct.js';
import { GEOMETRIC, SHORT_KERNEL } from './recipes.js';
import { changed } from './solver.js';

// The calibration runs them all. These have each kind of noise, and each calculus, once.
const SAMPLE = [/long Gaussian/, /corrected Euler/, /Neumann rectangle, explicit/, /increments alone$/];
const sample = CORRECT_FIELDS.filter(({ name }) => SAMPLE.some((words) => words.test(name)));

test.each(sample)('no check objects to: $name', (solver) => expectNoObjection(solver));

test.each([
  ['limit.diffusion', "Milstein's term, which zero increments do not switch off", { fixed: { sigma: 2 } }],
  [
    'noise.variance',
    'noise that is faint beside the decay of its start',
    { ...SEED, fixed: { diffusion: 1, sigma: 0.02 } },
  ],
])('%s passes a fixed sigma with %s', async (id, name, declares) => {
  const { verdict, summary } = await examine(checkNamed(id), { solver: changed(GEOMETRIC, {}, { ...declares, name }) });
  expect(verdict, summary).toBe('passed');
});

test('an order that no grid of the solver can show is neither passed nor refuted', async () => {
  const solver = changed(SHORT_KERNEL, {}, { name: 'coarse', kernel: 'exp(-r/0.005)', sizes: [9, 17, 33] });
  const { verdict, warnings } = await examine(checkNamed('rate.space'), { solver });
  expect({ verdict, warnings }).toEqual({
    verdict: 'skipped',
    warnings: [expect.stringMatching(/order 1 .* not tested/)],
  });
});
