// A figure for every mode of one grid, as a ratio to its true value, and whether a sound scheme could give them.
import type { Grid } from '../../setting/grid.js';
import type { Interval } from '../../stats/estimate.js';
import { show } from '../../text.js';

export interface ModeRatio {
  value: number;
  /** Where the ratio is known to lie. */
  seen: Interval;
  /** Where that of a sound scheme may lie. */
  allowed: Interval;
}

/**
 * Says what is wrong with a profile, if anything: a mode outside its range, or one mode that stands out where every
 * other is right to `flat`. A stencil's error grows smoothly with k, and never does that; but sound schemes treat the
 * Nyquist mode in many ways.
 */
export function objectionToProfile(
  grid: Grid,
  profile: readonly ModeRatio[],
  what: string,
  flat: number,
): string | undefined {
  const outside = ([low, high]: Interval, band: Interval): boolean => !(high >= band[0] && low <= band[1]);
  const modesWhere = (test: (mode: ModeRatio) => boolean): number[] =>
    profile.flatMap((mode, i) => (test(mode) ? i + 1 : []));
  const name = (k: number): string => grid.modes[k - 1].name;
  const ratio = (k: number): string =>
    `${what} in mode ${name(k)} of ${profile.length} is ${show(profile[k - 1].value, 3)} times what it should be`;

  const wrong = modesWhere(({ seen, allowed }) => outside(seen, allowed));
  if (wrong.length > 1)
    return `${ratio(wrong[0])}, and ${wrong.length} modes are wrong in all, the last being mode ${name(wrong.at(-1)!)}.`;
  if (wrong.length === 1) return `${ratio(wrong[0])}, and no other mode is clearly wrong.`;
  const uneven = modesWhere(({ value }) => Math.abs(value - 1) > flat).filter((k) => !grid.isNyquist(k));
  if (uneven.length !== 1 || !outside(profile[uneven[0] - 1].seen, [1 - 2 * flat, 1 + 2 * flat])) return undefined;
  return `${ratio(uneven[0])}, while every other mode is right.`;
}
