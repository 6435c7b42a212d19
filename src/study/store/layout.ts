// Which numbers are kept of a path's errors. Checkpoints and shards store them in this order: it is part of format 1.
import { isUncoupled, type Study } from '../study.js';

/** The most steps of one level at which the mean square error is kept. */
const MOST_WATCHED = 4096;

/** Paths are pooled into at most this many groups, whose spread gives the standard errors. */
const MOST_GROUPS = 64;

export interface LevelLayout {
  /** The steps over which supL2 takes its maximum. */
  watched: number[];
  /** Where their squared errors start in a tally's `squares`. */
  squaresAt: number;
  /** Indices into `watched` of the few steps that are also kept by group. The last is the final step. */
  sampled: number[];
  /** Where the level starts in a group's sums: τ Σ_m ‖e_m‖_q^q, then the sampled squares. */
  groupAt: number;
}

/** Where a group's sums hold those of an observable. They come last, and are part of format 4. */
export interface WeakLayout {
  /** Its value at the reference. */
  value: number;
  /** 1 for a path that a solver with its own noise ended exactly where it ended the one before. */
  repeats: number;
  /** The level's value less the reference's; the square of that; its allowance for rounding; and 1 if it exceeds that. */
  levels: Record<'difference' | 'square' | 'rounding' | 'differs', number>[];
}

export interface Layout {
  /** Of the strong errors, so there are none without coupling. */
  levels: LevelLayout[];
  squaresLength: number;
  /** A group's sums end with ‖u_level - u_next‖² at the final time, for each level but the finest. These may be missing. */
  neighboursAt: number;
  groupLength: number;
  weak?: WeakLayout;
}

/** A group's sums begin with ‖u‖² of the reference at both ends of time, by which rounding is told from error. */
export const [INITIAL_SIZE, FINAL_SIZE] = [0, 1];

const upTo = (last: number): number[] => Array.from({ length: last }, (_, i) => i + 1);

/** Every step; of very many, the early ones, where rough data make the error change fastest, and an even spread. */
function watchedSteps(steps: number): number[] {
  if (steps <= MOST_WATCHED) return upTo(steps);
  const half = MOST_WATCHED / 2;
  return [...upTo(half), ...upTo(half).map((i) => half + Math.round((i * (steps - half)) / half))];
}

/** Of `watched` steps: 32 evenly spread, and a few early ones. */
function sampledIndices(watched: number): number[] {
  const even = upTo(32).map((i) => Math.ceil((i * watched) / 32));
  const early = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64].filter((step) => step < watched);
  return [...new Set([...early, ...even])].toSorted((a, b) => a - b).map((step) => step - 1);
}

function strongLayout(levels: Study['levels']): Layout {
  const layout: Omit<Layout, 'neighboursAt'> = { levels: [], squaresLength: 0, groupLength: 2 };
  for (const { steps } of levels) {
    const watched = watchedSteps(steps);
    const sampled = sampledIndices(watched.length);
    layout.levels.push({ watched, sampled, squaresAt: layout.squaresLength, groupAt: layout.groupLength });
    layout.squaresLength += watched.length;
    layout.groupLength += 1 + sampled.length;
  }
  return { ...layout, neighboursAt: layout.groupLength, groupLength: layout.groupLength + levels.slice(1).length };
}

export function layoutOf(study: Study): Layout {
  const strong = strongLayout(isUncoupled(study) ? [] : study.levels);
  if (study.observable === undefined) return strong;
  let end = strong.groupLength;
  const weak: WeakLayout = {
    value: end++,
    repeats: end++,
    levels: study.levels.map(() => ({ difference: end++, square: end++, rounding: end++, differs: end++ })),
  };
  return { ...strong, groupLength: end, weak };
}

/** Groups are runs of consecutive paths, equal in size to within one. */
export function groupOf(path: number, paths: number): number {
  return Math.floor((path * Math.min(paths, MOST_GROUPS)) / paths);
}

export function groupSizes(paths: number): number[] {
  const groups = Math.min(paths, MOST_GROUPS);
  return upTo(groups).map((g) => Math.ceil((g * paths) / groups) - Math.ceil(((g - 1) * paths) / groups));
}
