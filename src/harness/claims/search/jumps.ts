// Rounding inside a side cannot be seen from its value, and a search is drawn to wherever it is largest. But it can be
// measured. A rounded quantity is a staircase, so left minus right jumps between neighbouring doubles by about as much
// as it is wrong, and does so again and again. A formula is smooth at that scale, or has a jump here and there.
//
// So we walk from an input toward moderate ones, and corner jumps by bisection. The walk matters where a term is lost
// altogether: 1 - cos x is exactly 0 for all x below 1e-8, and its first jump is there.
import { extremesOf, ROUNDING, sizesIn, spreadOf } from '../rounding.js';
import { largestOf } from './shapes.js';
import { type Choice, isField } from './tape.js';
import { type Change, fails, only, type Point, shareOf, type Terrain } from './terrain.js';

/** What a difference between the sides is: more than rounding, rounding, or either. */
export type Nature = 'real' | 'rounding' | 'unclear';

/** A difference is real if it is this many times any jump nearby, and is rounding up to that many. */
const TIMES_JUMP = { real: 32, rounding: 8 };

/** Stretches of a walk, as shares of the numbers. Only rounding jumps again and again within a narrow one. */
const SPANS = [1e-12, 1e-9, 1e-6, 1e-3, 1 / 32, 1];
const NARROW = 1e-6;
/** Where a stretch is sampled. Even spacing could fall in step with a staircase. */
const PLACES = [0, 0.217, 0.473, 0.769, 1];
/** From here on, a whole number's steps are fine enough for rounding to show between them. */
const LARGE_COUNT = 256;
/** A number within this factor of 1 is not what makes terms cancel. */
const EXTREME = 100;

interface Jump {
  at: number;
  size: number;
}

type Profile = (t: number) => Promise<number>;

/** A path from a point toward moderate inputs, on which numbers change by a factor of about e^t. */
interface Walk {
  change: (t: number) => Change;
  spans: number[];
  length: number;
  /** For a whole number: its size, which falls like e^-t. */
  count?: number;
}

/** A jump above `tolerance` between neighbouring values in [a, b], or `lost` if what showed one level up is not in here. */
async function cornered(
  f: Profile,
  [a, b]: number[],
  tolerance: number,
  whole: boolean,
  above = 0,
): Promise<Jump | 'lost' | undefined> {
  const isFinest = b - a <= (whole ? 8 : 2 ** -48 * Math.max(b, 1));
  const ts = PLACES.map((place, i) => (whole && isFinest ? Math.round(a) + i : a + place * (b - a)));
  const places = whole ? ts.map(Math.round) : ts.with(4, b);
  const values: number[] = [];
  for (const t of places) values.push(await f(t));
  const parts = [0, 1, 2, 3]
    .map((i) => ({ ends: places.slice(i, i + 2), width: places[i + 1] - places[i], rise: values[i + 1] - values[i] }))
    .filter(({ rise }) => Number.isFinite(rise));
  const slopes = parts.map(({ rise, width }) => rise / width).sort((x, y) => x - y);
  const slope = (slopes[slopes.length >> 1] + slopes[(slopes.length - 1) >> 1]) / 2;
  const ranked = parts
    .map(({ ends, rise, width }) => ({ ends, size: Math.abs(rise - slope * width) }))
    .sort((x, y) => y.size - x.size);
  // What is smooth falls 16-fold from level to level, and a kink 4-fold.
  const size = ranked[0]?.size ?? 0;
  if (size < above / 100) return 'lost';
  if (!(size > tolerance)) return undefined;
  if (isFinest) return { at: ranked[0].ends[0], size };
  for (const { ends } of ranked) {
    const jump = await cornered(f, ends, tolerance, whole, size);
    if (jump !== 'lost') return jump;
  }
  return undefined;
}

/** The largest of three or more jumps, of which the first is in [a, b]. A long stretch is cut up, lest its curvature hide them. */
async function recurring(
  f: Profile,
  [a, b]: number[],
  pieces: number,
  tolerance: number,
  whole: boolean,
): Promise<Jump | undefined> {
  const width = (b - a) / pieces;
  const jumps: Jump[] = [];
  const isEnough = (): boolean =>
    jumps.length >= 3 && jumps[0].size * TIMES_JUMP.rounding >= tolerance * TIMES_JUMP.real;
  for (let piece = 0; piece < (jumps.length > 0 ? 3 * pieces + 4 : pieces) && !isEnough(); piece++) {
    const ends = [piece, piece + 1].map((place) => a + place * width);
    const jump = await cornered(f, ends, jumps.length > 0 ? jumps[0].size / 100 : tolerance, whole);
    if (typeof jump === 'object') jumps.push(jump);
    jumps.sort((x, y) => y.size - x.size);
  }
  return jumps.length >= 3 ? jumps[0] : undefined;
}

const sizeOf = (choice: Choice): number => (isField(choice) ? largestOf(choice.value) : Math.abs(choice.value));
const isWhole = (choice: Choice): boolean => !isField(choice) && choice.range.whole === true;

/** Speeds from 0.7 to 1, no two in a simple proportion. */
const speedOf = (i: number): number => 0.7 + 0.3 * (((i + 1) * 0.618033988749895) % 1);

/** The choice after a walk of t toward size 1. It goes on for at least 1, and the other way if its range ends here. */
function walked(choice: Choice, index: number, t: number): number | number[] {
  const distance = Math.log(sizeOf(choice) || 1);
  let [sign, reach] = [distance > 0 ? -1 : 1, Math.max(Math.abs(distance) / speedOf(index), 1)];
  if (isField(choice)) return choice.value.map((c, k) => c * Math.exp(sign * speedOf(index + k) * Math.min(t, reach)));
  const { value, range } = choice;
  const next = value * (1 + sign * 1e-5);
  if (next < range.min || next > range.max) [sign, reach] = [-sign, 1];
  return value * Math.exp(sign * speedOf(index) * Math.min(t, reach));
}

