import { decideOnGains } from '../../stats/growth/gains.js';
import { growsLikePower, powerUnderLogarithm, transientIn } from '../../stats/growth/transient.js';
import type { Measurement } from '../../stats/measurement.js';
import type { Decision } from '../../stats/sequential.js';
import type { Check, Context } from '../check.js';
import { withRarePaths } from './rare-paths.js';
import { describeRatio, type RatioLook } from './ratio-findings.js';
import {
  atEachSize,
  demandRefinement,
  type Exact,
  fineness,
  levelName,
  measure,
  type Refinement,
} from './refinement.js';
import { demand, demandPositive } from './sampling.js';

export interface BoundedRatio extends Refinement {
  /** The left side, if it can be computed; otherwise give `sample`. */
  left?: Exact;
  /** The right side without its constant; 1 by default. */
  right?: Exact;
  /** A right side that is too small, such as one with a stronger exponent. The claim passes only if this is refuted. */
  tooStrong?: Exact;
  /** A sampled ratio counts as level once growth like n^resolution is excluded; 0.02 by default. */
  resolution?: number;
}

const DEFAULT_RESOLUTION = 0.02;

async function divisor(
  bound: BoundedRatio,
  name: string,
  side: Exact,
  context: Context,
): Promise<(left: Measurement) => Measurement> {
  const sides = await atEachSize(bound, name, side, context);
  sides.forEach((value, level) =>
    demand(value > 0, bound, `\`${name}\` at ${levelName(bound, level)} gave ${value}. Make it positive.`),
  );
  const divided = (values: number[]): number[] => values.map((value, level) => value / sides[level]);
  return (left) => ({
    ...left,
    values: divided(left.values),
    interval: (statistic) => left.interval((values) => statistic(divided(values))),
  });
}

/** By the ratio's gains, or failing that by its exponents. */
function growthOf(sizes: number[], ratios: Measurement, resolution: number): Decision {
  const decision = decideOnGains(sizes, ratios, resolution);
  return decision === 'inconclusive' && growsLikePower(sizes.map(Math.log), ratios, resolution) ? 'refuted' : decision;
}

/** What the ratio itself shows. Growth that may be a transient refutes nothing, nor does a fall that may be one pass. */
function judged(
  sizes: number[],
  ratios: Measurement,
  resolution: number,
): Pick<RatioLook, 'own' | 'transient' | 'hidden'> {
  const [own, logs] = [growthOf(sizes, ratios, resolution), sizes.map(Math.log)];
  if (own === 'passed') {
    const hidden = powerUnderLogarithm(logs, ratios);
    return hidden === undefined ? { own } : { own: 'inconclusive', hidden };
  }
  const isRising = !ratios.distrust && ratios.interval((r) => r.at(-1)! - r.at(-2)!)[0] > 0;
  const transient = own === 'refuted' || isRising ? transientIn(logs, ratios) : undefined;
  return own === 'refuted' && !transient ? { own } : { own: 'inconclusive', transient };
}

/**
 * The claim left(n) ≤ C right(n) for some constant C. It reports the constant observed, and passes when the ratio of
 * the two sides stops growing under refinement while the ratio to `tooStrong` does not.
 */
export function boundedRatio(bound: BoundedRatio): Check & BoundedRatio {
  const { left, right = (): number => 1, tooStrong, resolution = DEFAULT_RESOLUTION } = bound;
  demandRefinement(bound, 4, 'left', left);
  demandPositive(bound, { resolution });
  for (const [name, side] of Object.entries({ right, tooStrong })) {
    const complaint = `\`${name}\` is not a function. Write it as (size) => ..., also if it is constant.`;
    demand(side === undefined || typeof side === 'function', bound, complaint);
  }
  return {
    ...bound,
    async run(context) {
      const overRight = await divisor(bound, 'right', right, context);
      const overTwin = tooStrong && (await divisor(bound, 'tooStrong', tooStrong, context));
      const sizes = fineness(bound);
      const look = await measure(bound, { name: 'left', exact: left }, context, (measured): RatioLook => {
        const [ratios, twin] = [overRight(measured), overTwin?.(measured)];
        const found = judged(sizes, ratios, resolution);
        // The twin only has to show that growth is seen, whether or not that would last.
        const blind = found.own === 'passed' && !(twin && growthOf(sizes, twin, resolution) === 'refuted');
        return { ...found, decision: blind ? 'inconclusive' : found.own, measured, ratios, twin };
      });
      return withRarePaths(describeRatio({ ...bound, resolution }, look, context.alpha), look.ratios, look.rare);
    },
  };
}
