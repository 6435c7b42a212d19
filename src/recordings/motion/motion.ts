// The diffusion and the drift that a recording shows, from the modes that it resolves.
import { combine } from '../../stats/bounded-fit.js';
import { type Interval, mean } from '../../stats/estimate.js';
import type { Film } from '../frames/film.js';
import type { Memory } from '../frames/memory.js';
import { analysisOf } from '../frames/slow-modes.js';
import { type BandInnovations, type Innovations, innovationsOf } from '../noise/innovations.js';
import { applied, type Columns, columnsOf, type Mix, type PointFunction, type Term } from './columns.js';
import { type Block, blockOf } from './blocks.js';
import { type Equations, equationsOf, type Guess } from './equations.js';
import { momentsOf } from './moments.js';
import { regress, type Regression } from './regression.js';
import { hasWaves, resolvedBands, type Unresolved } from './resolution.js';

export interface Motion {
  columns: Columns;
  equations: Equations;
  /** What a fit of the drift starts from: the declared terms that no polynomial can stand for. */
  given: Mix;
  /** Stratonovich's term, which is 0 for Itô's integral. */
  correction: Mix;
  /** Its force has only the terms that stand out of the noise. */
  guess: Guess;
  /** The mean of f' over the recorded values, and its root mean square. */
  slope: { mean: number; size: number };
  innovations: Innovations;
}

/** The most decay between frames, by the diffusion and the drift together; and by the drift alone. */
const [MOST_RATE, MOST_DRIFT_RATE] = [2.5, 0.5];

/** Gauss-Newton steps in each round, from Euler's rule. */
const ITERATIONS = [6, 3];

/** The highest degree of a guess is this many standard errors from 0. */
const STANDS_OUT = 3.5;

/** A term that is only noise would inflate every allowance that rests on the guess, most of all its slope. */
function lowestFit(equations: Equations, batches: number, held: Mix, polynomials: readonly Mix[]): Regression {
  for (let terms = polynomials.length; ; terms--) {
    const fit = regress(equations, batches, held, polynomials.slice(0, terms));
    if (terms === 0 || fit.gainOf(terms) > STANDS_OUT ** 2) return fit;
  }
}

const clamped = (value: number, [low, high]: Interval): number => Math.min(Math.max(value, low), high);

export const rootMeanSquare = (values: Float64Array): number => Math.sqrt(mean(values.map((x) => x * x)));

/** Chords over a tenth of the values' spread, which stay finite at a cusp. */
export function slopeOf(f: PointFunction, sample: Float64Array): PointFunction {
  const centre = mean(sample);
  const width = rootMeanSquare(sample.map((u) => u - centre)) / 10 || 1;
  return (u) => (f(u + width / 2) - f(u - width / 2)) / width;
}

/** Noise is forgotten by the second frame. What lasts, beyond this many standard errors, is an error of the model. */
const LASTING = 4;

/** The linearisation and the pooling of modes leave about this share of the diffusion's term, in no known shape. */
const UNMODELLED = 0.002;

/** A band's block, weighted by the innovations that a fit has left in it. It is known no better than its rounding. */
function reweighed(block: Block, { variance, lasting, slack, decay }: BandInnovations, film: Film): Block {
  // Paths of a few frames do not show what lasts. There it is feared only if the scheme's error could be most of all.
  const error = lasting ? lasting.value - LASTING * lasting.standardError : Math.min(slack, variance) - variance / 2;
  return {
    ...block,
    variance: Math.max(variance, film.rounding),
    misfit: block.count * Math.max(error, UNMODELLED ** 2 * decay),
  };
}

/** `squaredSigma` gives σ² for Stratonovich's term, once there are innovations to take it from. */
export function fitMotion(
  film: Film,
  memories: readonly Memory[],
  terms: readonly Term[],
  squaredSigma: (motion: Motion) => number,
): Motion | Unresolved {
  const bands = resolvedBands(film, memories);
  if ('lack' in bands) return bands;
  const [columns, analyse] = [
    columnsOf(film, terms),
    analysisOf(
      film.grid,
      bands.flatMap(({ members }) => members),
    ),
  ];
  const polynomials = columns.polynomials.map(({ mix }) => mix);
  let blocks = momentsOf(film, columns, bands, analyse).map(blockOf);
  const given = columns.declaredDrift.slice().fill(0, 0, polynomials.length);
  let correction: Mix = new Float64Array(columns.count);
  let guess: Guess = { diffusion: 0, kappa: 0, stencil: 0, force: given };
  let slope = { mean: 0, size: 0 };
  let motion: Motion | undefined;

  // The first round weighs each band by its changes, and the second by the innovations that the first has left.
  for (let round = 0; round < 2; round++) {
    const held = combine([given, correction], [1, 1]);
    for (let iteration = 0; iteration < ITERATIONS[round]; iteration++) {
      const equations = equationsOf(film, memories, blocks, guess);
      const fit = lowestFit(equations, film.batches, held, polynomials);
      const [kappa, stencil] = fit.scheme.map((value, j) => clamped(value || 0, equations.biases[j].range));
      guess = {
        diffusion: fit.values[0] || 0,
        kappa,
        stencil,
        force: combine([held, ...polynomials], [1, ...fit.values.slice(1)]),
      };
      const slopes = applied(slopeOf(columns.functionOf(guess.force), film.sample), film.sample);
      slope = { mean: mean(slopes), size: rootMeanSquare(slopes) };
      blocks = blocks.filter(
        ({ band }) => (guess.diffusion * band.eigenvalue - Math.min(slope.mean, 0)) * film.dt <= MOST_RATE,
      );
      if (!hasWaves(blocks.map(({ band }) => band))) return { lack: 'memory' };
    }
    if (slope.size * film.dt > MOST_DRIFT_RATE) return { lack: 'drift', slope: slope.size };
    const innovations = innovationsOf(
      film,
      blocks.map(({ band }) => band),
      guess,
      columns.forceOf(guess.force, analyse),
      slope.size,
    );
    blocks = blocks.map((block, b) => reweighed(block, innovations.bands[b], film));
    motion = {
      columns,
      equations: equationsOf(film, memories, blocks, guess),
      given,
      correction,
      guess,
      slope,
      innovations,
    };
    if (round === 0 && film.setting.noise.isStratonovich && columns.calculus)
      correction = combine([columns.calculus], [squaredSigma(motion)]);
  }
  return motion!;
}
