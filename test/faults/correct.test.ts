import { expect, test } from 'vitest';
import { examinationChecks } from '../../properties/solver/index.js';
import { limitDrift } from '../../properties/solver/limit/drift.js';
import { admit } from '../../src/drift/assumption.js';
import { parseDrift } from '../../src/drift/parse.js';
import { examine } from '../support/context.js';
import { CORRECT } from './correct.js';

test.each(CORRECT)('no check objects to: $name', async (solver) => {
  const results = [];
  for (const check of examinationChecks) results.push(await examine(check, { solver }));
  const objections = results.filter(({ verdict }) => verdict !== 'passed' && verdict !== 'skipped');
  expect(objections.map(({ id, summary }) => `${id}: ${summary}`)).toEqual([]);
  // Whatever its description, a solver is held to the equation's two terms, or to the one that it has.
  expect(results.find(({ id }) => id === 'limit.diffusion').verdict).toBe('passed');
  expect(results.filter(({ verdict }) => verdict === 'passed').length).toBeGreaterThanOrEqual(12);
});

test.each([
  ['u^3 - 1e-6*u^5', []],
  ['u^3 - 1e-9*u^5', [expect.stringContaining('is left out')]],
])('the implicit scheme is asked no step that is too long for %s', async (formula, expected) => {
  const { verdict, warnings = [] } = await examine(limitDrift, { drift: admit(parseDrift(formula)) });
  expect({ verdict, warnings }).toEqual({ verdict: 'passed', warnings: expected });
});
