// What no linear forecast of each mode explains, in all modes, resolved or not. Each band gets its own regression on
// the mode and the force, so neither the stencil nor the scheme has to be known.
import { dot } from '../../numerics/dot.js';
import { boundedFit, combine } from '../../stats/bounded-fit.js';
import type { Film } from '../frames/film.js';

export interface Surprises {
  /** As [frame][mode], for the step to that frame, times its weight, in the film's unit. */
  values: Float32Array;
  /** For each band: their mean square, their covariance between successive frames, and the mean square of the change of Δ·force. */
  bands: { variance: number; covariance: number; forceChange: number }[];
}

/** The mode, the mode times its eigenvalue's distance from the band's, and the force. */
export const REGRESSORS = 3;

/** Solves normal equations. A regressor that the others determine is left out. */
function solved(gram: Float64Array[], right: Float64Array): number[] {
  const scales = gram.map((row, i) => (row[i] > 0 ? row[i] ** -0.5 : 0));
  const columns = gram.map((row, i) => row.map((entry, j) => entry * scales[i] * scales[j] + (i === j ? 1e-8 : 0)));
  const scaled = right.map((entry, i) => entry * scales[i]);
  return boundedFit(columns, []).map((weights, i) => scales[i] * dot(weights, scaled) || 0);
}

export function surprisesOf(film: Film, forceAt: (frame: number) => Float64Array): Surprises {
  const { grid, modes, frames, age, weights, dt, unit } = film;
  const { size } = grid;
  const [bandOf, offsets] = [new Int32Array(size), new Float64Array(size)];
  for (const [b, { members, eigenvalue }] of film.bands.entries())
    for (const k of members)
      [bandOf[k], offsets[k]] = [b, eigenvalue && Number((grid.modes[k].eigenvalue / eigenvalue - 1).toFixed(12))];
  // The array holds the force at each step's start until the surprises take its place.
  const values = new Float32Array(frames * size);
  const [cc, cf, ff, cy, fy, moved, squares, lagged] = Array.from({ length: 8 }, () => new Float64Array(size));
  let [now, next]: Float64Array[] = [];
  let steps = 0;
  for (let frame = 0; frame < frames; frame++) {
    [now, next] = [next, forceAt(frame)];
    if (age[frame] === 0) continue;
    const [weight, at] = [weights[frame] / unit, frame * size];
    for (let k = 0; k < size; k++) values[at + k] = weight * dt * now[k];
    if (age[frame] === 1) continue;
    steps++;
    for (let k = 0; k < size; k++) {
      const c = weight * modes[at - size + k];
      const y = weight * modes[at + k] - c;
      const f = values[at + k];
      cc[k] += c * c;
      cf[k] += c * f;
      ff[k] += f * f;
      cy[k] += c * y;
      fy[k] += f * y;
      moved[k] += (weight * dt * (next[k] - now[k])) ** 2;
    }
  }
  const factors = film.bands.map(({ members }) => {
    const sum = (sums: Float64Array, power: number): number =>
      members.reduce((all, k) => all + sums[k] * offsets[k] ** power, 0);
    const gram = [
      [sum(cc, 0), sum(cc, 1), sum(cf, 0)],
      [sum(cc, 1), sum(cc, 2), sum(cf, 1)],
      [sum(cf, 0), sum(cf, 1), sum(ff, 0)],
    ];
    return solved(
      gram.map((row) => Float64Array.from(row)),
      Float64Array.of(sum(cy, 0), sum(cy, 1), sum(fy, 0)),
    );
  });
  const kept = offsets.map((offset, k) => 1 + factors[bandOf[k]][0] + offset * factors[bandOf[k]][1]);
  const pushed = offsets.map((_, k) => factors[bandOf[k]][2]);
  for (let frame = 1; frame < frames; frame++) {
    if (age[frame] === 0) continue;
    const [weight, at, counts] = [weights[frame] / unit, frame * size, Number(age[frame] > 1)];
    for (let k = 0; k < size; k++) {
      const left = weight * (modes[at + k] - kept[k] * modes[at - size + k]) - pushed[k] * values[at + k];
      values[at + k] = left;
      squares[k] += counts * left * left;
      lagged[k] += counts * left * values[at - size + k];
    }
  }
  const bands = film.bands.map(({ members }) => {
    const sums = [squares, lagged, moved].map((each) => members.reduce((sum, k) => sum + each[k], 0));
    const [variance, covariance, forceChange] = combine([sums], [unit ** 2 / (steps * members.length)]);
    return { variance, covariance, forceChange };
  });
  return { values, bands };
}
