// Ways to draw W(1) at the points. Given the axes, a noise gives
// - `source(normal)`: for one path, a function that draws the next field, which its caller may overwrite;
// - `variances()`: c(x,x) at each point.
import { vector } from '../build.js';
import { cellVolume } from '../settings/interval.js';
import { cached, separable, sizeOf, tabulate } from './axes.js';
import { overModes, toValues, toVariances } from './modes.js';

/** Independent numbers of the given variances, then `mix`. */
function mixed(variances, mix) {
  const [roots, field] = [variances.map(Math.sqrt), new Float64Array(variances.length)];
  return (normal) => () => {
    for (let i = 0; i < roots.length; i++) field[i] = roots[i] > 0 ? roots[i] * normal() : 0;
    mix(field);
    return field;
  };
}

const ones = (axes) => new Float64Array(sizeOf(axes)).fill(1);

export const widthsAt = (indices, axes) => indices.map((j, axis) => cellVolume(j, axes[axis]));
const area = (indices, axes) => widthsAt(indices, axes).reduce((a, b) => a * b);

/** Independent at the points, with the variance 1/volume. */
export const white = (volume = area) =>
  cached((axes) => {
    const variances = tabulate(axes, (indices) => 1 / volume(indices, axes));
    return { source: mixed(variances, () => {}), variances: () => variances };
  });

/** A sum over the grid's modes, each with the variance `q` of its `k` and `lambda`. */
export const series = (q) =>
  cached((axes) => {
    let variances;
    return {
      source: mixed(overModes(axes, q), toValues(axes)),
      variances() {
        if (!variances) toVariances(axes)((variances = overModes(axes, q)));
        return variances;
      },
    };
  });

export function oneBrownianMotion(axes) {
  const field = ones(axes);
  return { source: (normal) => () => field.fill(normal()), variances: () => ones(axes) };
}

/** A product of kernels with c(0) = 1, one for each axis. `factor` multiplies a line by a root of its covariance. */
export const factored = (factor) =>
  cached((axes) => ({ source: mixed(ones(axes), separable(axes, factor)), variances: () => ones(axes) }));

/** The Cholesky factor of exp(-r/scale), which is a recursion. */
export const markov =
  (scale) =>
  ({ n, h }) => {
    const [kept, fresh] = [Math.exp(-h / scale), Math.sqrt(-Math.expm1((-2 * h) / scale))];
    return (line) => {
      for (let j = 1; j < n; j++) line[j] = kept * line[j - 1] + fresh * line[j];
    };
  };

/** The Cholesky factor of c with pivots, up to the rank at which rounding is all that remains. */
export const pivoted =
  (c) =>
  ({ n, h }) => {
    const [columns, rest, copy] = [[], vector(n, () => c(0)), new Float64Array(n)];
    for (let pivot = 0; rest[pivot] > 1e-12; pivot = rest.indexOf(Math.max(...rest))) {
      const known = (j) => columns.reduce((sum, column) => sum + column[j] * column[pivot], 0);
      const column = vector(n, (j) => (c(h * Math.abs(j - pivot)) - known(j)) / Math.sqrt(rest[pivot]));
      for (let j = 0; j < n; j++) rest[j] -= column[j] ** 2;
      columns.push(column);
    }
    return (line) => {
      copy.set(line);
      line.fill(0);
      for (let i = 0; i < columns.length; i++) {
        const column = columns[i];
        for (let j = 0; j < n; j++) line[j] += copy[i] * column[j];
      }
    };
  };

/** The noise, with each field overwritten by `change(field, axes)`. */
export const altered = (noise, change) => (axes) => {
  const { source, variances } = noise(axes);
  return {
    variances,
    source(normal) {
      const draw = source(normal);
      return () => {
        const field = draw();
        change(field, axes);
        return field;
      };
    },
  };
};
