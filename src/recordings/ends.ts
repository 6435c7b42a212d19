// Which boundary a recording has. The eigenfunctions of the true one decouple the diffusion, so a forecast made mode by
// mode is best in that basis. Every boundary and kind of points enters the contest, and none is treated apart.
import type { Domain } from '../setting/domain.js';
import { settingOf, unitDomains } from '../setting/setting.js';
import type { SettingSpec } from '../setting/spec.js';
import { mean } from '../stats/estimate.js';
import { type Figure, figureOf, ratioOf, total } from './frames/batches.js';
import { byBatch, type Film, filmOf, type Footage, thinned } from './frames/film.js';
import { applied, type PointFunction } from './motion/columns.js';
import { REGRESSORS, type Surprises, surprisesOf } from './noise/surprises.js';

export type Ends = Pick<Domain, 'boundary' | 'points'>;

export const withEnds = (spec: SettingSpec, { boundary, points }: Ends): SettingSpec => ({
  ...spec,
  domain: { ...spec.domain, boundary },
  points,
});

/** Some frames from all over the recording. A start is left out, as it need not meet the boundary condition. */
function someFrames({ stretches }: Footage): Float64Array[] {
  return Array.from({ length: 16 }, (_, i) => {
    const { values, frames } = stretches[Math.floor((i * stretches.length) / 16)];
    const [frame, width] = [
      Math.min(1 + Math.floor((((7 * i) % 16) * frames) / 16), frames - 1),
      values.length / frames,
    ];
    return values.subarray(frame * width, (frame + 1) * width);
  });
}

/** Above the rounding of single precision, which a solver may have worked in. */
const SAME = 1e-6;

function isSame(frames: readonly Float64Array[], other: (frame: Float64Array) => Float64Array): boolean {
  return frames.every((frame) => {
    const [changed, largest] = [other(frame), frame.reduce((most, u) => Math.max(most, Math.abs(u)), 0)];
    return frame.every((u, j) => Math.abs(u - changed[j]) <= SAME * largest);
  });
}

/** The ends whose conditions the stored values meet, such as a zero or a repeated point; and how many values each leaves free. */
export function possibleEnds(footage: Footage, spec: SettingSpec): (Ends & { free: number })[] {
  const frames = someFrames(footage);
  return unitDomains(spec).flatMap((domain) => {
    if (domain.objection(footage.n)) return [];
    const grid = domain.withPoints(footage.n);
    const holds = grid.size === grid.values || isSame(frames, (frame) => grid.toValues(grid.toModes(frame)));
    return holds ? { boundary: domain.boundary, points: domain.points, free: grid.size } : [];
  });
}

/** The footage without its outermost points, if those are ghost cells: exact copies of a neighbour, or of the far side. */
export function withoutGhosts(footage: Footage, dimension: number): Footage | undefined {
  const { n } = footage;
  const [frames, indices] = [someFrames(footage), Array.from({ length: n }, (_, j) => j)];
  const onGrid = (along: number[]): number[] =>
    dimension === 1 ? along : along.flatMap((i) => along.map((j) => i * n + j));
  const copies = ([first, last]: number[]): boolean => {
    const inner = indices.slice(1, -1);
    const pairs = [
      [0, first],
      [n - 1, last],
    ].flatMap(([ghost, source]) =>
      dimension === 1
        ? [[ghost, source]]
        : inner.flatMap((j) => [
            [ghost * n + j, source * n + j],
            [j * n + ghost, j * n + source],
          ]),
    );
    // A state that is flat near its ends has equal values further in as well.
    return (
      frames.every((frame) => pairs.every(([a, b]) => frame[a] === frame[b])) &&
      frames.every((frame) => frame[onGrid(inner)[0]] !== frame[onGrid(inner.slice(1))[0]])
    );
  };
  const hasGhosts =
    n >= 6 &&
    [
      [1, n - 2],
      [n - 2, 1],
    ].some(copies);
  return hasGhosts ? thinned(footage, 1, { n: n - 2, points: onGrid(indices.slice(1, -1)) }) : undefined;
}

