// The equation that a recording is said to solve.
import { type DriftSpec, horner, sumOfPowers } from '../drift/drift.js';
import { apply, type Formula } from '../drift/formula.js';
import { driftOf, parseDrift } from '../drift/parse.js';
import { readFormula } from '../drift/reading/read.js';
import type { SettingSpec } from '../setting/spec.js';
import { show } from '../text.js';
import type { PointFunction, Term } from './motion/columns.js';

export interface DeclaredDrift extends DriftSpec {
  f: PointFunction;
  /** They add up to f. The drift 0 has none. */
  terms: Term[];
}

/** What is left out is estimated, and not checked. The setting has its usual defaults. */
export interface Declared {
  setting: SettingSpec;
  diffusion?: number;
  sigma?: number;
  drift?: DeclaredDrift;
}

/** Each term costs a transform of every frame, so a longer sum is taken as a whole. */
const MOST_TERMS = 6;

function summands(formula: Formula): Formula[] {
  const { op, args } = formula;
  const negated = (terms: Formula[]): Formula[] => terms.map((term) => apply('neg', term));
  if (op === '+') return args.flatMap(summands);
  if (op === '-') return [...summands(args[0]), ...negated(summands(args[1]))];
  if (op === 'neg') return negated(summands(args[0]));
  if ((op === '*' || op === '/') && args[1].constant) return summands(args[0]).map((term) => apply(op, term, args[1]));
  return op === '*' && args[0].constant ? summands(args[1]).map((term) => apply(op, args[0], term)) : [formula];
}

export function declaredDrift(text: string, parameters: Record<string, string>): DeclaredDrift {
  const { expression, f, coefficients } = parseDrift(text, parameters);
  const terms = coefficients
    ? coefficients.flatMap((factor, power) =>
        factor === 0
          ? []
          : { text: sumOfPowers([[factor, power]], show), f: horner([...Array<number>(power).fill(0), factor]) },
      )
    : summands(readFormula(text, parameters).formula)
        .map(driftOf)
        .map((term) => ({ text: term.expression, f: term.f }));
  // Terms may cancel each other's poles or large parts, as in exp(u)/u - 1/u.
  const addsUp = [0, 1e-9, -0.7, 1.3].every(
    (u) => Math.abs(terms.reduce((sum, term) => sum + term.f(u), -f(u))) <= 1e-9 * (1 + Math.abs(f(u))),
  );
  return {
    expression,
    coefficients,
    f,
    terms: addsUp && terms.length <= MOST_TERMS ? terms : [{ text: expression, f }],
  };
}
