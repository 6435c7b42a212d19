import type { Grid } from '../../setting/grid.js';

/** A fast transform costs about as much as this many products for each point. */
const FAST = 100;

export type Analysis = (values: Float64Array) => Float64Array;

/** From values to the coefficients of some modes, each in its place among all of them. The other places may hold anything. */
export function analysisOf(grid: Grid, members: readonly number[]): Analysis {
  if (members.length > FAST || members.length * grid.values > 2 ** 16) return grid.toModes;
  const rows = members.map((k) => grid.toValues(new Float64Array(k + 1).fill(1, k)).map((e, j) => e * grid.volumes[j]));
  const [places, last] = [Math.max(...members) + 1, rows.length - 1];
  return (values) => {
    const modes = new Float64Array(places);
    // Four rows at a time share each value. The last row stands in for any that are missing.
    for (let a = 0; a <= last; a += 4) {
      const b = Math.min(a + 1, last);
      const c = Math.min(a + 2, last);
      const d = Math.min(a + 3, last);
      const first = rows[a];
      const second = rows[b];
      const third = rows[c];
      const fourth = rows[d];
      let inFirst = 0;
      let inSecond = 0;
      let inThird = 0;
      let inFourth = 0;
      for (let j = 0; j < values.length; j++) {
        const value = values[j];
        inFirst += value * first[j];
        inSecond += value * second[j];
        inThird += value * third[j];
        inFourth += value * fourth[j];
      }
      modes[members[a]] = inFirst;
      modes[members[b]] = inSecond;
      modes[members[c]] = inThird;
      modes[members[d]] = inFourth;
    }
    return modes;
  };
}
