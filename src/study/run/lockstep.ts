// Several resolutions on one noise path, one fine step at a time, so that no path is ever held in memory.
import { type NoisePair, pairColouring } from '../../noise/path.js';
import type { Pair } from '../../numerics/kernel.js';
import { settingOf } from '../../setting/setting.js';
import type { Stepper } from '../../solver/schemes/scheme.js';
import type { NoiseKind } from '../../solver/solver.js';
import { modeCount } from '../mesh.js';
import type { Ensemble, Resolution } from '../study.js';
import { throwIfHalted } from './halt.js';

/** One resolution's part in the march. */
export interface Follower {
  /** Its number of modes. */
  size: number;
  steps: number;
  noise: NoiseKind;
  stepper: Stepper;
  /** Turns the shared increments of a step into those of its grid, in place. */
  colour?: (increments: Pair) => void;
  /** Called after each of its steps, counted from 1. Followers earlier in the list have reached that time. */
  onStep?: (step: number) => void;
}

/** The part of a level on n points, on noise that is drawn as `shared`. */
export function followerAt(problem: Ensemble, { n, steps }: Resolution, noise: NoiseKind, stepper: Stepper): Follower {
  const size = modeCount(problem, n);
  const colour = problem.sigma > 0 ? pairColouring(settingOf(problem.setting), size) : undefined;
  return { size, steps, noise, stepper, colour };
}

/** Takes every follower from `initial` to the final time, on noise of `fineSteps` steps that is at its start. */
export function march(
  noise: NoisePair,
  fineSteps: number,
  followers: readonly Follower[],
  initial: Float64Array,
): void {
  const strides = followers.map(({ steps }) => fineSteps / steps);
  const sums = followers.map(({ noise: kind, size }) =>
    kind === 'increments' ? new Float64Array(2 * size) : undefined,
  );
  for (const { stepper, size } of followers) stepper.start(initial.subarray(0, size));
  const { ou, increment } = noise;
  for (let fine = 1; fine <= fineSteps; fine++) {
    if (fine % 16 === 0) throwIfHalted();
    noise.advance();
    for (let i = 0; i < followers.length; i++) {
      const sum = sums[i];
      if (sum) for (let k = 0; k < sum.length; k++) sum[k] += increment[k];
      if (fine % strides[i] !== 0) continue;
      if (sum) followers[i].colour?.(sum);
      followers[i].stepper.step(sum ?? ou);
      sum?.fill(0);
      followers[i].onStep?.(fine / strides[i]);
    }
  }
}
