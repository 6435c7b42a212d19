// The term sigma g(u) dW of an equation, for sigma = 1.
import { InputError } from '../../errors.js';
import { ouModeVariance } from '../../noise/ou.js';
import { basisOf } from '../basis.js';
import type { Domain } from '../domain.js';
import type { Grid } from '../grid.js';
import type { NoiseFields } from '../spec.js';
import { type Colour, type Covariance, once } from './covariance.js';
import { readNoiseFormula } from './formula.js';
import { kernelColour } from './kernel.js';
import { dividedBy, type Multiplier, multiplierOf } from './multiplier.js';
import { spectrumColour, whiteColour } from './spectrum.js';

export interface Noise extends Colour {
  /** Those that differ from the default, each in one spelling. */
  fields: NoiseFields;
  /** Such as `spectrum k^-3, times u (Itô)`. */
  label: string;
  /** Nothing for additive noise. */
  multiplier?: Multiplier;
  /** The largest variance among the low modes, and g where it acts. */
  level: number;
  gain: number;
  /** The first mode that gets a tenth of that variance. */
  firstLoud: number;
  isStratonovich: boolean;
  isWhite: boolean;
  /** Whether W has a finite variance at a point. */
  isTraceClass: boolean;
  /** Whether the solution is a function. If not, as for white noise on a rectangle, each grid is a lattice model of its own. */
  hasLimit: boolean;
  /** Whether the noise enters as a stochastic convolution W_A that can be drawn exactly, mode by mode. */
  hasConvolution: boolean;
  /** The variance of W(1) in the first `size` modes together. */
  trace: (size: number) => number;
  /** Of mode k of W_A, at time t. */
  variance: (k: number, t: number, diffusion: number) => number;
  /** The sum of that over the modes beyond the first `size`; with 0, E‖W_A(t)‖². Without a limit, up to 64 waves a side. */
  tail: (size: number, t: number, diffusion: number) => number;
  /** Why it cannot be drawn on n points, if it cannot; the words go on from "The solver ...". */
  objection: (n: number) => string | undefined;
}

/** By the dimension: the waves on each axis that a tail is summed over. The rest follows from the smoothness. */
const SUMMED = [NaN, 1024, 64];

/** Covariances are kept until their grids have this many values in all. */
const KEPT_VALUES = 2 ** 13;

function tailOf(domain: Domain, { power, smoothness, isDiagonal }: Colour): Noise['tail'] {
  const { dimension } = domain;
  let table = { eigenvalues: new Float64Array(0), powers: new Float64Array(0) };
  return (size, t, diffusion) => {
    const along = size ** (1 / dimension);
    const top = Math.max(SUMMED[dimension], isDiagonal ? 2 * Math.ceil(along) : 0);
    const [last, lastOctave] = [top ** dimension, (top / 2) ** dimension];
    if (table.powers.length < last) {
      const each = (figure: (k: number) => number) => new Float64Array(last).map((_, i) => figure(i + 1));
      table = { eigenvalues: each((k) => domain.eigenvalue(k, 1)), powers: each(power) };
    }
    let [sum, octave] = [0, 0];
    for (let i = last - 1; i >= Math.min(size, lastOctave); i--) {
      const variance = table.powers[i] && table.powers[i] * ouModeVariance(diffusion * table.eigenvalues[i], t);
      if (i >= size) sum += variance;
      if (i >= lastOctave) octave += variance;
    }
    if (!(smoothness > 0 && smoothness < Infinity)) return sum;
    return sum + (octave / (4 ** smoothness - 1)) * Math.min(top / along, 1) ** (2 * smoothness);
  };
}

/** The level is that of the first 64 modes, unless a band of far louder ones lies beyond them. */
function loudness({ power, isDiagonal, smoothness }: Colour): Pick<Noise, 'level' | 'firstLoud'> {
  const powers = Array.from({ length: isDiagonal && smoothness > 0 ? 4096 : 64 }, (_, i) => power(i + 1));
  const [low, all] = [Math.max(...powers.slice(0, 64)), Math.max(...powers)];
  const level = (low >= 0.01 * all ? low : all) || 1;
  return { level, firstLoud: Math.max(powers.findIndex((q) => q >= 0.1 * level) + 1, 1) };
}

function kept(on: Colour['on']): Colour['on'] {
  const covariances = new Map<number, Covariance>();
  return (grid) => {
    if (!covariances.has(grid.n)) {
      const held = [...covariances.values()].reduce((sum, { variances }) => sum + variances.length, 0);
      if (held > KEPT_VALUES) covariances.clear();
      covariances.set(grid.n, on(grid));
    }
    return covariances.get(grid.n)!;
  };
}

