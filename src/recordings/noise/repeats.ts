// Whether noise comes back: a few frames later, much later, or in another path.
import { dot } from '../../numerics/dot.js';
import { normalQuantile } from '../../stats/distributions.bundled.js';
import { type Figure, ratioOf, total } from '../frames/batches.js';
import { byBatch, type Film } from '../frames/film.js';
import type { Stretch } from '../recording.js';
import type { Standardised } from './innovations.js';

const LAGS = 8;

/** The correlation of the innovations 1, 2, ... frames apart, as far as the stretches reach. */
export function lagCorrelations(film: Film, { modes: { length: width }, values, firstAge }: Standardised): Figure[] {
  const { frames, age, batch } = film;
  return Array.from({ length: LAGS }, (_, i) => i + 1).flatMap((lag) => {
    const [products, squares] = [byBatch(film), byBatch(film)];
    for (let frame = lag + 1; frame < frames; frame++) {
      if (age[frame] < lag + firstAge) continue;
      let [product, square] = [0, 0];
      for (let at = frame * width; at < (frame + 1) * width; at++) {
        product += values[at] * values[at - lag * width];
        square += values[at] ** 2;
      }
      products[batch[frame]] += product;
      squares[batch[frame]] += square;
    }
    return total(squares) > 0 ? ratioOf(products, squares) : [];
  });
}

/** Two runs of frames, each by its path and its first frame, and the mean cosine between their innovations. */
export interface Match {
  places: { path: number; frame: number }[];
  frames: number;
  cosine: number;
}

export interface Search {
  /** The closest of so many pairs. */
  closest: Match;
  tried: number;
  /** Independent noise keeps every cosine below this, but for a chance of `alpha`. */
  limit: (alpha: number) => number;
}

/** The modes that are compared. */
const WIDTH = 24;

/** With the first many independent numbers in a run, a cosine of 0.4 stands out of any search; and with the second, one of 0.7. */
const [ENOUGH, FEWEST] = [256, 96];

/** The products that the search across paths may take, which is about a second; that across time takes a tenth of it. */
const EFFORT = 1e9;

export interface Matcher {
  /** Each path against each other, at equal times. Nothing for one path. */
  acrossPaths: () => (Search & { paths: number; neighbours: Figure }) | undefined;
  /** Runs from all over the recording against all others, at other times. A repeat of `reach` frames holds one. Nothing if the paths are too short. */
  acrossTime: () => (Search & { reach: number }) | undefined;
}

/** Each frame's innovation, scaled to length 1: a cosine is then a mean of bounded terms, whatever the noise's law. */
function directionsOf(
  { frames, age, grid, setting, sample, valuesAt }: Film,
  { modes, values }: Standardised,
  width: number,
): Float32Array {
  const [directions, g, all] = [
    new Float32Array(frames * width),
    setting.noise.multiplier?.g,
    new Float64Array(grid.size),
  ];
  // The same noise moves two states in unrelated ways if g has other signs in them, so those are taken out.
  const hasSigns = g && sample.some((u) => g(u) > 0) && sample.some((u) => g(u) < 0);
  for (let frame = 1; frame < frames; frame++) {
    if (age[frame] === 0) continue;
    let row: ArrayLike<number> = values.subarray(frame * modes.length, frame * modes.length + width);
    if (hasSigns) {
      for (let i = 0; i < modes.length; i++) all[modes[i]] = values[frame * modes.length + i];
      const [field, state] = [grid.toValues(all), valuesAt(frame - 1)];
      for (let j = 0; j < field.length; j++) field[j] *= Math.sign(g(state[j]));
      const unsigned = grid.toModes(field);
      row = modes.slice(0, width).map((k) => unsigned[k]);
    }
    const length = Math.sqrt(dot(row, row));
    for (let i = 0; length > 0 && i < width; i++) directions[frame * width + i] = row[i] / length;
  }
  return directions;
}

