// Weak errors at the size of a real study, against their closed form.
import { expect, test } from 'vitest';
import { converge } from '../../../../src/index.js';
import { CHANCE, exactErrors, holds, slopeOf } from './support.js';

test('implicit Euler with f = 0, norm^2, 4,000 paths, 48 modes and 8 to 64 steps', async () => {
  const steps = [8, 16, 32, 64];
  const options = { scheme: 'implicit-euler', drift: '0', observable: 'norm^2', paths: 4000, modes: 48, steps };
  const { result } = await converge({ ...options, workers: 1 });
  const { errors, standardErrors, order, interval } = result.weak;
  const truth = exactErrors(48, steps, result.referenceSteps);
  for (const [i, error] of errors.entries()) {
    expect(Math.abs(error - Math.abs(truth[i]))).toBeLessThan(CHANCE * standardErrors[i]);
    expect(standardErrors[i]).toBeLessThan(0.05 * error);
  }
  expect(order).toBeCloseTo(slopeOf(steps, errors), 12);
  // 10⁹ steps stand for the equation itself.
  for (const each of [truth, exactErrors(48, steps, 1e9)]) expect(holds(interval, slopeOf(steps, each))).toBe(true);
});
