// Where the values of a block lie in the simulation.
import type { Block } from '../formats/stored.js';
import type { Layout } from '../layout/axes.js';

/** A path, a frame and a point; or the change in each. */
export type Place = [path: number, frame: number, point: number];

/** For each axis in the order of storage, what one step along it changes. */
export function stepsOf({ roles, n, points }: Layout, isReversed: boolean): Place[] {
  const xStep = roles.includes('y') ? points / n : 1;
  const steps: Record<string, Place> = { path: [1, 0, 0], t: [0, 1, 0], x: [0, 0, xStep], y: [0, 0, 1] };
  return (isReversed ? roles.toReversed() : roles).map((role) => (role ? steps[role] : [0, 0, 0]));
}

export const placeOf = (steps: Place[], indices: number[]): Place =>
  [0, 1, 2].map((part) => steps.reduce((sum, step, axis) => sum + step[part] * indices[axis], 0)) as Place;

/** A block without its axes of length 1, so that the innermost loop is a long one. */
export interface Placed {
  corner: Place;
  axes: { size: number; step: Place }[];
  values: Float64Array;
}

export function placed(steps: Place[], { at, size, values }: Block): Placed {
  const axes = steps.map((step, axis) => ({ size: size[axis], step })).filter((axis) => axis.size > 1);
  return { corner: placeOf(steps, at), axes: axes.length > 0 ? axes : [{ size: 1, step: [0, 0, 0] }], values };
}

/** Calls `visit` for each run along the last axis, with the index of its first value and that value's place. */
export function eachRow({ corner, axes }: Placed, visit: (index: number, ...place: Place) => void): void {
  const last = axes.length - 1;
  let index = 0;
  const descend = (axis: number, path: number, frame: number, point: number): void => {
    const { size, step } = axes[axis];
    if (axis === last) {
      visit(index, path, frame, point);
      index += size;
    } else
      for (let i = 0; i < size; i++) descend(axis + 1, path + i * step[0], frame + i * step[1], point + i * step[2]);
  };
  descend(0, ...corner);
}
