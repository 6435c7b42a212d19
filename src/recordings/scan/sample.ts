// The part of an array that is kept: the same stretches of frames from each of some paths.
import type { Layout } from '../layout/axes.js';
import { MOST_STRETCHES } from '../limits.js';
import type { Stretch } from '../recording.js';
import { eachRow, type Placed, spanOf } from './placement.js';

/** The frames of a stretch. */
const LENGTH = { least: 8, most: 512 };

/** Stretches are shortened until there are this many. */
const WANTED_STRETCHES = 16;

const MOST_NEIGHBOURS = 16;

export interface Sample {
  /** Those that are kept, in order. */
  paths: Int32Array;
  frames: Float64Array;
  /** The frames of a stretch. */
  length: number;
  points: number;
  /** As [path][frame][point]. */
  values: Float64Array;
}

/** Some of `total` indices, in runs that reach evenly from the first to the last. */
function spread(total: number, taken: number, run: number): Float64Array {
  const gaps = Math.max(1, Math.ceil(taken / run) - 1);
  return new Float64Array(taken).map((_, i) => i + Math.floor(((total - taken) * Math.floor(i / run)) / gaps));
}

/** How many paths are kept, and how many stretches of what length from each. */
function plan({ paths, frames, points }: Layout, mostValues: number): [paths: number, each: number, length: number] {
  const room = Math.floor(mostValues / points);
  if (paths * frames <= room) return [Math.min(paths, MOST_STRETCHES), 1, frames];
  const longest = Math.max(LENGTH.least, Math.min(LENGTH.most, Math.floor(room / WANTED_STRETCHES)));
  const length = Math.min(frames, Math.max(LENGTH.least, Math.floor(frames / Math.ceil(frames / longest))));
  const stretches = Math.max(1, Math.min(MOST_STRETCHES, Math.floor(room / length)));
  const fitting = Math.floor(frames / length);
  const across = Math.min(paths, Math.ceil(Math.sqrt(stretches)));
  const each = Math.min(fitting, Math.floor(stretches / across));
  return [Math.min(paths, Math.floor(stretches / each)), each, length];
}

export function emptySample(layout: Layout, mostValues: number): Sample {
  const [taken, each, length] = plan(layout, mostValues);
  const neighbours = Math.max(2, Math.min(MOST_NEIGHBOURS, Math.ceil(taken / 4)));
  return {
    paths: Int32Array.from(spread(layout.paths, taken, neighbours)),
    frames: spread(layout.frames, each * length, length),
    length,
    points: layout.points,
    values: new Float64Array(taken * each * length * layout.points),
  };
}

/** For `span` indices from `start`, the position of each among those that are kept, or -1; nothing if none is kept. */
function slotsOf(kept: ArrayLike<number>, start: number, span: number): Int32Array | undefined {
  let [low, high] = [0, kept.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (kept[middle] < start) low = middle + 1;
    else high = middle;
  }
  if (!(kept[low] < start + span)) return undefined;
  const slots = new Int32Array(span).fill(-1);
  for (let slot = low; kept[slot] < start + span; slot++) slots[kept[slot] - start] = slot;
  return slots;
}

/** Copies those values of a block that belong to the sample. */
export function gather({ paths, frames, points, values: target }: Sample, block: Placed): void {
  const { corner, row, values } = block;
  const [pathSlots, frameSlots] = [paths, frames].map((kept, part) => slotsOf(kept, corner[part], spanOf(block, part)));
  if (!pathSlots || !frameSlots) return;
  const { size, stride, step } = row;
  const [pathStep, frameStep, pointStep] = step;
  eachRow(block, (index, path, frame, point) => {
    const [p, f] = [path - corner[0], frame - corner[1]];
    if ((pathStep === 0 && pathSlots[p] < 0) || (frameStep === 0 && frameSlots[f] < 0)) return;
    for (let i = 0; i < size; i++) {
      const pathSlot = pathSlots[p + i * pathStep];
      const frameSlot = frameSlots[f + i * frameStep];
      if (pathSlot >= 0 && frameSlot >= 0)
        target[(pathSlot * frames.length + frameSlot) * points + point + i * pointStep] = values[index + i * stride];
    }
  });
}

export function stretchesOf({ paths, frames, length, points, values }: Sample): Stretch[] {
  const each = frames.length / length;
  return Array.from({ length: paths.length * each }, (_, i) => ({
    path: paths[Math.floor(i / each)],
    first: frames[(i % each) * length],
    frames: length,
    values: values.subarray(i * length * points, (i + 1) * length * points),
  }));
}
