// One pass over the frames that sums all that the regression needs: each instrument times each term of a step.
//
// A step goes from a frame "now" to the "next". Its noise is independent of all that came before, so any function of
// "now" or of the frame "before" is an instrument. The columns are taken before: by now their fast modes have died away,
// and what is left varies so slowly that the trapezoidal rule integrates it. The mode itself is taken now as well, which
// gives the most precise rate of decay.
import type { Band } from '../frames/bands.js';
import type { Film } from '../frames/film.js';
import type { Analysis } from '../frames/slow-modes.js';
import type { Columns } from './columns.js';

/**
 * The places of a step's terms: the mode's change, and its eigenvalue times itself; those two times the eigenvalue's
 * relative distance from its band's; and then the columns now and next.
 */
export const [CHANGE, LAPLACIAN, CHANGE_OFF, LAPLACIAN_OFF, FIRST_COLUMN] = [0, 1, 2, 3, 4];

export interface Moments {
  band: Band;
  /** The sum of the squared weights, over frames and modes. */
  mass: number;
  /** The mean square of a mode's change. */
  meanSquare: number;
  /** Between the instruments. The first is the mode now, and the rest are the columns before. */
  gram: Float64Array[];
  /** For each batch, as [instrument][term]. */
  cross: Float64Array[];
}

/** Sums are taken over blocks of about this many numbers for each term, which stay in the cache. */
const BLOCK = 2048;

/** Adds Σ a[i] b[i] over [from, to) to sums[at], for two a and two b at once. */
function addProducts(
  a: Float64Array[],
  i: number,
  b: Float64Array[],
  j: number,
  from: number,
  to: number,
  sums: Float64Array,
): void {
  const [a0, a1, b0, b1] = [a[i], a[i + 1] ?? a[i], b[j], b[j + 1] ?? b[j]];
  let [s00, s01, s10, s11] = [0, 0, 0, 0];
  for (let at = from; at < to; at++) {
    const x0 = a0[at];
    const x1 = a1[at];
    const y0 = b0[at];
    const y1 = b1[at];
    s00 += x0 * y0;
    s01 += x0 * y1;
    s10 += x1 * y0;
    s11 += x1 * y1;
  }
  const [place, hasRow, hasColumn] = [i * b.length + j, i + 1 < a.length, j + 1 < b.length];
  sums[place] += s00;
  if (hasColumn) sums[place + 1] += s01;
  if (hasRow) sums[place + b.length] += s10;
  if (hasRow && hasColumn) sums[place + b.length + 1] += s11;
}

export function momentsOf(film: Film, columns: Columns, bands: readonly Band[], analyse: Analysis): Moments[] {
  const { grid, modes, age, batch, weights } = film;
  const members = bands.flatMap((band) => band.members);
  const eigenvalues = members.map((k) => grid.modes[k].eigenvalue);
  const offsets = bands.flatMap((band) =>
    band.members.map((k) => band.eigenvalue && grid.modes[k].eigenvalue / band.eigenvalue - 1),
  );
  const depth = Math.max(Math.min(Math.floor(BLOCK / members.length), 32), 1);
  const arrays = (count: number): Float64Array[] =>
    Array.from({ length: count }, () => new Float64Array(depth * members.length));
  const [instruments, terms] = [arrays(1 + columns.count), arrays(FIRST_COLUMN + 2 * columns.count)];
  const sums = bands.map((band) => ({
    band,
    squares: 0,
    gram: new Float64Array(instruments.length ** 2),
    cross: Array.from({ length: film.batches }, () => new Float64Array(instruments.length * terms.length)),
  }));
  let [filled, open, mass, steps] = [0, 0, 0, 0];

  function flush(): void {
    let from = 0;
    for (const sum of sums) {
      const to = from + depth * sum.band.members.length;
      for (let i = 0; i < instruments.length; i += 2) {
        for (let j = 0; j < terms.length; j += 2) addProducts(instruments, i, terms, j, from, to, sum.cross[open]);
        for (let j = 0; j <= i; j += 2) addProducts(instruments, i, instruments, j, from, to, sum.gram);
      }
      for (let at = from; at < to; at++) sum.squares += terms[CHANGE][at] ** 2;
      from = to;
    }
    for (const array of [...instruments, ...terms]) array.fill(0);
    filled = 0;
  }
  function put(target: Float64Array, source: ArrayLike<number>, weight: number): void {
    for (let m = 0; m < members.length; m++) target[m * depth + filled] = weight * source[members[m]];
  }

  let [before, now, next]: ArrayLike<number>[][] = [[], [], []];
  for (let frame = 0; frame < film.frames; frame++) {
    [before, now, next] = [now, next, columns.modesAt(frame, analyse)];
    if (age[frame] < 2) continue;
    if (filled === depth || (filled > 0 && batch[frame] !== open)) flush();
    const weight = weights[frame];
    for (let m = 0; m < members.length; m++) {
      const [at, mode] = [m * depth + filled, modes[(frame - 1) * grid.size + members[m]]];
      instruments[0][at] = weight * mode;
      terms[CHANGE][at] = weight * (modes[frame * grid.size + members[m]] - mode);
      terms[LAPLACIAN][at] = weight * mode * eigenvalues[m];
      terms[CHANGE_OFF][at] = offsets[m] * terms[CHANGE][at];
      terms[LAPLACIAN_OFF][at] = offsets[m] * terms[LAPLACIAN][at];
    }
    for (let j = 0; j < columns.count; j++) {
      put(instruments[1 + j], before[j], weight);
      put(terms[FIRST_COLUMN + j], now[j], weight);
      put(terms[FIRST_COLUMN + columns.count + j], next[j], weight);
    }
    [open, filled, mass, steps] = [batch[frame], filled + 1, mass + weight ** 2, steps + 1];
  }
  flush();
  const size = instruments.length;
  return sums.map(({ band, squares, gram, cross }) => ({
    band,
    mass: mass * band.members.length,
    meanSquare: squares / (steps * band.members.length),
    gram: instruments.map((_, i) =>
      new Float64Array(size).map((_each, j) => gram[Math.max(i, j) * size + Math.min(i, j)]),
    ),
    cross,
  }));
}
