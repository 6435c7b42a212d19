import { DEFAULT_MARGINS, type OrderClaim } from '../../stats/judge/claim.js';
import { measuredErrors } from '../../stats/judge/errors-by-level.js';
import { judgeOrder, type OrderJudgement } from '../../stats/judge/judge.js';
import type { Measurement } from '../../stats/measurement.js';
import { localRates } from '../../stats/order.js';
import type { Decision } from '../../stats/sequential.js';
import { count, show, showInterval } from '../../text.js';
import type { Check, Finding } from '../check.js';
import { slopeGuide } from '../exhibits.js';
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

interface Look extends OrderJudgement {
  decision: Decision;
  errors: Measurement;
  rates: number[];
}

function lookAt(h: number[], errors: Measurement, claim: OrderClaim): Look {
  // A mean that may be zero has no logarithm.
  const resolved = h.every((_, level) => errors.interval((values) => Math.abs(values[level]))[0] > 0);
  const doubts = errors.trusted && resolved ? {} : { pass: true, tooLow: true, tooHigh: true };
  const levels = measuredErrors(h, errors);
  const judgement = judgeOrder(levels, claim, doubts);
  return { ...judgement, decision: judgement.verdict, errors, rates: localRates(h, levels.errors) };
}

function describe(
  claim: Rate,
  { decision, errors, order, interval, rates, remark, bounds: { allowed } }: Look,
): Finding {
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
  const { margin = DEFAULT_MARGINS.rate(orders[0]) } = claim;
  demandPositive(claim, { margin });
  // A margin as large as the order would pass an error that does not fall at all.
  const telling = orders[0] === 0 || margin < Math.abs(orders[0]);
  demand(telling, claim, `\`margin\` is ${margin}. Make it less than the order.`);
  const sharp = claim.margin === undefined;
  const claimed: OrderClaim = { about: 'limit', order: orders[0], twoSided: order !== undefined, margin, sharp };
  const h = fineness(claim).map((size) => 1 / size);
  return {
    ...claim,
    async run(context) {
      const look = await measure(claim, 'error', error, context, (errors) => lookAt(h, errors, claimed));
      const zero = look.errors.values.indexOf(0);
      const complaint = `the error at ${levelName(claim, zero)} is 0, which has no order. Leave that size out.`;
      demand(zero < 0, claim, complaint);
      return { ...describe(claim, look), ...(look.errors.paths && { level: context.alpha }) };
    },
  };
}