function assemble(domain: Domain, fields: NoiseFields, colour: Colour, multiplier?: Multiplier): Noise {
  const { spectrum, kernel, calculus } = fields;
  const isWhite = (spectrum ?? kernel) === undefined;
  const inClosedForm = basisOf(domain.boundary, domain.points).tail;
  const kind = isWhite ? 'white' : kernel === undefined ? `spectrum ${spectrum}` : `kernel ${kernel}`;
  const objection = (n: number): string | undefined =>
    n > colour.mostPoints
      ? `has a kernel on a domain that is not periodic, which is supported up to n = ${colour.mostPoints}, not ${n}`
      : undefined;
  return {
    ...colour,
    ceiling: !domain.conserved && multiplier?.g(0) === 0 ? colour.ceiling : colour.smoothness,
    on: kept((grid) => {
      if (objection(grid.n)) throw new InputError(`The equation ${objection(grid.n)}. Give fewer points.`);
      return colour.on(grid);
    }),
    fields,
    label: multiplier ? `${kind}, times ${multiplier.expression} (${calculus ? 'Stratonovich' : 'Itô'})` : kind,
    multiplier,
    ...loudness(colour),
    gain: multiplier?.g(multiplier.actsAt) ?? 1,
    isStratonovich: calculus !== undefined,
    isWhite,
    isTraceClass: kernel !== undefined || colour.smoothness > 1,
    hasLimit: colour.smoothness > 0,
    hasConvolution: colour.isDiagonal && !multiplier,
    trace: (size) => Array.from({ length: size }, (_, i) => colour.power(size - i)).reduce((a, b) => a + b, 0),
    variance: (k, t, diffusion) => colour.power(k) * ouModeVariance(domain.eigenvalue(k, diffusion), t),
    tail:
      isWhite && domain.dimension === 1
        ? (size, t, diffusion) => inClosedForm(size, t, diffusion / domain.length ** 2)
        : tailOf(domain, colour),
    objection,
  };
}

/** Throws an InputError for fields that describe no noise, or an equation that has no meaning. */
export function buildNoise(domain: Domain, given: NoiseFields): Noise {
  const [spectrum, kernel, factor] = (['spectrum', 'kernel', 'multiplier'] as const).map((field) => {
    const read = given[field] === undefined ? undefined : readNoiseFormula(field, given[field]);
    return read?.text === '1' && field !== 'kernel' ? undefined : read;
  });
  if (given.spectrum !== undefined && kernel) {
    throw new InputError('A spectrum and a kernel both give the covariance of the noise. Give one of them.');
  }
  const colour = kernel
    ? kernelColour(domain, kernel)
    : spectrum
      ? spectrumColour(domain, spectrum)
      : whiteColour(domain);
  const multiplier = factor && multiplierOf(factor);
  // The two integrals agree where g is constant.
  const isStratonovich = given.calculus === 'stratonovich' && multiplier?.variesAt !== undefined;
  const fields: NoiseFields = {
    ...(spectrum && { spectrum: spectrum.text }),
    ...(kernel && { kernel: kernel.text }),
    ...(factor && { multiplier: factor.text }),
    ...(isStratonovich && { calculus: 'stratonovich' as const }),
  };
  const noise = assemble(domain, fields, colour, multiplier);
  if (isStratonovich && !noise.isTraceClass) {
    throw new InputError(
      `A Stratonovich multiplier on ${spectrum ? `the spectrum ${spectrum.text}, whose sum diverges,` : 'white noise'} has no limit: its drift sigma² g g' c(x,x)/2 grows without bound as the grid is refined. Use Itô's calculus, or a kernel, or a spectrum that has a finite sum.`,
    );
  }
  return noise;
}

/** The same noise on the domain whose sides are scaled to 1, and divided by its `level` and its `gain`. */
export function unitNoise(own: Noise, declared: Domain, unit: Domain): Noise {
  const { level, gain } = own;
  const times = (vector: Float64Array, factor: number): Float64Array =>
    factor === 1 ? vector : vector.map((entry) => factor * entry);
  const on = (grid: Grid): Covariance => {
    const { variances, between, colour, toValues, atPoints } = own.on(declared.withPoints(grid.n));
    return {
      variances: times(variances, 1 / level),
      between: (k, j) => between(k, j) / level,
      colour: (white) => times(colour(white), level ** -0.5),
      toValues: own.isDiagonal
        ? grid.toValues
        : (coefficients) => times(toValues(coefficients), Math.sqrt(declared.volume)),
      atPoints: once(() => times(atPoints(), declared.volume / level)),
    };
  };
  const colour = { ...own, power: (k: number) => own.power(k) / level, on };
  return assemble(unit, own.fields, colour, own.multiplier && dividedBy(own.multiplier, gain));
}
