// What the course of a computed error's local rates says about its order in the limit.
import type { Interval } from '../estimate.js';
import type { Decision } from '../sequential.js';
import { ROUNDING_FLOOR } from './plateau.js';

/** Rates this close count as equal. */
const SAME_RATE = 0.002;
/** A second term h^(p + s) leaves a gap that shrinks like h^s. A logarithm leaves one that shrinks more slowly than this. */
const LEAST_CLOSING = 0.1;

/** Why rates outside the band may yet belong to a true claim, if so. `slope` is the one over all sizes. */
export function doubtOfRefutation(
  errors: readonly number[],
  rates: number[],
  slope: number,
  [low, high]: Interval,
): string | undefined {
  const last = rates.at(-1)!;
  if (last < low && rates.some((r) => r >= low) && errors.at(-1)! < ROUNDING_FLOOR) {
    return 'The finest errors are so small that they may be rounding. Leave those sizes out.';
  }
  const changes = rates.slice(1).map((r, i) => r - rates[i]);
  const [before, latest] = changes.slice(-2).map((change) => (last < low ? change : -change));
  if (before > SAME_RATE && latest > before) {
    return 'The local rates move ever faster toward the claimed order. Finer sizes would decide it.';
  }
  const turns = changes.filter((change, i) => change * changes[i - 1] < -(SAME_RATE ** 2)).length;
  if (turns >= 2 && slope >= low && slope <= high) {
    return 'The local rates oscillate about the claimed order. Sizes that are further apart would decide it.';
  }
  return undefined;
}

/** What speaks against rates inside the band. `gaps` holds by how much each misses the order claimed. */
export function doubtOfPass(h: readonly number[], gaps: number[]): { verdict: Decision; remark: string } | undefined {
  const [before, last] = gaps.slice(-2);
  const refinement = Math.sqrt(h.at(-1)! / h.at(-3)!);
  if (last <= SAME_RATE || last <= before * refinement ** LEAST_CLOSING) return undefined;
  const settled = gaps.slice(-3).every((gap) => Math.abs(gap - last) <= last / 1000);
  return settled
    ? { verdict: 'refuted', remark: 'The local rates have settled on another order.' }
    : {
        verdict: 'inconclusive',
        remark:
          'The local rates do not approach the claimed order. Add finer sizes, or give a `margin` that accepts them.',
      };
}
