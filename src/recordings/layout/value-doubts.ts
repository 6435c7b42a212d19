// Signs in the values that an array's axes are not the default ones. Frames and points have an order, in which
// neighbours are closer than others. Paths have none, even if they repeat each other.
import { InputError } from '../../errors.js';
import { product, stridesOf } from '../formats/stored.js';
import { scramble } from '../scan/fingerprints.js';
import type { Sample } from '../scan/sample.js';
import { flagOf, type Layout, type Role, type Shaped } from './axes.js';
import { doubt } from './shape-doubts.js';

const PROBES = 20_000;

/** Fewer values show no pattern beyond chance. */
const LEAST_VALUES = 500;

/** Bounds on `ratio`: below the first an axis has an order, and between the others no neighbour is related at all. */
const ORDERED = 0.6;
const UNRELATED = [0.92, 1.08];

/** A distance below this share of the mean is that of a repeat, which says nothing of an order. */
const REPEAT = 0.03;

/** Shorter axes may seem ordered by chance. */
const LEAST_LENGTH = 8;

function mean(list: ArrayLike<number> & Iterable<number>): number {
  let sum = 0;
  for (const value of list) sum += value;
  return sum / list.length;
}

/** A squared distance between neighbours along an axis, and its ratio to that between others. NaN where there are none. */
interface Roughness {
  near: number;
  ratio: number;
}

function roughness({ values, paths, frames, points }: Sample, axis: number): Roughness {
  const sizes = [paths.length, frames.length, points];
  const [size, stride, indices] = [sizes[axis], stridesOf(sizes)[axis], [paths, frames][axis]];
  const [near, far] = [0, 1].map((isFar) => {
    const distances: number[] = [];
    for (let probe = 1; probe <= PROBES; probe++) {
      const cell = (scramble(probe) >>> 0) % product(sizes);
      const from = Math.floor(cell / stride) % size;
      const to = isFar ? (scramble(-probe) >>> 0) % size : from + 1;
      const lag = Math.abs(indices ? indices[to] - indices[from] : to - from);
      if (to >= size || (isFar ? lag < 2 : lag !== 1)) continue;
      distances.push(Math.abs(values[cell + (to - from) * stride] - values[cell]));
    }
    const repeat = REPEAT * mean(distances);
    return mean(distances.filter((distance) => distance > repeat)) ** 2;
  });
  return { near, ratio: near / far };
}

/**
 * Whether the frames, or the points, begin as time does: the first is the same on all paths, or flat on a single one,
 * and the last is not. A boundary would hold both.
 */
function beginsAsTime({ values, paths, frames, points }: Sample, role: 't' | 'x'): boolean {
  const pathSize = frames.length * points;
  const [size, stride, across, step] =
    role === 't' ? [frames.length, points, points, 1] : [points, 1, frames.length, points];
  const isFixed = (index: number): boolean => {
    for (let path = 0; path < paths.length; path++) {
      for (let i = 0, first = index * stride; i < across; i++)
        if (values[first + path * pathSize + i * step] !== values[first + (paths.length > 1 ? i * step : 0)])
          return false;
    }
    return true;
  };
  return isFixed(0) && !isFixed(1) && !isFixed(size - 1);
}

/** Whether the changes from frame to frame are unrelated between neighbouring points, whose values fall off steeply. */
function looksLikeModes({ values, frames, points }: Sample): boolean {
  const rows = Math.min(values.length / points, Math.ceil((10 * PROBES) / points));
  const [sizes, changes, products] = [0, 1, 2].map(() => new Float64Array(points));
  for (let row = 1; row < rows; row++) {
    if (row % frames.length === 0) continue;
    for (let j = 0, before = 0; j < points; j++) {
      const change = values[row * points + j] - values[(row - 1) * points + j];
      sizes[j] += values[row * points + j] ** 2;
      changes[j] += change ** 2;
      products[j] += change * before;
      before = change;
    }
  }

  const correlations = products.subarray(1).map((sum, j) => sum / Math.sqrt(changes[j] * changes[j + 1]));
  const isFalling = sizes.subarray(0, points / 4).toSorted()[points >> 3] > 8 * mean(sizes.subarray(points / 2));
  return points >= 8 && isFalling && Math.abs(mean(correlations)) < 0.05;
}

function endsInZeros({ values, frames: kept, points }: Sample, frames: number): boolean {
  const isZero = (frame: number): boolean =>
    values.subarray(frame * points, (frame + 1) * points).every((u) => u === 0);
  return kept.length === frames && isZero(0) && isZero(frames - 1) && !isZero(frames - 2);
}

/** Throws if the sample does not look as the default roles say. */
export function settleByValues(array: Shaped, layout: Layout, sample: Sample, isTimeKnown: boolean): void {
  if (sample.values.length < LEAST_VALUES) return;
  const { roles, paths, frames, n, dimension } = layout;
  const usual = roles.filter((_, axis) => array.shape[axis] > 1) as Role[];
  const swapped = (a: Role, b: Role): string => flagOf(usual.map((role) => (role === a ? b : role === b ? a : role)));
  const ask = (sign: string, likely: string): never => {
    throw doubt(array, roles, sign, likely);
  };

  if (!roles.includes('y') && looksLikeModes(sample)) {
    throw new InputError(
      `${array.name} seems to hold coefficients of modes, as its columns fall off in size and change independently. Save the values at the points, as solve --space grid does, or give ${flagOf(roles)} if these are values.`,
    );
  }
  if (isTimeKnown) return;
  if (!roles.includes('y') && endsInZeros(sample, frames))
    ask('its first and last "frames" are all zero, as boundary values can be', swapped('t', 'x'));
  const hasStart = beginsAsTime(sample, 't');
  if (paths > 1) {
    const [path, t, x] = [0, 1, 2].map((axis) => roughness(sample, axis));
    const isPlainlyOrdered = paths >= LEAST_LENGTH && path.ratio < ORDERED / 2;
    const looksMoreLikePaths = (other: Roughness, length: number): boolean => {
      const isFarther = path.ratio < ORDERED && path.near < other.near / 2;
      if (other.ratio < ORDERED) return length < LEAST_LENGTH && isFarther && isPlainlyOrdered;
      return isFarther || isPlainlyOrdered;
    };
    if (looksMoreLikePaths(t, frames))
      ask('its "paths" follow each other closely, and its "frames" look unrelated', swapped('path', 't'));
    const isUnrelated = x.ratio > UNRELATED[0] && x.ratio < UNRELATED[1];
    const isPathLast = looksMoreLikePaths(x, n) || (isUnrelated && t.ratio < ORDERED && !hasStart);
    if (isPathLast) {
      const likely = usual.includes('y') ? '--axes t,x,y,path or x,y,t,path' : '--axes t,x,path or x,t,path';
      ask('its neighbouring "points" look unrelated, as paths do', likely);
    }
    // Paths that are sorted by their starts are ordered too, but their own noise keeps neighbours apart.
    const isNear = path.near < 4 * Math.max(t.near, x.near);
    if (dimension === 1 && !hasStart && (frames === n || frames === paths) && isPlainlyOrdered && isNear) {
      const order = frames === n ? 't,x,y' : 'x,y,t';
      ask('its "paths" follow each other as on a rectangle', `--length Lx,Ly with --axes ${order}`);
    }
  }
  if (!roles.includes('y') && !hasStart && beginsAsTime(sample, 'x'))
    ask('its first "point" looks like the initial state', swapped('t', 'x'));
}
