// Signs in the shape, and in the vectors beside it, that an array's axes are not the default ones.
import { InputError } from '../../errors.js';
import { showShape } from '../formats/stored.js';
import { flagOf, isSquare, lengthOf, longAxes, type Role, type Roles, type Shaped } from './axes.js';
import { sizeOf, type Vectors } from './vectors.js';

/** A matrix with over this many times more columns than rows may well have time along its rows. */
const WIDE = 4;

export function doubt({ name, shape }: Shaped, roles: Roles, sign: string, likely: string): InputError {
  return new InputError(
    `The axes of ${name}, of shape ${showShape(shape)}, are in doubt: ${sign}. Give ${likely} if that is their order, or ${flagOf(roles)} to keep the default.`,
  );
}

const ordersOf = (roles: Role[]): Role[][] =>
  roles.length < 2
    ? [roles]
    : roles.flatMap((role) => ordersOf(roles.filter((other) => other !== role)).map((rest) => [role, ...rest]));

/** Throws if the default roles are in doubt. Returns whether a vector shows which axis is time and which is space. */
export function settleByShape(array: Shaped, roles: Roles, vectors: Vectors, dimension: 1 | 2): boolean {
  const long = longAxes(array.shape);
  const usual = roles.filter((_, axis) => array.shape[axis] > 1) as Role[];
  const isFlat = dimension === 2 && !usual.includes('y');
  const known = (['t', 'x', 'y'] as const).flatMap((role) => (vectors[role] ? [{ role, vector: vectors[role] }] : []));
  const fitting = (order: Role[]): typeof known =>
    known.filter(({ role, vector }) => {
      const [length, size] = [lengthOf(long, order, role), sizeOf(vector)];
      return length === size || (role === 'x' && dimension === 2 && !order.includes('y') && length === size ** 2);
    });

  const unflattened = isFlat && usual.length === 3 ? ordersOf(['t', 'x', 'y']) : [];
  const best = [...ordersOf(usual), ...unflattened].reduce((a, b) => (fitting(b).length > fitting(a).length ? b : a));
  if (fitting(best).length > fitting(usual).length) {
    const lengths = fitting(best).map(({ vector }) => `${vector.name} has ${sizeOf(vector)} entries`);
    throw doubt(array, roles, lengths.join(' and '), flagOf(best));
  }
  if (fitting(usual).length > 0) return lengthOf(long, usual, 't') !== lengthOf(long, usual, 'x');

  if (dimension === 2 && long.length > 2 && long[0] === long[1] && long.at(-1) !== long.at(-2)) {
    const likely = flagOf(long.length === 3 ? ['x', 'y', 't'] : ['x', 'y', 't', 'path']);
    throw doubt(array, roles, 'its first two axes are the equal ones', likely);
  }
  const mayBeTransposed = long.length === 2 && !roles.includes('path') && (dimension === 1 || isSquare(long[0]));
  if (mayBeTransposed && long[1] > WIDE * long[0])
    throw doubt(array, roles, 'it would have far more points than frames', flagOf(['x', 't']));
  return false;
}
