import type { Interval } from '../../stats/estimate.js';
import type { Measurement } from '../../stats/measurement.js';
import { fitOrder, localRates } from '../../stats/order.js';
import { decide, type Decision } from '../../stats/sequential.js';
import { count, show, showInterval } from '../../text.js';
import type { Check, Finding } from '../check.js';
import { slopeGuide } from '../exhibits.js';
import { doubtOfPass, doubtOfRefutation } from './local-rates.js';
import {
  demandRefinement,
  type Exact,
  fineness,
  levelName,
  measure,
  pointsOf,
  type Refinement,
  remedyFor,
  variableOf,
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
   * that is less; the local rates of a computed error then also have to close in on the order.
   */
  margin?: number;
}

interface Look {
  decision: Decision;
  errors: Measurement;
  order: number;
  interval: Interval;
  rates: number[];
  /** What the course of the local rates says against the plain reading. */
  remark?: string;
}

/** How many more levels the local rates are taken to go on changing as they last did. */
const LOOK_AHEAD = 3;

/** The slope over all sizes and the rate between the finest two have to tell the same story. */
function judge(h: number[], errors: Measurement, allowed: Interval): Look {
  const sizeOf = (values: number[]): number[] => values.map(Math.abs);
  const fitted = (values: number[]): number => fitOrder(h, sizeOf(values));
  const rates = localRates(h, sizeOf(errors.values));
  const [before, last] = rates.slice(-2);
  const interval = errors.interval(fitted);
  const overall = decide(interval, { allowed });
  const finest = errors.interval((values) => localRates(h, sizeOf(values)).at(-1)!);
  const outside = (...ends: number[]): boolean =>
    decide([Math.min(...ends), Math.max(...ends)], { allowed }) === 'refuted';
  // A mean that may be zero has no logarithm.
  const resolved = h.every((_, level) => errors.interval((values) => Math.abs(values[level]))[0] > 0);

  let decision: Decision = 'inconclusive';
  if (errors.trusted && resolved) {
    const staysOutside = outside(...finest, last + LOOK_AHEAD * (last - before));
    if (overall === 'passed' && !outside(last)) decision = 'passed';
    else if (staysOutside && (overall === 'refuted' || outside(before, last))) decision = 'refuted';
  }
  return { decision, errors, order: fitted(errors.values), interval, rates };
}

/** A computed error has no noise, so the course of its local rates can overrule their comparison with the band. */
function reconsider(claim: Rate, h: number[], look: Look, allowed: Interval): Look {
  if (look.errors.paths !== undefined) return look;
  if (look.decision === 'refuted') {
    const remark = doubtOfRefutation(look.errors.values, look.rates, look.order, allowed);
    return remark ? { ...look, decision: 'inconclusive', remark } : look;
  }
  if (look.decision !== 'passed' || claim.margin !== undefined) return look;
  const gaps = look.rates.map((r) => (claim.order === undefined ? claim.atLeast! - r : Math.abs(r - claim.order)));
  return { ...look, ...doubtOfPass(h, gaps) };
}

function describe(claim: Rate, { decision, errors, order, interval, rates, remark }: Look, allowed: Interval): Finding {
  const { sizes } = claim;
  const { paths } = errors;
  const claimed = claim.order ?? claim.atLeast!;
  const band = allowed[1] === Infinity ? `at least ${show(allowed[0])}` : `within ${showInterval(allowed)}`;
  const seen =
    `The order is ${show(order, 3)}${paths ? ` ${showInterval(interval, 3)}` : ''} from ${levelName(claim, 0)} to ` +
    `${levelName(claim, -1)}, and ${show(rates[rates.length - 1], 3)} between the finest two sizes`;
  const points = pointsOf(claim, errors).map(({ x, y, low, high }) =>
    low! > 0 ? { x, y, low, high } : { x, y: Math.abs(y) },
  );
  const effort = `${count(sizes.length, 'size')}, ${paths ? `on ${count(paths, 'shared path')}` : 'computed'}`;
  return {
    verdict: decision,
    summary: remark
      ? `${seen}, where ${show(claimed)} is claimed. ${remark}`
      : {
          passed: `${seen}: ${band}, as required.`,
          refuted: `${seen}, where the claim needs it ${band}.`,
          inconclusive: `${seen}; the claim needs both ${band}. ${remedyFor(errors)}`,
        }[decision],
    evidence: { order, sizes, errors: errors.values, localRates: rates, ...(paths && { interval, paths }) },
    power: decision === 'passed' ? `${effort}; an order that is not ${band} would not have passed` : effort,
    figures: [
      {
        kind: 'lines',
        name: claim.id.replace(/\W+/g, '-'),
        title: 'The error under refinement',
        x: { label: variableOf(claim), log: true },
        y: { label: 'error', log: true },
        series: [
          { label: 'observed', style: 'data', points },
          slopeGuide(`order ${show(claimed)}`, sizes[1] < sizes[0] ? claimed : -claimed, points),
        ],
      },
    ],
  };
}

/** The claim that an error falls with a given order under refinement, or with at least that order. */
export function rate(claim: Rate): Check & Rate {
  const { error, order, atLeast } = claim;
  demandRefinement(claim, 3, 'error', error);
  const orders = [order, atLeast].filter((given) => given !== undefined);
  demand(orders.length === 1 && Number.isFinite(orders[0]), claim, 'give one number, `order` or `atLeast`.');
  const { margin = Math.min(0.05, Math.abs(orders[0]) / 5 || Infinity) } = claim;
  demandPositive(claim, { margin });
  // A margin as large as the order would pass an error that does not fall at all.
  const telling = orders[0] === 0 || margin < Math.abs(orders[0]);
  demand(telling, claim, `\`margin\` is ${margin}. Make it less than the order.`);
  const allowed: Interval = [orders[0] - margin, order === undefined ? Infinity : order + margin];
  const h = fineness(claim).map((size) => 1 / size);
  return {
    ...claim,
    async run(context) {
      const look = await measure(claim, 'error', error, context, (errors) =>
        reconsider(claim, h, judge(h, errors, allowed), allowed),
      );
      const zero = look.errors.values.indexOf(0);
      const complaint = `the error at ${levelName(claim, zero)} is 0, which has no order. Leave that size out.`;
      demand(zero < 0, claim, complaint);
      return { ...describe(claim, look, allowed), ...(look.errors.paths && { level: context.alpha }) };
    },
  };
}
