// Cholesky's factorisation of a matrix that may be singular, with pivots in an order of the caller's choosing.

/** The matrix is the sum of the columns' outer products. Each column is positive at its pivot, and zero at earlier ones. */
export interface Factor {
  pivots: number[];
  columns: Float64Array[];
  /** The lowest diagonal entry that is left, over the largest at the start. Beyond rounding, it shows the matrix to be indefinite. */
  lowest: number;
}

/** What is left below this share of the largest diagonal entry is rounding. */
const ROUNDING = 1e-13;

/** A pivot below this share of the largest has to wait, as it would magnify rounding. */
const LEAST_PIVOT = 0.01;

/** Of a symmetric matrix, given by its rows. Without an `order` of all indices, the largest pivot goes first. */
export function cholesky(rows: readonly Float64Array[], order?: readonly number[], scale?: number): Factor {
  const left = Float64Array.from(rows, (row, i) => row[i]);
  const largest = (): number => left.reduce((most, entry) => Math.max(most, entry), 0);
  const top = scale ?? largest();
  const factor: Factor = { pivots: [], columns: [], lowest: 0 };
  for (let most = largest(); most > ROUNDING * top; most = largest()) {
    const pivot = order?.find((i) => left[i] >= LEAST_PIVOT * most) ?? left.indexOf(most);
    const column = rows[pivot].slice();
    for (const earlier of factor.columns) {
      const share = earlier[pivot];
      for (let i = 0; i < column.length; i++) column[i] -= share * earlier[i];
    }
    for (const done of factor.pivots) column[done] = 0;
    const root = Math.sqrt(left[pivot]);
    for (let i = 0; i < column.length; i++) {
      column[i] /= root;
      left[i] -= column[i] ** 2;
    }
    left[pivot] = 0;
    factor.pivots.push(pivot);
    factor.columns.push(column);
  }
  factor.lowest = left.reduce((least, entry) => Math.min(least, entry), 0) / top;
  return factor;
}
