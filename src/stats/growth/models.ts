// Estimates of the limit of a ratio's decay (see gains.ts) from its last few values. Each is exact for one kind of
// ratio, and shows that by giving the same answer one size earlier.

export interface Model {
  /** How many values it is fitted to. */
  points: number;
  /** From the ratios `r` at log n = `x`. */
  decay: (r: number[], x: number[]) => number;
}

export const differences = (values: readonly number[]): number[] =>
  values.slice(1).map((value, i) => value - values[i]);
const midpoints = (x: readonly number[]): number[] => x.slice(1).map((xi, i) => (xi + x[i]) / 2);
const slopes = (values: readonly number[], x: readonly number[]): number[] =>
  differences(values).map((rise, i) => rise / (x[i + 1] - x[i]));

/** The p of n^p between each size and the next. */
export const localExponents = (r: readonly number[], x: readonly number[]): number[] => slopes(r.map(Math.log), x);

const decaysOf = (r: number[], x: number[]): number[] =>
  slopes(
    slopes(r, x).map((gain) => -Math.log(gain)),
    midpoints(x),
  );

/** The last decay itself: exact for a power plus a constant. */
export const LAST_DECAY: Model = { points: 3, decay: (r, x) => decaysOf(r, x)[0] };

/** In the combination of the `basis` that interpolates `values`, the coefficient of its last function. */
function lastCoefficient([pivot, ...rest]: number[][], values: number[]): number {
  const eliminated = (row: number[]): number[] => differences(row.map((entry, i) => entry / pivot[i]));
  return rest.length === 0 ? values[0] / pivot[0] : lastCoefficient(rest.map(eliminated), eliminated(values));
}

/** Beyond this the model of a partial sum does not apply, and may give a steady answer that is wrong. */
const SMALL = 0.02;

/**
 * A partial sum of k^-(1 + a) log^m k for a small a. By the Euler-Maclaurin formula it is a polynomial in log n and 1/n,
 * and its term in log^(m + 2) n is in proportion to a. This keeps the powers of 1/n up to `terms`.
 */
export const partialSum = (m: 0 | 1, terms: number): Model => ({
  points: 3 + m + (m + 1) * terms,
  decay(r, x) {
    const term = (logs: number, power: number): number[] =>
      x.map((xi) => (xi - x[0]) ** logs * Math.exp(power * (x[0] - xi)));
    const small = Array.from({ length: terms }, (_, j) =>
      m ? [term(0, j + 1), term(1, j + 1)] : [term(0, j + 1)],
    ).flat();
    const lower = [term(0, 0), ...small, ...(m ? [term(1, 0)] : [])];
    const [leading, next] = [term(m + 1, 0), term(m + 2, 0)];
    const c = lastCoefficient([...lower, leading, next], r);
    const b = lastCoefficient(
      [...lower, leading].map((row) => row.slice(1)),
      r.map((ri, i) => ri - c * next[i]).slice(1),
    );
    const a = -((m + 2) / (m + 1)) * (c / b);
    return Math.abs(a) < SMALL ? a : NaN;
  },
});

/** The same model of the ratio's square: a norm is the root of a sum. */
export const ofSquare = ({ points, decay }: Model): Model => ({
  points,
  decay: (r, x) =>
    decay(
      r.map((ri) => ri * ri),
      x,
    ),
});

/** The p and q of n^p (shift + log n)^q through the last three ratios. */
export function powerAndLogarithm(r: number[], x: number[], shift = 0): { p: number; q: number } {
  const [[e1, e2], [u1, u2]] = [r, x.map((xi) => xi + shift)].map((values) => localExponents(values, x).slice(-2));
  const q = (e1 - e2) / (u1 - u2);
  return { p: e2 - q * u2, q };
}

const plainLogarithm: Model = { points: 3, decay: (r, x) => -powerAndLogarithm(r, x).p };

/** A sum of two convergent series can look like a power times a logarithm for a while. Its gains shrink, unlike a power's. */
const unlessGainsShrink = ({ points, decay }: Model): Model => ({
  points,
  decay(r, x) {
    const a = decay(r, x);
    return a < -SMALL / 10 && decaysOf(r, x).at(-1)! > 0 ? NaN : a;
  },
});

/** n^-a (c + log n)^q, where c is found by bisection so that four ratios fit. */
export const shiftedLogarithm: Model = {
  points: 4,
  decay(r, x) {
    const fit = (t: number, from: number): { p: number; q: number } =>
      powerAndLogarithm(r.slice(from, from + 3), x.slice(from, from + 3), Math.exp(t) - x[0]);
    const misfit = (t: number): number => Math.sign(fit(t, 1).q - fit(t, 0).q);
    let [low, high] = [-3, 6];
    const sign = misfit(low);
    if (misfit(high) === sign) return NaN;
    while (high - low > 1e-12) {
      const middle = (low + high) / 2;
      [low, high] = misfit(middle) === sign ? [middle, high] : [low, middle];
    }
    return -fit(low, 1).p;
  },
};

/** A power under a transient, n^-a (1 + c n^-s): Aitken's extrapolation of the local exponents. */
const powerUnderTransient: Model = {
  points: 5,
  decay(r, x) {
    const exponents = localExponents(r, x);
    const [d1, d2, d3] = differences(exponents);
    // Exponents that fall like 1 / log n change by a factor that creeps up to 1.
    const isGeometric = d3 / d2 > 0 && d3 / d2 < 0.9 && Math.abs(d3 / d2 - d2 / d1) < 0.002;
    return isGeometric ? -(exponents[3] + (d3 * d3) / (d2 - d3)) : NaN;
  },
};

/** Wynn's recursion on the decays. With a `step` of 1 it removes powers of n, and with that in log n, fractions in log n. */
const accelerated = (order: number, step: (from: number, to: number) => number): Model => ({
  points: 2 * order + 3,
  decay(r, x) {
    let [before, column] = [x.map(() => 0), decaysOf(r, x)];
    for (let k = 1; column.length > 1; k++) {
      const next = column
        .slice(1)
        .map((value, i) => before[i + 1] + step(x[i + 1], x[i + 1 + k]) / (value - column[i]));
      [before, column] = [column, next];
    }
    return column[0];
  },
});

export const MODELS: readonly Model[] = [
  LAST_DECAY,
  ...[1, 2, 3, 4].flatMap((terms) => [partialSum(0, terms), ofSquare(partialSum(0, terms))]),
  ...[0, 1, 2].map((terms) => partialSum(1, terms)),
  powerUnderTransient,
  ...[plainLogarithm, shiftedLogarithm].map(unlessGainsShrink),
  ...[1, 2].flatMap((order) => [accelerated(order, () => 1), accelerated(order, (from, to) => to - from)]),
];
