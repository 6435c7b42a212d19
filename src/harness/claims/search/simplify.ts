// Shrinking for what a search has found: fewer digits, fewer modes, and sizes nearer to 1.
import { rounded } from '../arbitraries.js';
import { largestOf } from './shapes.js';
import { type Choice, type FieldChoice, isField, type NumberChoice } from './tape.js';
import { type Change, only, type Point, type Terrain } from './terrain.js';

const DIGITS = [1, 2, 3, 4, 6, 8, 11, 14];
/** Shrinking stops after this many tries. */
const MOST_TRIES = 2000;
const SMALL_COUNT = 1000;

/** The simplest first. */
function simplerNumbers({ value, range: { min, max, whole } }: NumberChoice): number[] {
  const decade = Math.trunc(Math.log10(Math.abs(value) || 1));
  const powers = Array.from({ length: Math.abs(decade) + 2 }, (_, i) =>
    Number(`1e${(Math.abs(value) < 1 ? -1 : 1) * i}`),
  );
  const small = whole ? [2, 3, 4, 5, 6, 7, 8, 9] : [2, 0.5];
  const sizes = [...small, ...powers.slice(1), ...DIGITS.map((digits) => rounded(Math.abs(value), digits))];
  const nearest = Math.min(Math.max(0, min), max);
  const ends = whole ? [nearest] : [];
  const all = [0, 1, ...ends, -1, ...sizes.map((size) => Math.sign(value) * size), value];
  const valid = [...new Set(all)].filter((x) => x >= min && x <= max && (!whole || Number.isInteger(x)));
  return valid.slice(0, valid.indexOf(value));
}

/** With its coefficients given to this many decimals of the largest. */
function roundedField(field: number[], digits: number): number[] {
  const power = Math.floor(Math.log10(largestOf(field) || 1)) + 1 - digits;
  return field.map((c) => Number(`${Math.round(c / 10 ** power)}e${power}`) + 0);
}

/** Lists of alternatives: for its size, for its length, and for its digits. */
const FIELD_STEPS: ((choice: FieldChoice) => number[][])[] = [
  ({ value }) => {
    const peak = value.find((c) => Math.abs(c) === largestOf(value)) || 1;
    return [value.map((c) => c / peak + 0), value.map((c) => c / Math.abs(peak))];
  },
  ({ value }) => [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48].filter((n) => n < value.length).map((n) => value.slice(0, n)),
  ({ value }) => DIGITS.map((digits) => roundedField(value, digits)),
  ({ value }) => (value.at(-1) === 0 ? [value.slice(0, value.findLastIndex((c) => c !== 0) + 1 || 1)] : []),
];

/** Numbers that only matter in proportion, or that have to stay close, cannot be simplified one at a time. */
function jointly(choices: readonly Choice[]): Change[][] {
  const isContinuous = (choice: Choice): choice is NumberChoice => !isField(choice) && !choice.range.whole;
  const sizes = choices.filter(isContinuous).flatMap(({ value }) => Math.abs(value) || []);
  if (sizes.length < 2) return [];
  const each =
    (change: (x: number) => number): Change =>
    (choice) =>
      isContinuous(choice) ? change(choice.value) : undefined;
  const unit = largestOf(sizes);
  return [
    unit > 10 || unit < 0.1 ? [each((x) => x / unit)] : [],
    DIGITS.map((digits) => each((x) => rounded(x, digits))),
  ];
}

/** The point with each whole number up to `SMALL_COUNT` bisected toward 0: the first n at which a claim fails says more than a round one. */
export async function withLeastCounts<Input extends object>(
  terrain: Terrain<Input>,
  start: Point<Input>,
  serves: (point: Point<Input>) => boolean,
): Promise<Point<Input>> {
  let at = start;
  for (let i = 0; i < Math.min(at.choices.length, 16); i++) {
    const choice = at.choices[i];
    if (isField(choice) || !choice.range.whole || Math.abs(choice.value) > SMALL_COUNT) continue;
    let [low, high] = [Math.min(Math.max(0, choice.range.min), choice.range.max), choice.value];
    while (Math.abs(high - low) > 1) {
      const middle = Math.round((low + high) / 2);
      const point = await terrain.moved(at, only(i, middle));
      if (point && serves(point)) [at, high] = [point, middle];
      else low = middle;
    }
  }
  return at;
}

/** The simplest point within reach of `start` that still `serves`. */
export async function simplify<Input extends object>(
  terrain: Terrain<Input>,
  start: Point<Input>,
  serves: (point: Point<Input>) => boolean,
): Promise<Point<Input>> {
  const end = terrain.calls + MOST_TRIES;
  let at = terrain.pruned(start);
  const takeFirst = async (changes: Change[]): Promise<void> => {
    for (const change of changes) {
      const point = terrain.calls < end ? await terrain.moved(at, change) : undefined;
      if (!point || !serves(point)) continue;
      at = point;
      return;
    }
  };
  for (const changes of jointly(at.choices)) await takeFirst(changes);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < at.choices.length; i++) {
      const choice = at.choices[i];
      if (!isField(choice)) await takeFirst(simplerNumbers(choice).map((value) => only(i, value)));
      else
        for (const step of FIELD_STEPS)
          await takeFirst(step(at.choices[i] as FieldChoice).map((value) => only(i, value)));
    }
  }
  return at;
}
