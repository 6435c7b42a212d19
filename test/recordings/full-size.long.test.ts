// The smallest faults that are promised, on 10,000 frames of 100 points from solvers in NumPy.
// `npm run calibrate:recordings` repeats these, and a hundred other cases, on many seeds.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listCases, simulate } from '../../scripts/calibration/recording-trials.js';
import { scratch } from '../support/cli.js';
import { inspected } from './record.js';

const hasNumpy = Boolean(process.env.CI) || spawnSync('python3', ['-c', 'import numpy']).status === 0;

test.skipIf(!hasNumpy).each([
  ['exponential-long', []],
  ['sigma-low-long', ['equation.sigma']],
  ['diffusion-high-long', ['equation.diffusion']],
  ['cubic-halved-long', ['equation.drift']],
])('%s refutes %j, and leaves nothing open', async (name, refuted) => {
  const folder = scratch();
  simulate(folder, name, '--seeds', '1');
  const { options } = listCases().find((each) => each.name === name);
  expect(await inspected(join(folder, `${name}-1.npy`), options)).toMatchObject({ refuted, inconclusive: [] });
});
