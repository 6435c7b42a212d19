// Where the noise is strong and where it is weak, and which modes move together: in the innovations and in the surrogate.
import { show } from '../../text.js';
import { type Figure, figureOf, total } from '../frames/batches.js';
import { byBatch, type Film, someSteps } from '../frames/film.js';
import type { Standardised } from './innovations.js';
import type { Surrogate } from './surrogate.js';

export interface Contrast {
  /** Where or between what, as the end of a sentence. */
  name: string;
  figure: Figure;
}

export interface Patterns {
  /** The variance in each part of the domain, and for each range of u, over what is due there; both as shares of the whole. */
  byPlace: Contrast[];
  byValue: Contrast[];
  /** The correlation of two modes, less the declared one. */
  byPair: Contrast[];
}

/** The parts of each side, for an interval and for a rectangle; the ranges of u; and the modes whose pairs are tried. */
const [PARTS, RANGES, PAIRED] = [[NaN, 8, 3], 6, 12];

class Shares {
  readonly seen: Float64Array[];
  readonly due: Float64Array[];
  constructor(
    readonly film: Film,
    readonly names: string[],
  ) {
    [this.seen, this.due] = [0, 1].map(() => names.map(() => byBatch(film)));
  }

  contrasts(): Contrast[] {
    const [allSeen, allDue] = [this.seen, this.due].map((parts) =>
      byBatch(this.film).map((_, batch) => total(parts.map((sums) => sums[batch]))),
    );
    const relative = (sums: Float64Array, batch: number): number => sums[batch] / total(sums);
    return this.names.flatMap((name, part) => {
      const [seen, due] = [this.seen[part], this.due[part]];
      // Where hardly any noise is due, its neighbours' spills over, as only slow modes are seen.
      if (!(total(due) > (0.1 * total(allDue)) / this.names.length)) return [];
      const value = total(seen) / total(allSeen) / (total(due) / total(allDue));
      const parts = seen.map(
        (_, batch) =>
          value * (relative(seen, batch) - relative(allSeen, batch) - relative(due, batch) + relative(allDue, batch)),
      );
      return { name, figure: figureOf(value, parts) };
    });
  }
}

export function patternsOf(film: Film, { modes, values }: Standardised, surrogate: Surrogate): Patterns {
  const { grid, batch, setting } = film;
  const { lengths, dimension } = setting.domain;
  const parts = Math.min(PARTS[dimension], grid.along);
  const placeOf = Int32Array.from({ length: grid.values }, (_, point) =>
    grid.indicesOf(point).reduce((place, index) => place * parts + Math.floor((index * parts) / grid.n), 0),
  );
  const span = (axis: number, part: number): string =>
    `${'xy'[axis]} from ${show((lengths[axis] * part) / parts, 3)} to ${show((lengths[axis] * (part + 1)) / parts, 3)}`;
  const places = new Shares(
    film,
    Array.from({ length: parts ** dimension }, (_, place) =>
      dimension === 1
        ? `for ${span(0, place)}`
        : `for ${span(0, Math.floor(place / parts))} and ${span(1, place % parts)}`,
    ),
  );
  const sorted = film.sample.toSorted();
  const edges = Array.from({ length: RANGES + 1 }, (_, i) => sorted[Math.round((i * (sorted.length - 1)) / RANGES)]);
  const ranges = new Shares(
    film,
    edges.slice(1).map((edge, i) => `for u from ${show(edges[i], 3)} to ${show(edge, 3)}`),
  );

  const scales = modes.map((k) => surrogate.varianceIn({ members: [k] }));
  const typical = Math.max(...scales);
  const factors = scales.map((variance) => Math.max(variance, 1e-4 * typical) ** -0.5);
  const paired = Math.min(PAIRED, modes.length);
  const products = Array.from({ length: paired ** 2 }, () => byBatch(film));
  const [seen, due, counts] = [new Float64Array(grid.size), new Float64Array(grid.size), byBatch(film)];
  for (const frame of someSteps(film)) {
    for (let i = 0; i < modes.length; i++) {
      seen[modes[i]] = values[frame * modes.length + i];
      due[modes[i]] = factors[i] * surrogate.values[frame * grid.size + modes[i]];
    }
    const at = batch[frame];
    counts[at]++;
    for (let i = 0; i < paired; i++)
      for (let j = 0; j < i; j++)
        products[i * paired + j][at] += seen[modes[i]] * seen[modes[j]] - due[modes[i]] * due[modes[j]];
    // The state two frames back picks the range: it shares no noise with this step, nor with either g of the surrogate.
    const [inSeen, inDue, state] = [grid.toValues(seen), grid.toValues(due), film.valuesAt(frame - 2)];
    for (let point = 0; point < grid.values; point++) {
      let range = 0;
      while (range < RANGES - 1 && state[point] > edges[range + 1]) range++;
      places.seen[placeOf[point]][at] += inSeen[point] ** 2;
      places.due[placeOf[point]][at] += inDue[point] ** 2;
      ranges.seen[range][at] += inSeen[point] ** 2;
      ranges.due[range][at] += inDue[point] ** 2;
    }
  }
  const steps = total(counts);
  const byPair = products.flatMap((sums, at): Contrast[] => {
    const [i, j, value] = [Math.floor(at / paired), at % paired, total(sums) / steps];
    if (j >= i) return [];
    const figure = figureOf(
      value,
      sums.map((sum, each) => (sum - value * counts[each]) / steps),
    );
    return [{ name: `modes ${grid.modes[modes[j]].name} and ${grid.modes[modes[i]].name}`, figure }];
  });
  return { byPlace: places.contrasts(), byValue: ranges.contrasts(), byPair };
}
