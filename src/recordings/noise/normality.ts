// Whether the surprises at the points are Gaussian. Two successive ones at a point are then a pair that looks the same
// from every angle, whatever their variance there. Skewness and kurtosis show as the third and fourth harmonic of the angle.
import { type Figure, ratioOf, total } from '../frames/batches.js';
import { byBatch, type Film } from '../frames/film.js';
import type { Surprises } from './surprises.js';
import type { Surrogate } from './surrogate.js';

export interface Shape {
  skewness: Figure;
  /** Less the 3 of a Gaussian. */
  kurtosis: Figure;
  /** Between successive surprises at a point. */
  correlation: number;
  pairs: number;
}

/** A pair's squared radius counts up to this, which a Gaussian one passes once in 400 times. So no few points can decide. */
const CAP = 12;

/** For a nearly Gaussian law, the shares of the skewness and of twice the kurtosis that are left under that cap. */
const KEPT = { skewness: 0.962, kurtosis: 0.901 };

/** Nothing if no band is mostly noise, or the paths have under four frames. */
export function shapeOf(film: Film, surprises: Surprises, surrogate: Surrogate): Shape | undefined {
  const { grid, frames, age, batch } = film;
  const [loudest, due] = [surprises.bands.map(({ variance }) => variance), film.bands.map(surrogate.varianceIn)].map(
    (each) => Math.max(...each),
  );
  const { rounding } = film;
  // Whitening undoes the diffusion's averaging over neighbouring points, which would hide the law of the draws.
  const scales = new Float64Array(grid.size);
  let used = 0;
  for (const [b, band] of film.bands.entries()) {
    const { variance, covariance, forceChange } = surprises.bands[b];
    const isLoud = variance > 1e-3 * loudest && surrogate.varianceIn(band) > 1e-3 * due;
    if (!isLoud || variance < 10 * Math.max(rounding, forceChange, covariance)) continue;
    for (const k of band.members) scales[k] = film.unit / Math.sqrt(variance);
    used += band.members.length;
  }
  if (used === 0 || film.stretches[0].frames < 4) return undefined;
  const toUnit = Math.sqrt(film.setting.domain.volume / used);
  const [third, fourth, counts] = [byBatch(film), byBatch(film), byBatch(film)];
  const whitened = new Float64Array(grid.size);
  let [before, now]: Float64Array[] = [];
  let [products, squares] = [0, 0];
  for (let frame = 1; frame < frames; frame++) {
    // A first step is left out: after a rough start it holds more than noise.
    if (age[frame] < 2) continue;
    for (let k = 0; k < grid.size; k++) whitened[k] = toUnit * scales[k] * surprises.values[frame * grid.size + k];
    [before, now] = [now, grid.toValues(whitened)];
    if (age[frame] === 2) continue;
    let [cubes, fourths] = [0, 0];
    for (const point of grid.free) {
      const x = now[point];
      const y = before[point];
      const radius = x * x + y * y;
      const shrink = radius > CAP ? CAP / radius : 1;
      cubes += x * (x * x - 3 * y * y) * shrink * Math.sqrt(shrink);
      fourths += (radius * radius - 8 * x * x * y * y) * shrink * shrink;
      products += x * y * shrink;
      squares += (radius * shrink) / 2;
    }
    third[batch[frame]] += cubes / KEPT.skewness;
    fourth[batch[frame]] += fourths / (2 * KEPT.kurtosis);
    counts[batch[frame]] += grid.size;
  }
  return {
    skewness: ratioOf(third, counts),
    kurtosis: ratioOf(fourth, counts),
    correlation: products / squares,
    pairs: total(counts),
  };
}
