// Richardson extrapolation from three values f = limit + C h^p at any spacings, and Roache's grid convergence index.

export interface Extrapolation {
  /** Signed: negative if the differences grow. */
  order: number;
  /** Null unless the values converge from one side. */
  limit: number | null;
  /** The fine-grid index, as a fraction of the finest value. */
  gci: number | null;
}

/** Roache's factor of safety where the order is observed on three grids. */
const SAFETY = 1.25;

/** The p at which an increasing function reaches `target`, by bisection down to rounding. */
export function solveIncreasing(f: (p: number) => number, target: number, low: number, high: number): number {
  for (let i = 0; i < 64; i++) {
    const middle = (low + high) / 2;
    if (f(middle) < target) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The p with (h₀^p − h₁^p) / (h₁^p − h₂^p) = `ratio`, for steps from coarse to fine. */
export function orderFromDifferences(h: readonly number[], ratio: number): number {
  const [upper, lower] = [Math.log(h[0] / h[1]), Math.log(h[1] / h[2])];
  return solveIncreasing(
    (p) => (p === 0 ? upper / lower : -Math.expm1(p * upper) / Math.expm1(-p * lower)),
    ratio,
    -64,
    64,
  );
}

export function extrapolate(h: readonly number[], [coarse, middle, fine]: readonly number[]): Extrapolation {
  const ratio = (coarse - middle) / (middle - fine);
  const order = orderFromDifferences(h, Math.abs(ratio));
  // Equal differences have order 0, which bisection finds only to rounding.
  if (ratio < 0 || order < 1e-9) return { order, limit: null, gci: null };
  const correction = (fine - middle) / ((h[1] / h[2]) ** order - 1);
  return { order, limit: fine + correction, gci: fine === 0 ? null : SAFETY * Math.abs(correction / fine) };
}
