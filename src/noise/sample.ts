// Whole noise paths in memory, as a request carries them.
import { readLane, zeroPaths } from '../numerics/pair.js';
import type { Setting } from '../setting/setting.js';
import { colouring, noisePair, type NoiseSpec } from './path.js';

/** Both are indexed [path][step - 1], with σ included. A kind that was not asked for is an empty list. */
export interface Noise {
  /** The stochastic convolution at steps 1..steps. */
  ou: Float64Array[][];
  increments: Float64Array[][];
}

export interface NoiseRequest extends NoiseSpec {
  firstPath?: number;
  paths: number;
  /** Keep one kind alone, which is quicker and gives the same digits. */
  only?: keyof Noise;
}

/** Paths firstPath, firstPath + 1, ... of a seed. */
export function sampleNoise(request: NoiseRequest): Noise {
  const { firstPath = 0, paths, n, steps, only } = request;
  const ou = only === 'increments' ? [] : zeroPaths(paths, steps, n);
  const increments = only === 'ou' ? [] : zeroPaths(paths, steps, n);
  const noise = noisePair(request, { increments: only !== 'ou', convolution: only !== 'increments' });
  for (let path = 0; path < paths; path += 2) {
    const lanes = Math.min(2, paths - path);
    noise.start(firstPath + path, firstPath + path + 1);
    for (let step = 0; step < steps; step++) {
      noise.advance();
      for (let lane = 0; lane < lanes; lane++) {
        if (only !== 'increments') readLane(noise.ou, lane, ou[path + lane][step]);
        if (only !== 'ou') readLane(noise.increment, lane, increments[path + lane][step]);
      }
    }
  }
  return { ou, increments };
}

function coarsenKind(fine: Float64Array[][], n: number, steps: number, summed: boolean): Float64Array[][] {
  if (fine.length === 0) return [];
  const stride = fine[0].length / steps;
  if (!Number.isInteger(stride) || stride < 1 || n > fine[0][0].length) {
    const given = `${fine[0].length} steps and ${fine[0][0].length} modes`;
    throw new RangeError(`Noise of ${given} cannot be coarsened to ${steps} steps and ${n} modes.`);
  }
  const coarse = zeroPaths(fine.length, steps, n);
  coarse.forEach((path, index) => {
    for (let step = 0; step < steps; step++) {
      const target = path[step];
      for (let part = summed ? 0 : stride - 1; part < stride; part++) {
        const source = fine[index][step * stride + part];
        for (let k = 0; k < n; k++) target[k] += source[k];
      }
    }
  });
  return coarse;
}

/**
 * The same paths at a coarser resolution: the first n modes, samples of the convolution and sums of the increments.
 * For a setting whose noise may be a kernel's, draw them as `shared`, and name the setting here.
 */
export function coarsen(noise: Noise, { n, steps, setting }: { n: number; steps: number; setting?: Setting }): Noise {
  const [sums, colour] = [coarsenKind(noise.increments, n, steps, true), setting && colouring(setting, n)];
  const increments = colour ? sums.map((path) => path.map((vector) => colour(vector))) : sums;
  return { ou: coarsenKind(noise.ou, n, steps, false), increments };
}