export function matcherOf(film: Film, noise: Standardised): Matcher {
  const [{ frames, age }, { firstAge }] = [film, noise];
  const width = Math.min(WIDTH, noise.modes.length);
  const directions = directionsOf(film, noise, width);
  function cosineOf(a: number, b: number, count: number): number {
    let sum = 0;
    for (let i = a * width, j = b * width, end = (a + count) * width; i < end;)
      sum += directions[i++] * directions[j++];
    return sum / count;
  }
  // Correlated modes count for fewer. Successive frames have alike covariances, so they show the most that a term can vary.
  let [spread, pairs] = [0, 0];
  for (let frame = 2; frame < frames; frame++) {
    if (age[frame] < 2) continue;
    spread += cosineOf(frame, frame - 1, 1) ** 2;
    pairs++;
  }
  const variance = Math.max(spread / pairs, 1 / width);
  const wanted = Math.ceil(ENOUGH * variance);

  const starts: number[] = [];
  for (let frame = 0; frame < frames; frame++) if (age[frame] === 0) starts.push(frame);
  const stretches = film.stretches.map((stretch, i) => ({ ...stretch, start: starts[i] }));
  const placeOf = (frame: number): Match['places'][number] => {
    const { path, first, start } = stretches.findLast((stretch) => stretch.start <= frame)!;
    return { path, frame: first + (frame - start - 1) * film.stride };
  };
  function search(count: number, tryAll: (attempt: (a: number, b: number) => void) => void): Search | undefined {
    let [best, tried, where] = [0, 0, [0, 0]];
    tryAll((a, b) => {
      const cosine = cosineOf(a, b, count);
      if (tried++ === 0 || Math.abs(cosine) > Math.abs(best)) [best, where] = [cosine, [a, b]];
    });
    const limit = (alpha: number): number => {
      // A mean of bounded, symmetric terms has tails no heavier than a normal law's. For many modes they are a sphere's.
      const normal = -normalQuantile(alpha / (8 * tried)) * Math.sqrt(variance / count);
      return variance < 1 / 8 ? Math.sqrt(-Math.expm1(-(normal ** 2))) : normal;
    };
    return tried > 0
      ? { closest: { places: where.map(placeOf), frames: count, cosine: best }, tried, limit }
      : undefined;
  }

  return {
    acrossPaths() {
      const together = (like: Stretch): typeof stretches =>
        stretches.filter(({ first, frames: length }) => first === like.first && length === like.frames);
      const group = together(stretches[0]);
      if (group.length < 2) return undefined;
      const affordable = Math.floor((2 * EFFORT) / (group.length ** 2 * width));
      const count = Math.min(wanted, group[0].frames - firstAge, Math.max(affordable, Math.ceil(FEWEST * variance)));
      const paths = Math.min(group.length, Math.floor(Math.sqrt((2 * EFFORT) / (count * width))));
      // The last frames, as the first may still share the error of a common start.
      const from = group.map(({ start, frames: length }) => start + length - count);
      const found = search(count, (attempt) => {
        for (let a = 0; a < paths; a++) for (let b = a + 1; b < paths; b++) attempt(from[a], from[b]);
      })!;
      const [cosines, counts] = [byBatch(film), byBatch(film)];
      for (let a = 1; a < group.length; a++) {
        for (let step = 2; step < group[a].frames; step++) {
          const frame = group[a].start + step;
          cosines[film.batch[frame]] += cosineOf(frame, group[a - 1].start + step, 1);
          counts[film.batch[frame]]++;
        }
      }
      return { ...found, paths, neighbours: ratioOf(cosines, counts) };
    },
    acrossTime() {
      const count = Math.min(wanted, Math.floor((stretches[0].frames - firstAge) / 2));
      const runs = [...age.keys()].filter(
        (at) => count > 0 && age[at] >= firstAge && age[at + count - 1] === age[at] + count - 1,
      );
      const spacing = Math.max(Math.ceil((runs.length ** 2 * count * width) / (EFFORT / 10)), count);
      const found = search(count, (attempt) => {
        for (let i = 0; i < runs.length; i += spacing) {
          const a = runs[i];
          // Near lags have their own test, and so have equal times.
          for (const b of runs)
            if (a - age[a] === b - age[b] ? Math.abs(a - b) > LAGS : age[a] !== age[b]) attempt(a, b);
        }
      });
      return found && { ...found, reach: (spacing + count) * film.stride };
    },
  };
}
