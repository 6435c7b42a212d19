// The ways in which a search changes a case: one choice over its whole range, or all of them together by a little.
import { bfgs } from '../../../numerics/optimise/bfgs.js';
import { nelderMead } from '../../../numerics/optimise/nelder-mead.js';
import { type Case, isToss } from './cases.js';
import { extremalShapes, largestOf } from './shapes.js';
import { type Choice, isField, type NumberChoice, type Numbers } from './tape.js';
import { type Change, only } from './terrain.js';

/** A number from 0 to 1. */
export type Uniform = () => number;

/** Up to this many numbers are each tried over their whole range, and then moved by the simplex method. */
const FEW = 8;
/** A gain in the logarithm of the ratio that is not worth the calls. */
export const NO_GAIN = 1e-7;

const series = (length: number, term: (i: number) => number): number[] => Array.from({ length }, (_, i) => term(i));
const within = ({ min, max }: Numbers, x: number): boolean => x >= min && x <= max;

/** The places of the numbers among the choices. */
function numbersIn({ choices, bias }: Case<unknown>): number[] {
  return choices.flatMap((c, i) => (isField(c) || c.range.min === c.range.max || isToss(c, bias) ? [] : i));
}

export const fieldsIn = ({ choices }: Case<unknown>): number[] => choices.flatMap((c, i) => (isField(c) ? i : []));

/** Over all decades and both signs, evenly over a short range, at and next to its ends, and next to the `others`. */
function valuesFor({ range, value }: NumberChoice, others: number[], uniform: Uniform): number[] {
  const { min, max, whole } = range;
  if (whole && max - min <= 40) return series(max - min + 1, (i) => min + i);
  const shift = uniform();
  const sizes = [...series(25, (i) => 10 ** (i - 13 + shift)), ...series(16, (i) => 10 ** ((i + shift) / 4 - 2))];
  const isShort = max - min < 1e6;
  const values = [
    0,
    ...sizes.flatMap((size) => [size, -size]),
    ...(isShort ? series(24, (i) => min + ((i + shift) / 24) * (max - min)) : []),
    ...[min, max].filter((end) => Math.abs(end) <= 1e12),
    ...(isShort ? [1e-2, 1e-4, 1e-8].flatMap((gap) => [min + gap * (max - min), max - gap * (max - min)]) : []),
    ...others.flatMap((other) => [1.01 * other, 0.99 * other, other, -other]),
    ...(whole ? [-2, -1, 1, 2].map((step) => value + step) : [0.8, 0.95, 1.05, 1.25].map((by) => by * value)),
  ];
  return [...new Set(whole ? values.map(Math.round) : values)].filter((x) => within(range, x) && x !== value);
}

const times = (choice: Choice, factor: number): number | number[] =>
  isField(choice) ? choice.value.map((c) => c * factor) : choice.value * factor;

/** The choices for which `applies` holds, made larger or smaller together. */
const scalings = (applies: (choice: Choice, index: number) => boolean): Change[] =>
  [-1, 1e-8, 1e-6, 1e-4, 1e-3, 0.01, 0.1, 0.3, 3, 10, 100, 1e3, 1e4, 1e6, 1e8].map(
    (factor) => (choice, i) => (applies(choice, i) ? times(choice, factor) : undefined),
  );

/** Changes that reach far. Each entry gives those of one choice, from the case at which the entries before have ended. */
export function sweeps(from: Case<unknown>, uniform: Uniform): ((at: Case<unknown>) => Change[])[] {
  const all = numbersIn(from);
  const chosen = all.length <= FEW ? all : all.filter(() => uniform() < FEW / 2 / all.length);
  const ofNumber =
    (index: number) =>
    ({ choices }: Case<unknown>): Change[] => {
      const choice = choices.at(index);
      if (!choice || isField(choice)) return [];
      const others = chosen.flatMap((i) =>
        i !== index && typeof choices[i]?.value === 'number' ? choices[i].value : [],
      );
      return valuesFor(choice, others, uniform).map((value) => only(index, value));
    };
  return [
    ...chosen.map(ofNumber),
    ...fieldsIn(from).map((index) => (): Change[] => scalings((_, i) => i === index)),
    ...(from.choices.length > 1 ? [(): Change[] => scalings((choice) => isField(choice) || !choice.range.whole)] : []),
  ];
}

