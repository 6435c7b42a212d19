import { powerDistance, squaredDistance } from '../../numerics/distance.js';
import type { Pair } from '../../numerics/kernel.js';
import { pointsForPower } from '../../numerics/norms.js';
import type { Domain } from '../../setting/domain.js';

/** Writes one number for each lane. The coarse state may have fewer modes. */
export type Distance = (coarse: Pair, fine: Pair, out: Float64Array) => void;

/** On each axis of a rectangle: 8 MB of values, and exact for q up to 6 on the largest grid. */
const MOST_CELLS = 1024;

const squared = (x: number): number => x * x;

/** ∫|coarse - fine|^q dx over the domain, where `fine` has `size` modes: exact for an even q, else by midpoints. */
export function powerDistanceOn(domain: Domain, size: number, q: number): Distance {
  if (q === 2) return squaredDistance;
  if (domain.hasSineModes) {
    // The kernel has the sines of (0,1), whose values are √L times ours.
    const scale = domain.length ** (1 - q / 2);
    return (coarse, fine, out) => {
      powerDistance(coarse, fine, q, out);
      for (let lane = 0; lane < 2; lane++) out[lane] *= scale;
    };
  }
  // On a rectangle every further cell on an axis is dear, so it gets just those that an even q needs.
  const fewest = (): number => Math.floor((q * domain.mode(size).halfWaves) / 2) + 1;
  const cells = domain.dimension === 1 ? pointsForPower(size, q, 4) : Math.min(Math.max(fewest(), 16), MOST_CELLS);
  // The usual q. Math.pow would take most of a rectangle's time.
  const isQuartic = q === 4 && domain.dimension > 1;
  const [sample, difference] = [domain.onMidpoints(size, cells), new Float64Array(size)];
  return (coarse, fine, out) => {
    for (let lane = 0; lane < 2; lane++) {
      for (let k = 0, i = lane; k < size; k++, i += 2) difference[k] = fine[i] - (i < coarse.length ? coarse[i] : 0);
      const values = sample(difference);
      let sum = 0;
      for (let j = 0; j < values.length; j++) sum += isQuartic ? squared(squared(values[j])) : Math.abs(values[j]) ** q;
      out[lane] = (sum * domain.volume) / values.length;
    }
  };
}
