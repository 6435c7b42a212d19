// How much of itself a band keeps from one frame to the next, with no model fitted.
import type { Band } from './bands.js';
import type { Film } from './film.js';

export interface Memory {
  /** The factor by which a disturbance shrinks between frames. It is 1 or more where the motion is smooth in time. */
  kept: number;
  /** It is infinite for a band that never moves. */
  standardError: number;
  /** The mean square of a weighted change. */
  meanSquare: number;
}

/**
 * Successive changes of an Ornstein-Uhlenbeck process that keeps the share a have the correlation (a - 1)/2. That is
 * read off their signs, so that neither a steady profile nor a few large changes decide it. The smooth decay of a rough
 * start still counts as memory, so the fit goes on to drop the bands that it finds to be fast.
 */
export function memoryOf({ modes, grid: { size }, frames, age, weights }: Film, { members }: Band): Memory {
  let [agreeing, pairs, squares, count] = [0, 0, 0, 0];
  for (let frame = 2; frame < frames; frame++) {
    if (age[frame] < 2) continue;
    for (const k of members) {
      const now = modes[(frame - 1) * size + k];
      const change = weights[frame] * (modes[frame * size + k] - now);
      const product = change * (now - modes[(frame - 2) * size + k]);
      squares += change * change;
      count++;
      agreeing += Math.sign(product);
      pairs += Number(product !== 0);
    }
  }
  return {
    kept: 1 + 2 * Math.sin((Math.PI / 2) * (agreeing / pairs || 0)),
    standardError: Math.PI / Math.sqrt(pairs),
    meanSquare: squares / count,
  };
}
