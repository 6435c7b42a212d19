import { expect, test } from 'vitest';
import { readSignature } from '../../../src/solver/adapters/function/signature.js';
import { PYTHON } from '../../../src/solver/adapters/function/python.js';
import { readDescription } from '../../../src/solver/protocol/description.js';
import { examine } from '../../support/context.js';
import { checkNamed } from '../verdicts.js';
import { ZOO } from '../zoo.js';
import { CORRECT_DRAWS } from './correct.js';

test.each(CORRECT_DRAWS)('its law passes: $name', async (solver) => {
  expect((await examine(checkNamed('noise.gaussian'), { solver })).verdict).toBe('passed');
});

test('draws of a few values are not taken for a repeat', async () => {
  expect((await examine(checkNamed('noise.stream'), { solver: CORRECT_DRAWS[0] })).verdict).toBe('passed');
});

test.each([
  ['noise.tails', 'numbers indexed by step + mode'],
  ['noise.gaussian', 'identical paths'],
  ['noise.stream', 'noise scaled by dt'],
])('%s names no cause for "%s"', async (id, name) => {
  const { solver } = ZOO.find((member) => member.name === name);
  expect((await examine(checkNamed(id), { solver })).clue).toBeUndefined();
});

test('the law of the draws is a field of protocol 2, and of a function', async () => {
  const described = { name: 'weak', space: 'grid', noise: ['seed'], orders: { time: 0, space: 0 }, draws: 'uniform' };
  expect((await readDescription({ ...described, protocol: 2 })).draws).toBe('uniform');
  expect((await readDescription({ ...described, protocol: 1 })).warnings[0]).toMatch(/ignores "draws"/);
  await expect(readDescription({ ...described, draws: 'signs' })).rejects.toThrow(/Give "normal", "two-point"/);
  const parameters = ['u0', 'dt', 'steps', 'diffusion', 'sigma', 'f'].map((name) => ({ name }));
  expect(readSignature('weak', { draws: 'uniform' }, parameters, PYTHON).description.draws).toBe('uniform');
});
