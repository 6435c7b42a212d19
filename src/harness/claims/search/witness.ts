// From cases that fail in floating point to a counterexample: one whose failure is more than rounding, made simple.
import { isOnCoarseSteps, type Nature, natureOf } from './nature.js';
import { simplify, withLeastCounts } from './simplify.js';
import { byModeration, fails, type Point, shareOf, type Terrain } from './terrain.js';

/** A counterexample is simplified while it fails by this share of its sides, or by half of what it did. */
const PLAIN = 0.005;

export interface Inquiry<Input> {
  witness?: Point<Input>;
  /** A failure that could be shown neither to be rounding nor to be more. */
  unclear?: Point<Input>;
  /** The most moderate failure that is rounding. */
  rounding?: Point<Input>;
}

/** What a failure is, by every test there is. */
export async function examined<Input extends object>(terrain: Terrain<Input>, failure: Point<Input>): Promise<Nature> {
  const nature = await natureOf(terrain, failure);
  return nature === 'real' && (await isOnCoarseSteps(terrain, failure)) ? 'unclear' : nature;
}

async function simplified<Input extends object>(
  terrain: Terrain<Input>,
  found: Point<Input>,
): Promise<Point<Input> | undefined> {
  const least = Math.min(shareOf(found) / 2, PLAIN);
  const serves = (point: Point<Input>): boolean =>
    fails(point) && shareOf(point) >= least && (!point.doubt || point.doubt === found.doubt);
  const simple = await withLeastCounts(terrain, await simplify(terrain, found, serves), serves);
  if ((await examined(terrain, simple)) === 'real') return simple;
  return found.doubt ? undefined : found;
}

/**
 * Examines failures, the likeliest to be real first, until one is or about `calls` are spent. Of those that are left,
 * one that its inputs' sizes do not explain is unclear.
 */
export async function inquire<Input extends object>(
  terrain: Terrain<Input>,
  failures: readonly Point<Input>[],
  calls: number,
): Promise<Inquiry<Input>> {
  const end = terrain.calls + calls;
  const inquiry: Inquiry<Input> = {};
  for (const failure of byModeration(failures).sort((a, b) => Number(!!a.doubt) - Number(!!b.doubt))) {
    if (terrain.calls > end) return failure.doubt ? inquiry : { unclear: failure, ...inquiry };
    const nature = await examined(terrain, terrain.pruned(failure));
    const witness = nature === 'real' ? await simplified(terrain, failure) : undefined;
    if (witness) return { witness };
    inquiry[nature === 'rounding' ? nature : 'unclear'] ??= failure;
  }
  return inquiry;
}
