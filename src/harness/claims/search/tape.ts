// An arbitrary makes its value from a sequence of random choices. A search that changes those choices, and lets the
// arbitrary make the value again, stays inside the claim's domain through every `map`, `filter`, `chain` and `tuple`.
import fc, { type Arbitrary, type Random, type Stream, type Value } from 'fast-check';

/** The numbers from `min` to `max` that are 0 or at least `least` in size. */
export interface Numbers {
  min: number;
  max: number;
  least: number;
  whole?: boolean;
}

/** Lists of up to `modes` coefficients, the k-th at most `most` k^-decay in size, and one at least `least` k^-decay. */
export interface Fields {
  modes: number;
  least: number;
  most: number;
  decay: number;
}

export interface NumberChoice {
  range: Numbers;
  value: number;
}

export interface FieldChoice {
  range: Fields;
  value: number[];
}

export type Choice = NumberChoice | FieldChoice;

export const isField = (choice: Choice): choice is FieldChoice => 'modes' in choice.range;

function nearestNumber({ min, max, least, whole }: Numbers, x: number): number {
  const sized = whole ? Math.round(x) : Math.sign(x) * Math.max(Math.abs(x), least);
  return Math.min(Math.max(sized, min), max) + 0;
}

/** A field that is too large or too small keeps its shape. */
function nearestField({ modes, least, most, decay }: Fields, field: number[]): number[] {
  const kept = field.slice(0, modes);
  const size = kept.reduce((largest, c, i) => Math.max(largest, Math.abs(c) * (decay ? (i + 1) ** decay : 1)), 0);
  const allowed = Math.min(Math.max(size, least), most);
  return size === allowed || size === 0 ? kept : kept.map((c) => (c / size) * allowed);
}

/** Thrown through an arbitrary that asks for more choices than it may have. */
export class OutOfChoices extends Error {}

/** A longer tape keeps its end alone: what a filter has turned down comes first. */
const LONGEST = 1024;

/** `fc.double` draws the place of its value among all doubles, which is a whole number of 64 bits. */
const bits = new DataView(new ArrayBuffer(8));

function doubleAt(place: bigint): number {
  if (place < 0n) return -doubleAt(-place - 1n);
  bits.setBigUint64(0, place);
  return Math.min(bits.getFloat64(0), Number.MAX_VALUE) || (place === 0n ? 0 : Number.MAX_VALUE);
}

function placeOf(x: number): bigint {
  if (x < 0) return -placeOf(-x) - 1n;
  bits.setFloat64(0, x);
  return bits.getBigUint64(0);
}

/** Stands in for fast-check's random numbers. It plays back the choices `given`, then draws up to `spare` from `source`. */
export class Tape {
  choices: Choice[] = [];
  /** How many numbers were drawn afresh. */
  drawn = 0;

  constructor(
    readonly source: Random,
    private readonly spare: number,
    private readonly given: readonly Choice[] = [],
  ) {}

  run<T>(arbitrary: Arbitrary<T>, bias: number | undefined): Value<T> {
    return arbitrary.generate(this as unknown as Random, bias);
  }

  choose<T extends number | number[]>(range: Numbers | Fields, draw: () => T): T {
    const given = this.given[this.choices.length];
    let value: number | number[];
    if ('modes' in range && given && isField(given)) value = nearestField(range, given.value);
    else if (!('modes' in range) && given && !isField(given)) value = nearestNumber(range, given.value);
    else {
      this.drawn += 'modes' in range ? range.modes : 1;
      if (this.drawn > this.spare) throw new OutOfChoices();
      value = draw();
    }
    if (this.choices.length >= 2 * LONGEST && this.given.length === 0) this.choices = this.choices.slice(LONGEST);
    // The claim gets a list of its own, which it may change.
    this.choices.push({ range, value: Array.isArray(value) ? [...value] : value } as Choice);
    return value as T;
  }

  nextInt(min = -(2 ** 31), max = 2 ** 31 - 1): number {
    return this.choose({ min, max, least: 0, whole: true }, () => this.source.nextInt(min, max));
  }

  nextBigInt(min: bigint, max: bigint): bigint {
    const isSmall = min >= -(2n ** 52n) && max <= 2n ** 52n;
    if (min < -(2n ** 63n) || max >= 2n ** 63n) return this.source.nextBigInt(min, max);
    const toNumber = isSmall ? Number : doubleAt;
    let place: bigint | undefined;
    const range = { min: toNumber(min), max: toNumber(max), least: 0, whole: isSmall };
    const value = this.choose(range, () => toNumber((place = this.source.nextBigInt(min, max))));
    place ??= isSmall ? BigInt(value) : placeOf(value);
    return place < min ? min : place > max ? max : place;
  }

  next(count: number): number {
    return this.nextInt(0, (1 << count) - 1);
  }

  nextBoolean(): boolean {
    return this.nextInt(0, 1) === 1;
  }

  nextDouble(): number {
    return this.choose({ min: 0, max: 1 - 2 ** -53, least: 0 }, () => this.source.nextDouble());
  }

  clone(): Random {
    return this.source.clone();
  }

  getState(): readonly number[] | undefined {
    return this.source.getState();
  }
}

/** An arbitrary that draws round values, and is one choice on a tape: a search may put any value of `range` there. */
export class Ranged<T extends number | number[]> extends fc.Arbitrary<T> {
  constructor(
    private readonly range: Numbers | Fields,
    private readonly drawn: Arbitrary<T>,
  ) {
    super();
  }

  generate(random: Random, bias: number | undefined): Value<T> {
    if (!(random instanceof Tape)) return this.drawn.generate(random, bias);
    let fresh: Value<T> | undefined;
    const value = random.choose(this.range, () => (fresh = this.drawn.generate(random.source, bias)).value);
    return fresh ?? new fc.Value(value, undefined);
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return this.drawn.canShrinkWithoutContext(value);
  }

  shrink(value: T, context: unknown): Stream<Value<T>> {
    return this.drawn.shrink(value, context);
  }
}
