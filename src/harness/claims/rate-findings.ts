// The wording of a verdict on an order.
import { showConfidence } from '../../stats/estimate.js';
import type { OrderJudgement } from '../../stats/judge/judge.js';
import type { Measurement } from '../../stats/measurement.js';
import { decide, type Decision } from '../../stats/sequential.js';
import { count, show, showInterval } from '../../text.js';
import type { Finding } from '../check.js';
import { slopeGuide } from '../exhibits.js';
import { levelName, pointsOf, type Refinement, remedyFor, variableOf } from './refinement.js';

type Claim = Refinement & { order?: number; atLeast?: number; weak?: boolean };

export interface RateLook extends OrderJudgement {
  decision: Decision;
  /** At the sizes that were judged. */
  errors: Measurement;
  rates: number[];
  /** The first level whose mean cannot be told from 0. */
  lost?: number;
  changesSign: boolean;
}

function course({ heading, errors, rates }: RateLook): string {
  if (!heading || errors.distrust) return '';
  if (heading.movesFar || heading.mayReach !== undefined)
    return ` The local rates are ${rates.map((rate) => show(rate, 3)).join(', ')}.`;
  return ` The local rates are heading for ${show(heading.value, 3)} (${showConfidence(heading.interval, 3)}).`;
}

/** What a pass says, and for sampled errors the orders that it rules out: in the limit, or over these sizes alone. */
function passed(look: RateLook, seen: string, band: string): string {
  const { interval, heading, errors, ground } = look;
  if (!errors.paths) return `${seen}: ${band}, as required.`;
  const ruledOut = ([low, high]: number[]): string =>
    `the data rule out orders below ${show(low, 3)} and above ${show(high, 3)}; finer sizes are not tested`;
  if (heading?.mayReach !== undefined)
    return `${seen}: ${band}, as required, even if the local rates go on to ${show(heading.mayReach, 2)}. Over these sizes ${ruledOut(interval)}.`;
  return heading && ground === 'local rates'
    ? `${seen}. The local rates are heading for ${show(heading.value, 3)}: ${band}, as required. If that trend holds, ${ruledOut(heading.interval)}.`
    : `${seen}: ${band}, as required. Over these sizes ${ruledOut(interval)}.`;
}

function summarise(claim: Claim, look: RateLook, band: string): string {
  const { decision, errors, order, interval, rates, remark, lost, changesSign } = look;
  const levels = errors.values.length;
  const seen =
    `The ${claim.weak ? 'weak ' : ''}order is ${show(order, 3)}${errors.paths ? ` (${showConfidence(interval, 3)})` : ''} from ${levelName(claim, 0)} to ` +
    `${levelName(claim, levels - 1)}, and ${show(rates[rates.length - 1], 3)} between the finest two sizes`;
  if (lost !== undefined && lost < levels && !errors.distrust) {
    return `The mean error at ${levelName(claim, lost)} cannot be told from 0 on ${count(errors.paths ?? 0, 'path')}, so it has no order yet. Raise \`paths\`, or take coarser sizes. For a strong order, give \`norm\`.`;
  }
  if (changesSign) return `${seen}, but the mean error changes its sign on the way. Take sizes beyond that.`;
  const leftOut =
    lost === levels ? ` From ${levelName(claim, lost)} on, the mean error cannot be told from 0 and is left out.` : '';
  if (decision === 'passed') return passed(look, seen, band) + leftOut;
  if (remark)
    return `${seen}, where ${show(claim.order ?? claim.atLeast!)} is claimed.${course(look)} ${remark}${leftOut}`;
  if (decision === 'refuted') return `${seen}, where the claim needs it ${band}.${leftOut}`;
  const isSettled = !errors.distrust && decide(interval, look.bounds) === 'refuted';
  return `${seen}; the claim needs both ${band}.${course(look)}${leftOut} ${isSettled ? 'Finer sizes would decide it.' : remedyFor(errors)}`;
}

export function describeRate(claim: Claim, look: RateLook): Finding {
  const { decision, errors, order, interval, rates, heading } = look;
  const [{ paths }, { allowed }] = [errors, look.bounds];
  const sizes = claim.sizes.slice(0, errors.values.length);
  const claimed = claim.order ?? claim.atLeast!;
  const band = allowed[1] === Infinity ? `at least ${show(allowed[0])}` : `within ${showInterval(allowed)}`;
  const points = pointsOf({ ...claim, sizes }, errors).map(({ x, y, low, high }) =>
    low! > 0 ? { x, y, low, high } : { x, y: Math.abs(y) },
  );
  const effort = `${count(sizes.length, 'size')}, ${paths ? `on ${count(paths, 'shared path')}` : 'computed'}`;
  return {
    verdict: decision,
    summary: summarise(claim, look, band),
    evidence: {
      order,
      sizes,
      errors: errors.values,
      localRates: rates,
      ...(paths && { interval, paths }),
      ...(heading && decision === 'passed' && { heading: heading.interval }),
    },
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
