// Two points, or two modes, anywhere on a grid, that share much of their noise.
import { l2Norm } from '../../../numerics/norms.js';
import type { Grid } from '../../../setting/grid.js';
import { normalQuantile } from '../../../stats/distributions.bundled.js';
import { show } from '../../../text.js';
import { correlation } from '../dependence.js';
import { loudModes } from '../noise-due.js';
import { faintest } from '../own-noise.js';
import { pointName } from './grids.js';
import { covarianceFromModes, covarianceWith, outweighsStencil, pointVariances } from './point-covariance.js';
import { type Search, SUSPICION } from './sample.js';

/** By how much one correlation may be off. Closures, half cells and a Nyquist mode without noise stay within half of it. */
const ROOM = 0.25;

/** Beyond this correlation, two sites are said to get the same numbers. */
const SAME = 0.9;

/** The products that one search may take, and the draws that it reads at least, where there are so many. */
const [WORK, FEWEST] = [2 ** 23, 128];

interface Pair {
  i: number;
  j: number;
  due: number;
}

interface Declared {
  /** The correlations of site i, and the products that they cost. */
  row: (i: number) => (j: number) => number;
  cost: number;
}

const INDEPENDENT: Declared = { row: () => () => 0, cost: 0 };

/** The pair whose correlation is furthest from that declared. Of too many sites, evenly spread ones are held against all. */
function oddestPair(columns: Float64Array[], sites: readonly number[], { row, cost }: Declared): Pair | undefined {
  const pairs = sites.length ** 2 / 2;
  const draws = Math.min(columns[0].length, Math.max(Math.floor(WORK / pairs), FEWEST));
  const stride = Math.ceil((pairs * draws + sites.length * cost) / WORK);
  const sizes = sites.map((site) => l2Norm(columns[site].subarray(0, draws)));
  let oddest: Pair | undefined;
  let furthest = Math.max(ROOM, -normalQuantile(SUSPICION / (2 * Math.max(pairs, 1))) / Math.sqrt(draws));
  for (const [a, i] of sites.entries()) {
    const isAnchor = a % stride === 0;
    if (!isAnchor && cost > 0) continue;
    const [xs, due] = [columns[i], row(i)];
    for (let b = a + 1; b < (isAnchor ? sites.length : Math.min(a + 2, sites.length)); b++) {
      const ys = columns[sites[b]];
      let sum = 0;
      for (let m = 0; m < draws; m++) sum += xs[m] * ys[m];
      const miss = Math.abs(sum / (sizes[a] * sizes[b]) - due(sites[b]));
      // Of pairs that are all but equally odd, the first is the easiest to look up.
      if (miss > furthest) [oddest, furthest] = [{ i, j: sites[b], due: due(sites[b]) }, 1.01 * miss];
    }
  }
  return oddest;
}

/** How two points lie to each other, as the start of a sentence. */
function relation(grid: Grid, i: number, j: number): string {
  const [one, other] = [i, j].map(grid.indicesOf);
  const ends = [grid.n - 1, grid.cells];
  const isMirrored = one.every((index, axis) => index === other[axis] || ends.includes(index + other[axis]));
  const how = isMirrored ? 'mirror each other' : `are ${j - i} apart in the array`;
  return `Points ${pointName(grid, i)} and ${pointName(grid, j)} of ${grid.n}, which ${how},`;
}

const sharing = (value: number): string =>
  Math.abs(value) > SAME ? 'get the same numbers' : 'share much of their noise';

export const pointPairs: Search = (subject, first) => {
  const [{ grid, points }, { isWhite, isDiagonal }] = [first, subject.setting.noise];
  const { declared, least, level } = pointVariances(subject, first);
  const coloured: Declared = {
    row(i) {
      const covariances = covarianceWith(subject, grid, i);
      return (j) => covariances[j] / Math.sqrt(declared[i] * declared[j]);
    },
    // A kernel's entry, or a point's share of two transforms, takes as long as some dozens of products.
    cost: isDiagonal ? 200 * grid.size : 20 * grid.size ** 2,
  };
  if (!isWhite && coloured.cost > WORK) return undefined;
  const loud = grid.free.filter((j) => declared[j] > least && points.variances[j] > 0.01 * level * declared[j]);
  const suspect = oddestPair(points.columns, loud, isWhite ? INDEPENDENT : coloured);
  if (!suspect) return undefined;
  const { i, j, due } = suspect;
  return (sample, alpha) => {
    const { columns } = sample.points;
    const { value, chance } = correlation(columns[i], columns[j], alpha);
    if (Math.abs(value - due) <= chance + ROOM) return undefined;
    const [fromI, fromJ] = [i, j].map((point) => covarianceFromModes(subject, sample, point));
    const own = pointVariances(subject, sample).level;
    // The modes account for mirrored points and for repeated blocks as well, but no stencil does.
    const isExplained = Math.abs(value - fromI[j] / Math.sqrt(fromI[i] * fromJ[j])) <= chance + ROOM;
    const isCopy = Math.abs(value) > SAME && Math.abs(correlation(columns[i], columns[(i + j) >> 1], 1).value) < 0.5;
    const isShared = isWhite ? !isExplained || outweighsStencil(value * own, own) : isCopy;
    if (isExplained && !isShared) return undefined;
    const measured = `The noise at points ${pointName(grid, i)} and ${pointName(grid, j)} of ${grid.n} has correlation ${show(value, 2)}, not ${show(Number(due.toFixed(3)), 2)}.`;
    return isShared
      ? { measured, cause: 'noise-shared', fault: `${relation(grid, i, j)} ${sharing(value)}` }
      : { measured, cause: 'noise-spectrum', fault: "The noise's covariance in space is not the one declared" };
  };
};

export const modePairs: Search = (subject, { grid, modes }) => {
  const { noise } = subject.setting;
  if (!noise.isDiagonal) return undefined;
  // What a stencil leaves of a high mode may be less than what a closure passes on to it.
  const loud = loudModes(subject, grid, 100 * faintest(subject))
    .map((k) => k - 1)
    .filter((i) => modes.variances[i] > noise.on(grid).variances[i] / 2);
  const suspect = oddestPair(modes.columns, loud, INDEPENDENT);
  if (!suspect) return undefined;
  const { i, j } = suspect;
  const names = `${grid.modes[i].name} and ${grid.modes[j].name} of ${grid.size}`;
  return ({ modes: { columns } }, alpha) => {
    const { value, chance } = correlation(columns[i], columns[j], alpha);
    if (Math.abs(value) <= chance + ROOM) return undefined;
    const measured = `The noise in modes ${names} has correlation ${show(value, 2)}, not 0.`;
    return subject.solver.space === 'modes' || Math.abs(value) > SAME
      ? {
          measured,
          cause: 'noise-shared',
          fault: `Modes ${names} ${sharing(value)}`,
          remedy: 'Give each mode its own random number.',
        }
      : { measured, cause: 'noise-spectrum', fault: "The noise's covariance in space is not the one declared" };
  };
};
