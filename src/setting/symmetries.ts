// The motions of a domain that leave the equation, and every grid, as they are.
import { show } from '../text.js';
import type { Grid } from './grid.js';
import type { Boundary } from './spec.js';

export interface Symmetry {
  kind: 'reflection' | 'shift';
  name: string;
  /** The modes of the moved function. */
  apply: (grid: Grid, coefficients: ArrayLike<number>) => Float64Array;
}

export const AXIS_NAMES = ['x', 'y'] as const;

function reflection(length: number, axis: number): Symmetry {
  return {
    kind: 'reflection',
    name: `${AXIS_NAMES[axis]} -> ${show(length)}-${AXIS_NAMES[axis]}`,
    apply: (grid, coefficients) =>
      Float64Array.from(grid.modes, ({ waves }, i) => {
        const isEven = (waves[axis].shape === 'cosine') === (waves[axis].halfWaves % 2 === 0);
        return (isEven ? 1 : -1) * (coefficients[i] ?? 0);
      }),
  };
}

/** Every shift by whole cells along an axis is a power of this one. */
function shift(axis: number): Symmetry {
  return {
    kind: 'shift',
    name: `${AXIS_NAMES[axis]} -> ${AXIS_NAMES[axis]}+h`,
    apply({ toValues, toModes, indicesOf, pointAt, cells }, coefficients) {
      const values = toValues(coefficients);
      const next = (indices: number[]): number => pointAt(indices.with(axis, (indices[axis] + 1) % cells));
      return toModes(values.map((_, j) => values[next(indicesOf(j))]));
    },
  };
}

export function symmetriesOf(boundary: Boundary, lengths: readonly number[]): Symmetry[] {
  return [...lengths.map(reflection), ...(boundary === 'periodic' ? lengths.map((_, axis) => shift(axis)) : [])];
}
