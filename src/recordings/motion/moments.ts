// One pass over the frames that sums all that the regression needs: each instrument times each term of a step.
//
// A step goes from a frame "now" to the "next". Its noise is independent of all that came before, so any function of
// "now" or of the frame "before" is an instrument. The columns are taken before: by now their fast modes have died away,
// and what is left varies so slowly that the trapezoidal rule integrates it. The mode itself is taken now as well, which
// gives the most precise rate of decay.
import type { Band } from '../frames/bands.js';
import { type Film, isAmong } from '../frames/film.js';
import type { Analysis } from '../frames/slow-modes.js';
import type { Columns } from './columns.js';

/**
 * The places of a step's terms: the mode's change, and its eigenvalue times itself; those two times the eigenvalue's
 * relative distance from its band's; and then the columns now and next.
 */
export const [CHANGE, LAPLACIAN, CHANGE_OFF, LAPLACIAN_OFF, FIRST_COLUMN] = [0, 1, 2, 3, 4];

export interface Moments {
  band: Band;
  /** The number of steps times that of its modes. */
  count: number;
  /** The sum of the squared weights, over frames and modes. */
  mass: number;
  /** The mean square of a mode's change. */
  meanSquare: number;
  /** Between the instruments. The first is the mode now, and the rest are the columns before. */
  gram: Float64Array[];
  /** For each batch, as [instrument][term]. */
  cross: Float64Array[];
}

/** Beyond about this many frames, the scheme's error outweighs chance. So the fit takes no more, in runs from all over the recording. */
export const MOST_FRAMES = 24_000;
const RUN = 97;

/** Sums are taken over blocks of about this many numbers for each term, which stay in the cache. */
const BLOCK = 2048;

/** The arrays that are not 0 all over [from, to). A source is in most bands. */
function presentIn(arrays: readonly Float64Array[], from: number, to: number): number[] {
  return [...arrays.keys()].filter((i) => {
    let at = from;
    while (at < to && arrays[i][at] === 0) at++;
    return at < to;
  });
}

/** Adds Σ a[i] b[j] over [from, to) to sums[i][j], for two i and two j at once. Of a symmetric matrix only j <= i is kept up. */
function addProducts(a: Float64Array[], b: Float64Array[], from: number, to: number, sums: Float64Array): void {
  const [rows, columns] = [presentIn(a, from, to), presentIn(b, from, to)];
  for (let i = 0; i < rows.length; i += 2) {
    const hasRow = i + 1 < rows.length;
    const a0 = a[rows[i]];
    const a1 = hasRow ? a[rows[i + 1]] : a0;
    for (let j = 0; j < (a === b ? i + 1 : columns.length); j += 2) {
      const hasColumn = j + 1 < columns.length;
      const b0 = b[columns[j]];
      const b1 = hasColumn ? b[columns[j + 1]] : b0;
      let s00 = 0;
      let s01 = 0;
      let s10 = 0;
      let s11 = 0;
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
      sums[rows[i] * b.length + columns[j]] += s00;
      if (hasColumn) sums[rows[i] * b.length + columns[j + 1]] += s01;
      if (hasRow) sums[rows[i + 1] * b.length + columns[j]] += s10;
      if (hasRow && hasColumn) sums[rows[i + 1] * b.length + columns[j + 1]] += s11;
    }
  }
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
      addProducts(instruments, terms, from, to, sum.cross[open]);
      addProducts(instruments, instruments, from, to, sum.gram);
      for (let at = from; at < to; at++) sum.squares += terms[CHANGE][at] ** 2;
      from = to;
    }
    for (const array of [...instruments, ...terms]) array.fill(0);
    filled = 0;
  }
  function put(target: Float64Array, source: ArrayLike<number>, weight: number): void {
    for (let m = 0; m < members.length; m++) target[m * depth + filled] = weight * source[members[m]];
  }

  const share = (film.budget * MOST_FRAMES) / film.frames;
  const isFitted = (frame: number): boolean => age[frame] > 1 && isAmong(Math.floor(frame / RUN), share);
  let [before, now, next]: ArrayLike<number>[][] = [[], [], []];
  for (let frame = 0; frame < film.frames; frame++) {
    if (!isFitted(frame) && !isFitted(frame + 1) && !isFitted(frame + 2)) continue;
    [before, now, next] = [now, next, columns.modesAt(frame, analyse)];
    if (!isFitted(frame)) continue;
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
    count: steps * band.members.length,
    mass: mass * band.members.length,
    meanSquare: squares / (steps * band.members.length),
    gram: instruments.map((_, i) =>
      new Float64Array(size).map((_each, j) => gram[Math.max(i, j) * size + Math.min(i, j)]),
    ),
    cross,
  }));
}
