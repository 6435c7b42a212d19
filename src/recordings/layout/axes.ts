// What each axis of an array stands for, and the sizes that follow.
import { InputError } from '../../errors.js';
import { MOST_A_SIDE } from '../../setting/spec.js';
import { count } from '../../text.js';
import { showShape } from '../formats/stored.js';
import { MOST_PATHS, MOST_POINTS } from '../limits.js';

const ROLES = ['path', 't', 'x', 'y'] as const;
export type Role = (typeof ROLES)[number];

/** One for each axis; none for an axis of length 1 that is dropped. */
export type Roles = (Role | undefined)[];

export interface Shaped {
  name: string;
  shape: number[];
}

export interface Layout {
  roles: Roles;
  paths: number;
  frames: number;
  n: number;
  /** In a frame: n, or n². */
  points: number;
  dimension: 1 | 2;
}

const SYNONYMS = new Map([
  ['paths', 'path'],
  ['time', 't'],
]);

const isRole = (word: string): word is Role => (ROLES as readonly string[]).includes(word);

export const isSquare = (size: number): boolean => Number.isInteger(Math.sqrt(size));

export const longAxes = (shape: readonly number[]): number[] => shape.filter((size) => size > 1);

export const lengthOf = (shape: readonly number[], roles: Roles, role: Role): number => shape[roles.indexOf(role)] ?? 1;

export const flagOf = (roles: Roles): string => `--axes ${roles.filter(Boolean).join(',')}`;

/** Gives the names to the long axes, and those that are over to the first axes of length 1. */
function spread<Name>(shape: readonly number[], names: readonly Name[]): (Name | undefined)[] {
  let [next, spare] = [0, names.length - longAxes(shape).length];
  return shape.map((size) => (size > 1 || spare-- > 0 ? names[next++] : undefined));
}

export function givenRoles({ name, shape }: Shaped, axes: string): Roles {
  const words = (axes.toLowerCase().match(/[^\s,]+/g) ?? []).map((word) => SYNONYMS.get(word) ?? word);
  // MATLAB drops a last axis of length 1, as a single path leaves.
  if (words.length > shape.length && words.at(-1) === 'path') words.pop();
  if (words.length < longAxes(shape).length || words.length > shape.length) {
    throw new InputError(
      `--axes ${axes} does not fit ${name}, which has the shape ${showShape(shape)}. Give one name for each axis, of path, t, x and y.`,
    );
  }
  const placed = spread(shape, words);
  const roles = placed.map((word) => (word !== undefined && isRole(word) ? word : undefined));
  const isWrong = roles.some((role, axis) => (role ? roles.indexOf(role) !== axis : shape[axis] > 1));
  if (isWrong || !roles.includes('t') || !roles.includes('x')) {
    throw new InputError(
      `Cannot use --axes ${axes}. Name t and x, and path and y if the array has them, each once, as in --axes path,x,t.`,
    );
  }
  return roles;
}

export function defaultRoles({ name, shape }: Shaped, dimension: 1 | 2): Roles {
  const long = longAxes(shape);
  if (long.length > 2 + dimension) {
    const remedy =
      long.length === 4
        ? 'If they are path,t,x,y on a rectangle, give --length Lx,Ly; otherwise save one component of the solution.'
        : 'Save one component of the solution, on an interval or a rectangle.';
    throw new InputError(`${name} has the shape ${showShape(shape)}, with ${long.length} axes. ${remedy}`);
  }
  const isFlat =
    dimension === 1 || long.length === 2 || (long.length === 3 && long[1] !== long[2] && isSquare(long[2]));
  const names: Role[] = isFlat ? ['path', 't', 'x'] : ['path', 't', 'x', 'y'];
  // An axis of length 1 in front is that of a single path.
  const hasPath = long.length === names.length || shape[0] === 1;
  return spread(shape, names.slice(hasPath ? 0 : 1));
}

export function layoutOf({ name, shape }: Shaped, roles: Roles, dimension: 1 | 2): Layout {
  const [paths, frames, x, y] = ROLES.map((role) => lengthOf(shape, roles, role));
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError(
      `${name}, of shape ${showShape(shape)} with axes ${roles.filter(Boolean).join(',')}, ${cause}. ${remedy}, or name its axes with --axes.`,
    );
  };
  if (dimension === 1 && y > 1) refuse('lies on a rectangle', 'Give both sides with --length Lx,Ly');
  const points = x * y;
  const n = dimension === 1 ? x : Math.sqrt(points);
  if (frames < 2 || points < 2) refuse(`has a single ${frames < 2 ? 'frame' : 'point'}`, 'Save at least two');
  if (dimension === 2 && (y > 1 ? x !== y : !isSquare(x)))
    refuse('does not have the n × n points of a rectangle', 'Save as many points on one side as on the other');
  if (dimension === 2 && n > MOST_A_SIDE)
    refuse(`has ${n} points a side, above the limit of ${MOST_A_SIDE}`, 'Simulate on a coarser grid');
  if (points > MOST_POINTS)
    refuse(`has more than the limit of ${count(MOST_POINTS, 'point')} in a frame`, 'Simulate on a coarser grid');
  if (paths > MOST_PATHS) refuse(`has more than the limit of ${count(MOST_PATHS, 'path')}`, 'Save fewer');
  return { roles, paths, frames, n, points, dimension };
}
