// Products of one function for each axis: the order in which they are listed, and transforms that act axis by axis.

export type Transform = (input: ArrayLike<number>) => Float64Array;

/**
 * The factors of the k-th product, each counted from 1. On a rectangle they are listed by the larger factor:
 * (1,1); (2,1), (1,2), (2,2); (3,1), (1,3), (3,2), (2,3), (3,3); ... So m factors on each axis give the first m².
 */
export function factorsOf(dimension: number, k: number): number[] {
  if (dimension === 1) return [k];
  const larger = Math.ceil(Math.sqrt(k));
  const place = k - 1 - (larger - 1) ** 2;
  return place % 2 === 0 ? [larger, 1 + place / 2] : [(place + 1) / 2, larger];
}

/** The inverse of `factorsOf`. */
export function productNumber([i, j]: readonly number[]): number {
  if (j === undefined) return i;
  return (Math.max(i, j) - 1) ** 2 + (i >= j ? 2 * j - 1 : 2 * i);
}

/** The products of one entry of each vector, as [x][y] flattened. */
export function outer([first, second = [1]]: readonly ArrayLike<number>[]): Float64Array {
  const { length } = second;
  return new Float64Array(first.length * length).map((_, at) => first[Math.floor(at / length)] * second[at % length]);
}

/** Transforms each of the `rows` rows of an array, and transposes the result. */
type RowByRow = (array: Float64Array, rows: number) => Float64Array;

/** Up to this many entries a row, a product with the transform's matrix is quicker than a call for each row. */
const MOST_DENSE = 64;

function byCalls(transform: Transform, columns: number): RowByRow {
  return (array, rows) => {
    let out: Float64Array | undefined;
    for (let row = 0; row < rows; row++) {
      const line = transform(array.subarray(row * columns, (row + 1) * columns));
      out ??= new Float64Array(rows * line.length);
      for (let i = 0; i < line.length; i++) out[i * rows + row] = line[i];
    }
    return out!;
  };
}

function byMatrix(transform: Transform, columns: number): RowByRow {
  const identity = new Float64Array(columns ** 2).map((_, at) => Number(at % (columns + 1) === 0));
  const matrix = byCalls(transform, columns)(identity, columns);
  const outputs = matrix.length / columns;
  return (array, rows) => {
    const out = new Float64Array(rows * outputs);
    // Four rows at a time share each entry of the matrix. The last row stands in for any that are missing.
    for (let a = 0; a < rows; a += 4) {
      const b = Math.min(a + 1, rows - 1);
      const c = Math.min(a + 2, rows - 1);
      const d = Math.min(a + 3, rows - 1);
      for (let i = 0, at = 0; i < outputs; i++) {
        let first = 0;
        let second = 0;
        let third = 0;
        let fourth = 0;
        for (let j = 0; j < columns; j++) {
          const entry = matrix[at++];
          first += entry * array[a * columns + j];
          second += entry * array[b * columns + j];
          third += entry * array[c * columns + j];
          fourth += entry * array[d * columns + j];
        }
        out[i * rows + a] = first;
        out[i * rows + b] = second;
        out[i * rows + c] = third;
        out[i * rows + d] = fourth;
      }
    }
    return out;
  };
}

/** Applies one linear transform along each axis of an array that has `side` entries along each. */
export function alongAxes(transforms: readonly Transform[], side: number): Transform {
  if (transforms.length === 1) return transforms[0];
  let passes: RowByRow[] | undefined;
  return (input) => {
    passes ??= transforms.map((transform) => (side <= MOST_DENSE ? byMatrix : byCalls)(transform, side));
    const half = passes[1](input instanceof Float64Array ? input : Float64Array.from(input), side);
    return passes[0](half, half.length / side);
  };
}

/** Where each of the first side² products lies in an array [x][y]. */
export function placesOf(side: number): Int32Array {
  return new Int32Array(side * side).map((_, at) => {
    const [i, j] = factorsOf(2, at + 1);
    return (i - 1) * side + j - 1;
  });
}

/** From the listed coefficients of `side` factors on each axis to values. Missing coefficients count as zero. */
export function synthesis(transforms: readonly Transform[], side: number): Transform {
  if (transforms.length === 1) return transforms[0];
  const [places, transform] = [placesOf(side), alongAxes(transforms, side)];
  return (coefficients) => {
    const array = new Float64Array(places.length);
    for (let k = Math.min(places.length, coefficients.length); k-- > 0;) array[places[k]] = coefficients[k];
    return transform(array);
  };
}

/** From `points` values on each axis to the listed coefficients of `side` factors. */
export function analysis(transforms: readonly Transform[], points: number, side: number): Transform {
  if (transforms.length === 1) return transforms[0];
  const [places, transform] = [placesOf(side), alongAxes(transforms, points)];
  return (values) => {
    const [array, coefficients] = [transform(values), new Float64Array(places.length)];
    for (let k = 0; k < places.length; k++) coefficients[k] = array[places[k]];
    return coefficients;
  };
}
