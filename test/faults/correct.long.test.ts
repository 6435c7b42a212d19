import { expect, test } from 'vitest';
import { limitDrift } from '../../properties/solver/limit/drift.js';
import { admit } from '../../src/drift/assumption.js';
import { parseDrift } from '../../src/drift/parse.js';
import { examine } from '../support/context.js';
import { CORRECT } from './correct.js';
import { expectNoObjection } from './verdicts.js';

// The calibration runs them all.
const sample = CORRECT.filter((_, i) => i % 6 === 5);

test.each(sample)('no check objects to: $name', (solver) => expectNoObjection(solver));

test.each([
  ['u^3 - 1e-6*u^5', []],
  ['u^3 - 1e-9*u^5', [expect.stringContaining('is left out')]],
])('the implicit scheme is asked no step that is too long for %s', async (formula, expected) => {
  const { verdict, warnings = [] } = await examine(limitDrift, { drift: admit(parseDrift(formula)) });
  expect({ verdict, warnings }).toEqual({ verdict: 'passed', warnings: expected });
});
