// Each solver is put to the checks that its way of stepping bears on. The calibration puts it to all.
import { expect, test } from 'vitest';
import { examine } from '../../support/context.js';
import { checkNamed } from '../verdicts.js';
import { CORRECT_STEPS } from './correct.js';

test.each([
  ['explicit without a cfl', 'limit.diffusion limit.boundary rate.time'],
  ['explicit, refusing steps beyond 1/4', 'limit.diffusion structure.clock'],
  ['implicit, refusing steps beyond 0.01', 'limit.trajectory rate.uniform'],
  ['substeps of its own', 'rate.space'],
  ['BDF2', 'limit.modes limit.pathwise'],
  ['BDF2, a seed alone', 'noise.scale noise.independence noise.tails'],
  ['BDF3 after one step of each lower order', 'limit.modes noise.scale'],
  ['BDF2 with extrapolated noise', 'limit.modes noise.independence'],
  ['noise with the weights of Adams-Bashforth, a seed alone', 'noise.scale noise.independence'],
  ['a state in single precision', 'limit.drift structure.clock'],
  ['a tiny maxStep', 'rate.time rate.uniform rate.space'],
])('%s passes %s', async (name, ids) => {
  const solver = CORRECT_STEPS.find((each) => each.name === name);
  for (const id of ids.split(' '))
    expect(await examine(checkNamed(id), { solver })).toMatchObject({ id, verdict: 'passed' });
});
