// σ², from the variance of the innovations in the resolved bands, taken to the limit of slow modes.
import { dot } from '../../numerics/dot.js';
import { type Bias, biasOf, boundedFit } from '../../stats/bounded-fit.js';
import { mean } from '../../stats/estimate.js';
import { type Figure, figureOf, rangeOf, total, within } from '../frames/batches.js';
import { byBatch, type Film } from '../frames/film.js';
import type { Motion } from '../motion/motion.js';
import type { BandInnovations } from './innovations.js';
import type { Surrogate } from './surrogate.js';

export interface Strength {
  squaredSigma: Figure;
  /** The longest step, as a share of the time between frames, in which the noise can be added in one piece and go unseen. */
  lumpShare: number;
}

/**
 * The variance over long times is the variance plus twice the covariance of neighbouring frames. Rounding, modes that
 * fold in from a finer grid, and a scheme that spreads an increment over several steps all leave it as it is.
 */
function sumsOf(film: Film, { innovations: { values, members } }: Motion, surrogate: Surrogate, own: BandInnovations) {
  const [seen, due, width] = [byBatch(film), byBatch(film), members.length];
  let count = 0;
  for (let frame = 2; frame < film.frames; frame++) {
    if (film.age[frame] < 2) continue;
    const batch = film.batch[frame];
    for (let m = own.from; m < own.to; m++) {
      const value = values[frame * width + m];
      seen[batch] += value * (value + 2 * values[(frame - 1) * width + m]);
      due[batch] += surrogate.values[frame * film.grid.size + members[m]] ** 2;
    }
    count += own.to - own.from;
  }
  // An Ornstein-Uhlenbeck process with this rate, through the gain of the fit.
  const { rate, x } = own;
  const shape = rate > 1e-6 ? (x / rate) ** 2 * (rate / 2 / Math.tanh(rate / 2)) : 1;
  const scale = film.unit ** 2 / (film.dt * shape);
  // What is no noise is smooth in time, so it shows two frames apart as well, and it enters the sum three times.
  const slack = Math.min(own.slack, Math.max(1.5 * (own.lasting?.value ?? Infinity), 0));
  return {
    ...own,
    seen: seen.map((sum) => sum * scale),
    due,
    ratio: (total(seen) * scale) / total(due),
    error: (Math.sqrt(6 * count) * own.variance) / (film.dt * shape * total(due)),
    excess: (3 * slack * count) / (film.dt * shape * total(due)),
    // A rough start leaves an error in the first step, and that may go with the second step's, either way.
    crossed: (2 * Math.sqrt(own.startError * own.slack) * count) / (film.dt * shape * total(due)),
    count,
  };
}

/** Nothing if the declared noise reaches none of the resolved bands. */
export function strengthOf(film: Film, motion: Motion, surrogate: Surrogate): Strength | undefined {
  const { stepShare: share, dt, grid } = film;
  const loudest = Math.max(...film.bands.map(surrogate.varianceIn));
  const bands = motion.innovations.bands
    .filter(({ band }) => surrogate.varianceIn(band) > 1e-6 * loudest)
    .map((own) => sumsOf(film, motion, surrogate, own));
  if (bands.length === 0) return undefined;

  // A step's noise may be added before the diffusion or after it, which multiplies the variance by up to e^(±ν λ τ).
  // An error of the fitted rate shows in the covariance, with the same shape.
  const steepest = share + 0.1;
  let [level, slope] = [Math.max(bands[0].ratio, bands[0].error), 0];
  let strength: Strength | undefined;
  for (let round = 0; round < 3; round++) {
    const tilts = bands.map(({ rate }) => Math.exp(slope * rate));
    // A band's own variance would weigh those that are low by chance too much, so it is only a floor where it is far larger.
    const errors = bands.map(({ error, count }, b) => Math.max(level * tilts[b] * Math.sqrt(6 / count), error / 2));
    const column = (entry: (band: (typeof bands)[number], b: number) => number): Float64Array =>
      Float64Array.from(bands, (band, b) => entry(band, b) / errors[b]);
    const relative = (size: (band: (typeof bands)[number], b: number) => number): Float64Array =>
      column((band, b) => level * tilts[b] * size(band, b));
    const biases: Bias[] = [
      { column: relative(({ rate }) => rate), range: within(steepest) },
      { column: relative(({ rate }) => (share * rate) ** 2 / 6 + rate ** 2 / 25), range: within(1) },
      // Noise that is averaged over neighbouring points, or put through a mass matrix; and a half cell at an end.
      { column: relative(({ band }) => band.phaseSquared), range: [-1 / 4, 1 / 6] },
      { column: relative(({ band }) => mean(band.members.map((k) => grid.endShare(k + 1)))), range: [-1, 0] },
      ...bands.flatMap((_, own): Bias[] => [
        {
          column: relative(({ rate, band }, b) => Number(b === own) * (rate ** 3 / 24 + band.phaseSquared ** 2 / 40)),
          range: within(1),
        },
        { column: column(({ excess }, b) => Number(b === own) * excess), range: [0, 1] },
        { column: column(({ crossed }, b) => Number(b === own) * crossed), range: within(1) },
      ]),
    ];
    const observed = column(({ ratio, rate }, b) => ratio + level * tilts[b] * slope * rate);
    const [forLevel, forSlope] = boundedFit([column((_, b) => tilts[b])], biases);
    const figure = (weights: Float64Array, bias = biasOf(weights, biases)): Figure => {
      const parts = byBatch(film).map((_, batch) =>
        dot(
          weights,
          column(({ seen, due, ratio }) => (seen[batch] - ratio * due[batch]) / total(due)),
        ),
      );
      return figureOf(dot(weights, observed), parts, bias, Math.sqrt(dot(weights, weights)) / 2);
    };
    const squaredSigma = figure(forLevel);
    // The drift acts on a step's noise or does not, and g is taken at one end of the step: the same in every band.
    const { mean: meanSlope, size } = motion.slope;
    const common =
      share * (Math.abs(meanSlope) * dt + Math.abs(surrogate.trend) / 2 + surrogate.unrest) + (size * dt) ** 2;
    squaredSigma.bias = [squaredSigma.bias[0] - common * level, squaredSigma.bias[1] + common * level];

    // Noise that is added in one piece tilts the variance by ν λ τ. The weights recover only a share of a tilt.
    const recovered = dot(forSlope, biases[0].column);
    const tilt = rangeOf(figure(forSlope, biasOf(forSlope, biases.slice(1))), 0.01).map(
      (end) => Math.abs(end) / recovered,
    );
    strength = { squaredSigma, lumpShare: Math.min(share, Math.max(...tilt) || share) };
    slope = Math.min(Math.max(dot(forSlope, observed) || 0, -steepest), steepest);
    level = Math.max(squaredSigma.value, squaredSigma.standardError);
  }
  return strength;
}
