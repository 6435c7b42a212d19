// The fields on which inequalities of analysis tend to be sharp, as sine coefficients on (0,1).

type Shape = (k: number) => number;

const { PI, ceil, cos, exp, log2, sin } = Math;

/** 1, 2, 4, ... up to n. */
const scalesUpTo = (n: number): number[] => Array.from({ length: ceil(log2(n)) + 1 }, (_, j) => 2 ** j);

/** What peaks at x as sharply as a norm of order 0, 1/2, 1 or 2 lets it: the kernels that give the value or the slope at x. */
function kernels(n: number): Shape[] {
  const nearEnd = [0.5, 0.75, 1, 1.5, 2.5].map((j) => j / n).filter((x) => x < 0.25);
  const places = [...nearEnd, 0.25, 1 / 3, 0.5, 1 - 0.75 / n];
  return [
    ...places.flatMap((x) =>
      [0, 1, 2, 4].map(
        (decay): Shape =>
          (k) =>
            sin(k * PI * x) / k ** decay,
      ),
    ),
    ...[0, 0.5, 1].flatMap((x) =>
      [-1, 0, 1, 3].map(
        (decay): Shape =>
          (k) =>
            cos(k * PI * x) / k ** decay,
      ),
    ),
  ];
}

/** Of every width: layers at an end, cusps and bells in the middle, and bells at an end. */
function layers(n: number): Shape[] {
  return scalesUpTo(n).flatMap((m): Shape[] => [
    (k) => k / (k * k + m * m),
    (k) => k / (k * k + m * m) ** 2,
    (k) => sin((k * PI) / 2) / (k * k + m * m),
    (k) => sin((k * PI) / 2) * exp(-((k / m) ** 2)),
    (k) => k * exp(-((k / m) ** 2)),
  ]);
}

/** Power laws from flat on, with the odd modes alone as for a plateau, in the upper half alone, and spread out as a chirp. */
function spectra(n: number): Shape[] {
  return [
    ...[0, 0.5, 1, 1.5, 2, 3].flatMap((decay): Shape[] => [(k) => k ** -decay, (k) => (k % 2) / k ** decay]),
    (k) => Number(k > n / 2),
    (k) => sin((PI * k) / (n + 1)),
    (k) => cos((PI * k * k) / (2 * n)),
  ];
}

/** Fields of `n` modes, each with a largest coefficient of 1: every single mode, or 64 of them, and the shapes above. */
export function extremalShapes(n: number): number[][] {
  const ks = Array.from({ length: n }, (_, i) => i + 1);
  const singles = ks.filter((k) => k <= 48 || (n - k) % ceil(n / 16) === 0 || n <= 64);
  const shapes = [
    ...singles.map(
      (j): Shape =>
        (k) =>
          Number(k === j),
    ),
    ...kernels(n),
    ...layers(n),
    ...spectra(n),
  ];
  return shapes
    .map((shape) => ks.map((k) => (Math.abs(shape(k)) < 1e-13 ? 0 : shape(k))))
    .flatMap((field) => {
      const size = largestOf(field);
      return size > 0 ? [field.map((c) => c / size)] : [];
    });
}

export const largestOf = (field: readonly number[]): number =>
  field.reduce((most, c) => Math.max(most, Math.abs(c)), 0);