/** Each field in turn, and all at once, in each of the extremal shapes: in all its modes, and in as many as it has. */
export function reshapings(from: Case<unknown>): Change[] {
  const fields = fieldsIn(from).slice(0, 3);
  return fields.flatMap((index) => {
    const choice = from.choices[index];
    if (!isField(choice)) return [];
    const size = largestOf(choice.value) || 1;
    const lengths = new Set([choice.range.modes, Math.min(choice.value.length, 4)]);
    const shapes = [...lengths].flatMap(extremalShapes).map((shape) => shape.map((c) => c * size));
    const together = index === fields[0] && fields.length > 1 ? shapes : [];
    return [
      ...shapes.map((shape) => only(index, shape)),
      ...together.map(
        (shape): Change =>
          (other) =>
            isField(other) ? shape : undefined,
      ),
    ];
  });
}

/** Every corner of the numbers' ranges, or 64 at random. A ratio may fall for a long way before it rises toward one. */
export function corners(from: Case<unknown>, uniform: Uniform): Change[] {
  const numbers = numbersIn(from);
  return series(2 ** Math.min(numbers.length, 6), (corner) => corner).map((corner) => {
    const isHigh = numbers.map((_, j) => (numbers.length > 6 ? uniform() < 0.5 : (corner >> j) % 2 === 1));
    return (choice, i) => {
      if (isField(choice) || !numbers.includes(i)) return undefined;
      return Math.min(Math.max(isHigh[numbers.indexOf(i)] ? choice.range.max : choice.range.min, -1e12), 1e12);
    };
  });
}

/** Each field with zeros for the modes that it lacks. */
export const padding: Change = (choice) =>
  isField(choice) ? series(choice.range.modes, (k) => choice.value[k] ?? 0) : undefined;

/** All numbers and amplitudes drawn again within `decades` of 1, where rounding is least and most constants are reached. */
export function moderation(decades: number, uniform: Uniform): Change {
  return (choice) => {
    const size = 10 ** (decades * (2 * uniform() - 1));
    if (isField(choice)) return times(choice, size / (largestOf(choice.value) || 1));
    const { min, max, whole } = choice.range;
    if (whole && max - min <= 1000) return undefined;
    const value = uniform() < 0.5 ? size : -size;
    return (
      [value, -value].find((x) => within(choice.range, x)) ??
      (max - min < 1e6 ? min + uniform() * (max - min) : undefined)
    );
  };
}

/** A coordinate about a number: its logarithm if it keeps its sign, and one that passes through 0 otherwise. */
function chartOf({ range, value }: NumberChoice, typical: number): (y: number) => number {
  const width = range.max - range.min;
  if (range.min > 0 || range.max < 0) {
    const unit = Math.min(1, width / Math.abs(value));
    return (y) => value * Math.exp(unit * y);
  }
  const unit = Math.min(Math.max(Math.abs(value), typical, range.whole ? 4 : 0) || 1, width);
  return (y) => (y === 0 ? value : unit * Math.sinh(Math.asinh(value / unit) + y));
}

/** Climbs from a case to the top of its hill, in at most about `calls` calls of `heightAt`. */
export async function ascend(
  from: Case<unknown>,
  heightAt: (change: Change) => Promise<number>,
  calls: number,
  uniform: Uniform,
): Promise<void> {
  const numberAt = (i: number): NumberChoice => from.choices[i] as NumberChoice;
  const continuous = numbersIn(from).filter((i) => !numberAt(i).range.whole);
  const isSmall = fieldsIn(from).length === 0 && continuous.length <= FEW;
  const counts = numbersIn(from).filter(
    (i) => numberAt(i).range.whole && numberAt(i).range.max - numberAt(i).range.min > 8,
  );
  const numbers = isSmall && counts.length <= FEW ? [...continuous, ...counts] : continuous;
  // Many numbers are the entries of a vector, and share its scale.
  const typical = continuous.length > FEW ? largestOf(continuous.map((i) => numberAt(i).value)) : 0;

  let dimension = 0;
  const charts = from.choices.map((choice, i): ((y: number[]) => number | number[]) | undefined => {
    const first = dimension;
    if (isField(choice)) {
      dimension += choice.value.length;
      const size = largestOf(choice.value) || 1;
      // A symmetric field can be a saddle, with no slope to leave it by.
      const start = choice.value.map((c, k) => c + (1e-3 * size * (uniform() - 0.5)) / (k + 1));
      return (y) => start.map((c, k) => c + size * y[first + k]);
    }
    if (!numbers.includes(i)) return undefined;
    dimension++;
    const chart = chartOf(choice, typical);
    return (y) => chart(y[first]);
  });
  if (dimension === 0) return;
  const height = (y: number[]): Promise<number> => heightAt((_, i) => charts[i]?.(y));
  if (!isSmall) return bfgs(height, dimension, { calls, tolerance: 10 * NO_GAIN });
  const steps = series(dimension, () => (uniform() < 0.5 ? 1 : -1) * (0.1 + 0.4 * uniform()));
  return nelderMead(height, steps, { calls: Math.min(calls, 100 * dimension), tolerance: NO_GAIN / 10 });
}
