// Where the values of a block lie in the simulation.
import { type Block, stridesOf } from '../formats/stored.js';
import type { Layout } from '../layout/axes.js';

/** A path, a frame and a point; or the change in each. */
export type Place = [path: number, frame: number, point: number];

/** For each axis in the order of storage, what one step along it changes. */
export function stepsOf({ roles, n, points }: Layout, isReversed: boolean): Place[] {
  const xStep = roles.includes('y') ? points / n : 1;
  const steps: Record<string, Place> = { path: [1, 0, 0], t: [0, 1, 0], x: [0, 0, xStep], y: [0, 0, 1] };
  return (isReversed ? roles.toReversed() : roles).map((role) => (role ? steps[role] : [0, 0, 0]));
}

const placeOf = (steps: Place[], indices: number[]): Place =>
  [0, 1, 2].map((part) => steps.reduce((sum, step, axis) => sum + step[part] * indices[axis], 0)) as Place;

/** A shorter innermost loop costs more than reading a block out of its order. */
const SHORT_ROW = 16;

export interface Axis {
  size: number;
  stride: number;
  step: Place;
}

/** A block as rows of values, which run along its last axis unless that is short. */
export interface Placed {
  corner: Place;
  row: Axis;
  others: Axis[];
  values: Float64Array;
}

export function placed(steps: Place[], { at, size, values }: Block): Placed {
  const axes = stridesOf(size).map((stride, axis) => ({ size: size[axis], stride, step: steps[axis] }));
  const row = axes.findLast((axis) => axis.size >= SHORT_ROW) ?? axes.reduce((a, b) => (a.size > b.size ? a : b));
  return { corner: placeOf(steps, at), row, others: axes.filter((axis) => axis !== row && axis.size > 1), values };
}

/** The number of paths (0) or frames (1) that a block reaches over. */
export const spanOf = ({ row, others }: Placed, part: number): number =>
  [row, ...others].find(({ step }) => step[part] > 0)?.size ?? 1;

/** Calls `visit` for each row, with the index of its first value and that value's place. */
export function eachRow({ corner, others }: Placed, visit: (index: number, ...place: Place) => void): void {
  const descend = (axis: number, index: number, path: number, frame: number, point: number): void => {
    if (axis === others.length) return visit(index, path, frame, point);
    const { size, stride, step } = others[axis];
    for (let i = 0; i < size; i++)
      descend(axis + 1, index + i * stride, path + i * step[0], frame + i * step[1], point + i * step[2]);
  };
  descend(0, 0, ...corner);
}
