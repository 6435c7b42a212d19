// Where values fall on an axis, and its ticks. Everything is mapped to 0..1 here, so that no range is too wide to draw.

export interface Tick {
  at: number;
  /** An exponent is written in superscript characters. */
  label: string;
}

export interface Scale {
  /** From 0 to 1 along the axis; NaN for a value that has no place on it. */
  place: (value: number) => number;
  ticks: Tick[];
}

export interface ScaleOptions {
  log?: boolean;
  /** Room left at each end, as a share of the range. */
  padding: number;
  /** How many ticks fit, given the length of their longest label. */
  room: (characters: number) => number;
}

type Ticks = [value: number, label: string][];

/** A spread below this share of the values is rounding, and is drawn as a constant. */
const FLAT = 1e-10;
/** Steps between values below this may underflow, so they too are drawn as a constant. */
const TINY = 1e-295;

function power(base: number, exponent: number): string {
  return `${base}${`${exponent}`.replace(/./g, (digit) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(digit)])}`;
}

function scientific(value: number): string {
  const [digits, exponent] = value.toExponential().split('e');
  return value === 0 ? '0' : `${digits}×${power(10, Number(exponent))}`.replace(/^(-?)1×/, '$1');
}

function labelled(values: number[]): Ticks {
  const plain = values.every((value) => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5));
  return values.map((value) => [value, (plain ? `${value}` : scientific(value)).replace('-', '−')]);
}

function wholeNumbers(from: number, to: number): number[] {
  return Array.from({ length: Math.floor(to) - Math.ceil(from) + 1 }, (_, i) => Math.ceil(from) + i);
}

/** Multiples of a step of 1, 2 or 5 times a power of ten, for ever longer steps. */
function evenTicks(low: number, high: number): Ticks[] {
  const exponent = Math.floor(Math.log10(high / 10 - low / 10));
  return [1, 2, 5, 10, 20, 50, 100].map((digit) => {
    const step = digit * 10 ** exponent;
    return labelled(wholeNumbers(low / step, high / step).map((i) => Number(`${i * digit}e${exponent}`)));
  });
}

/** Ticks for 10^from to 10^to, densest first. Levels that are all powers of two are marked as such. */
function logTicks(from: number, to: number, binary: boolean): Ticks[] {
  const thinned = (exponents: number[]): number[][] =>
    [1, 2, 3, 4, 5, 10, 20, 50, 100, 200, 500].map((stride) => exponents.filter((e) => e % stride === 0));
  if (binary) {
    const plain = from > -0.3 && to < 4.5;
    return thinned(wholeNumbers(from / Math.log10(2), to / Math.log10(2))).map((exponents) =>
      exponents.map((e) => [2 ** e, plain ? `${2 ** e}` : power(2, e)]),
    );
  }
  const decades = wholeNumbers(from, to);
  const powers = thinned(decades).map((exponents): Ticks => exponents.map((e) => [Number(`1e${e}`), power(10, e)]));
  if (decades.length >= 3) return powers;
  const [fine, oneTwoFive, oneThree] = [
    [1, 2, 3, 4, 6],
    [1, 2, 5],
    [1, 3],
  ].map((digits) =>
    labelled(
      wholeNumbers(from - 1, to)
        .flatMap((e) => digits.map((digit) => Number(`${digit}e${e}`)))
        .filter((value) => Math.log10(value) >= from && Math.log10(value) <= to),
    ),
  );
  if (oneTwoFive.length >= 3) return [oneTwoFive, oneThree, ...powers];
  // Even steps crowd at the upper end, unless the range is short.
  return [...(fine.length >= 3 ? [fine] : []), ...evenTicks(10 ** from, Math.min(10 ** to, Number.MAX_VALUE))];
}

/** A scale that holds all of `values` that can be drawn. A log axis with no positive value becomes a linear one. */
export function fitScale(values: readonly number[], options: ScaleOptions): Scale {
  const log = options.log === true && values.some((value) => Number.isFinite(value) && value > 0);
  const drawable = (value: number): boolean => Number.isFinite(value) && (!log || value > 0);
  // A quarter of each value, so that the padded distance between the largest doubles is finite.
  const transform = log ? Math.log10 : (value: number): number => value / 4;
  const shown = values.filter(drawable);
  const coordinates = shown.length > 0 ? shown.map(transform) : [0, 1].map(transform);
  const [least, most] = [coordinates.reduce((a, b) => Math.min(a, b)), coordinates.reduce((a, b) => Math.max(a, b))];
  const size = log ? 1 : Math.max(-least, most);
  const tiny = shown.length > 0 && shown.every((value) => Math.abs(value) < TINY);
  const flat = tiny || most - least <= FLAT * size;
  const margin = flat ? (tiny && !log ? 0.25 : size / 2) : options.padding * (most - least);
  const [from, to] = [least - margin, most + margin];
  const place = (value: number): number => (drawable(value) ? (transform(value) - from) / (to - from) : NaN);

  const binary = shown.every((value) => Number.isInteger(Math.log2(value))) && to - from > 0.6;
  const candidates = log
    ? logTicks(from, to, binary)
    : evenTicks(Math.max(4 * from, -Number.MAX_VALUE), Math.min(4 * to, Number.MAX_VALUE));
  const fits = (ticks: Ticks): boolean =>
    ticks.length <= options.room(Math.max(1, ...ticks.map(([, label]) => label.length)));
  const ticks = (candidates.find(fits) ?? []).map(([value, label]) => ({ at: place(value), label }));
  return { place, ticks: ticks.filter(({ at }) => at > -1e-9 && at < 1 + 1e-9) };
}
