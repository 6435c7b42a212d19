// The verdict on each condition for a drift that is admissible, with whichever constants were given.
import { show } from '../../text.js';
import { add, point, subtract } from '../arithmetic/interval.js';
import { calculate, nearest, valueOf } from '../arithmetic/real.js';
import type { Answer, Tradeoff } from '../assessment.js';
import { apply, type Formula, literal, print } from '../formula.js';
import { type Given, numberOf } from '../claimed-constants.js';
import { constant, type MonotoneClaim, qOf } from './conditions.js';
import { headline, landmarks, largestLf, leastB, leastGrowth, slopeOf } from './constants.js';
import { centresOf, type Measured, proveGrowth, proveMonotone, steepestPoint } from './proofs.js';
import { outrunsEveryB, pairWitness, pointWitness } from './witness.js';

const ZERO = literal(0);

/** A constant as it may be typed again. */
export const spell = (value: Formula | number): string => (typeof value === 'number' ? show(value, 17) : print(value));

function spellQ(p: Formula): string {
  const text = String(qOf(p));
  return text.length > 12 ? valueOf(p).exact!.add(2).toFraction() : text;
}

/** Positive if p is above the drift's own power, negative if below. */
const orderOf = (subject: Measured, p: Formula): number => valueOf(p).exact!.compare(subject.power.exact!);
const ownQ = (subject: Measured): string => `This drift has q = ${spellQ(constant(subject.power))}.`;
const monotoneText = (p: Formula, b: Formula | number, lf: Formula | number): string =>
  `q = ${spellQ(p)}, b = ${spell(b)}, L_f = ${spell(lf)}`;
const NO_CONSTANTS = 'No constants were found in double precision before the search reached its limit.';

type MonotoneAnswer = Answer & { pair?: Tradeoff };

function noB(subject: Measured, p: Formula, lf: Formula): Answer | undefined {
  const s = centresOf(subject).find((centre) => outrunsEveryB(subject, { p, lf }, centre));
  if (!s) return undefined;
  const summary = `No b is large enough for L_f = ${spell(lf)}: at x, y = ${show(nearest(s))} ± t the b that is needed grows without bound as t → ∞. Lower L_f.`;
  return { verdict: 'refuted', summary };
}

/** For q = 2, (2.2) says f' ≤ b - L_f. So b fails, whatever L_f, if f' reaches it. */
function isReached(subject: Measured, p: Formula, b: Formula): boolean {
  const slope = valueOf(subject.slope, steepestPoint(subject));
  return (
    valueOf(p).hi === 0 && subject.singular.length === 0 && calculate('-', slope, valueOf(b)).exact?.gte(0) === true
  );
}

/** Pairs that close in on a point need b ≥ f' there, and for q = 2 also L_f more. No witness in doubles may show that. */
function againstSlope({ maxSlope }: Measured, { p, b, lf }: MonotoneClaim): Answer | undefined {
  const excess = subtract(add(maxSlope, valueOf(p).hi === 0 ? valueOf(lf) : point(0)), valueOf(b));
  if (!(excess.lo > 0)) return undefined;
  const where = `f' is at least ${spell(maxSlope.lo)} near u = ${spell(maxSlope.at)}`;
  return { verdict: 'refuted', summary: `(2.2) fails with ${monotoneText(p, b, lf)}, as ${where}. Raise b.` };
}

const SEARCHED = 'Branch and bound over the whole line, until the search reached its limit. No violation was found.';

function checkBoth(subject: Measured, claim: MonotoneClaim): MonotoneAnswer {
  const { p, b, lf } = claim;
  const [text, pair] = [monotoneText(p, b, lf), { b: numberOf(b), lf: numberOf(lf) }];
  const proof = proveMonotone(subject, claim);
  if (proof === true) return { verdict: 'proved', summary: `(2.2) holds with ${text}.`, pair };
  const hints = [...(proof.pair ? [proof.pair] : []), ...proof.suspects];
  const witness = pairWitness(subject, claim, landmarks(subject), hints);
  const hopeless = noB(subject, p, lf);
  const remedy = (): string => {
    const enough = hopeless ? Infinity : leastB(subject, p, lf);
    return hopeless?.summary ?? (enough < Infinity ? `For this L_f, b = ${spell(enough)} is enough.` : 'Lower L_f.');
  };
  if (witness) return { verdict: 'refuted', summary: `(2.2) fails with ${text}. ${remedy()}`, ...witness };
  return (
    hopeless ??
    againstSlope(subject, claim) ?? {
      verdict: 'inconclusive',
      summary: `(2.2) was neither proved nor refuted with ${text}. ${remedy()}`,
      power: SEARCHED,
    }
  );
}

