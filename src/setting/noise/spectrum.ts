// Noise that is given by its variance in each eigenfunction.
import { compile } from '../../drift/evaluation/compile.js';
import { InputError } from '../../errors.js';
import { mean } from '../../stats/estimate.js';
import { show } from '../../text.js';
import type { Domain } from '../domain.js';
import { type Colour, diagonalCovariance } from './covariance.js';
import type { NoiseFormula } from './formula.js';

/** Every one of this many modes is tried at once, and beyond them a sample. */
const TRIED = 4096;

/** Powers of two at which octaves of wave numbers are sampled, and the samples in each. */
const [OCTAVES, SAMPLES] = [[8, 12, 16, 20, 24, 28, 32, 36, 40], 2048];

/** Slopes this close are the same: the mean of a spectrum that oscillates is sampled to about a percent. */
const SAME_SLOPE = 0.03;

/** The a of q ~ k^-a, from the means of q over octaves. It is infinite if q falls faster than any power. */
function decayOf(q: (k: number) => number): number {
  const means = OCTAVES.map((power) =>
    mean(Array.from({ length: SAMPLES }, (_, i) => q(Math.floor(2 ** power * (1 + ((i * Math.SQRT2) % 1)))))),
  );
  const slopes = means.slice(1).map((next, i) => Math.log2(means[i] / next) / (OCTAVES[i + 1] - OCTAVES[i]));
  const last = slopes.findLastIndex((slope, i) => Math.abs(slope - slopes[i - 1]) < SAME_SLOPE);
  if (last < 0) return means.at(-1)! < means[0] || means[0] === 0 ? Infinity : -Infinity;
  // A formula such as log(1 + 1/k²) follows its power until it cancels to 0. One that is cut off falls from far higher.
  if (means.at(-1) === 0 && means[last + 1] > 1e-6 * means[0]) return Infinity;
  const plain = Number(slopes[last].toFixed(1));
  return Math.abs(plain - slopes[last]) < SAME_SLOPE / 2 ? plain + 0 : Number(slopes[last].toFixed(2));
}

/** With q falling like k^-a, Σ q/λ beyond n waves falls like n^(d - 2 - a). */
const smoothnessOf = ({ dimension }: Domain, a: number): number => (2 + a - dimension) / 2;

function colourOf(domain: Domain, power: (k: number) => number, a: number): Colour {
  const smoothness = smoothnessOf(domain, a);
  return {
    power,
    on: (grid) =>
      diagonalCovariance(
        grid,
        new Float64Array(grid.size).map((_, i) => power(i + 1)),
      ),
    isDiagonal: true,
    isUniform: false,
    smoothness,
    ceiling: smoothness,
    mostPoints: Infinity,
  };
}

export const whiteColour = (domain: Domain): Colour => colourOf(domain, () => 1, 0);

/** Throws an InputError for a formula that is no variance. */
export function spectrumColour(domain: Domain, { formula, variable, text }: NoiseFormula): Colour {
  if (variable === 'k' && domain.dimension > 1) {
    throw new InputError(
      `The modes of a rectangle have two indices, so k is not defined. Give the spectrum ${text} as a formula in lambda.`,
    );
  }
  const evaluate = compile(formula);
  const argument = (k: number): number => (variable === 'k' ? domain.mode(k).waves[0].number : domain.eigenvalue(k, 1));

  function power(k: number): number {
    const [at, name] = [argument(k), variable ?? 'lambda'];
    const q = evaluate(at);
    if (q >= 0 && q < Infinity) return q;
    const remedy =
      at === 0 && !(q < 0)
        ? `That is the constant mode: give it a variance too, as by writing max(${name}, 1) for ${name}.`
        : 'Give a formula that is finite and not negative for every mode.';
    throw new InputError(
      `The spectrum ${text} is ${show(q)} at ${name} = ${show(at)}, which cannot be a variance. ${remedy}`,
    );
  }

  const first = Array.from({ length: TRIED }, (_, i) => power(i + 1));
  for (let k = TRIED; k <= 2 ** 16; k = Math.ceil(1.01 * k)) power(k);
  if (first.every((q) => q === 0)) {
    throw new InputError(
      `The spectrum ${text} is 0 in each of the first ${TRIED} modes. Check it against the domain's length; for no noise, use sigma 0.`,
    );
  }
  const a = decayOf((k) => evaluate(variable === 'k' ? k : ((k * Math.PI) / domain.length) ** 2));
  return colourOf(domain, power, a);
}
