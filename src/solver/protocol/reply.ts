import { SolverError } from '../../errors.js';
import type { SolveRequest } from '../solver.js';
import { Frame, sameShape, sizeOf, squeezed } from './frames.js';
import { excerpt } from './wire.js';

/** How R's jsonlite, among others, writes a number that is not finite. */
const NOT_FINITE = /^[+-]?(nan|na|inf|infinity)$/i;

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function shapeOf(value: unknown): number[] {
  if (value instanceof Frame) return [...value.shape];
  const shape = [];
  for (; isList(value) && shape.length < 8; value = value[0]) shape.push(value.length);
  return shape;
}

const showShape = (shape: readonly number[]): string => shape.map((length) => `[${length}]`).join('');

/** The usual cause of a reply of this shape, as a sentence after a space; nothing if there is no usual one. */
function shapeHint(found: number[], { paths, save, steps, initial, n: side }: SolveRequest): string {
  const n = initial.length;
  const wanted = [paths, save.length, n];
  const is = (...shape: number[]): boolean => showShape(shape) === showShape(found);
  if (is(...wanted)) return '';
  if (n > side && is(paths, save.length, side)) return ' On a rectangle, n counts the points of each axis.';
  if (is(paths, save.length, n + 2))
    return ' Leave out the two boundary values and any ghost points, or declare a grid with boundary points as "points": "ends".';
  if (is(paths, steps + 1, n) || is(paths, steps, n) || is(paths, n))
    return ' Give the states at the steps in "save", and only those.';
  if (is(save.length, n)) return ' Solve as many paths as "paths" says.';
  const sorted = (shape: number[]): string => showShape(shape.toSorted((a, b) => a - b));
  return sorted(found) === sorted(wanted) ? ' Its axes are in another order.' : '';
}

/**
 * Takes a frame or nested lists of this shape to one vector, or says what is wrong with them. Dimensions of length 1 may be
 * left out, as MATLAB does: the order of the numbers is the same with and without them.
 */
export function flatten(nested: unknown, shape: readonly number[]): Float64Array | string {
  if (nested instanceof Frame)
    return sameShape(nested.shape, shape) ? nested.numbers : `the shape ${showShape(nested.shape)}`;
  const [lengths, flat] = [squeezed(shape), new Float64Array(sizeOf(shape))];
  let filled = 0;

  function copy(given: unknown, depth: number): string | undefined {
    let value = given;
    for (let wraps = 0; isList(value) && value.length === 1 && wraps < shape.length; wraps++) value = value[0];
    if (depth === lengths.length) {
      const lost = value === null || (typeof value === 'string' && NOT_FINITE.test(value));
      if (typeof value !== 'number' && !lost) return `${excerpt(value)} in place of a number`;
      flat[filled++] = lost ? NaN : (value as number);
      return undefined;
    }
    if (!isList(value) || value.length !== lengths[depth]) {
      return `${isList(value) ? `a list of ${value.length}` : excerpt(given)} in place of a list of ${lengths[depth]}`;
    }
    const innermost = depth === lengths.length - 1;
    if (innermost && value instanceof Float64Array) {
      flat.set(value, filled);
      filled += value.length;
      return undefined;
    }
    for (let i = 0; i < value.length; i++) {
      const entry = value[i];
      if (innermost && typeof entry === 'number') flat[filled++] = entry;
      else {
        const fault = copy(entry, depth + 1);
        if (fault !== undefined) return fault;
      }
    }
    return undefined;
  }

  const fault = copy(nested, 0);
  if (fault === undefined) return flat;
  const found = showShape(shapeOf(nested));
  return found === '' || found === showShape(shape) ? fault : `the shape ${found}`;
}

/** The states in `{ u }` or in a bare list, path after path. */
export function readReply(reply: unknown, request: SolveRequest): Float64Array {
  const { u, error } = (isList(reply) ? { u: reply } : (reply ?? {})) as { u?: unknown; error?: unknown };
  if (error && !(isList(error) && error.length === 0)) {
    throw new SolverError(`answered with the error ${excerpt(error, 1000)}.`);
  }
  if (u === undefined) throw new SolverError(`answered ${excerpt(reply)}, which has neither "u" nor "error".`);
  const { paths, save, n, initial } = request;
  const [shape, isRectangle] = [[paths, save.length, initial.length], initial.length > n];
  const states = flatten(u, shape);
  if (typeof states !== 'string') return states;
  const unflattened = isRectangle && flatten(u, [paths, save.length, n, n]);
  if (unflattened instanceof Float64Array) return unflattened;
  throw new SolverError(
    `answered with the wrong shape: "u" has ${states}, and must be [paths][save][${isRectangle ? 'n²' : 'n'}] = ${showShape(shape)}.${shapeHint(shapeOf(u), request)}`,
  );
}
