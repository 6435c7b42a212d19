// The moments as linear equations for the diffusion and the drift, about a guess at them; and what an honest scheme
// may add to each. The equations are scaled so that their noise is independent, with variance 1.
import { dot } from '../../numerics/dot.js';
import { type Bias, combine } from '../../stats/bounded-fit.js';
import { within } from '../frames/batches.js';
import type { Film } from '../frames/film.js';
import type { Memory } from '../frames/memory.js';
import type { Block } from './blocks.js';
import type { Mix } from './columns.js';
import { CHANGE, CHANGE_OFF, FIRST_COLUMN, LAPLACIAN, LAPLACIAN_OFF } from './moments.js';
import { type Propagator, propagatorOf } from './propagator.js';

export interface Guess {
  diffusion: number;
  kappa: number;
  /** The stencil's error, in units of θ²/12: -1 for central differences, 0 for a spectral method, 1 for linear elements. */
  stencil: number;
  /** The whole force but for the Laplacian. */
  force: Mix;
}

/** What the guess's stencil multiplies an eigenvalue by. */
export const stencilFactor = ({ stencil }: Guess, phaseSquared: number): number =>
  1 + (stencil * phaseSquared) / 12 + (stencil * phaseSquared) ** 2 / 360;

/** A sum of a step's terms in each band: the factor of each. */
export type Quantity = Float64Array[];

export const sumOf = (quantities: readonly Quantity[], factors: readonly number[]): Quantity =>
  quantities[0].map((_, b) =>
    combine(
      quantities.map((each) => each[b]),
      factors,
    ),
  );

export interface Equations {
  rows: number;
  /** target = ν diffusion + force(f) + the biases + noise. */
  target: Quantity;
  diffusion: Quantity;
  force: (mix: Mix) => Quantity;
  /** Those of κ and of the stencil, which are also the first two biases. */
  scheme: Quantity[];
  biases: Bias[];
  /** The equations' values of a quantity, from all frames or from one batch. */
  evaluate: (quantity: Quantity, batch?: number) => Float64Array;
}

/** The trapezoidal rule's own error is within this share of the force's change over a frame, for every resolved rate. */
const QUADRATURE = 0.08;

/**
 * The most that a second-order scheme multiplies a rate by, in units of (ν λ Δ)². With z = ν λ τ, Heun's factor is
 * 1 - z²/6 and Crank and Nicolson's 1 + z²/12. The fast modes narrow that down: Heun's scheme is stable only for z < 2,
 * and in one step a frame Crank and Nicolson's flips their sign.
 */
function secondOrderOf({ bands, dt, stepShare }: Film, memories: readonly Memory[], { diffusion }: Guess): number {
  // No stencil's eigenvalues are smaller than these.
  const rates = bands.map(({ eigenvalue, phaseSquared }) => (diffusion * dt * eigenvalue) / (1 + phaseSquared / 6));
  const fast = memories.filter((_, b) => rates[b] > 3);
  const isForgotten =
    fast.some(({ standardError }) => standardError < 0.04) &&
    fast.every(({ kept, standardError }) => kept + 3 * standardError > -0.05);
  return isForgotten
    ? Math.max(Math.min(stepShare, 2 / Math.max(...rates)) ** 2 / 6, Math.min(stepShare, 1 / 2) ** 2 / 12)
    : stepShare ** 2 / 6;
}

/** A multistep scheme spreads an increment over a few steps. With ten steps a frame, that correlates neighbouring frames by less than this. */
export const SPREAD = 0.05;

/** The variance of the modes that a finer grid would fold onto a slow one, over that of its innovation: twice the value for an interval. */
export const foldedShare = ({ grid, dt }: Film, diffusion: number): number =>
  grid.spacing ** 2 / (12 * Math.abs(diffusion) * dt);

