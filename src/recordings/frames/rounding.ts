// How coarsely the values were rounded when they were saved. It is read off the values, so it serves every format.

const isWhole = (x: number): boolean => Math.abs(x - Math.round(x)) <= 1e-6 && Math.abs(x) < 1e9;

/** The spacing, near a value, of numbers that have so many digits in this base. */
const floating =
  (base: number, digits: number, least = 0) =>
  (x: number): number =>
    Math.max(base ** (Math.floor(Math.log(Math.abs(x)) / Math.log(base) + 1e-12) + 1 - digits), least);

/** Fixed decimals, significant decimals, and the floating-point types bfloat16, float16 and float32. */
const SPACINGS = [
  ...Array.from({ length: 13 }, (_, decimals) => (): number => 10 ** -decimals),
  ...Array.from({ length: 9 }, (_, i) => floating(10, i + 1)),
  ...[floating(2, 8), floating(2, 11, 2 ** -24), floating(2, 24)],
];

/** Sums of doubles lose a few digits more than one rounding does. */
const DOUBLE = floating(2, 46);

/** The mean variance of the rounding error of a value. */
export function roundingOf(sample: Float64Array): number {
  const values = sample.filter((x, i) => x !== 0 && i % Math.ceil(sample.length / 512) === 0);
  const fits = (spacing: (x: number) => number): boolean =>
    values.every((x) => Math.abs(x) > spacing(x) / 2 && isWhole(x / spacing(x)));
  const variance = (spacing: (x: number) => number): number =>
    values.reduce((sum, x) => sum + spacing(x) ** 2 / 12, 0) / (values.length || 1);
  return Math.max(...[DOUBLE, ...SPACINGS.filter(fits)].map(variance));
}
