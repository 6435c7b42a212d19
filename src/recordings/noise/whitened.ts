// The surprises at the points, with every band scaled alike. That undoes the diffusion's averaging over neighbouring
// points, which would hide the law of the draws and the fate of a single point.
import type { Film } from '../frames/film.js';
import type { Surprises } from './surprises.js';
import type { Surrogate } from './surrogate.js';

export interface Whitened {
  /** The number of modes that are mostly noise. The others are left out. */
  modes: number;
  /** For the step to a frame; the mean square over the points is about 1. */
  fieldAt: (frame: number) => Float64Array;
}

/** Nothing if no band is mostly noise. */
export function whitenedOf(film: Film, surprises: Surprises, surrogate: Surrogate): Whitened | undefined {
  const { grid, rounding } = film;
  const loudest = Math.max(...surprises.bands.map(({ variance }) => variance));
  const due = Math.max(...film.bands.map(surrogate.varianceIn));
  const scales = new Float64Array(grid.size);
  let modes = 0;
  for (const [b, band] of film.bands.entries()) {
    const { variance, covariance, forceChange } = surprises.bands[b];
    const isLoud = variance > 1e-3 * loudest && surrogate.varianceIn(band) > 1e-3 * due;
    if (!isLoud || variance < 10 * Math.max(rounding, forceChange, covariance)) continue;
    for (const k of band.members) scales[k] = film.unit / Math.sqrt(variance);
    modes += band.members.length;
  }
  const [toUnit, scaled] = [Math.sqrt(film.setting.domain.volume / modes), new Float64Array(grid.size)];
  function fieldAt(frame: number): Float64Array {
    for (let k = 0; k < grid.size; k++) scaled[k] = toUnit * scales[k] * surprises.values[frame * grid.size + k];
    return grid.toValues(scaled);
  }
  return modes > 0 ? { modes, fieldAt } : undefined;
}
