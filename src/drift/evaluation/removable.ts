// Near a removable singularity a formula loses its digits: in doubles, (1 - cos u)/u² is 0 at u = 1e-9. There its Taylor
// polynomial takes its place.
import { enclose } from '../arithmetic/enclosure.js';
import { around, isDefined, magnitude, point } from '../arithmetic/interval.js';
import { decimal, nearest, type Real, valueOf } from '../arithmetic/real.js';
import { limitAlong, type Site } from '../asymptotics/expansion.js';
import { cornersOf } from '../corners.js';
import { SIDES } from '../decision/analysed-drift.js';
import { horner } from '../drift.js';
import {
  apply,
  compared,
  fold,
  type Formula,
  isWrittenWhole,
  literal,
  rational,
  stepsOf,
  VARIABLE,
  withArguments,
} from '../formula.js';
import { coefficients, expander, type Laurent } from './laurent.js';

const RADII = Array.from({ length: 60 }, (_, k) => 2 ** -(k + 1));
/** A series may have terms that are 0 by symmetry, so this many of its last have to be negligible. */
const LAST_TERMS = 4;
const SAMPLES = 64;

const numberOf = (x: number): Formula => (x < 0 ? apply('neg', literal(-x)) : literal(x));

function hornerFormula(c: readonly number[], h: Formula): Formula {
  const step = (inner: Formula, next: number): Formula =>
    next === 0 ? apply('*', inner, h) : apply('+', apply('*', inner, h), numberOf(next));
  return c.slice(0, -1).reduceRight(step, numberOf(c.at(-1) ?? 0));
}

/** The terms that matter up to this radius; undefined if the unknown ones may matter too. */
function truncated(c: readonly number[], radius: number): number[] | undefined {
  const sizes = c.map((value, k) => Math.abs(value) * radius ** k);
  const last = sizes.findLastIndex((size) => size > 0.1 * Number.EPSILON * Math.max(...sizes));
  return last < c.length - LAST_TERMS ? c.slice(0, last + 1) : undefined;
}

/** Whether the polynomial lies within the formula's own rounding. */
function agrees(formula: Formula, c: readonly number[], x: number, reach: number): boolean {
  const size = horner(c.map(Math.abs))(Math.abs(reach));
  return Array.from({ length: SAMPLES }, (_, k) => (reach * (k + 1)) / SAMPLES).every((h) => {
    const [{ lo, hi }, value] = [enclose(formula, around(x + h)), horner(c)(h)];
    // An irrational point is known to twelve digits.
    const slack = 1e-11 * size * (1 + Math.abs(x / reach));
    return lo - slack <= value && value <= hi + slack;
  });
}

/** A corner this near is the singular point itself, blurred by rounding. */
const SAME_POINT = 1e-6;
/** An exponent that moves by more may hold a bump or a front, whose Taylor coefficients underflow. */
const CALM = 8;

/** The radii about x within which the formula has no other corner, and no exponential that changes abruptly. */
function calmRadii(formula: Formula, x: number): number[] {
  const distances = cornersOf(formula, Math.abs(x) + 1).map((corner) => Math.abs(corner - x));
  const exponents = stepsOf(formula).flatMap(({ node }) =>
    /^(?:exp|sinh|cosh|tanh|erf)$/.test(node.op) ? node.args : [],
  );
  const isAbrupt = (exponent: Formula, radius: number): boolean => {
    const { lo, hi } = enclose(exponent, { lo: x - radius, hi: x + radius });
    return hi - lo > CALM;
  };
  return RADII.filter(
    (radius) =>
      distances.every((d) => d < SAME_POINT || d > radius) && !exponents.some((each) => isAbrupt(each, radius)),
  );
}

/** The formula with polynomials in its place on both sides of x. */
function patched(formula: Formula, sides: readonly Laurent[], x: number): Formula | undefined {
  const taylor = sides.map((series, s) => coefficients(series).map((c, k) => nearest(c) * SIDES[s] ** k));
  const h = x === 0 ? VARIABLE : apply('-', VARIABLE, numberOf(x));
  for (const radius of calmRadii(formula, x)) {
    const [left, right] = taylor.map((c) => truncated(c, radius));
    if (!left || !right || !agrees(formula, left, x, -radius) || !agrees(formula, right, x, radius)) continue;
    const same = left.length === right.length && left.every((c, k) => c === right[k]);
    const near = same
      ? hornerFormula(right, h)
      : apply('where', compared('<', h, literal(0)), hornerFormula(left, h), hornerFormula(right, h));
    return apply('where', compared('<', apply('abs', h), literal(radius)), near, formula);
  }
  return undefined;
}

/** Whether the operation, unlike its arguments, has no value or no slope at this point. */
function isSingular({ op, args }: Formula, centre: Real): boolean {
  const [a, b] = args;
  const reaches = (arg: Formula, value: number): boolean => {
    const { lo, hi } = valueOf(arg, centre);
    return lo <= value && value <= hi;
  };
  if (op === '/') return reaches(b, 0);
  if (op === 'tan') return !isDefined(enclose(apply(op, VARIABLE), valueOf(a, centre)));
  if (op === '^') return !isWrittenWhole(b) && reaches(a, 0);
  if (['asin', 'acos', 'acosh', 'atanh'].includes(op)) return reaches(a, 1) || reaches(a, -1);
  return ['sqrt', 'cbrt', 'log'].includes(op) && reaches(a, 0);
}

/** Each part of the formula is replaced where it first has one finite limit, so that the rest stays as it was typed. */
function withSeries(formula: Formula, centre: Real): Formula {
  const expanders = SIDES.map((side) => expander(centre, side));
  return fold<{ result: Formula; open: boolean }>(formula, (node, args) => {
    const result = withArguments(
      node,
      args.map((arg) => arg.result),
    );
    if (node.constant || !(args.some(({ open }) => open) || isSingular(node, centre))) return { result, open: false };
    const sides = expanders.map((expand) => expand(node));
    const mended = sides.every((series) => series && series.order >= 0)
      ? patched(node, sides as Laurent[], nearest(centre))
      : undefined;
    return { result: mended ?? result, open: !mended };
  }).result;
}

/** A formula that keeps fewer digits than these is refused: the solver's own tolerance is 1e-8. */
const WORST_ERROR = 1e-8;

export interface Mended {
  formula: Formula;
  /** A point near which it still loses its digits. */
  unusableAt?: number;
}

/** The same function, in a form that has a value at the site and keeps its digits near it, as far as one is found. */
export function mendedAt(typed: Formula, site: Site): Mended {
  const x = nearest(site.centre!);
  const formula = withSeries(typed, site.centre!);
  if (isDefined(enclose(formula, point(x)))) return { formula };
  const limit = limitAlong(typed, site, 1);
  if (!limit || !limitAlong(typed, site, -1)) return { formula };
  const loses = (h: number): boolean => {
    const { lo, hi } = enclose(formula, point(x + h));
    return !(hi - lo <= WORST_ERROR * (1 + magnitude({ lo, hi })) && hi - lo < Infinity);
  };
  const unusable = RADII.slice(4, 36).some((h) => SIDES.some((side) => loses(side * h * Math.max(1, Math.abs(x)))));
  const atPoint = compared('==', VARIABLE, rational(decimal(x)));
  return { formula: apply('where', atPoint, numberOf(nearest(limit)), formula), unusableAt: unusable ? x : undefined };
}
