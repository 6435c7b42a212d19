// A band's moments for orthonormal instruments, in which the noise of different moments is independent.
import { cholesky } from '../../numerics/cholesky.js';
import { dot } from '../../numerics/dot.js';
import { combine } from '../../stats/bounded-fit.js';
import { type Moments } from './moments.js';

export interface Block extends Pick<Moments, 'band' | 'count' | 'mass'> {
  /** Those of a sum of the terms with these factors, from all frames or from one batch. */
  momentsOf: (factors: Float64Array, batch?: number) => Float64Array;
  /** What becomes of a 1 in the moment of the mode itself. */
  own: Float64Array;
  /** Of a step's noise in one mode. */
  variance: number;
  /** The most that an error of the model may add to a moment, squared. Unlike noise, it adds up over the frames. */
  misfit: number;
}

/** An instrument is dropped if less than this share of its square is left beside the others. */
const NEEDLESS = 1e-8;

export function blockOf({ band, count, mass, gram, cross, meanSquare }: Moments): Block {
  const scales = gram.map((row, i) => (row[i] > 0 ? row[i] ** -0.5 : 0));
  const { pivots, columns } = cholesky(gram.map((row, i) => row.map((entry, j) => entry * scales[i] * scales[j])));
  const kept = pivots.filter((pivot, j) => columns[j][pivot] ** 2 > NEEDLESS);
  const terms = cross[0].length / gram.length;
  const whiten = (entry: (instrument: number) => number): Float64Array => {
    const solved = new Float64Array(kept.length);
    for (let j = 0; j < kept.length; j++) {
      let left = entry(kept[j]) * scales[kept[j]];
      for (let i = 0; i < j; i++) left -= columns[i][kept[j]] * solved[i];
      solved[j] = left / columns[j][kept[j]];
    }
    return solved;
  };
  const whole = combine(
    cross,
    cross.map(() => 1),
  );
  const momentsOf: Block['momentsOf'] = (factors, batch) => {
    const sums = batch === undefined ? whole : cross[batch];
    return whiten((instrument) => dot(factors, sums.subarray(instrument * terms)));
  };
  return { band, count, mass, momentsOf, own: whiten((i) => Number(i === 0)), variance: meanSquare, misfit: 0 };
}
