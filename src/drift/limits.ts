import { InputError } from '../errors.js';
import { show } from '../text.js';
import { magnitude } from './arithmetic/interval.js';
import { MAX_DEGREE } from './arithmetic/polynomial.js';
import { nearest, valueOf } from './arithmetic/real.js';
import { fold, type Formula, isComparison, print, printedWithin } from './formula.js';
import { MAX_LENGTH, readFormula } from './reading/read.js';

/** The degree as written, before any cancellation. A function of the variable counts as the variable does. */
function degreeOf(node: Formula, [a, b, c]: number[]): number {
  if (node.constant || isComparison(node.op)) return 0;
  if (node.op === 'where') return Math.max(b, c);
  if (node.op === '*') return a + b;
  if (node.op === '^' && node.args[1].constant) return a * Math.abs(nearest(valueOf(node.args[1])));
  return ['+', '-', '/', 'neg', 'abs', 'min', 'max'].includes(node.op) ? Math.max(a, b ?? 0) : 1;
}

/** Solvers and workers get the formula written out, with its parameters filled in, and read it again. */
function checkWrittenOut(formula: Formula): void {
  const text = printedWithin(formula, MAX_LENGTH);
  if (text === undefined) {
    throw new InputError(`Written out in full, the formula has more than ${MAX_LENGTH} characters. Shorten it.`);
  }
  readFormula(text, {});
}

/** Refuses a drift that is too long, with a constant part that is no finite number, or of too high a degree. */
export function checkLimits(formula: Formula): void {
  checkWrittenOut(formula);
  fold<number>(formula, (node, degrees) => {
    if (node.constant && !(magnitude(valueOf(node)) < Infinity)) {
      throw new InputError(
        `${print(node).slice(0, 60)} is not a real number below 1e308. Correct that part of the formula.`,
      );
    }
    const degree = degreeOf(node, degrees);
    if (degree <= MAX_DEGREE) return degree;
    throw new InputError(`The formula reaches degree ${show(degree)}. The limit is ${MAX_DEGREE}: use lower powers.`);
  });
}
