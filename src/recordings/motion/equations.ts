// The moments as linear equations for the diffusion and the drift, about a guess at them; and what an honest scheme
// may add to each. The equations are scaled so that their noise is independent, with variance 1.
import { cholesky } from '../../numerics/cholesky.js';
import { type Bias, combine, dot } from '../../stats/bounded-fit.js';
import { within } from '../frames/batches.js';
import type { Film } from '../frames/film.js';
import type { Mix } from './columns.js';
import { CHANGE, FIRST_COLUMN, LAPLACIAN, type Moments } from './moments.js';
import { type Propagator, propagatorOf } from './propagator.js';

export interface Guess {
  diffusion: number;
  kappa: number;
  /** The whole force but for the Laplacian. */
  force: Mix;
}

/** A band's moments for orthonormal instruments: [term][instrument], in all and by batch. */
export interface Block extends Pick<Moments, 'band' | 'mass'> {
  whole: Float64Array[];
  byBatch: Float64Array[][];
  /** What becomes of a 1 in the moment of the mode itself. */
  own: Float64Array;
  /** Of a step's noise in one mode. */
  variance: number;
}

/** An instrument is dropped if less than this share of its square is left beside the others. */
const NEEDLESS = 1e-8;

export function blockOf({ band, mass, gram, cross, meanSquare }: Moments): Block {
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
  const byTerm = (sums: Float64Array): Float64Array[] =>
    Array.from({ length: terms }, (_, term) => whiten((instrument) => sums[instrument * terms + term]));
  const whole = byTerm(combine(cross, cross.map(() => 1)));
  return { band, mass, whole, byBatch: cross.map(byTerm), own: whiten((i) => Number(i === 0)), variance: meanSquare };
}

/** A sum of a step's terms in each band: the factor of each. */
export type Quantity = Float64Array[];

export interface Equations {
  rows: number;
  /** target = ν diffusion + force(f) + κ biases[0] + the other biases + noise. */
  target: Quantity;
  diffusion: Quantity;
  force: (mix: Mix) => Quantity;
  kappa: Quantity;
  biases: Bias[];
  /** The equations' values of a quantity, from all frames or from one batch. */
  evaluate: (quantity: Quantity, batch?: number) => Float64Array;
}

/** The trapezoidal rule's own error is within this share of the force's change over a frame, for every resolved rate. */
const QUADRATURE = 0.08;

export function equationsOf(film: Film, blocks: readonly Block[], guess: Guess): Equations {
  const { dt, stepShare: share, setting } = film;
  const [columns, isPlane] = [guess.force.length, setting.domain.dimension > 1];
  const rows = blocks.reduce((sum, { own }) => sum + own.length, 0);
  const steps = blocks.map(({ band }) => propagatorOf(guess.diffusion * band.eigenvalue * dt, guess.kappa));
  type Factor = (step: Propagator, block: Block) => number;

  const quantity = (fill: (factors: Float64Array, step: Propagator, block: Block) => void): Quantity =>
    blocks.map((block, b) => {
      const factors = new Float64Array(FIRST_COLUMN + 2 * columns);
      fill(factors, steps[b], block);
      return factors;
    });
  const change = (factor: Factor): Quantity => quantity((factors, step, block) => (factors[CHANGE] = factor(step, block)));
  const weighted = (mix: Mix, now: Factor, next: Factor): Quantity =>
    quantity((factors, step, block) => {
      factors.set(combine([mix], [dt * now(step, block)]), FIRST_COLUMN);
      factors.set(combine([mix], [dt * next(step, block)]), FIRST_COLUMN + columns);
    });
  const force = (mix: Mix): Quantity => weighted(mix, ({ omega }) => 1 - omega, ({ omega }) => omega);
  const diffusion = quantity((factors, { byX }, { band }) => {
    factors[CHANGE] = -byX * dt * band.eigenvalue;
    factors[LAPLACIAN] = -dt;
  });
  const kappa = change(({ byKappa }) => -byKappa);
  const target = change(({ gain, byX, byKappa }, { band }) => gain - guess.diffusion * byX * dt * band.eigenvalue - guess.kappa * byKappa);

  const stack = (part: (block: Block, b: number) => Float64Array): Float64Array => {
    const column = new Float64Array(rows);
    let row = 0;
    for (const [b, block] of blocks.entries()) for (const entry of part(block, b)) column[row++] = entry / Math.sqrt(block.variance);
    return column;
  };
  const evaluate: Equations['evaluate'] = (factors, batch) =>
    stack((block, b) => combine(batch === undefined ? block.whole : block.byBatch[batch], factors[b]));

  const times = (factors: Quantity, size: Factor): Quantity => factors.map((each, b) => combine([each], [size(steps[b], blocks[b])]));
  const ofDiffusion = (size: Factor): Quantity => times(diffusion, (step, block) => guess.diffusion * size(step, block));
  const ofForce = (size: Factor): Quantity => times(force(guess.force), size);
  const timing: Factor = ({ rate }) => share * (0.5 + rate / 6) + QUADRATURE;
  const shared: Quantity[] = [
    // A second-order scheme: Crank and Nicolson's rate is x (1 + z²/12), and Heun's x (1 - z²/6), with z = ν λ τ.
    change(({ byRate, rate }) => (byRate * share ** 2 * rate ** 3) / 6),
    // Differences and linear elements err by ∓θ²/12; on a rectangle, nine points or triangles by up to twice that.
    ofDiffusion((_, { band }) => band.phaseSquared / (isPlane ? 6 : 12)),
    ofDiffusion((_, { band }) => band.phaseSquared ** 2 / 90),
    // The force may be taken at either end of each step, before or after the diffusion, and through a mass matrix.
    weighted(guess.force, (step, block) => -timing(step, block), timing),
    ofForce(({ rate }, { band }) => (share * rate) / 2 + band.phaseSquared / 6),
  ];
  // The next terms of those expansions, which may differ from band to band.
  const remainders = [
    ofDiffusion(({ rate }, { band }) => (share * rate) ** 3 / 24 + band.phaseSquared ** 3 / 400 + rate / 200 + (isPlane ? band.phaseSquared / 40 : 0)),
    ofForce(({ rate }, { band }) => (share * rate) ** 2 / 6 + band.phaseSquared ** 2 / 20),
  ].flatMap((factors) => blocks.map((_, own) => factors.map((each, b) => (b === own ? each : new Float64Array(0)))));
  // Rounding, and modes that fold onto these from a finer grid, are noise in the values that the next frame forgets.
  const forgotten = (variance: (block: Block) => number): Float64Array =>
    stack((block, b) => combine([block.own], [variance(block) * steps[b].gain * steps[b].kept]));
  const least = Math.min(...blocks.map(({ variance, mass, band }) => (variance * band.members.length) / mass));
  const frames = film.frames - 2 * film.stretches.length;

  const biases: Bias[] = [
    { column: evaluate(kappa), range: within(share) },
    ...[...shared, ...remainders].map((each) => ({ column: evaluate(each), range: within(1) })),
    { column: forgotten(({ mass }) => mass * least * frames), range: within(0.5) },
    { column: forgotten(({ variance, band }) => variance * band.members.length * frames), range: within(0.5) },
  ];
  return { rows, target, diffusion, force, kappa, biases: biases.filter(({ column }, j) => j === 0 || dot(column, column) > 0), evaluate };
}
