// The one rule for errors that stop falling.
import { fitOrder, LEAST_ORDER } from '../order.js';
import type { ErrorsByLevel, Slope } from './errors-by-level.js';

type Rate = Pick<Slope, 'value' | 'noise'>;

/** An error below this may be rounding: that of numbers near 1, summed a million times or divided by a step of 1e-6. */
export const ROUNDING_FLOOR = 1e-10;

/** Whether errors that fell with the order `before` now fall at under a third of it, and not by noise alone. */
export function hasDropped(before: number, { value, noise }: Rate): boolean {
  return before >= LEAST_ORDER && value < before / 3 && value + noise < before;
}

/** Whether the rate between the finest two levels has dropped or, for errors that `shouldFall`, is next to nothing. */
export function hasPlateau(levels: ErrorsByLevel, shouldFall = true): boolean {
  const { h, errors } = levels;
  const rate = levels.slopeFrom(h.length - 2);
  if (shouldFall && rate.value + rate.noise < LEAST_ORDER) return true;
  return h.length > 2 && hasDropped(fitOrder(h.slice(0, -1), errors.slice(0, -1)), rate);
}
