import { InputError } from '../errors.js';
import { show } from '../text.js';
import { coefficientsOf } from './arithmetic/polynomial.js';
import { nearest } from './arithmetic/real.js';
import { type Drift, polynomialDrift } from './drift.js';
import { compile } from './evaluation/compile.js';
import { evaluable } from './evaluation/evaluable.js';
import { type Formula, print } from './formula.js';
import { checkLimits } from './limits.js';
import { isReserved } from './reading/functions.js';
import { readFormula } from './reading/read.js';
import { remembered } from './remembered.js';

/** The values of `--set name=value`, by name. */
export function parseSettings(list: readonly string[] = []): Record<string, string> {
  const settings = new Map<string, string>();
  for (const setting of list) {
    const [, name, value] = /^\s*\\?([\p{L}_][\p{L}\w]*)\s*=(.*)$/su.exec(setting) ?? [];
    if (name === undefined) throw new InputError(`--set ${setting} is not of the form name=value. Write --set a=0.3.`);
    if (isReserved(name)) throw new InputError(`${name} is a function, so it cannot be set. Choose another name.`);
    if (settings.has(name)) throw new InputError(`${name} is set twice. Give it one value.`);
    settings.set(name, value.trim());
  }
  return Object.fromEntries(settings);
}

/** One formula gives the same functions again, as the solver keeps what it has learnt of a drift under its function. */
const compiled = remembered(print, (formula: Formula): Pick<Drift, 'f' | 'df'> => {
  const { f, slope } = evaluable(formula);
  return { f: compile(f), df: compile(slope) };
});

/** A formula, ready to evaluate. */
export function driftOf(formula: Formula): Drift {
  checkLimits(formula);
  const [expression, coefficients] = [print(formula), coefficientsOf(formula)?.map(nearest)];
  if (coefficients?.every(Number.isFinite)) return { ...polynomialDrift(coefficients), expression };
  return { expression, ...compiled(formula) };
}

/** Why no solver can be given the formula, if that is so. */
export function whyUnusable(formula: Formula): string | undefined {
  const { unusableAt } = evaluable(formula);
  if (unusableAt === undefined) return undefined;
  return `In double precision the formula loses its digits near u = ${show(unusableAt, 7)}, and it has no Taylor series to use there instead. To solve with it, write it without the cancellation: for example, 2*sin(u/2)^2 in place of 1 - cos(u).`;
}

/** Reads a drift as people type it, in any one variable, for a solver. */
export function parseDrift(text: string, parameters: Record<string, string> = {}): Drift {
  const { formula } = readFormula(text, parameters);
  const drift = driftOf(formula);
  const obstacle = drift.coefficients ? undefined : whyUnusable(formula);
  if (obstacle) throw new InputError(`The drift ${drift.expression} cannot be evaluated. ${obstacle}`);
  return drift;
}

/** Reads a formula in one of `variables`, such as initial data in x or in k, and perhaps in a `second` one. */
export function compileFormula(
  text: string,
  variables: readonly string[],
  parameters: Record<string, string> = {},
  second?: string,
): { variable: string | undefined; evaluate: (value: number, second?: number) => number } {
  const { formula, variable } = readFormula(text, parameters, variables, second);
  return { variable, evaluate: compile(formula) };
}
