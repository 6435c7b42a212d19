// The figures that stand for a solver's law in formats 1 and 2. Their names and definitions are part of the format.
import type { Grid } from '../../setting/grid.js';
import type { Paths } from '../../solver/solver.js';
import { estimateMean, mean } from '../../stats/estimate.js';
import { boundPoints } from './answer.js';

export interface Statistic {
  name: string;
  value: number;
  standardError: number;
  /** Whether it is a size, which is compared by ratio and not by difference. */
  isSize: boolean;
}

/** Beyond these modes the mean has decayed into the noise. */
export const MEANS = 4;

interface Mode {
  mean: number;
  spread: number;
  /** Each path's deviation from the mean, in units of the spread. */
  scores: Float64Array;
}

/** `floor` is added to the spread in quadrature, so that a mode with nothing but rounding in it counts as still. */
function modeOf(u: Paths, saved: number, k: number, floor: number): Mode {
  const values = Float64Array.from(u, (path) => path[saved][k]);
  const centre = mean(values);
  const variance = values.reduce((sum, x) => sum + (x - centre) ** 2, 0) / (values.length - 1);
  const spread = Math.sqrt(variance + floor ** 2);
  return { mean: centre, spread, scores: values.map((x) => (x - centre) / spread) };
}

/** Each path's share of a figure, by the delta method: the figure's error is that of their mean. */
type Influence = Float64Array;

function average(influences: Influence[]): Influence {
  return influences[0].map((_, path) => influences.reduce((sum, one) => sum + one[path], 0) / influences.length);
}

/** The geometric mean of the modes' standard deviations. */
function spread(name: string, modes: Mode[]): Statistic {
  const value = Math.exp(mean(modes.map((mode) => Math.log(mode.spread))));
  const ofLogarithm = average(modes.map(({ scores }) => scores.map((x) => (x * x) / 2)));
  return { name, value, standardError: value * estimateMean(ofLogarithm).standardError, isSize: true };
}

/** The mean correlation of these pairs. */
function correlation(name: string, pairs: [Mode, Mode][]): Statistic {
  const each = pairs.map(([{ scores: x }, { scores: y }]) => {
    const value = mean(x.map((_, path) => x[path] * y[path]));
    return { value, influence: x.map((_, path) => x[path] * y[path] - (value * (x[path] ** 2 + y[path] ** 2)) / 2) };
  });
  const { standardError } = estimateMean(average(each.map(({ influence }) => influence)));
  return { name, value: mean(each.map(({ value }) => value)), standardError, isSize: false };
}

/** The root mean square gap between the values at the ends and those that the boundary dictates. */
export function gapAtEnds(grid: Grid, u: Paths, ends: Paths, floor: number): Statistic {
  const bound = boundPoints(grid);
  const squares = Float64Array.from(u, ([, late], path) => {
    const due = grid.toValues(late);
    return mean(bound.map((j, i) => (ends[path][1][i] - due[j]) ** 2));
  });
  const value = Math.sqrt(mean(squares) + floor ** 2);
  return {
    name: 'gap at the ends',
    value,
    standardError: estimateMean(squares).standardError / (2 * value),
    isSize: true,
  };
}

/** Of paths saved at two steps. All but the noise level and the correlation in time describe the later step. */
export function statisticsOf(grid: Grid, { u, ends }: { u: Paths; ends: Paths }, floor: number): Statistic[] {
  const [early, late] = [0, 1].map((saved) => Array.from(u[0][saved], (_, k) => modeOf(u, saved, k, floor)));
  const apart = (gap: number): [Mode, Mode][] => late.slice(gap).map((mode, k) => [late[k], mode]);
  const lowest = late.slice(0, MEANS);
  return [
    spread('noise level', [...early, ...late]),
    ...late.map((mode, k) => spread(`standard deviation of mode ${grid.modes[k].name}`, [mode])),
    ...lowest.map((mode, k) => ({
      name: `mean of mode ${grid.modes[k].name}`,
      value: mode.mean,
      standardError: mode.spread / Math.sqrt(u.length),
      isSize: false,
    })),
    correlation(
      'correlation in time',
      lowest.map((mode, k) => [early[k], mode]),
    ),
    correlation('correlation of modes k and k + 1', apart(1)),
    correlation('correlation of modes k and k + 2', apart(2)),
    ...(grid.size < grid.values ? [gapAtEnds(grid, u, ends, floor)] : []),
  ];
}
