// The axes of an interval or a rectangle. A field is the n or n² values at their points, as [x][y] flattened.
import { layout } from '../settings/interval.js';

export const axisOf = (length, boundary, points, n) => layout({ domain: { length, boundary }, points }, n);

export const axesOf = ({ domain: { length, boundary }, points }, n) =>
  [length].flat().map((side) => axisOf(side, boundary, points, n));

export const sizeOf = (axes) => axes.reduce((size, { n }) => size * n, 1);

/** The field whose value at each point is `entry` of the point's indices, one for each axis. */
export function tabulate(axes, entry) {
  const { n } = axes.at(-1);
  return new Float64Array(sizeOf(axes)).map((_, i) => entry(axes.length === 1 ? [i] : [Math.floor(i / n), i % n]));
}

/** Keeps what `make` gives for each axis, or each list of them. */
export function cached(make) {
  const kept = new Map();
  return (axes) => {
    const key = JSON.stringify(axes);
    if (!kept.has(key)) kept.set(key, make(axes));
    return kept.get(key);
  };
}

/** From a function that overwrites a line of n values, one that does so to every line of a field along an axis. */
export function along(axes, index, change) {
  if (axes.length === 1) return change;
  const { n } = axes[index];
  const [line, stride, gap] = [new Float64Array(n), index === 0 ? n : 1, index === 0 ? 1 : n];
  return (field) => {
    for (let start = 0; start < n * gap; start += gap) {
      for (let j = 0; j < n; j++) line[j] = field[start + j * stride];
      change(line);
      for (let j = 0; j < n; j++) field[start + j * stride] = line[j];
    }
  };
}

/** The tensor product of the changes that `changeOn` gives for each axis. */
export function separable(axes, changeOn) {
  const [first, second] = axes.map((axis, index) => along(axes, index, changeOn(axis)));
  if (!second) return first;
  return (field) => {
    first(field);
    second(field);
  };
}
