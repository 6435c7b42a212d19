// The terms that the motion is regressed on: polynomials in u, what else the declared equation has, and terms that it has not.
import { dot } from '../../numerics/dot.js';
import { combine } from '../../stats/bounded-fit.js';
import { mean } from '../../stats/estimate.js';
import type { Film } from '../frames/film.js';
import type { Analysis } from '../frames/slow-modes.js';

export type PointFunction = (u: number) => number;

/** One term of the declared drift. */
export interface Term {
  text: string;
  f: PointFunction;
}

/** A factor for each column. */
export type Mix = Float64Array;

export interface Columns {
  count: number;
  /** The first columns. They are orthonormal over the recorded values, and have the degrees 0, 1, ... */
  polynomials: { f: PointFunction; coefficients: number[]; mix: Mix }[];
  /** The terms of the declared drift. */
  declared: (Term & { mix: Mix })[];
  /** Their sum. */
  declaredDrift: Mix;
  /** g g' c(x,x)/2, which σ² times is the drift that Stratonovich's integral adds to Itô's. */
  calculus?: Mix;
  /** Terms that the equation does not have, each with its size on a slow wave like the recorded values. */
  foreign: { name: string; mix: Mix; typical: number }[];
  /** The polynomial that is nearest to a function over the recorded values. */
  project: (f: PointFunction) => Mix;
  /** The function of u that a mix of polynomials and declared terms is. */
  functionOf: (mix: Mix) => PointFunction;
  /** The modes of each column in one frame; and those of a mix without foreign terms. */
  modesAt: (frame: number, analyse: Analysis) => ArrayLike<number>[];
  forceOf: (mix: Mix, analyse?: Analysis) => (frame: number) => Float64Array;
}

const DEGREE = 5;

/** A source is looked for in this many slow modes. */
const SOURCES = 4;

/** Stieltjes's recurrence. It ends early if the values are too few to tell a higher degree. */
function orthonormalPolynomials(sample: Float64Array): { centres: number[]; norms: number[] } {
  const [centres, norms]: number[][] = [[], [1]];
  let [before, last] = [sample.map(() => 0), sample.map(() => 1)];
  for (let degree = 0; degree < DEGREE; degree++) {
    const centre = mean(sample.map((u, i) => u * last[i] ** 2));
    const next = sample.map((u, i) => (u - centre) * last[i] - (degree && norms[degree]) * before[i]);
    const norm = Math.sqrt(dot(next, next) / next.length);
    if (!(norm > 1e-9 * Math.abs(centre) && norm > 1e-6 * (norms[1] ?? 0))) break;
    centres.push(centre);
    norms.push(norm);
    [before, last] = [last, next.map((entry) => entry / norm)];
  }
  return { centres, norms };
}

/** Differences across two cells along an axis; 0 at its ends. */
function slopeAlong({ grid }: Film, axis: number): (values: Float64Array) => Float64Array {
  const stride = axis === grid.axes.length - 1 ? 1 : grid.n;
  const factors = new Float64Array(grid.values).map((_, point) => {
    const index = grid.indicesOf(point)[axis];
    return index > 0 && index < grid.n - 1 ? 0.5 / grid.axes[axis].spacing : 0;
  });
  return (values) => {
    const slopes = new Float64Array(values.length);
    for (let j = stride; j < values.length - stride; j++)
      slopes[j] = factors[j] * (values[j + stride] - values[j - stride]);
    return slopes;
  };
}

function sumOf([{ f }, ...others]: readonly Term[]): PointFunction {
  const rest = others.length > 0 ? sumOf(others) : undefined;
  return rest ? (u) => f(u) + rest(u) : f;
}

function product(a: Float64Array, b: Float64Array): Float64Array {
  const results = new Float64Array(a.length);
  for (let j = 0; j < a.length; j++) results[j] = a[j] * b[j];
  return results;
}

export function applied(f: PointFunction, values: Float64Array): Float64Array {
  const results = new Float64Array(values.length);
  for (let j = 0; j < values.length; j++) results[j] = f(values[j]);
  return results;
}

/** The root mean square of the state, less any constant that the diffusion leaves alone. */
export function waveSize({ sample, setting }: Film): number {
  const centre = setting.domain.conserved * mean(sample);
  return Math.sqrt(mean(sample.map((u) => (u - centre) ** 2)));
}

