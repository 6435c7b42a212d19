// White noise of which neighbouring points share a little, all over the grid.
//
// Elements and averaging stencils correlate neighbours too, but leave the long waves their variance. Sharing does not:
// with a correlation ρ between neighbours and each variance right, the long waves have 1 + 2ρ times theirs on every grid.
import type { Grid } from '../../../setting/grid.js';
import { normalQuantile } from '../../../stats/distributions.bundled.js';
import { gaussianVarianceInterval, mean } from '../../../stats/estimate.js';
import { show } from '../../../text.js';
import { vector } from '../equation.js';
import { briefVarianceRange } from '../noise-due.js';
import type { Subject } from '../subject.js';
import { outweighsStencil, pointVariances } from './point-covariance.js';
import { type Sample, type Search, SUSPICION } from './sample.js';

const LAGS = [1, 2, 3, 4];

interface Shift {
  by: number[];
  words: string;
}

interface Pooled {
  covariance: number;
  products: number;
}

function shiftsOn({ axes }: Grid): Shift[] {
  if (axes.length === 1) return LAGS.map((lag) => ({ by: [lag], words: `${lag} apart` }));
  return [
    ...LAGS.map((lag) => ({ by: [lag, 0], words: `${lag} apart along x` })),
    ...LAGS.map((lag) => ({ by: [0, lag], words: `${lag} apart along y` })),
    ...[1, -1].map((lag) => ({ by: [1, lag], words: 'that are diagonal neighbours' })),
  ];
}

/** This share of the pairs is left out at either extreme, so that a few which share much do not stand for all. */
const TRIMMED = 0.1;

/** The mean product of the noise at whole cells that lie so far apart, in units of the variance declared. */
function pooled({ grid, points, draws }: Sample, whole: readonly number[], { by }: Shift): Pooled {
  const [isWhole, offset, sums] = [new Set(whole), grid.pointAt(by), [] as number[]];
  for (const i of whole) {
    const along = (i % grid.n) + by.at(-1)!;
    if (along < 0 || along >= grid.n || !isWhole.has(i + offset)) continue;
    const [xs, ys] = [points.columns[i], points.columns[i + offset]];
    let sum = 0;
    for (let m = 0; m < xs.length; m++) sum += xs[m] * ys[m];
    sums.push(sum);
  }
  const cut = Math.floor(TRIMMED * sums.length);
  const kept = Float64Array.from(sums)
    .sort()
    .subarray(cut, sums.length - cut);
  return { covariance: (grid.cellVolume * mean(kept)) / draws, products: kept.length * draws };
}

/** The modes in which a stencil can account for at most half of what this covariance would do, or else the first. */
function longWaves(subject: Subject, grid: Grid, covariance: number): number[] {
  const leeway = (k: number): number => Math.abs(briefVarianceRange(subject, grid, k)[Number(covariance > 0)] - 1);
  const most = leeway(1) + Math.min(Math.abs(covariance), 0.05);
  return vector(grid.size, (k) => k).filter((k) => leeway(k) <= most);
}

export const neighbours: Search = (subject, first) => {
  if (!subject.setting.noise.isWhite) return undefined;
  const [{ grid }, { whole, level }] = [first, pointVariances(subject, first)];
  const shifts = shiftsOn(grid).map((shift) => ({ ...shift, ...pooled(first, whole, shift) }));
  const byChance = -level * normalQuantile(SUSPICION / (2 * shifts.length));
  const [suspect] = shifts
    .filter(({ covariance, products }) => Math.abs(covariance) * Math.sqrt(products) > byChance)
    .sort((a, b) => Math.abs(b.covariance) - Math.abs(a.covariance));
  if (!suspect || !outweighsStencil(suspect.covariance, level)) return undefined;
  const modes = longWaves(subject, grid, suspect.covariance);
  const allowed = [0, 1].map((end) => mean(modes.map((k) => briefVarianceRange(subject, grid, k)[end])));
  return (sample, alpha) => {
    const [{ covariance }, own] = [pooled(sample, whole, suspect), pointVariances(subject, sample).level];
    const long = mean(modes.map((k) => sample.modes.variances[k - 1]));
    // The first sample holds too few long waves to clear a suspect.
    const [low, high] = gaussianVarianceInterval(long, sample.draws * modes.length, alpha);
    const isWrong = sample === first || low > allowed[1] || high < allowed[0];
    if (!isWrong || !outweighsStencil(covariance, own)) return undefined;
    return {
      measured: `At n = ${grid.n}, the noise at points ${suspect.words} has correlation ${show(covariance / own, 2)}. A single point has ${show(own, 3)} times the expected variance, and the lowest modes ${show(long, 3)} times, which no stencil or mass matrix gives.`,
      cause: 'noise-shared',
      fault: `Points ${suspect.words} share ${Math.abs(covariance / own) > 0.95 ? '' : 'part of '}their noise`,
    };
  };
};
