// Rounding inside a side cannot be seen from its value, and a search is drawn to wherever it is largest. But it can be
// measured. A rounded quantity is a staircase, so left minus right is rough by about as much as it is wrong.
//
// So we walk from an input toward moderate ones, and look for roughness. The walk matters where a term is lost
// altogether: 1 - cos x is exactly 0 for all x below 1e-8, and its first jump is there.
import { ROUNDING, sizesIn, spreadOf } from '../rounding.js';
import { type Profile, roughnessOn, zigzag } from './roughness.js';
import { type Change, fails, only, type Point, shareOf, type Terrain } from './terrain.js';
import { isWhole, type Walk, walked, walksFrom } from './walks.js';

/** What a difference between the sides is: more than rounding, rounding, or either. */
export type Nature = 'real' | 'rounding' | 'unclear';

/** A difference is real if it is this many times any jump nearby, and is rounding up to that many. */
const TIMES_JUMP = { real: 32, rounding: 8 };

/** Only rounding jumps again and again within a stretch as narrow as this. */
const NARROW = 1e-6;
/** Noise of this share of the terms is rounding that has been magnified: some 5,000 times. */
const MAGNIFIED = 1e-12;
/** Moves in the last bits of a number, and one that shows how large the sides are around it. */
const MOVES = { lastBits: [16, 3, 5, 7, 9, 11, 13, 15].map((bits) => bits * Number.EPSILON), around: 1 / 32 };
/** A number within this factor of 1 is not what makes terms cancel. */
const EXTREME = 100;

const differenceAt = (point: Point<object> | undefined): number => (point ? point.left - point.right : NaN);
const scaleOf = ({ left, right }: Point<object>): number => Math.abs(left) + Math.abs(right);

/**
 * Jumps far apart may be a formula's own, as in ⌈T/h⌉. They are rounding if a loss of twice the digits that the inputs
 * span explains their size, as in a second difference. They may be, if the cube of the least input can be that slow to
 * change a sum: to be seen on no stretch up to `quiet`. Whole numbers have no such stretches, and there the size decides.
 */
function natureOfWide(size: number, point: Point<object>, quiet: number | undefined): Nature {
  const [spread, least] = [spreadOf(point.input), Math.min(size, size / scaleOf(point))];
  if (least <= 8 * Number.EPSILON * spread ** 2) return 'rounding';
  const mayBe = quiet === undefined ? least <= ROUNDING * spread ** 6 : quiet <= 8 * Number.EPSILON * spread ** 3;
  return mayBe ? 'unclear' : 'real';
}

/** One rounding explains a difference, whatever else was seen. */
const either = (a: Nature, b: Nature): Nature =>
  (['rounding', 'unclear'] as const).find((n) => n === a || n === b) ?? 'real';

/**
 * What the jumps on a walk make of a `difference` at its start, and where the walk ended. It looks next to the start,
 * and where a failure has fallen to half.
 */
async function follow<Input extends object>(
  terrain: Terrain<Input>,
  start: Point<Input>,
  { change, spans, length, count }: Walk,
  difference: number,
): Promise<{ nature: Nature; end: Point<Input> }> {
  const seen = new Map<number, Point<Input> | undefined>([[0, start]]);
  const at = async (t: number): Promise<Point<Input> | undefined> => {
    if (!seen.has(t)) seen.set(t, await terrain.moved(start, change(t), { instance: start.instance }));
    return seen.get(t);
  };
  const profile: Profile = (t) => at(t).then(differenceAt);
  const place = (t: number): number => (count ? Math.round(-count * Math.expm1(-t)) : t);

  const natureFrom = async (t: number, from: Point<Input>): Promise<Nature> => {
    const scaled = (difference * scaleOf(from)) / scaleOf(start);
    const [least, enough] = [Math.max(scaled, from.allowed) / TIMES_JUMP.real, scaled / TIMES_JUMP.rounding];
    let nature: Nature = 'real';
    for (const [i, span] of spans.entries()) {
      const quiet = count ? undefined : spans[i - 1];
      const isNarrow = span <= NARROW && !count;
      if (nature === 'rounding' || (!isNarrow && natureOfWide(least, from, quiet) === 'real')) break;
      const stretch = {
        ends: [t, t + span].map(place),
        pieces: span < 1 ? 1 : 8,
        whole: count !== undefined,
        least,
        enough,
      };
      const rough = await roughnessOn(profile, stretch);
      if (!rough) continue;
      const found = isNarrow ? 'rounding' : natureOfWide(rough.size, (await at(rough.at)) ?? from, quiet);
      nature = either(nature, found === 'rounding' && rough.size < enough ? 'unclear' : found);
    }
    return nature;
  };

  const nature = await natureFrom(0, start);
  let [t, last, end] = [0, start, start];
  for (; t < length && fails(start) && nature !== 'rounding'; t++) {
    end = (await at(place(t + 1))) ?? last;
    if (end === last || !fails(end) || shareOf(end) < shareOf(start) / 2) break;
    last = end;
  }
  return { nature: t > 0 ? either(nature, await natureFrom(t, last)) : nature, end };
}