/** The values that each candidate is tried on. */
const TRIED_VALUES = 4e5;

export interface Contest {
  /** By how much the forecast with `ends` errs more than that with `other`, in variances of one point for each point at an end. */
  excess: (ends: Ends, other: Ends) => Figure;
  /** From the best forecast to the worst. */
  ranking: Ends[];
  frames: number;
}

/** Frames about `stride` apart, up to the budget, from stretches all over the recording. */
function excerpt(footage: Footage, stride: number): Footage {
  const { stretches } = footage;
  const width = stretches[0].values.length / stretches[0].frames;
  const [wanted, all] = [Math.max(TRIED_VALUES / width, 24), total(stretches.map(({ frames }) => frames))];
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
  const part = excerpt(footage, stride);
  const tried = candidates.map((ends) => {
    const film = filmOf(part, settingOf({ ...withEnds({ domain: spec.domain }, ends), multiplier: spec.multiplier }));
    const { grid } = film;
    const { values } = surprisesOf(film, (frame) => grid.toModes(applied(f, film.valuesAt(frame))));
    const errors = byBatch(film);
    for (let frame = 2; frame < film.frames; frame++) {
      if (film.age[frame] < 2) continue;
      const field = grid.toValues(values.subarray(frame * grid.size, (frame + 1) * grid.size));
      errors[film.batch[frame]] += field.reduce((sum, error) => sum + (film.unit * error) ** 2, 0);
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
  };
}

/** How the surprises on one line of points follow the past. A value or a flux at an end that is not zero shows there. */
export interface Pull {
  /** Such as `at x = 0`. */
  name: string;
  isEnd: boolean;
  /** Their correlations with the constant 1, and with the state on that line. */
  figures: Figure[];
  /** Their size, over that of the state's changes. */
  share: number;
}

export function pullsOf(film: Film, { values }: Surprises): Pull[] {
  const { grid, frames, age, batch, weights, unit } = film;
  const lines = grid.axes.flatMap(({ free, points }, axis) =>
    [0, 1, 0.3, 0.5, 0.7].map((place) => {
      const index = free[Math.round(place * (free.length - 1))];
      const sums = Array.from({ length: 6 }, () => byBatch(film));
      const members = grid.free.filter((point) => grid.indicesOf(point)[axis] === index);
      return {
        name: `${'xy'[axis]} = ${Number(points[index].toPrecision(3))}`,
        isEnd: Number.isInteger(place),
        members,
        sums,
      };
    }),
  );
  for (let frame = 2; frame < frames; frame++) {
    if (age[frame] < 2) continue;
    const field = grid.toValues(values.subarray(frame * grid.size, (frame + 1) * grid.size));
    const [before, now, next, at] = [
      film.valuesAt(frame - 2),
      film.valuesAt(frame - 1),
      film.valuesAt(frame),
      batch[frame],
    ];
    for (const {
      members,
      sums: [errors, products, errorSquares, counts, stateSquares, changes],
    } of lines) {
      for (const point of members) {
        const [error, state] = [unit * field[point], weights[frame] * before[point]];
        errors[at] += error;
        products[at] += error * state;
        errorSquares[at] += error * error;
        counts[at]++;
        stateSquares[at] += state * state;
        changes[at] += (weights[frame] * (next[point] - now[point])) ** 2;
      }
    }
  }
  return lines.map(({ name, isEnd, sums: [errors, products, errorSquares, counts, stateSquares, changes] }) => {
    const [errorSize, stateSize] = [errorSquares, stateSquares].map((sums) => Math.sqrt(mean(sums) / mean(counts)));
    const figures = [
      ratioOf(
        errors,
        counts.map((count) => count * errorSize),
      ),
      ratioOf(
        products,
        counts.map((count) => count * errorSize * stateSize),
      ),
    ];
    return { name, isEnd, figures, share: Math.sqrt(total(errorSquares) / total(changes)) };
  });
}