export function columnsOf(film: Film, terms: readonly Term[]): Columns {
  const { grid, sample, setting, modes, valuesAt } = film;
  const { centres, norms } = orthonormalPolynomials(sample);
  const degrees = norms.length;
  /** The polynomials' values, degree by degree. */
  function tabulate(values: Float64Array): Float64Array[] {
    const table = [new Float64Array(values.length).fill(1)];
    for (let d = 0; d + 1 < degrees; d++) {
      const [next, last, before] = [new Float64Array(values.length), table[d], table[d - 1] ?? table[0]];
      const [centre, back, scale] = [centres[d], d && norms[d], 1 / norms[d + 1]];
      for (let j = 0; j < values.length; j++) next[j] = ((values[j] - centre) * last[j] - back * before[j]) * scale;
      table.push(next);
    }
    return table;
  }
  const powers = [[1]];
  for (let d = 0; d + 1 < degrees; d++) {
    const entry = (p: number): number =>
      (powers[d][p - 1] ?? 0) - centres[d] * (powers[d][p] ?? 0) - norms[d] * (powers[d - 1]?.[p] ?? 0);
    powers.push(Array.from({ length: d + 2 }, (_, p) => entry(p) / norms[d + 1]));
  }
  const series =
    (factors: ArrayLike<number>): PointFunction =>
    (u) => {
      let sum = factors[0];
      let last = 1;
      let before = 0;
      for (let d = 0; d + 1 < degrees; d++) {
        const next = ((u - centres[d]) * last - norms[d] * before) / norms[d + 1];
        before = last;
        last = next;
        sum += factors[d + 1] * next;
      }
      return sum;
    };

  const onSample = tabulate(sample);
  const shares = (values: Float64Array): number[] => onSample.map((each) => dot(each, values) / sample.length);
  const isPolynomial = ({ f }: Term): boolean => {
    const values = applied(f, sample);
    const left = combine([values, combine(onSample, shares(values))], [1, -1]);
    return dot(left, left) <= 1e-18 * dot(values, values);
  };
  const others = terms.filter((term) => !isPolynomial(term));

  const { multiplier, isTraceClass } = setting.noise;
  const variances = multiplier?.variesAt !== undefined && isTraceClass ? setting.noise.on(grid).atPoints() : undefined;
  const halfCorrection = (values: Float64Array): Float64Array =>
    values.map((u, j) => (multiplier!.g(u) * multiplier!.dg(u) * variances![j]) / 2);
  const slopes = grid.axes.map((_, axis) => slopeAlong(film, axis));
  const sources = grid.modes.slice(1, 1 + SOURCES).map((mode, i) => ({
    name: `a source with the shape of mode ${mode.name}`,
    modes: new Float64Array(grid.size).fill(Math.sqrt(setting.domain.volume), i + 1, i + 2),
  }));
  const [size, wavenumber] = [waveSize(film), Math.sqrt(setting.domain.eigenvalue(setting.domain.firstWave, 1))];
  // An equation that conserves its mass takes the mean off its drift.
  const drift = setting.domain.conserved && terms.length > 0 ? sumOf(terms) : undefined;
  const foreign = [
    ...slopes.map((_, axis) => ({ name: `the advection u_${'xy'[axis]}`, typical: size * wavenumber })),
    { name: "Burgers' term u u_x", typical: size * Math.hypot(size, mean(sample)) * wavenumber },
    ...sources.map(({ name }) => ({ name, typical: 1 })),
    ...(drift
      ? [
          {
            name: 'the mean of the drift over the domain',
            typical: Math.sqrt(mean(applied((u) => drift(u) ** 2, sample))),
          },
        ]
      : []),
  ];

  const firstForeign = degrees + others.length + Number(variances !== undefined);
  const count = firstForeign + foreign.length;
  const only = (column: number): Mix => new Float64Array(count).fill(1, column, column + 1);
  const project = (f: PointFunction): Mix => {
    const mix = new Float64Array(count);
    mix.set(shares(applied(f, sample)));
    return mix;
  };
  const functionOf = (mix: Mix): PointFunction => {
    const [polynomial, used] = [series(mix), others.map(({ f }, i) => ({ f, factor: mix[degrees + i] }))];
    return used.length === 0
      ? polynomial
      : (u) => used.reduce((sum, { f, factor }) => sum + (factor && factor * f(u)), polynomial(u));
  };
  const constant = grid.toModes(new Float64Array(grid.values).fill(1));
  const declared = terms.map((term) => ({
    ...term,
    mix: others.includes(term) ? only(degrees + others.indexOf(term)) : project(term.f),
  }));

  return {
    count,
    polynomials: powers.map((coefficients, d) => ({ f: series(only(d)), coefficients, mix: only(d) })),
    declared,
    declaredDrift: declared.reduce<Mix>((sum, { mix }) => combine([sum, mix], [1, 1]), new Float64Array(count)),
    calculus: variances && only(firstForeign - 1),
    foreign: foreign.map((term, i) => ({ ...term, mix: only(firstForeign + i) })),
    project,
    functionOf,
    modesAt(frame, analyse) {
      const [values, own] = [valuesAt(frame), modes.subarray(frame * grid.size, (frame + 1) * grid.size)];
      const along = slopes.map((slope) => slope(values));
      const fields = [
        ...tabulate(values).slice(2),
        ...others.map(({ f }) => applied(f, values)),
        ...(variances ? [halfCorrection(values)] : []),
        ...along,
        product(values, along[0]),
      ];
      const linear = degrees > 1 ? [combine([own, constant], [1 / norms[1], -centres[0] / norms[1]])] : [];
      return [
        constant,
        ...linear,
        ...fields.map((field) => analyse(field)),
        ...sources.map((source) => source.modes),
        ...(drift ? [combine([constant], [dot(applied(drift, values), grid.volumes) / setting.domain.volume])] : []),
      ];
    },
    forceOf(mix, analyse = grid.toModes) {
      const [f, correction] = [functionOf(mix), variances ? mix[firstForeign - 1] : 0];
      return (frame) => {
        const values = applied(f, valuesAt(frame));
        return analyse(correction ? combine([values, halfCorrection(valuesAt(frame))], [1, correction]) : values);
      };
    },
  };
}