function findLf(subject: Measured, p: Formula, b: Formula): MonotoneAnswer {
  const slope = `sup f' = ${show(slopeOf(subject), 6)}`;
  const room = numberOf(b) - slopeOf(subject);
  const options =
    valueOf(p).hi > 0
      ? [largestLf(subject, p, numberOf(b))?.lf]
      : [room, room / 2].map((lf) => Number((0.9 * lf).toPrecision(1)));
  const lf = options.find(
    (each) => each && each > 0 && each < Infinity && proveMonotone(subject, { p, b, lf: constant(each) }) === true,
  );
  if (lf)
    return { verdict: 'proved', summary: `(2.2) holds with ${monotoneText(p, b, lf)}.`, pair: { b: numberOf(b), lf } };
  const witness = pairWitness(subject, { p, b, lf: ZERO }, landmarks(subject));
  if (witness || isReached(subject, p, b)) {
    return {
      verdict: 'refuted',
      summary: `(2.2) fails with b = ${spell(b)}, however small L_f is, as ${slope}. Raise b.`,
      ...witness,
    };
  }
  return {
    verdict: 'inconclusive',
    summary: `No L_f was proved for b = ${spell(b)}, where ${slope}. Raise b, or give L_f too.`,
  };
}

function findB(subject: Measured, p: Formula, lf: Formula): MonotoneAnswer {
  const b = leastB(subject, p, lf);
  if (b < Infinity)
    return { verdict: 'proved', summary: `(2.2) holds with ${monotoneText(p, b, lf)}.`, pair: { b, lf: numberOf(lf) } };
  return (
    noB(subject, p, lf) ?? {
      verdict: 'inconclusive',
      summary: `No b was proved for L_f = ${spell(lf)}. Lower L_f, or give b too.`,
    }
  );
}

export function answerMonotone(subject: Measured, p: Formula, { b, lf }: Given): MonotoneAnswer {
  if (orderOf(subject, p) > 0) {
    const summary = `(2.2) fails with q = ${spellQ(p)}, whatever b and L_f: f(u)/u does not fall like -|u|^(q-2). ${ownQ(subject)}`;
    return { verdict: 'refuted', summary, ...(b && lf && pairWitness(subject, { p, b, lf }, landmarks(subject))) };
  }
  if (b) return lf ? checkBoth(subject, { p, b, lf }) : findLf(subject, p, b);
  if (lf) return findB(subject, p, lf);
  const pair = headline(subject, p);
  const summary = pair
    ? `(2.2) holds with ${monotoneText(p, pair.b, pair.lf)}.`
    : `(2.2) holds with q = ${spellQ(p)}. ${NO_CONSTANTS}`;
  return { verdict: 'proved', summary, pair };
}

export function answerGrowth(subject: Measured, p: Formula, { growth }: Given): Answer & { value?: number } {
  const text = (value: Formula | number): string => `q = ${spellQ(p)}, growth = ${spell(value)}`;
  if (orderOf(subject, p) < 0) {
    const summary = `(2.3) fails with q = ${spellQ(p)}, whatever the constant: |f'| outgrows |u|^(q-2). ${ownQ(subject)}`;
    return { verdict: 'refuted', summary, ...(growth && pointWitness(subject, { p, growth })) };
  }
  const least = leastGrowth(subject, p);
  if (!growth) {
    if (least < Infinity) return { verdict: 'proved', summary: `(2.3) holds with ${text(least)}.`, value: least };
    return { verdict: 'proved', summary: `(2.3) holds with q = ${spellQ(p)}. ${NO_CONSTANTS}` };
  }
  const value = numberOf(growth);
  const ample = least < Infinity && valueOf(apply('-', growth, constant(least))).lo >= 0;
  const proof = ample || proveGrowth(subject, { p, growth });
  if (proof === true) return { verdict: 'proved', summary: `(2.3) holds with ${text(growth)}.`, value };
  const witness = pointWitness(subject, { p, growth }, proof);
  const remedy = least < Infinity ? ` It holds with growth = ${spell(least)}.` : '';
  if (witness) return { verdict: 'refuted', summary: `(2.3) fails with ${text(growth)}.${remedy}`, ...witness };
  const summary = `(2.3) was neither proved nor refuted with ${text(growth)}.${remedy}`;
  return { verdict: 'inconclusive', summary, power: SEARCHED };
}
