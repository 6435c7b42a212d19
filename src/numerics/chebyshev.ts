// Series Σ c_j T_j(x) in Chebyshev's polynomials, on (-1, 1).

/** The number of terms of an interpolant. */
export const TERMS = 64;

const NODES = new Float64Array(TERMS).map((_, i) => Math.cos((Math.PI * (i + 0.5)) / TERMS));
const COSINES = new Float64Array(4 * TERMS).map((_, i) => Math.cos((Math.PI * i) / (2 * TERMS)));

/** The series that agrees with g at the zeros of T_64. They leave out the ends, where g may jump. */
export function interpolate(g: (x: number) => number): Float64Array {
  const values = NODES.map((x) => g(x));
  return values.map((_, j) => {
    let sum = 0;
    for (let i = 0; i < TERMS; i++) sum += values[i] * COSINES[(j * (2 * i + 1)) % (4 * TERMS)];
    return ((j === 0 ? 1 : 2) * sum) / TERMS;
  });
}

/** By Clenshaw's recurrence. */
export function seriesAt(terms: Float64Array, x: number): number {
  let b0 = 0;
  let b1 = 0;
  for (let j = terms.length - 1; j >= 0; j--) {
    const next = terms[j] + 2 * x * b0 - b1;
    b1 = b0;
    b0 = next;
  }
  return b0 - x * b1;
}

/** The series without its highest even terms and its highest odd ones, as far as each lot sums to at most `allowed`. */
export function chopped(terms: Float64Array, allowed: number): Float64Array {
  const kept = terms.slice();
  for (const top of [kept.length - 1, kept.length - 2]) {
    let sum = 0;
    for (let j = top; j >= 0; j -= 2) {
      sum += Math.abs(kept[j]);
      if (!(sum <= allowed)) break;
      kept[j] = 0;
    }
  }
  return kept.slice(0, kept.findLastIndex((term) => term !== 0) + 1);
}

/**
 * A series as even(y) + x·odd(y), with y = T_2(x) = 2x² - 1 and both in powers of y. Horner's rule in x itself would lose
 * up to a factor of 1 + √2 in accuracy for each degree. In y it loses the root of that, and is twice as quick as Clenshaw's.
 */
export type Halves = [even: Float64Array, odd: Float64Array];

export function halvesOf(terms: Float64Array): Halves {
  const [even, odd] = [0, 1].map((parity) => {
    const own = terms.filter((_, j) => j % 2 === parity);
    const powers = new Float64Array(own.findLastIndex((term) => term !== 0) + 1);
    // T_(m+2) = 2y T_m - T_(m-2), from T_0 = 1 and T_-2 = y, or from T_1 = T_-1 = x.
    let [now, before] = [[1], parity ? [1] : [0, 1]];
    for (let j = 0; j < powers.length; j++) {
      now.forEach((a, p) => (powers[p] += own[j] * a));
      [now, before] = [[0, ...now].map((a, p) => 2 * a - (before[p] ?? 0)), now];
    }
    return powers;
  });
  return [even, odd];
}

export function halvesAt([even, odd]: Halves, x: number, y = 2 * x * x - 1): number {
  let evenSum = 0;
  let oddSum = 0;
  for (let p = even.length - 1; p >= 0; p--) evenSum = evenSum * y + even[p];
  for (let p = odd.length - 1; p >= 0; p--) oddSum = oddSum * y + odd[p];
  return evenSum + x * oddSum;
}
