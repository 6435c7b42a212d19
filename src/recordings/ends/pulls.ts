// How the surprises on a line of points follow the past. A value or a flux at an end that is not zero shows there.
import { type Figure, ratioOf, total } from '../frames/batches.js';
import { byBatch, type Film } from '../frames/film.js';
import type { Surprises } from '../noise/surprises.js';

export interface Pull {
  /** Such as `x = 0`. */
  name: string;
  isEnd: boolean;
  /** Their correlations with the constant 1, and with the state on that line. */
  figures: Figure[];
  /** Their size, over that of the state's changes. */
  share: number;
  /** The state there, if it never changes. */
  heldAt?: number;
}

/** Both ends of each axis, and three lines inside to compare them with; as shares of the side. */
const PLACES = [0, 1, 0.3, 0.5, 0.7];

export function pullsOf(film: Film, { values }: Surprises): Pull[] {
  const { grid, batch, weights, unit } = film;
  const lines = grid.axes.flatMap(({ free, points }, axis) =>
    PLACES.map((place) => {
      const index = free[Math.round(place * (free.length - 1))];
      const members = grid.free.filter((point) => grid.indicesOf(point)[axis] === index);
      const [errors, products, counts] = [byBatch(film), byBatch(film), byBatch(film)];
      const name = `${'xy'[axis]} = ${Number(points[index].toPrecision(3))}`;
      const sums = { errorSquares: 0, states: 0, stateSquares: 0, changes: 0 };
      return { name, isEnd: Number.isInteger(place), members, errors, products, counts, sums };
    }),
  );
  for (let frame = 2; frame < film.frames; frame++) {
    if (film.age[frame] < 2) continue;
    const field = grid.toValues(values.subarray(frame * grid.size, (frame + 1) * grid.size));
    const [now, next] = [1, 0].map((back) => film.valuesAt(frame - back));
    for (const { members, errors, products, counts, sums } of lines) {
      for (const point of members) {
        const error = unit * field[point];
        const state = weights[frame] * now[point];
        errors[batch[frame]] += error;
        products[batch[frame]] += error * state;
        counts[batch[frame]]++;
        sums.errorSquares += error * error;
        sums.states += state;
        sums.stateSquares += state * state;
        sums.changes += (weights[frame] * (next[point] - now[point])) ** 2;
      }
    }
  }
  return lines.map(({ name, isEnd, errors, products, counts, sums }) => {
    const [count, centre] = [total(counts), sums.states / total(counts)];
    const [errorSize, stateSize] = [sums.errorSquares / count, sums.stateSquares / count - centre ** 2].map(Math.sqrt);
    const centred = products.map((product, at) => (product - centre * errors[at]) / stateSize);
    const figures = [errors, centred].map((above) =>
      ratioOf(
        above.map((sum) => sum / errorSize),
        counts,
      ),
    );
    return {
      name,
      isEnd,
      figures,
      share: Math.sqrt(sums.errorSquares / sums.changes),
      ...(sums.changes === 0 && { heldAt: centre }),
    };
  });
}
