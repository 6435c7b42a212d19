// Assumption 2.1 for a formula: whether it holds, and with which constants.
import { show } from '../text.js';
import { nearest, valueOf } from './arithmetic/real.js';
import { type Answer, type Assessment, stands } from './assessment.js';
import { approachTo, expand, FAR } from './asymptotics/expansion.js';
import { answerGrowth, answerMonotone } from './decision/answers.js';
import { constant, qOf } from './decision/conditions.js';
import { isSharp, measure, slopeOf, tradeoffs } from './decision/constants.js';
import { type Admissible, decide, type Decision } from './decision/decide.js';
import { type AnalysedDrift, analysedDrift, type Condition, type Defect } from './decision/analysed-drift.js';
import { provedSolverLimit } from './decision/solver-limit.js';
import { survey } from './decision/survey.js';
import { pairWitness, pointWitness } from './decision/witness.js';
import { apply, type Formula, literal, printedWithin } from './formula.js';
import { forceOf } from './potential.js';
import type { Given } from './claimed-constants.js';

const LABELS = { monotone: '(2.2)', growth: '(2.3)' };
const powerOf = (q: Formula): Formula => constant(valueOf(apply('-', q, literal(2))));

function refutation(defects: readonly Defect[], condition: Condition): Answer {
  const defect = defects.find(({ fails }) => fails.includes(condition));
  if (!defect)
    return { verdict: 'skipped', summary: `${LABELS[condition]} was not decided, as the other condition fails.` };
  const { reason, example, at, jointly } = defect;
  return {
    verdict: 'refuted',
    summary: jointly ? reason : `${LABELS[condition]} fails for all constants. ${reason}`,
    counterexample: example,
    witness: at === undefined ? undefined : [at],
  };
}

/** Without a decision, a witness can still refute given constants. */
function undecided(subject: AnalysedDrift, doubt: string, { q, b, lf, growth }: Given): Assessment {
  const p = q && powerOf(q);
  const claim = p && lf ? { p, lf } : { p: literal(0), lf: literal(0) };
  const witnesses = {
    monotone: b && pairWitness(subject, { ...claim, b }, [0]),
    growth: p && growth && pointWitness(subject, { p, growth }),
  };
  const answer = (condition: Condition): Answer =>
    witnesses[condition]
      ? { verdict: 'refuted', summary: `${LABELS[condition]} fails with the given constants.`, ...witnesses[condition] }
      : {
          verdict: 'inconclusive',
          summary: `Neither proved nor refuted: ${doubt}. A simpler form of the formula may be decided.`,
          power: "f and f' were enclosed on boxes outward from 0, and expanded at singular points and as u → ±∞.",
        };
  return { monotone: answer('monotone'), growth: answer('growth') };
}

function removableWarnings({ f, singular }: AnalysedDrift): string[] {
  const holes = singular.filter((site) => !expand(f, approachTo(site, 0, FAR)));
  if (holes.length === 0) return [];
  const places = holes.map(({ centre }) => show(nearest(centre!), 7)).join(', ');
  return [
    `As typed, f has no value at u = ${places}. The verdict is for its continuous extension. The built-in solvers use that, and a solver that evaluates the formula itself has to supply it.`,
  ];
}

function admitted(admissible: Admissible, given: Given): Assessment {
  const subject = measure(admissible);
  const own = constant(subject.power);
  const asked = given.q ? powerOf(given.q) : own;
  const { pair: givenPair, ...monotone } = answerMonotone(subject, asked, given);
  const { value: givenGrowth, ...growth } = answerGrowth(subject, asked, given);
  const rightQ = valueOf(asked).exact!.equals(subject.power.exact!);
  const pair = rightQ && stands(monotone) ? givenPair : answerMonotone(subject, own, {}).pair;
  const bound = rightQ && stands(growth) ? givenGrowth : answerGrowth(subject, own, {}).value;
  const found = { monotone, growth, warnings: removableWarnings(subject) };
  if (!pair || bound === undefined) return found;
  return {
    ...found,
    constants: { q: qOf(own), b: pair.b, lf: pair.lf, growth: bound, maxSlope: slopeOf(subject) },
    slope: { known: isSharp(subject) ? 'sharp' : 'upper bound', at: subject.maxSlope.at },
    solverStep: provedSolverLimit(subject),
    tradeoffs: tradeoffs(subject, own, given.b || given.lf ? [] : [pair]),
  };
}

const refutedBy = (defects: readonly Defect[]): Assessment => ({
  monotone: refutation(defects, 'monotone'),
  growth: refutation(defects, 'growth'),
});

function assessed(decision: Decision, given: Given): Assessment {
  if (decision.outcome === 'holds') return admitted(decision.subject, given);
  return decision.outcome === 'fails'
    ? refutedBy(decision.defects)
    : undecided(decision.subject, decision.doubt, given);
}

/** Assumption 2.1 for `force`, which is -V'. Where V jumps or has a pole, -V' is no function. */
export function assessPotential(potential: Formula, force: Formula, given: Given): Assessment {
  const { defect, doubt } = survey(analysedDrift(potential));
  const ofPotential = (text: string): string => text.replace(/\bf\b/g, 'V');
  if (defect)
    return refutedBy([
      { ...defect, fails: ['growth'], reason: `-V' cannot be used as a drift. ${ofPotential(defect.reason)}` },
    ]);
  const decision = decide(force);
  const inDoubt = (why: string): Assessment => undecided(decision.subject, why, {});
  // The formula for V' may be wrong at a corner of a part of V, or read 0/0 where a part is constant.
  const [slip] = decision.outcome === 'fails' ? decision.defects.filter(({ pointwise }) => pointwise) : [];
  if (slip) return inDoubt(`the formula for -V' does not hold at u = ${show(slip.at!, 7)}`);
  if (decision.outcome === 'unknown') return inDoubt(decision.doubt);
  return doubt && decision.outcome === 'holds' ? inDoubt(ofPotential(doubt)) : assessed(decision, given);
}

/** -V', if the formula is admissible as a potential V. */
function admissibleForce(formula: Formula): Formula | undefined {
  const force = forceOf(formula);
  if (decide(force).outcome !== 'holds') return undefined;
  const { defect, doubt } = survey(analysedDrift(formula));
  return defect || doubt ? undefined : force;
}

export function assess(formula: Formula, given: Given): Assessment {
  const decision = decide(formula);
  const force = decision.outcome === 'fails' ? admissibleForce(formula) : undefined;
  if (!force) return assessed(decision, given);
  const drift = ["f = -V'", printedWithin(force, 200) ?? []].flat().join(' = ');
  const hint = `As a potential V the formula is admissible, with the drift ${drift}. If that is meant, add --potential.`;
  return { ...assessed(decision, given), warnings: [hint] };
}
