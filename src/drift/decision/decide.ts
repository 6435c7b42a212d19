import type { Formula } from '../formula.js';
import { atInfinity, type Decay } from './infinity.js';
import { type Defect, type AnalysedDrift, analysedDrift } from './analysed-drift.js';
import { survey } from './survey.js';

/** A drift that satisfies Assumption 2.1, with q = power + 2. */
export type Admissible = AnalysedDrift & Decay;

export type Decision =
  | { outcome: 'holds'; subject: Admissible }
  | { outcome: 'fails'; subject: AnalysedDrift; defects: Defect[] }
  | { outcome: 'unknown'; subject: AnalysedDrift; doubt: string };

/** Whether any constants satisfy Assumption 2.1. Both answers are proofs. */
export function decide(formula: Formula): Decision {
  const subject = analysedDrift(formula);
  const { defect, doubt } = subject.f.coefficients ? { defect: undefined, doubt: undefined } : survey(subject);
  if (defect) return { outcome: 'fails', subject, defects: [defect] };
  const found = atInfinity(subject);
  if (!Array.isArray(found)) {
    return doubt ? { outcome: 'unknown', subject, doubt } : { outcome: 'holds', subject: { ...subject, ...found } };
  }
  if (found.length > 0) return { outcome: 'fails', subject, defects: found };
  const unsettled =
    "f is Lipschitz on every bounded range, but the leading terms of f' as u → ±∞ have a sign or a power that could not be determined";
  return { outcome: 'unknown', subject, doubt: doubt ?? unsettled };
}
