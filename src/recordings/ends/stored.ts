// What the stored values themselves say of the ends: zeros, a repeated point, or ghost cells.
import type { Domain } from '../../setting/domain.js';
import { unitDomains } from '../../setting/setting.js';
import type { SettingSpec } from '../../setting/spec.js';
import { type Footage, thinned } from '../frames/film.js';

export type Ends = Pick<Domain, 'boundary' | 'points'>;

export const withEnds = (spec: SettingSpec, { boundary, points }: Ends): SettingSpec => ({
  ...spec,
  domain: { ...spec.domain, boundary },
  points,
});

/** Some frames from all over the recording. A start is left out, as it need not meet the boundary condition. */
function someFrames({ stretches }: Footage): Float64Array[] {
  return Array.from({ length: 16 }, (_, i) => {
    const { values, frames } = stretches[Math.floor((i * stretches.length) / 16)];
    const [frame, width] = [
      Math.min(1 + Math.floor((((7 * i) % 16) * frames) / 16), frames - 1),
      values.length / frames,
    ];
    return values.subarray(frame * width, (frame + 1) * width);
  });
}

/** Above the rounding of single precision, which a solver may have worked in. */
const SAME = 1e-6;

function isSame(frames: readonly Float64Array[], other: (frame: Float64Array) => Float64Array): boolean {
  return frames.every((frame) => {
    const [changed, largest] = [other(frame), frame.reduce((most, u) => Math.max(most, Math.abs(u)), 0)];
    return frame.every((u, j) => Math.abs(u - changed[j]) <= SAME * largest);
  });
}

/** The ends whose conditions the stored values meet, such as a zero or a repeated point; with their numbers of free values and of cells. */
export function possibleEnds(footage: Footage, spec: SettingSpec): (Ends & { free: number; cells: number })[] {
  const frames = someFrames(footage);
  return unitDomains(spec).flatMap((domain) => {
    if (domain.objection(footage.n)) return [];
    const grid = domain.withPoints(footage.n);
    const holds = grid.size === grid.values || isSame(frames, (frame) => grid.toValues(grid.toModes(frame)));
    return holds ? { boundary: domain.boundary, points: domain.points, free: grid.size, cells: grid.cells } : [];
  });
}

/** The footage without its outermost points, if those are ghost cells: exact copies of a neighbour, or of the far side. */
export function withoutGhosts(footage: Footage, dimension: number): Footage | undefined {
  const { n } = footage;
  const [frames, indices] = [someFrames(footage), Array.from({ length: n }, (_, j) => j)];
  const onGrid = (along: number[]): number[] =>
    dimension === 1 ? along : along.flatMap((i) => along.map((j) => i * n + j));
  const copies = ([first, last]: number[]): boolean => {
    const inner = indices.slice(1, -1);
    const pairs = [
      [0, first],
      [n - 1, last],
    ].flatMap(([ghost, source]) =>
      dimension === 1
        ? [[ghost, source]]
        : inner.flatMap((j) => [
            [ghost * n + j, source * n + j],
            [j * n + ghost, j * n + source],
          ]),
    );
    // A state that is flat near its ends has equal values further in as well.
    return (
      frames.every((frame) => pairs.every(([a, b]) => frame[a] === frame[b])) &&
      frames.every((frame) => frame[onGrid(inner)[0]] !== frame[onGrid(inner.slice(1))[0]])
    );
  };
  const hasGhosts =
    n >= 6 &&
    [
      [1, n - 2],
      [n - 2, 1],
    ].some(copies);
  return hasGhosts ? thinned(footage, 1, { n: n - 2, points: onGrid(indices.slice(1, -1)) }) : undefined;
}
