// fast-check generators. Each reaches extreme scales, and is built from small integers so that it shrinks to round numbers.
import fc, { type Arbitrary } from 'fast-check';
import { type AdmissibleDrift, polynomialDrift } from '../../drift/drift.js';
import { InputError } from '../../errors.js';
import { knownOptions } from '../../options.js';
import { Ranged } from './search/tape.js';

export interface Range {
  min?: number;
  max?: number;
}

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function demandCount(name: string, value: number): void {
  if (!(Number.isInteger(value) && value >= 1))
    throw new InputError(`\`${name}\` is ${value}. Give a whole number from 1.`);
}

/** A positive number of three digits, spread evenly over the decades from `min` to `max`. Shrinks toward 1. */
export function magnitude(range: Range = {}): Arbitrary<number> {
  const { min = 1e-12, max = 1e12 } = knownOptions('magnitude', range, ['min', 'max']);
  if (!(min > 0 && min <= max && max < Infinity)) {
    throw new InputError(`No positive numbers range from ${min} to ${max}. Give finite bounds with 0 < min <= max.`);
  }
  const lowest = Math.floor(Math.log10(min));
  const decade = fc.integer({ min: lowest, max: Math.max(Math.ceil(Math.log10(max)) - 1, lowest) });
  const sizes = fc
    .tuple(decade, fc.integer({ min: 1, max: 10 }), fc.nat(99))
    .map(([power, lead, rest]) => Math.min(Math.max(rounded(Number(`${lead + rest / 100}e${power}`), 3), min), max));
  return new Ranged({ min, max, least: min }, sizes);
}

/** Zero, or a number of either sign whose size ranges from `min` to `max`. */
export function signed(range: Range = {}): Arbitrary<number> {
  const nonzero = fc.tuple(magnitude(range), fc.boolean()).map(([size, negative]) => (negative ? -size : size));
  const numbers = fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(0), weight: 1 },
    { arbitrary: nonzero, weight: 15 },
  );
  const { min = 1e-12, max = 1e12 } = range;
  return new Ranged({ min: -max, max, least: min }, numbers);
}

/**
 * A number from `min` to `max`, ends included. It is drawn outwards from the point nearest to 0, toward which it
 * shrinks: evenly over the first 10 units, and over all decades. Toward an end that was chosen, it is also drawn evenly
 * over the whole way, and ever closer to that end.
 */
export function real(range: Range = {}): Arbitrary<number> {
  const { min = -1e12, max = 1e12 } = knownOptions('real', range, ['min', 'max']);
  if (!(min < max && Number.isFinite(max - min))) {
    throw new InputError(`No numbers range from ${min} to ${max}. Give finite bounds with min < max.`);
  }
  const clamp = (x: number): number => Math.min(Math.max(x, min), max);
  const start = clamp(0);
  const toward = (end: number): { arbitrary: Arbitrary<number>; weight: number }[] => {
    const reach = Math.abs(end - start);
    const at = (distance: number): number => clamp(rounded(start + Math.sign(end - start) * distance, 15));
    const chosen = Math.abs(end) === 1e12 ? 0 : 1;
    const justShort = magnitude({ min: 1e-12, max: 0.1 }).map((share) => at(reach * (1 - share)));
    return [
      { arbitrary: fc.nat(1000).map((i) => at((Math.min(reach, 10) * i) / 1000)), weight: 10 },
      { arbitrary: magnitude({ min: 1e-12 * Math.min(reach, 1), max: reach }).map(at), weight: 8 },
      { arbitrary: fc.noBias(fc.nat(10_000)).map((i) => at((reach * i) / 10_000)), weight: 16 * chosen },
      { arbitrary: justShort, weight: 3 * chosen },
      { arbitrary: fc.constant(end), weight: chosen },
    ];
  };
  const numbers = fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(start), weight: 1 },
    ...[max, min].filter((end) => end !== start).flatMap(toward),
  );
  return new Ranged({ min, max, least: 1e-12 * Math.min(Math.max(-min, max), 1) }, numbers);
}

/** Two numbers of either sign, with sizes in the range: unrelated, nearly equal or mirrored about a small integer, which is where inequalities come closest to equality. */
export function realPair(range: Range = {}): Arbitrary<[number, number]> {
  return fc.oneof(
    { withCrossShrink: true },
    fc.tuple(signed(range), signed(range)),
    fc.tuple(signed(range), signed({ max: 1 })).map(([x, gap]): [number, number] => [x, x * (1 - gap)]),
    fc.tuple(signed(range), fc.integer({ min: -2, max: 2 })).map(([x, c]): [number, number] => [c + x, c - x]),
  );
}