/** One walk of all numbers together, and one of each alone: of six at most, the furthest from 1. */
function walksFrom({ choices }: Point<object>): Walk[] {
  const distances = choices.map((choice) => Math.abs(Math.log(sizeOf(choice) || 1)));
  const continuous = choices.flatMap((choice, i) => (isWhole(choice) || sizeOf(choice) === 0 ? [] : i));
  const counts = choices.flatMap((choice, i) => (isWhole(choice) && sizeOf(choice) >= LARGE_COUNT ? i : []));
  const walk = (moved: number[]): Walk => ({
    change: (t) => (choice, i) => (moved.includes(i) ? walked(choice, i, t) : undefined),
    spans: moved === continuous ? SPANS : SPANS.slice(2),
    length: moved.reduce((most, i) => Math.max(most, distances[i]), 1) / 0.7,
  });
  const counted = (index: number): Walk => {
    const value = choices[index].value as number;
    const change = (steps: number): Change => only(index, value - Math.sign(value) * steps);
    return { change, spans: [1 / 4, 1], length: Math.log(Math.abs(value) / LARGE_COUNT), count: Math.abs(value) };
  };
  const alone = [...(continuous.length > 1 ? continuous : []), ...counts]
    .sort((i, j) => distances[j] - distances[i])
    .slice(0, 6);
  return [
    ...(continuous.length > 0 ? [walk(continuous)] : []),
    ...alone.map((index) => (counts.includes(index) ? counted(index) : walk([index]))),
  ];
}

const scaleOf = ({ left, right }: Point<object>): number => Math.abs(left) + Math.abs(right);

/**
 * Jumps far apart may be a formula's own, as in ⌈T/h⌉. They are rounding if terms as large as the square of the inputs
 * explain them, or a loss of three times the digits that the inputs span. They may be, up to six times.
 */
function natureOfWide(size: number, point: Point<object>): Nature {
  const [spread, share] = [spreadOf(point.input), size / scaleOf(point)];
  const { most } = extremesOf(sizesIn(point.input));
  if (size <= ROUNDING * most ** 2 || share <= ROUNDING * spread ** 3) return 'rounding';
  return Math.min(size, share) <= ROUNDING * spread ** 6 ? 'unclear' : 'real';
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
  const profile: Profile = (t) => at(t).then((point) => (point ? point.left - point.right : NaN));
  const place = (t: number): number => (count ? Math.round(-count * Math.expm1(-t)) : t);

  const natureOn = async (stretch: number[], from: Point<Input>): Promise<Nature> => {
    const [scaled, span] = [(difference * scaleOf(from)) / scaleOf(start), stretch[1] - stretch[0]];
    const least = Math.max(scaled, from.allowed) / TIMES_JUMP.real;
    if (span > NARROW && natureOfWide(least, from) === 'real') return 'real';
    const jump = await recurring(profile, stretch.map(place), span < 1 && !count ? 1 : 8, least, count !== undefined);
    if (!jump) return 'real';
    const nature = span > NARROW ? natureOfWide(jump.size, (await at(jump.at)) ?? from) : 'rounding';
    return nature === 'rounding' && scaled > TIMES_JUMP.rounding * jump.size ? 'unclear' : nature;
  };

  let nature: Nature = 'real';
  for (const span of spans) if (nature !== 'rounding') nature = either(nature, await natureOn([0, span], start));
  let [t, last, end] = [0, start, start];
  for (; t < length && fails(start) && nature !== 'rounding'; t++) {
    end = (await at(place(t + 1))) ?? last;
    if (end === last || !fails(end) || shareOf(end) < shareOf(start) / 2) break;
    last = end;
  }
  return { nature: t > 0 ? either(nature, await natureOn([t, t + 1], last)) : nature, end };
}

/** What a `difference` between the sides is at this point: by default their excess, where the claim fails. */
export async function natureOf<Input extends object>(
  terrain: Terrain<Input>,
  point: Point<Input>,
  difference = point.excess,
): Promise<Nature> {
  let nature: Nature = 'real';
  const ends: Point<Input>[] = [];
  for (const walk of walksFrom(point)) {
    const found = await follow(terrain, point, walk, difference);
    nature = either(nature, found.nature);
    if (nature === 'rounding') break;
    ends.push(found.end);
  }
  if (nature !== 'real' || !point.doubt) return nature;
  // A long sum errs smoothly. Cancellation is ruled out only if the walks moved every extreme number, and got clear of it.
  const extreme = sizesIn(point.input).filter((size) => size > EXTREME || size < 1 / EXTREME);
  const allMoved = extreme.every((size) => ends.some(({ input }) => !sizesIn(input).includes(size)));
  const isClear = ends.some((end) => !end.doubt || shareOf(end) < shareOf(point) / 2);
  return point.doubt === 'cancellation' && allMoved && isClear ? 'real' : 'unclear';
}

/** Whether the sides have values next to a case where they have none, as a difference quotient has next to x = y. */
export async function isIsolated<Input extends object>(
  terrain: Terrain<Input>,
  hole: Terrain<Input>['holes'][number],
): Promise<boolean> {
  const nudge: Change = (choice, i) => (isWhole(choice) ? undefined : walked(choice, i, 1e-6));
  return (await terrain.moved(hole, nudge)) !== undefined;
}
