// Whether the surprises at the points are Gaussian. Two successive ones at a point are then a pair that looks the same
// from every angle, whatever their variance there. Skewness and kurtosis show as the third and fourth harmonic of the angle.
import { type Figure, ratioOf, total } from '../frames/batches.js';
import { byBatch, type Film } from '../frames/film.js';
import type { Whitened } from './whitened.js';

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

/** For paths of four frames or more. */
export function shapeOf(film: Film, { fieldAt }: Whitened): Shape {
  const { grid, frames, age, batch } = film;
  const [third, fourth, counts] = [byBatch(film), byBatch(film), byBatch(film)];
  let [before, now]: Float64Array[] = [];
  let [products, squares] = [0, 0];
  for (let frame = 1; frame < frames; frame++) {
    // A first step is left out: after a rough start it holds more than noise.
    if (age[frame] < 2) continue;
    [before, now] = [now, fieldAt(frame)];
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