/** A number of modes N, from 1 to a million by default. */
export function modeCount(range: Range = {}): Arbitrary<number> {
  const { min = 1, max = 1e6 } = knownOptions('modeCount', range, ['min', 'max']);
  if (!(Number.isSafeInteger(min) && Number.isSafeInteger(max) && min <= max)) {
    throw new InputError(`No counts range from ${min} to ${max}. Give whole numbers with min <= max.`);
  }
  const upTo = (most: number): Arbitrary<number> => fc.integer({ min, max: Math.min(min + most, max) });
  const counts = fc.oneof({ withCrossShrink: true }, upTo(8), upTo(1000), upTo(max));
  return new Ranged({ min, max, least: 0, whole: true }, counts);
}

/** A time, from 1e-9 to 1000 by default. */
export function time(range: Range = {}): Arbitrary<number> {
  const { min = 1e-9, max = 1e3 } = knownOptions('time', range, ['min', 'max']);
  return magnitude({ min, max });
}

/** A time step from 1e-8 to 10, or one just under `limit` where that is less. */
export function timeStep(options: { limit?: number } = {}): Arbitrary<number> {
  const { limit = Infinity } = knownOptions('timeStep', options, ['limit']);
  const max = Math.min(stepBelow(limit), 10);
  return magnitude({ min: Math.min(1e-8, max / 100), max });
}

/** A round step a tenth below `limit`. At the limit itself the implicit equation is singular. */
export function stepBelow(limit: number): number {
  return rounded(0.9 * limit, 2);
}

export interface FieldOptions {
  /** The most modes; 32 by default. */
  modes?: number;
  /** Coefficients fall like k^-(γ + 1/2), so that the field is just short of H^γ. By default γ ranges from white noise, -1/2, to 3/2. */
  roughness?: number;
  amplitude?: Range;
}

/** The sine coefficients of a function on (0,1). Shrinks to few modes and round values. */
export function field(options: FieldOptions = {}): Arbitrary<number[]> {
  const {
    modes = 32,
    roughness,
    amplitude = { min: 1e-6, max: 1e4 },
  } = knownOptions('field', options, ['modes', 'roughness', 'amplitude']);
  demandCount('modes', modes);
  const gamma = roughness === undefined ? fc.constantFrom(-0.5, 0, 0.5, 1.5) : fc.constant(roughness);
  // fast-check shortens an array from its front; reversed, it loses its high modes first.
  const shape = fc
    .array(fc.integer({ min: -10, max: 10 }), { minLength: 1, maxLength: modes, size: 'max' })
    .map((c) => c.toReversed());
  const fields = fc
    .tuple(shape, magnitude(amplitude), gamma)
    .map(([tenths, size, γ]) => tenths.map((c, i) => rounded((size * c) / 10 / (i + 1) ** (γ + 0.5), 3)));
  const { min = 1e-12, max = 1e12 } = amplitude;
  return new Ranged({ modes, least: min / 10, most: max, decay: (roughness ?? -0.5) + 0.5 }, fields);
}

/**
 * A polynomial drift with constants that satisfy Assumption 2.1: f(u) = c + b u - a (u - s)^p with p odd. The shift
 * brings in even powers, and (2.2) holds with equality, for L_f = a 2^(1-p), wherever x and y mirror each other about s.
 */
export function admissibleDrift(options: { degree?: number } = {}): Arbitrary<AdmissibleDrift> {
  const { degree = 7 } = knownOptions('admissibleDrift', options, ['degree']);
  demandCount('degree', degree);
  // A search moves these numbers too, and they have to stay short decimals.
  const short = (numbers: Arbitrary<number>): Arbitrary<number> => numbers.map((x) => rounded(x, 3));
  return fc
    .record({
      p: fc.nat(Math.floor((degree - 1) / 2)).map((half) => 2 * half + 1),
      a: short(magnitude({ min: 1e-3, max: 100 })),
      b: short(signed({ min: 1e-2, max: 100 })),
      c: short(signed({ min: 1e-2, max: 10 })),
      s: fc.integer({ min: -2, max: 2 }),
    })
    .map(({ p, a, b, c, s }) => {
      let terms = [-a];
      for (let i = 0; i < p; i++) terms = [...terms, 0].map((term, j) => (terms[j - 1] ?? 0) - s * term);
      // Rounding to 12 digits recovers the exact decimals, none of which is longer.
      const coefficients = terms.map((term, power) => rounded(term + ([c, b][power] ?? 0), 12));
      // By convexity |u - s|^(p-1) ≤ 2^(p-2) (|u|^(p-1) + |s|^(p-1)).
      const growth = Math.abs(b) + a * p * (s === 0 || p === 1 ? 1 : 2 ** (p - 2) * Math.abs(s) ** (p - 1));
      const constants = { q: p + 1, b, lf: a * 2 ** (1 - p), growth, maxSlope: p === 1 ? b - a : b };
      return { ...polynomialDrift(coefficients), constants };
    });
}