export function equationsOf(
  film: Film,
  memories: readonly Memory[],
  blocks: readonly Block[],
  guess: Guess,
): Equations {
  const { dt, stepShare: share, setting } = film;
  const [columns, isPlane] = [guess.force.length, setting.domain.dimension > 1];
  const rows = blocks.reduce((sum, { own }) => sum + own.length, 0);
  const unitDecay = ({ band }: Block): number => stencilFactor(guess, band.phaseSquared) * dt;
  const steps = blocks.map((block) =>
    propagatorOf(guess.diffusion * block.band.eigenvalue * unitDecay(block), guess.kappa),
  );
  type Factor = (step: Propagator, block: Block) => number;

  const quantity = (fill: (factors: Float64Array, step: Propagator, block: Block) => void): Quantity =>
    blocks.map((block, b) => {
      const factors = new Float64Array(FIRST_COLUMN + 2 * columns);
      fill(factors, steps[b], block);
      return factors;
    });
  const weighted = (mix: Mix, now: Factor, next: Factor): Quantity =>
    quantity((factors, step, block) => {
      factors.set(combine([mix], [dt * now(step, block)]), FIRST_COLUMN);
      factors.set(combine([mix], [dt * next(step, block)]), FIRST_COLUMN + columns);
    });
  const force = (mix: Mix): Quantity =>
    weighted(
      mix,
      ({ omega }) => 1 - omega,
      ({ omega }) => omega,
    );
  // Wherever the change of a mode is a regressor, its forecast stands for it: the change itself holds the noise.
  const change = (factor: Factor): Quantity =>
    force(guess.force).map((factors, b) =>
      combine(
        [factors.with(LAPLACIAN, -guess.diffusion * unitDecay(blocks[b]))],
        [factor(steps[b], blocks[b]) / steps[b].gain],
      ),
    );
  const laplacian = quantity((factors, _step, block) => (factors[LAPLACIAN] = unitDecay(block)));
  const diffusion = sumOf(
    [laplacian, change(({ byX }, block) => byX * unitDecay(block) * block.band.eigenvalue)],
    [-1, -1],
  );
  const kappa = change(({ byKappa }) => -byKappa);
  // Within a band, the gain and the stencil's factor follow the eigenvalue to first order.
  const gained = quantity((factors, { gain, byX }, block) => {
    const [{ eigenvalue, phaseSquared }, decay] = [block.band, guess.diffusion * unitDecay(block)];
    const bend = (guess.stencil * phaseSquared) / 12;
    factors[CHANGE] = gain;
    factors[CHANGE_OFF] = byX * decay * eigenvalue * (1 + bend);
    factors[LAPLACIAN_OFF] = decay * bend;
  });

  const stack = (part: (block: Block, b: number) => Float64Array): Float64Array => {
    const column = new Float64Array(rows);
    let row = 0;
    for (const [b, block] of blocks.entries())
      for (const entry of part(block, b)) column[row++] = entry / Math.sqrt(block.variance + block.misfit);
    return column;
  };
  const evaluate: Equations['evaluate'] = (factors, batch) =>
    stack((block, b) =>
      factors[b].length > 0 ? block.momentsOf(factors[b], batch) : new Float64Array(block.own.length),
    );

  const times = (factors: Quantity, size: Factor): Quantity =>
    factors.map((each, b) => combine([each], [size(steps[b], blocks[b])]));
  const ofDiffusion = (size: Factor): Quantity =>
    times(diffusion, (step, block) => guess.diffusion * size(step, block));
  const ofForce = (size: Factor): Quantity => times(force(guess.force), size);
  const stencil = ofDiffusion((_, { band }) => band.phaseSquared / 12 / stencilFactor(guess, band.phaseSquared));
  const target = sumOf(
    [gained, laplacian, diffusion, kappa, stencil],
    [1, guess.diffusion, guess.diffusion, guess.kappa, guess.stencil],
  );
  const secondOrder = secondOrderOf(film, memories, guess);
  const timing: Factor = ({ rate }) => share * (0.5 + rate / 6) + QUADRATURE;
  const shared: Quantity[] = [
    change(({ byRate, rate }) => byRate * secondOrder * rate ** 3),
    ofDiffusion((_, { band }) => band.phaseSquared ** 2 / 90),
    // The force may be taken at either end of each step, before or after the diffusion, and through a mass matrix.
    weighted(guess.force, (step, block) => -timing(step, block), timing),
    ofForce(({ rate }, { band }) => (share * rate) / 2 + band.phaseSquared / 6),
  ];
  // The next terms of those expansions, which may differ from band to band.
  const remainders = [
    ofDiffusion(
      ({ rate }, { band }) =>
        0.6 * secondOrder ** 1.5 * rate ** 3 +
        band.phaseSquared ** 3 / 1000 +
        (band.members.length > 2 ? rate / 400 : 0) +
        (isPlane ? band.phaseSquared / 100 : 0),
    ),
    ofForce(({ rate }, { band }) => (share * rate) ** 2 / 12 + band.phaseSquared ** 2 / 72),
  ].flatMap((factors) => blocks.map((_, own) => factors.map((each, b) => (b === own ? each : new Float64Array(0)))));
  // Rounding, and modes that fold onto these from a finer grid, are noise in the values that the next frame forgets.
  const forgotten = (variance: (block: Block) => number): Float64Array =>
    stack((block, b) => combine([block.own], [-variance(block) * steps[b].gain * steps[b].kept]));
  const least = Math.min(...blocks.map(({ variance, mass, count }) => (variance * count) / mass));

  const biases: Bias[] = [
    { column: evaluate(kappa), range: within(share) },
    // On a rectangle, nine points or triangles err by up to twice as much as five points do.
    { column: evaluate(stencil), range: within(isPlane ? 2 : 1) },
    ...[...shared, ...remainders].map((each) => ({ column: evaluate(each), range: within(1) })),
    {
      column: forgotten(({ mass }) => mass * least),
      range: [
        0,
        Math.min(
          foldedShare(film, guess.diffusion) + film.rounding / Math.min(...blocks.map(({ variance }) => variance)),
          0.5,
        ),
      ],
    },
    { column: forgotten(({ variance, count }) => variance * count), range: [-SPREAD, 0] },
  ];
  return {
    rows,
    target,
    diffusion,
    force,
    scheme: [kappa, stencil],
    biases: biases.filter(({ column }, j) => j < 2 || dot(column, column) > 0),
    evaluate,
  };
}
