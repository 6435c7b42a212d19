// The judge of orders: errors by level and a claim in; an order, an interval and a verdict out.
import type { Interval } from '../estimate.js';
import { localRates } from '../order.js';
import { type Band, decide, type Decision } from '../sequential.js';
import { boundsOf, marginOf, type OrderClaim } from './claim.js';
import type { ErrorsByLevel, Slope } from './errors-by-level.js';
import type { Heading } from './heading.js';
import { doubtOfPass, doubtOfRefutation } from './local-rates.js';
import { hasPlateau } from './plateau.js';

/** The findings that the caller knows these errors cannot support, as against a reference that is too close. */
export interface Doubts {
  pass?: boolean;
  tooLow?: boolean;
  tooHigh?: boolean;
}

interface Ruling {
  verdict: Decision;
  /** What overruled the comparison of the interval with the bounds, if anything did. */
  ground?: 'plateau' | 'local rates' | 'doubt';
  /** What the course of the local rates says, in a sentence. */
  remark?: string;
  /** For sampled errors, where that was asked: where the local rates are heading. */
  heading?: Heading;
  /** Whether more paths could still overturn this pass. */
  provisional?: boolean;
}

export interface OrderJudgement extends Ruling {
  /** The slope over all levels. */
  order: number;
  interval: Interval;
  /** The rate between the finest two. */
  finest: number;
  plateau: boolean;
  bounds: Required<Band>;
}

interface Case {
  levels: ErrorsByLevel;
  claim: OrderClaim;
  bounds: Required<Band>;
  overall: Slope;
  finest: Slope;
  plateau: boolean;
}

/** How many more levels the local rates are taken to go on changing as they last did. */
const LOOK_AHEAD = 3;

/** A slope over all levels says little of errors that have stopped falling. */
function unlessPlateau({ plateau }: Case, ruling: Ruling): Ruling {
  return plateau && ruling.verdict === 'passed' ? { verdict: 'inconclusive', ground: 'plateau' } : ruling;
}

/**
 * Three levels leave one residual, and Student's interval is then 13 of its standard errors wide on each side. They also
 * pass if both local rates lie half a margin inside the bounds, and within half a margin of each other. With normal
 * scatter of any size, an order on a bound passes in one way or the other in under 5% of cases.
 */
function bothRatesHold({ claim, overall: { twoRates }, bounds: { allowed } }: Case): boolean {
  if (!twoRates) return false;
  const [{ gap, range }, room] = [twoRates, marginOf(claim) / 2];
  return gap < room && range[0] > allowed[0] + room && range[1] < allowed[1] - room;
}

function onSlope(seen: Case): Ruling {
  const verdict = decide(seen.overall.interval, seen.bounds);
  const holds = verdict === 'inconclusive' && bothRatesHold(seen);
  return unlessPlateau(seen, holds ? { verdict: 'passed', ground: 'local rates' } : { verdict });
}

function onEstimate(seen: Case): Ruling {
  const { value } = seen.overall;
  return unlessPlateau(seen, { verdict: decide([value, value], seen.bounds) === 'passed' ? 'passed' : 'inconclusive' });
}

/** Coarse levels may be short of the order; a refutation needs the finest to be so too. */
function onFinest({ overall, finest, bounds }: Case): Ruling {
  const [whole, last] = [decide(overall.interval, bounds), decide(finest.interval, bounds)];
  if (last === 'refuted') {
    const isFarOff = decide(finest.interval, { allowed: bounds.accepted }) === 'refuted';
    return { verdict: whole === 'refuted' || isFarOff ? 'refuted' : 'inconclusive' };
  }
  return { verdict: whole === 'passed' || (whole === 'refuted' && last === 'passed') ? 'passed' : 'inconclusive' };
}

const STILL_MOVING =
  'The local rates are still changing, so the data cannot tell the order claimed from a clearly different one. Finer sizes would decide it.';

/**
 * Sampled errors pass once the order that their local rates are heading for is seen to be inside the bounds. Until then
 * the slope passes them only provisionally, and only if the rates are not seen to move, or head inside as far as
 * the inner half of that interval tells.
 */
