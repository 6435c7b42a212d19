import { DEFAULT_MARGINS, type OrderClaim } from '../../stats/judge/claim.js';
import { measuredErrors } from '../../stats/judge/errors-by-level.js';
import { judgeOrder } from '../../stats/judge/judge.js';
import type { Measurement } from '../../stats/measurement.js';
import { localRates } from '../../stats/order.js';
import type { Check } from '../check.js';
import { withRarePaths } from './rare-paths.js';
import { describeRate, type RateLook } from './rate-findings.js';
import {
  demandRefinement,
  type Exact,
  fineness,
  levelName,
  measure,
  type Quantity,
  type Refinement,
} from './refinement.js';
import { demand, demandPositive } from './sampling.js';

export interface Rate extends Refinement {
  /** The error, if it can be computed; otherwise give `sample`. */
  error?: Exact;
  /** The error falls like h^order, or n^(-order), and no faster. */
  order?: number;
  /** The error falls at least like h^atLeast, or n^(-atLeast). */
  atLeast?: number;
  /**
   * How far the slope over these sizes may be from the order in the limit. By default 0.05, or a fifth of the order if
   * that is less; the local rates then also have to close in on the order.
   */
  margin?: number;
  /** For a weak order: `sample` gives a functional of the solution, and the error is the size of its mean less `limit`. */
  weak?: boolean;
  /** The mean of that functional for the exact solution; 0 by default. If it is `'unknown'`, each size is compared with the next. */
  limit?: number | 'unknown';
}

/** A mean of signed errors is small against their spread, and takes more paths than a norm does. */
const WEAK_PATHS = 262_144;

/** The first `levels` of them. */
function coarsest(errors: Measurement, levels: number): Measurement {
  return {
    ...errors,
    values: errors.values.slice(0, levels),
    interval: (statistic) => errors.interval((values) => statistic(values.slice(0, levels))),
  };
}

function lookAt(all: number[], measured: Measurement, claim: OrderClaim, isLast: boolean): RateLook {
  // A mean that may be zero has no logarithm. When no more paths are to come, the sizes from there on are left out.
  const lost = all.findIndex((_, level) => !(measured.interval((values) => Math.abs(values[level]))[0] > 0));
  const errors = isLast && measured.paths && lost >= 3 ? coarsest(measured, lost) : measured;
  const h = all.slice(0, errors.values.length);
  const isResolved = lost < 0 || errors !== measured;
  const changesSign = isResolved && !!errors.paths && errors.values.some((error) => error * errors.values[0] < 0);
  const doubts = isResolved && !changesSign && !errors.distrust ? {} : { pass: true, tooLow: true, tooHigh: true };
  const levels = measuredErrors(h, errors);
  const judgement = judgeOrder(levels, claim, doubts);
  const decision = judgement.provisional && !isLast ? 'inconclusive' : judgement.verdict;
  return {
    ...judgement,
    decision,
    errors,
    rates: localRates(h, levels.errors),
    ...(lost >= 0 && { lost }),
    changesSign,
  };
}

/** Refuses what does not go with a weak order, and returns the errors whose means are judged. */
function errorsOf(claim: Rate): Quantity {
  const { weak, limit, norm, error, sizes } = claim;
  demand(weak === undefined || typeof weak === 'boolean', claim, '`weak` is not true or false. Write weak: true.');
  demand(weak === true || limit === undefined, claim, '`limit` applies only to a weak order. Add weak: true.');
  if (!weak) return { name: 'error', exact: error };
  demand(
    error === undefined,
    claim,
    '`weak` applies only to `sample`. Leave it out where `error` computes the weak error.',
  );
  demand(norm === undefined, claim, '`norm` makes a strong order, and `weak` a weak one. Give one of them.');
  if (limit !== 'unknown') {
    demand(Number.isFinite(limit ?? 0), claim, `\`limit\` is ${limit}. Give a finite number, or 'unknown'.`);
    return { name: 'error', derive: (row) => row.map((value) => value - (limit ?? 0)) };
  }
  const isEven = sizes.slice(2).every((size, i) => Math.abs((size * sizes[i]) / sizes[i + 1] ** 2 - 1) < 1e-6);
  demand(
    isEven && sizes.length > 3,
    claim,
    "an 'unknown' `limit` takes four or more sizes in a constant ratio. Give such `sizes`.",
  );
  return { name: 'error', derive: (row) => row.slice(1).map((finer, level) => row[level] - finer) };
}

/** The claim that an error falls with a given order under refinement, or with at least that order. */
export function rate(claim: Rate): Check & Rate {
  const { error, order, atLeast } = claim;
  demandRefinement(claim, 3, 'error', error);
  const orders = [order, atLeast].filter((given) => given !== undefined);
  demand(orders.length === 1 && Number.isFinite(orders[0]), claim, 'give one number, `order` or `atLeast`.');
  const { margin = DEFAULT_MARGINS.rate(orders[0]) } = claim;
  demandPositive(claim, { margin });
  // A margin as large as the order would pass an error that does not fall at all.
  const telling = orders[0] === 0 || margin < Math.abs(orders[0]);
  demand(telling, claim, `\`margin\` is ${margin}. Make it less than the order.`);
  const sharp = claim.margin === undefined;
  const claimed: OrderClaim = { about: 'limit', order: orders[0], twoSided: order !== undefined, margin, sharp };
  const quantity = errorsOf(claim);
  const h = fineness(claim)
    .map((size) => 1 / size)
    .slice(0, claim.limit === 'unknown' ? -1 : undefined);
  const { paths = claim.norm === undefined ? WEAK_PATHS : undefined } = claim;
  return {
    ...claim,
    async run(context) {
      const look = await measure({ ...claim, paths }, quantity, context, (errors, isLast) =>
        lookAt(h, errors, claimed, isLast),
      );
      const zero = look.errors.values.indexOf(0);
      const complaint = `the error at ${levelName(claim, zero)} is 0, which has no order. Leave that size out.`;
      demand(zero < 0, claim, complaint);
      const finding = { ...describeRate(claim, look), ...(look.errors.paths && { level: context.alpha }) };
      return withRarePaths(finding, look.errors, look.rare);
    },
  };
}
