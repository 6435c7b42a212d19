// Which boundary a recording has. The eigenfunctions of the true one decouple the diffusion, so a forecast made mode by
// mode is best in that basis. Every boundary and kind of points enters the contest, and none is treated apart.
import { settingOf } from '../../setting/setting.js';
import type { SettingSpec } from '../../setting/spec.js';
import { dot } from '../../numerics/dot.js';
import { type Figure, figureOf, total } from '../frames/batches.js';
import { byBatch, type Film, filmOf, type Footage, thinned } from '../frames/film.js';
import { applied, type PointFunction } from '../motion/columns.js';
import { REGRESSORS, type Surprises, surprisesOf } from '../noise/surprises.js';
import { type Pull, pullsOf } from './pulls.js';
import { type Ends, withEnds } from './stored.js';

/** Each candidate is tried on this many frames, or on as many as hold this many values. */
const [TRIED_FRAMES, TRIED_VALUES] = [3000, 1.2e6];

/** The winner alone is looked at again, on up to this many frames. */
const WINNER_FRAMES = 10_000;

export interface Contest {
  /** By how much the forecast with `ends` errs more than that with `other`, in variances of one point for each point at an end. */
  excess: (ends: Ends, other: Ends) => Figure;
  /** From the best forecast to the worst. */
  ranking: Ends[];
  frames: number;
  pullsWith: (ends: Ends) => Pull[];
}

/** Frames about `stride` apart, up to the budget, from stretches all over the recording. */
function excerpt(footage: Footage, stride: number, most: number): Footage {
  const { stretches } = footage;
  const width = stretches[0].values.length / stretches[0].frames;
  const [wanted, all] = [
    Math.max(Math.min(most, TRIED_VALUES / width), 24),
    total(stretches.map(({ frames }) => frames)),
  ];
  const step = Math.max(Math.min(stride, Math.floor(all / wanted), Math.floor(stretches[0].frames / 8)), 1);
  const count = Math.min(stretches.length, Math.max(Math.ceil((wanted * step * stretches.length) / all), 1));
  const chosen = Array.from({ length: count }, (_, i) => {
    const stretch = stretches[Math.floor((i * stretches.length) / count)];
    const frames = Math.min(stretch.frames, Math.max(Math.ceil((wanted * step) / count), 3 * step));
    return { ...stretch, frames, values: stretch.values.subarray(0, frames * width) };
  });
  return step > 1 ? thinned({ ...footage, stretches: chosen }, step) : { ...footage, stretches: chosen };
}

/** The ends show best when diffusion crosses a cell between frames, which takes `stride` of them. */
export function contestOf(
  footage: Footage,
  spec: SettingSpec,
  candidates: readonly Ends[],
  f: PointFunction,
  stride: number,
): Contest {
  function forecast(part: Footage, ends: Ends): [Film, Surprises] {
    const film = filmOf(part, settingOf({ ...withEnds({ domain: spec.domain }, ends), multiplier: spec.multiplier }));
    return [film, surprisesOf(film, (frame) => film.grid.toModes(applied(f, film.valuesAt(frame))))];
  }
  const part = excerpt(footage, stride, TRIED_FRAMES);
  const tried = candidates.map((ends) => {
    const [film, { values }] = forecast(part, ends);
    const { grid } = film;
    const errors = byBatch(film);
    for (let frame = 2; frame < film.frames; frame++) {
      if (film.age[frame] < 2) continue;
      const field = grid.toValues(values.subarray(frame * grid.size, (frame + 1) * grid.size));
      errors[film.batch[frame]] += film.unit ** 2 * dot(field, field);
    }
    const steps = film.frames - 2 * part.stretches.length;
    return {
      ends,
      errors,
      steps,
      points: grid.values,
      atEnds: (2 * grid.axes.length * grid.values) / grid.n,
      fitted: REGRESSORS * film.bands.length,
    };
  });
  const entryOf = (ends: Ends): (typeof tried)[number] =>
    tried[candidates.findIndex((each) => each.boundary === ends.boundary && each.points === ends.points)];
  return {
    excess(ends, other) {
      const [mine, theirs] = [entryOf(ends), entryOf(other)];
      const scale = (Math.min(total(mine.errors), total(theirs.errors)) * mine.atEnds) / mine.points;
      const parts = mine.errors.map((error, batch) => (error - theirs.errors[batch]) / scale);
      // Each fitted factor takes up one variance by chance.
      const chance = (Math.abs(mine.fitted - theirs.fitted) + Math.sqrt(mine.fitted)) / (mine.steps * mine.atEnds);
      return figureOf(total(parts), parts, [-chance, chance]);
    },
    ranking: tried.toSorted((a, b) => total(a.errors) - total(b.errors)).map(({ ends }) => ends),
    frames: tried[0].steps,
    pullsWith: (ends) => pullsOf(...forecast(excerpt(footage, stride, WINNER_FRAMES), ends)),
  };
}