function onHeading({ claim, overall, finest, bounds }: Case, heading: Heading): Ruling {
  const open = (remark: string): Ruling => ({ verdict: 'inconclusive', ground: 'local rates', remark, heading });
  const missesClaim = (ends: number[]): number =>
    Math.max(...ends) < claim.order! ? -1 : Number(claim.twoSided && Math.min(...ends) > claim.order!);
  const sides = [overall, finest, heading].map(({ interval }) => missesClaim(interval));
  if (sides[0] !== 0 && sides.every((side) => side === sides[0])) {
    return open(
      'The data rule out the order claimed, though it is close. Add finer sizes, or give a `margin` that accepts it.',
    );
  }
  const { mayReach } = heading;
  if (mayReach !== undefined && decide([mayReach, mayReach], bounds) === 'refuted') return open(STILL_MOVING);
  const inner = heading.interval.map((end) => (end + heading.value) / 2) as Interval;
  if (decide(heading.interval, bounds) === 'passed') {
    const isSuspect = heading.movesFar || heading.isBlurred || (sides[0] !== 0 && missesClaim(inner) === sides[0]);
    return { verdict: 'passed', ground: 'local rates', heading, provisional: isSuspect };
  }
  if (decide(overall.interval, bounds) !== 'passed') return { verdict: 'inconclusive', heading };
  if (!heading.moves || decide(inner, bounds) === 'passed') return { verdict: 'passed', heading, provisional: true };
  return open(STILL_MOVING);
}

/** The slope and the finest rate have to tell the same story, and the course of the local rates must not belie it. */
function onLimit(seen: Case): Ruling {
  const { levels, claim, overall, finest, bounds } = seen;
  const { h, errors, exact } = levels;
  const rates = localRates(h, errors);
  const [before, last] = rates.slice(-2);
  const whole = decide(overall.interval, bounds);
  const outside = (...ends: number[]): boolean => decide([Math.min(...ends), Math.max(...ends)], bounds) === 'refuted';
  if (claim.sharp && levels.heading && !outside(last)) return onHeading(seen, levels.heading());
  if (whole === 'passed' && !outside(last)) {
    const { order, twoSided, sharp } = claim;
    if (!exact || !sharp || order === undefined) return { verdict: 'passed' };
    const gaps = rates.map((rate) => (twoSided ? Math.abs(rate - order) : order - rate));
    const doubt = doubtOfPass(h, gaps);
    return doubt ? { ...doubt, ground: 'local rates' } : { verdict: 'passed' };
  }
  const staysOutside = outside(...finest.interval, last + LOOK_AHEAD * (last - before));
  if (!staysOutside || !(whole === 'refuted' || outside(before, last))) return { verdict: 'inconclusive' };
  const remark = exact && doubtOfRefutation(errors, rates, overall.value, bounds.allowed);
  return remark ? { verdict: 'inconclusive', ground: 'local rates', remark } : { verdict: 'refuted' };
}

const RULES = { slope: onSlope, estimate: onEstimate, finest: onFinest, limit: onLimit };

export function judgeOrder(levels: ErrorsByLevel, claim: OrderClaim, doubts: Doubts = {}): OrderJudgement {
  const [overall, finest] = [levels.slopeFrom(0), levels.slopeFrom(levels.h.length - 2)];
  const [bounds, plateau] = [boundsOf(claim), hasPlateau(levels, (claim.order ?? 1) > 0)];
  const ruling = RULES[claim.about]({ levels, claim, bounds, overall, finest, plateau });
  const isLow = (claim.about === 'slope' ? overall : finest).value < (claim.order ?? Infinity);
  const isDoubted = { passed: doubts.pass, refuted: isLow ? doubts.tooLow : doubts.tooHigh, inconclusive: false };
  const found = { order: overall.value, interval: overall.interval, finest: finest.value, plateau, bounds };
  return isDoubted[ruling.verdict] ? { ...found, verdict: 'inconclusive', ground: 'doubt' } : { ...found, ...ruling };
}
