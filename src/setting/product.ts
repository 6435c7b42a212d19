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

/** Transforms each row of a square or oblong array, and transposes. */
function rowByRow(transform: Transform, array: Float64Array, rows: number): Float64Array {
  const columns = array.length / rows;
  let out: Float64Array | undefined;
  for (let row = 0; row < rows; row++) {
    const line = transform(array.subarray(row * columns, (row + 1) * columns));
    out ??= new Float64Array(rows * line.length);
    for (let i = 0; i < line.length; i++) out[i * rows + row] = line[i];
  }
  return out!;
}

/** Up to this many entries a side, a product with a transform's matrix is quicker than a call of it for each row. */
const DENSE_SIDE = 96;

/** The same as `rowByRow`, for rows of `side` entries. Four outputs are summed at a time, which saves loads. */
function byMatrix(transform: Transform, side: number): (array: Float64Array) => Float64Array {
  const identity = new Float64Array(side * side).map((_, at) => Number(at % (side + 1) === 0));
  const entries = rowByRow(transform, identity, side);
  const outputs = entries.length / side;
  const matrix = new Float64Array((outputs + 3) * side);
  matrix.set(entries);
  return (array) => {
    const rows = array.length / side;
    const out = new Float64Array(rows * outputs);
    for (let i = 0; i < outputs; i += 4) {
      for (let row = 0; row < rows; row++) {
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (let from = row * side, at = i * side, end = at + side; at < end; at++, from++) {
          const value = array[from];
          a += value * matrix[at];
          b += value * matrix[at + side];
          c += value * matrix[at + 2 * side];
          d += value * matrix[at + 3 * side];
        }
        out[i * rows + row] = a;
        if (i + 1 < outputs) out[(i + 1) * rows + row] = b;
        if (i + 2 < outputs) out[(i + 2) * rows + row] = c;
        if (i + 3 < outputs) out[(i + 3) * rows + row] = d;
      }
    }
    return out;
  };
}

/** Applies one linear transform along each axis of an array that has `side` entries along each. */
export function alongAxes(transforms: readonly Transform[], side: number): Transform {
  if (transforms.length === 1) return transforms[0];
  const onRows = (transform: Transform): ((array: Float64Array) => Float64Array) =>
    side <= DENSE_SIDE ? byMatrix(transform, side) : (array) => rowByRow(transform, array, array.length / side);
  let passes: ReturnType<typeof onRows>[] | undefined;
  return (input) => {
    const [inX, inY] = (passes ??= transforms.map(onRows));
    return inX(inY(input instanceof Float64Array ? input : Float64Array.from(input)));
  };
}

/** Where each of the first side² products lies in an array [x][y]. */
function placesOf(side: number): Int32Array {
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
