import { expect, test } from 'vitest';
import { examine } from '../../support/context.js';
import { checkNamed } from '../verdicts.js';
import { ZOO } from '../zoo.js';
import { CORRECT_NEAR_LOCAL_FAULTS } from './correct.js';

test.each(CORRECT_NEAR_LOCAL_FAULTS)('passes: $name', async (solver) => {
  const id = solver.name.includes('-point numbers') ? 'noise.independence' : 'noise.points';
  const { verdict, summary } = await examine(checkNamed(id), { solver });
  expect({ verdict, summary }).toMatchObject({ verdict: 'passed' });
});

test.each([
  ['identical paths', 'inconclusive'],
  ['normal numbers with mean 0.1', 'passed'],
])('noise.points blames no point for: %s', async (name, verdict) => {
  const { solver } = ZOO.find((member) => member.name === name);
  expect((await examine(checkNamed('noise.points'), { solver })).verdict).toBe(verdict);
});
