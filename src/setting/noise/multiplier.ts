// The g of sigma g(u) dW.
import { driftOf } from '../../drift/parse.js';
import { InputError } from '../../errors.js';
import { show } from '../../text.js';
import type { NoiseFormula } from './formula.js';

export interface Multiplier {
  expression: string;
  g: (u: number) => number;
  dg: (u: number) => number;
  /** A plain value of u at which g is not small: 0 if that will do. */
  actsAt: number;
  /** One at which g g' is not small either; nothing if g is constant. */
  variesAt?: number;
  /** g(-u)/g(u), if g is even or odd. */
  parity?: 1 | -1;
  /** The b of g = b u, if g is of that form. */
  slope?: number;
}

const PLAIN_VALUES = [0, 1, 0.5, -1, -0.5, 0.25, -0.25, 0.1, -0.1, 0.3, 0.7, 2, -2, 4, -4];

/** Values up to 4 in size, the smallest first. They are no simple fractions, at which a periodic g may vanish throughout. */
const OTHER_VALUES = Array.from({ length: 256 }, (_, i) => ((i % 2 ? -1 : 1) * (i + 1)) / 64.3);

/**
 * The first value at which this is a tenth of its largest size up to |u| = 1, or failing that anywhere. Nothing if it
 * stays below `rounding`.
 */
function whereLarge(figure: (u: number) => number, rounding = 0): number | undefined {
  const [values, size] = [[...PLAIN_VALUES, ...OTHER_VALUES], (u: number): number => Math.abs(figure(u)) || 0];
  const largest = [1, Infinity]
    .map((reach) => Math.max(...values.filter((u) => Math.abs(u) <= reach).map(size)))
    .find((each) => each > rounding);
  return values.find((u) => size(u) > 0.1 * (largest ?? Infinity));
}

/** Throws an InputError for a formula that a path could not be multiplied by. */
export function multiplierOf({ formula }: NoiseFormula): Multiplier {
  const { expression, f: g, df: dg, coefficients } = driftOf(formula);
  const tried = Array.from({ length: 161 }, (_, i) => (i - 80) / 8).sort((a, b) => Math.abs(a) - Math.abs(b));
  const undefinedAt = tried.find((u) => !Number.isFinite(g(u)));
  if (undefinedAt !== undefined) {
    throw new InputError(
      `The multiplier ${expression} is ${show(g(undefinedAt))} at u = ${undefinedAt}, where a computed path may go. Define it for every u as the solver does, such as sqrt(max(u, 0)) for sqrt(u).`,
    );
  }
  const actsAt = whereLarge(g);
  if (actsAt === undefined) {
    throw new InputError(`The multiplier ${expression} is 0 from u = -4 to 4. For no noise, use sigma 0.`);
  }
  const hasParity = (sign: number): boolean =>
    tried.every((u) => Math.abs(g(-u) - sign * g(u)) <= 1e-12 * Math.abs(g(u)));
  return {
    expression,
    g,
    // The slope of a root is infinite where it vanishes.
    dg: (u) => (Number.isFinite(dg(u)) ? dg(u) : 0),
    actsAt,
    variesAt: whereLarge((u) => (Number.isFinite(dg(u)) ? g(u) * dg(u) : 0), 1e-12 * g(actsAt) ** 2),
    parity: ([1, -1] as const).find(hasParity),
    slope: coefficients?.length === 2 && coefficients[0] === 0 ? coefficients[1] : undefined,
  };
}

export function dividedBy(multiplier: Multiplier, factor: number): Multiplier {
  const { g, dg, slope } = multiplier;
  return { ...multiplier, g: (u) => g(u) / factor, dg: (u) => dg(u) / factor, slope: slope && slope / factor };
}
