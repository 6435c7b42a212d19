// The figures that stand for a solver's law in format 3. Their names and definitions are part of the format.
//
// With coloured noise or a multiplier, a mode may be still, follow another exactly, or have tails so heavy that its
// variance has no usable error. So these figures are means of tame functions of the difference between two paths.
import type { Grid } from '../../setting/grid.js';
import type { Paths } from '../../solver/solver.js';
import { estimateMean, mean } from '../../stats/estimate.js';
import { gapAtEnds, MEANS, type Statistic } from './statistics.js';

/** Added to the errors in quadrature. A figure that is all but constant moves by less with rounding and rare paths. */
const SLACK = 0.002;

/** The mean of |x|^POWER is nearly normal for normal and for lognormal x alike. */
const POWER = 1 / 4;

/** (E|ξ|^POWER)^(1/POWER) for a standard normal ξ, so that a normal mode's spread is its standard deviation. */
const OF_NORMAL = 0.6068;

/** For each pair of paths, the difference over √2: as a size of at least `floor`, and as a sign that fades below that. */
interface Differences {
  sizes: Float64Array;
  signs: Float64Array;
}

function differencesOf(u: Paths, saved: number, k: number, floor: number): Differences {
  const gaps = new Float64Array(u.length >> 1).map(
    (_, i) => (u[2 * i][saved][k] - u[2 * i + 1][saved][k]) / Math.SQRT2,
  );
  const sizes = gaps.map((gap) => Math.hypot(gap, floor));
  return { sizes, signs: gaps.map((gap, i) => gap / sizes[i]) };
}

/** The `power`-th root of the mean of these powers. */
function sizeFrom(name: string, powers: Float64Array, power: number, unit = 1): Statistic {
  const { value: moment, standardError } = estimateMean(powers);
  const value = moment ** (1 / power) / unit;
  return { name, value, standardError: value * Math.hypot(standardError / (power * moment), SLACK), isSize: true };
}

/** How much more often than not these pairs move the same way. */
function concordance(name: string, pairs: [Differences, Differences][]): Statistic {
  const products = pairs[0][0].signs.map((_, i) => mean(pairs.map(([a, b]) => a.signs[i] * b.signs[i])));
  const { value, standardError } = estimateMean(products);
  return { name, value, standardError: Math.hypot(standardError, SLACK), isSize: false };
}

/** Of paths saved at two steps. Noise below `floor` counts as none. */
export function robustStatisticsOf(grid: Grid, { u, ends }: { u: Paths; ends: Paths }, floor: number): Statistic[] {
  const [early, late] = [0, 1].map((saved) => grid.modes.map((_, k) => differencesOf(u, saved, k, floor)));
  const means = grid.modes.map((_, k) => estimateMean(u.map((path) => path[1][k])));
  const squares = Float64Array.from(u, ([, state]) =>
    state.reduce((sum, c, k) => sum + (c - means[k].value) ** 2, floor ** 2),
  );
  const apart = (gap: number): [Differences, Differences][] => late.slice(gap).map((mode, k) => [late[k], mode]);
  const spread = ({ sizes }: Differences, k: number): Statistic =>
    sizeFrom(
      `spread of mode ${grid.modes[k].name}`,
      sizes.map((size) => size ** POWER),
      POWER,
      OF_NORMAL,
    );
  const gap = grid.size < grid.values ? [gapAtEnds(grid, u, ends, floor)] : [];
  return [
    sizeFrom('noise level', squares, 2),
    ...late.map(spread),
    ...means.slice(0, MEANS).map(({ value, standardError }, k) => ({
      name: `mean of mode ${grid.modes[k].name}`,
      value,
      standardError: Math.hypot(standardError, floor / 10),
      isSize: false,
    })),
    concordance(
      'concordance in time',
      late.slice(0, MEANS).map((mode, k) => [early[k], mode]),
    ),
    concordance('concordance of modes k and k + 1', apart(1)),
    concordance('concordance of modes k and k + 2', apart(2)),
    ...gap.map((one) => ({ ...one, standardError: Math.hypot(one.standardError, SLACK * one.value) })),
  ];
}
