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

function reflection(length: number): Symmetry {
  return {
    kind: 'reflection',
    name: `x -> ${show(length)}-x`,
    apply: (grid, coefficients) =>
      Float64Array.from(grid.modes, ({ shape, halfWaves }, i) => {
        const isEven = (shape === 'cosine') === (halfWaves % 2 === 0);
        return (isEven ? 1 : -1) * (coefficients[i] ?? 0);
      }),
  };
}

/** Every shift by whole cells is a power of this one. */
const shift: Symmetry = {
  kind: 'shift',
  name: 'x -> x+h',
  apply(grid, coefficients) {
    const values = grid.toValues(coefficients);
    return grid.toModes(values.map((_, j) => values[(j + 1) % grid.cells]));
  },
};

export function symmetriesOf(boundary: Boundary, length: number): Symmetry[] {
  return boundary === 'periodic' ? [reflection(length), shift] : [reflection(length)];
}
