// What a search moves over: the cases of a claim, each with its two sides and a height that rises toward failure.
import type { Comparison } from '../relation.js';
import { spreadOf } from '../rounding.js';
import type { Case, Cases } from './cases.js';
import type { Choice } from './tape.js';

export interface Point<Input> extends Case<Input>, Comparison {
  /** Which of the instances that `where` gives comes nearest to failing. The sides are that one's. */
  instance: number;
  /** The logarithm of `ratioOf`, where the sides have a ratio. */
  height: number;
}

/** The heights of sides without a ratio. No logarithm of a double reaches 1,000 in size. */
const HEIGHT = { failed: 2000, terms: -2000, difference: -4000 };

export const fails = ({ excess, allowed }: Comparison): boolean => excess > allowed;

export const isEvaluable = ({ excess, allowed }: Comparison): boolean =>
  excess === -Infinity || Number.isFinite(excess + allowed);

/** By what share of the sides a comparison fails. */
export const shareOf = ({ left, right, excess }: Comparison): number => excess / (Math.abs(left) + Math.abs(right));

/**
 * Left over right, or right over left where both are negative: above 1 exactly where the inequality fails. What is
 * allowed for error is taken off first. There is none where the sides differ in sign or one is 0.
 */
export function ratioOf({ left, right, allowed }: Comparison): number | undefined {
  const [above, below] = left < 0 ? [-right, -left] : [left, right];
  // The second keeps a slope where one side is far below the other's rounding.
  const ratio = Math.max((above - allowed) / below, above / (2 * (below + allowed)));
  return above > 0 && below > 0 && ratio > 0 && ratio < Infinity ? ratio : undefined;
}

/** Sides without a ratio rank below all with one: by how nearly their terms cancel, or else by their difference. */
function heightOf(comparison: Comparison): number {
  const { excess, allowed, size } = comparison;
  if (excess === -Infinity || !(size > allowed)) return -Infinity;
  const ratio = ratioOf(comparison);
  if (ratio) return Math.log(ratio);
  if (fails(comparison)) return HEIGHT.failed;
  if (excess > -allowed) return -Infinity;
  return excess / size > -0.999 ? HEIGHT.terms + excess / size : HEIGHT.difference - Math.log(-excess);
}

/** Whether nothing can be higher. */
export const isSummit = ({ height }: { height: number }): boolean => height === HEIGHT.failed;

export const byHeight = (a: { height: number }, b: { height: number }): number => b.height - a.height || 0;

/** From the most moderate input on. */
export function byModeration<Item extends { input: object }>(items: readonly Item[]): Item[] {
  const ranked = items.map((item) => ({ item, spread: spreadOf(item.input) }));
  return ranked.sort((a, b) => a.spread - b.spread || 0).map(({ item }) => item);
}

export function pointOf<Input>(drawn: Case<Input>, comparisons: Comparison[], only?: number): Point<Input> | undefined {
  const { input, choices, counts, bias } = drawn;
  let point: Point<Input> | undefined;
  for (const [instance, comparison] of comparisons.entries()) {
    if ((only ?? instance) !== instance || !isEvaluable(comparison)) continue;
    const { left, right, excess, allowed, size, doubt } = comparison;
    // The sides of an identity may differ either way.
    const height = fails(comparison) && left < right ? HEIGHT.failed : heightOf(comparison);
    if (point && height <= point.height) continue;
    // Written out, as spreading two objects costs more than most claims do.
    point = { input, choices, counts, bias, left, right, excess, allowed, size, doubt, instance, height };
  }
  return point;
}

export class Terrain<Input extends object> {
  /** How many inputs have been tried. */
  calls = 0;
  /** The latest of them. */
  latest?: Input;
  /** Some of those where a side is NaN or overflows. */
  readonly holes: (Case<Input> & Comparison)[] = [];

  constructor(
    readonly cases: Cases<Input>,
    private readonly compare: (input: Input) => Promise<Comparison[]>,
  ) {}

  async at(drawn: Case<Input> | undefined, instance?: number): Promise<Point<Input> | undefined> {
    this.calls++;
    if (!drawn) return undefined;
    const comparisons = await this.compare((this.latest = drawn.input));
    const hole = comparisons.find((comparison) => !isEvaluable(comparison));
    if (hole && this.holes.length < 64) this.holes.push({ ...drawn, ...hole });
    return pointOf(drawn, comparisons, instance);
  }

  /** The point whose choices are those of `from`, but where `change` gives another value. */
  moved(
    from: Case<Input>,
    change: Change,
    options: { freely?: boolean; instance?: number } = {},
  ): Promise<Point<Input> | undefined> {
    const choices = from.choices.map((choice, i) => {
      const value = change(choice, i);
      return value === undefined ? choice : ({ range: choice.range, value } as Choice);
    });
    return this.at(this.cases.changed(from, choices, options.freely), options.instance);
  }

  /** The point without the choices that a filter turned down, and without a call. */
  pruned(point: Point<Input>): Point<Input> {
    return { ...point, ...this.cases.pruned(point) };
  }
}

export type Change = (choice: Choice, index: number) => number | number[] | undefined;

/** The change of one choice. */
export const only =
  (index: number, value: number | number[]): Change =>
  (_, i) =>
    i === index ? value : undefined;
