// The two conditions as formulas that must not be positive. Throughout, p = q - 2, and for x > y (2.2) reads
//   (f(x) - f(y))/(x - y) + L_f (x - y)^p ≤ b.
import { multipliedOut } from '../arithmetic/polynomial.js';
import { decimal, nearest, type Real, valueOf } from '../arithmetic/real.js';
import { derivative } from '../derivative.js';
import { apply, type Formula, literal, rational, substitute, VARIABLE } from '../formula.js';
import type { AnalysedDrift } from './analysed-drift.js';

/** Constants of (2.2), as constant formulas. p is rational. */
export interface MonotoneClaim {
  p: Formula;
  b: Formula;
  lf: Formula;
}

export interface GrowthClaim {
  p: Formula;
  growth: Formula;
}

export const constant = (x: number | Real): Formula => rational(typeof x === 'number' ? decimal(x) : x.exact!);

export const qOf = (p: Formula): number => nearest(valueOf(apply('+', p, literal(2))));

const ONE = literal(1);

/** |x|^p, which is a polynomial for even p. */
function sizeTo(x: Formula, p: Formula): Formula {
  const { n, d } = valueOf(p).exact!;
  return n === 0n ? ONE : apply('^', d === 1n && n % 2n === 0n ? x : apply('abs', x), p);
}

/**
 * f'(u) + L_f (p + 1) |2 (u - s)|^p - b. Where this is never positive, (2.2) holds: the mean of |2 (u - s)|^p over an
 * interval of length d is least when s is its middle, and is then d^p/(p + 1). For p = 0 the converse is true too.
 */
export function slopeExcess({ slope }: AnalysedDrift, { p, b, lf }: MonotoneClaim, s: Real): Formula {
  const distance = apply('*', literal(2), apply('-', VARIABLE, constant(s)));
  const pull = apply('*', apply('*', lf, apply('+', p, ONE)), sizeTo(distance, p));
  return multipliedOut(apply('+', slope, apply('-', pull, b)));
}

/** By how much the pair x > y breaks (2.2), times x - y. */
export function pairExcess({ typed }: AnalysedDrift, { p, b, lf }: MonotoneClaim, x: Formula, y: Formula): Formula {
  const gap = apply('-', x, y);
  const allowed = apply('*', apply('-', b, apply('*', lf, sizeTo(gap, p))), gap);
  return apply('-', apply('-', substitute(typed, x), substitute(typed, y)), allowed);
}

const weight = (x: Formula, p: Formula): Formula => apply('+', ONE, sizeTo(x, p));
const signed = (x: Formula, sign: number): Formula => (sign > 0 ? x : apply('neg', x));

/** ±f'(u) / (1 + |u|^p). */
export function growthRatio({ slope }: AnalysedDrift, p: Formula, sign: number): Formula {
  return apply('/', signed(slope, sign), weight(VARIABLE, p));
}

/** ±f'(u) - G (1 + |u|^p). */
export function growthExcess({ slope }: AnalysedDrift, { p, growth }: GrowthClaim, sign: number): Formula {
  return multipliedOut(apply('-', signed(slope, sign), apply('*', growth, weight(VARIABLE, p))));
}

/** By how much the point x breaks (2.3). */
export function pointExcess({ typed }: AnalysedDrift, { p, growth }: GrowthClaim, x: Formula): Formula {
  return apply('-', apply('abs', substitute(derivative(typed), x)), apply('*', growth, weight(x, p)));
}