/**
 * A failure that the last bits of an input undo is no more than their rounding, or that of a constant beside them, as
 * in sin(π x) at x = 1. If it is large against the sides around it, the formula may have a jump of its own there.
 */
async function natureOfSensitive<Input extends object>(terrain: Terrain<Input>, point: Point<Input>): Promise<Nature> {
  const numbers = point.choices.flatMap((choice, i) => (isWhole(choice) ? [] : i)).slice(0, 6);
  for (const index of numbers) {
    const moved = (t: number): Promise<Point<Input> | undefined> =>
      terrain.moved(point, only(index, walked(point.choices[index], index, t)), { instance: point.instance });
    let isUndone = false;
    for (const t of MOVES.lastBits) {
      const next: Point<Input> | undefined = isUndone ? undefined : await moved(t);
      isUndone ||=
        next !== undefined && Math.abs(next.left - next.right - (point.left - point.right)) >= point.excess / 2;
    }
    if (!isUndone) continue;
    const around = await moved(MOVES.around);
    return around && point.excess <= Math.sqrt(ROUNDING) * scaleOf(around) ? 'rounding' : 'unclear';
  }
  return 'real';
}

/** What a `difference` between the sides is at this point: by default their excess, where the claim fails. */
export async function natureOf<Input extends object>(
  terrain: Terrain<Input>,
  point: Point<Input>,
  difference = point.excess,
): Promise<Nature> {
  let nature = fails(point) ? await natureOfSensitive(terrain, point) : 'real';
  const ends: Point<Input>[] = [];
  for (const walk of walksFrom(point)) {
    if (nature === 'rounding') break;
    const found = await follow(terrain, point, walk, difference);
    nature = either(nature, found.nature);
    ends.push(found.end);
  }
  if (nature !== 'real' || !point.doubt) return nature;
  // A long sum errs smoothly. Cancellation is ruled out only if the walks moved every extreme number, and got clear of it.
  const extreme = sizesIn(point.input).filter((size) => size > EXTREME || size < 1 / EXTREME);
  const allMoved = extreme.every((size) => ends.some(({ input }) => !sizesIn(input).includes(size)));
  const isClear = ends.some((end) => !end.doubt || shareOf(end) < shareOf(point) / 2);
  return point.doubt === 'cancellation' && allMoved && isClear ? 'real' : 'unclear';
}

/**
 * Whether the staircase at a point is too coarse to have been seen, as that of (1 - tanh x) e^2x is at x = 18. Toward
 * moderate inputs its steps get finer, until they show as noise on a narrow stretch where the point itself has none.
 */
export async function isOnCoarseSteps<Input extends object>(
  terrain: Terrain<Input>,
  point: Point<Input>,
): Promise<boolean> {
  for (const { change, length } of walksFrom(point).filter(({ count }) => !count)) {
    const at = (t: number): Promise<Point<Input> | undefined> =>
      terrain.moved(point, change(t), { instance: point.instance });
    const noiseAt = async (t: number): Promise<number> => {
      const there = await at(t);
      if (!there) return 0;
      const least = Math.max(MAGNIFIED * there.size, there.allowed);
      const noise = await zigzag((s) => at(s).then(differenceAt), { ends: [t, t + NARROW], whole: false, least });
      return noise ? noise.size / there.size : 0;
    };
    const own = await noiseAt(0);
    for (let t = 0.25; t < length; t += t < 8 ? 0.25 : 1) if ((await noiseAt(t)) > TIMES_JUMP.real * own) return true;
  }
  return false;
}

/** Whether the sides have values next to a case where they have none, as a difference quotient has next to x = y. */
export async function isIsolated<Input extends object>(
  terrain: Terrain<Input>,
  hole: Terrain<Input>['holes'][number],
): Promise<boolean> {
  const nudge: Change = (choice, i) => (isWhole(choice) ? undefined : walked(choice, i, 1e-6));
  return (await terrain.moved(hole, nudge)) !== undefined;
}
