import { InputError } from '../errors.js';
import { coefficientsOf } from './arithmetic/polynomial.js';
import { nearest } from './arithmetic/real.js';
import { compile } from './compile.js';
import { derivative } from './derivative.js';
import { type Drift, polynomialDrift } from './drift.js';
import { type Formula, print } from './formula.js';
import { callable } from './functions.js';
import { checkLimits } from './limits.js';
import { readFormula } from './read.js';

/** The values of `--set name=value`, by name. */
export function parseSettings(list: readonly string[] = []): Record<string, string> {
  const settings = new Map<string, string>();
  for (const setting of list) {
    const [, name, value] = /^\s*\\?([\p{L}_][\p{L}\w]*)\s*=(.*)$/su.exec(setting) ?? [];
    if (name === undefined) throw new InputError(`--set ${setting} is not of the form name=value. Write --set a=0.3.`);
    if (callable(name)) throw new InputError(`${name} is a function, so it cannot be set. Choose another name.`);
    if (settings.has(name)) throw new InputError(`${name} is set twice. Give it one value.`);
    settings.set(name, value.trim());
  }
  return Object.fromEntries(settings);
}

/** Where a formula reads 0/0 at a single point, as sin(u)/u does, the value that both of its neighbours agree on. */
function bridged(evaluate: (u: number) => number): (u: number) => number {
  return (u) => {
    const value = evaluate(u);
    if (!Number.isNaN(value)) return value;
    // Far enough out that a quotient of second order keeps six digits.
    const step = 1e-5 * Math.max(1, Math.abs(u));
    const [left, right] = [evaluate(u - step), evaluate(u + step)];
    return Math.abs(left - right) <= 0.01 * (1 + Math.abs(left + right)) ? (left + right) / 2 : NaN;
  };
}

/** A formula, ready to evaluate. */
export function driftOf(formula: Formula): Drift {
  checkLimits(formula);
  const [expression, coefficients] = [print(formula), coefficientsOf(formula)?.map(nearest)];
  if (coefficients?.every(Number.isFinite)) return { ...polynomialDrift(coefficients), expression };
  return { expression, f: bridged(compile(formula)), df: bridged(compile(derivative(formula))) };
}

/** Reads a drift as people type it, in any one variable. */
export function parseDrift(text: string, parameters: Record<string, string> = {}): Drift {
  return driftOf(readFormula(text, parameters).formula);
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
