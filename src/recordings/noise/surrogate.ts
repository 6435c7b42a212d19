// Noise that has the declared covariance and multiplier, drawn along the recorded states. Whatever is measured on the
// innovations is measured on this too, so no test needs a formula for its kind of noise.
import { normalStream } from '../../numerics/random.js';
import type { Band } from '../frames/bands.js';
import type { Film } from '../frames/film.js';

export interface Surrogate {
  /** As [frame][mode], for the step to that frame, times its weight; for σ = 1 and a unit of time. */
  values: Float32Array;
  /** The mean square in a band. */
  varianceIn: (band: Pick<Band, 'members'>) => number;
  /** The mean square of g's change over a frame, and the mean change of g², as shares of the mean of g². */
  unrest: number;
  trend: number;
}

export function surrogateOf(film: Film, seed: number): Surrogate {
  const { setting, grid, valuesAt, weights, frames, age } = film;
  const [draw, covariance, g] = [normalStream(seed, 'surrogate'), setting.noise.on(grid), setting.noise.multiplier?.g];
  const [values, squares, signs] = [
    new Float32Array(frames * grid.size),
    new Float64Array(grid.size),
    new Float64Array(grid.size),
  ];
  let [steps, level, unrest, trend] = [0, 0, 0, 0];
  for (let frame = 0; frame < frames; frame++) {
    if (age[frame] < 2) continue;
    // Signs stand for the normal numbers: the covariance is the same, and for a spectrum the squares are exact.
    for (let k = 0; k < signs.length; k++) signs[k] = draw() < 0 ? -1 : 1;
    let modes = covariance.colour(signs);
    if (g) {
      // Either end of the step by chance, which is the trapezoidal rule in the mean.
      const [field, isEarly, now, next] = [
        covariance.toValues(modes),
        draw() < 0,
        valuesAt(frame - 1),
        valuesAt(frame),
      ];
      for (let j = 0; j < field.length; j++) {
        const early = weights[frame] * g(now[j]);
        const late = weights[frame] * g(next[j]);
        field[j] *= isEarly ? early : late;
        level += early * early;
        unrest += (late - early) ** 2;
        trend += late * late - early * early;
      }
      modes = grid.toModes(field);
    }
    values.set(modes, frame * grid.size);
    for (let k = 0; k < modes.length; k++) squares[k] += modes[k] ** 2;
    steps++;
  }
  return {
    values,
    varianceIn: ({ members }) => members.reduce((sum, k) => sum + squares[k], 0) / (steps * members.length),
    unrest: level && unrest / level,
    trend: level && trend / level,
  };
}
