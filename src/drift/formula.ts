// The tree of a formula in one variable, and the one way to evaluate it in any kind of number.
import type Fraction from 'fraction.js';

export const FUNCTIONS = [
  ...(['abs', 'sign', 'sqrt', 'cbrt', 'exp', 'log'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh', 'erf'] as const),
];
export type FunctionName = (typeof FUNCTIONS)[number];

/** A comparison has one argument, the difference of its sides. It is 1 where that has one of these signs, and else 0. */
export const COMPARISONS = { '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1], '==': [0], '!=': [-1, 1] };
export type Comparison = keyof typeof COMPARISONS;
export const isComparison = (op: string): op is Comparison => Object.hasOwn(COMPARISONS, op);
export const truthOf = (op: Comparison, sign: number): number => Number(COMPARISONS[op].includes(sign));

/**
 * `where(c, a, b)` is a where the condition c is 1 and b where it is 0; the one that is not taken needs no value.
 *
 * Three operations occur in derivatives only. `branch(c, a, b)` is a where c > 0 and b elsewhere; `jump(c)` is 0, and
 * has no value where c = 0; `chain(a, b)` is a product that is 0 where one factor stays 0, even if the other has no value.
 */
export type Operation =
  | FunctionName
  | Comparison
  | ('+' | '-' | '*' | '/' | '^' | 'neg' | 'min' | 'max' | 'where')
  | ('branch' | 'jump' | 'chain');

export interface Formula {
  op: Operation | 'number' | 'pi' | 'variable' | 'polynomial';
  args: readonly Formula[];
  /** Of a number: its decimal digits as typed, without a sign. */
  digits?: string;
  /** Of a polynomial that has been multiplied out: lowest power first. */
  coefficients?: readonly Fraction[];
  /** Of a variable that is not the first. */
  place?: number;
  /** Whether the variable is absent. */
  constant: boolean;
}

export const VARIABLE: Formula = { op: 'variable', args: [], constant: false };
/** The y of a formula in x and y. Such a formula can be compiled, and nothing else. */
export const SECOND_VARIABLE: Formula = { op: 'variable', place: 1, args: [], constant: false };
export const PI: Formula = { op: 'pi', args: [], constant: true };

export function literal(digits: string | number): Formula {
  return { op: 'number', args: [], digits: String(digits), constant: true };
}

/** Whether the formula is the digit 0, or a whole number, as written. */
export const isWrittenZero = ({ digits }: Formula): boolean => digits === '0';
export const isWrittenWhole = ({ digits = '' }: Formula): boolean => /^\d+$/.test(digits);

export function apply(op: Operation, ...args: Formula[]): Formula {
  return { op, args, constant: args.every((arg) => arg.constant) };
}

export const compared = (op: Comparison, left: Formula, right: Formula): Formula => apply(op, apply('-', left, right));

export function rational({ s, n, d }: Fraction): Formula {
  const size = d === 1n ? literal(String(n)) : apply('/', literal(String(n)), literal(String(d)));
  return s < 0n ? apply('neg', size) : size;
}

export function polynomial(coefficients: readonly Fraction[]): Formula {
  if (coefficients.length <= 1) return coefficients.length === 0 ? literal(0) : rational(coefficients[0]);
  return { op: 'polynomial', args: [VARIABLE], coefficients, constant: false };
}

export function sameFormula(a: Formula, b: Formula): boolean {
  if (a === b) return true;
  if (a.op !== b.op || a.digits !== b.digits || a.place !== b.place || a.coefficients !== b.coefficients) return false;
  return a.args.every((arg, place) => sameFormula(arg, b.args[place]));
}

/** One node of a formula, with the places of its arguments among the earlier steps. */
export interface Step {
  node: Formula;
  inputs: number[];
}

const STEPS = new WeakMap<Formula, Step[]>();

/** The distinct subformulas, each after its arguments; the whole formula is the last. */
export function stepsOf(formula: Formula): Step[] {
  const known = STEPS.get(formula);
  if (known) return known;
  const steps: Step[] = [];
  const places = new Map<Formula | string, number>();
  const visit = (node: Formula): number => {
    const seen = places.get(node);
    if (seen !== undefined) return seen;
    const inputs = node.args.map(visit);
    const key = `${node.op} ${node.digits ?? node.place ?? node.coefficients?.map((c) => c.toFraction()).join() ?? inputs.join()}`;
    const place = places.get(key) ?? steps.push({ node, inputs }) - 1;
    places.set(key, place).set(node, place);
    return place;
  };
  visit(formula);
  STEPS.set(formula, steps);
  return steps;
}

/** Evaluates from the leaves up, each distinct subformula once. */
export function fold<T>(formula: Formula, combine: (node: Formula, args: T[]) => T): T {
  const values: T[] = [];
  for (const { node, inputs } of stepsOf(formula)) {
    const args = inputs.map((place) => values[place]);
    values.push(combine(node, args));
  }
  return values[values.length - 1];
}

/** The node with these arguments: the node itself, if they are its own. */
export function withArguments(node: Formula, args: Formula[]): Formula {
  return args.every((arg, place) => arg === node.args[place]) ? node : apply(node.op as Operation, ...args);
}

/** A formula as typed, with `inner` in place of its variable. */
export function substitute(formula: Formula, inner: Formula): Formula {
  return fold<Formula>(formula, (node, args) => (node.op === 'variable' ? inner : withArguments(node, args)));
}

const TOTAL = new Set(['sin', 'cos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'erf', 'exp', 'abs', 'sign', 'cbrt']);

/** Whether the formula has a step that lacks a value for some arguments, such as a quotient or a logarithm. */
export function isPartial(formula: Formula): boolean {
  return stepsOf(formula).some(({ node: { op, args, constant } }) => {
    if (constant) return false;
    if (op === '/') return !args[1].constant;
    if (op === '^') return !isWrittenWhole(args[1]);
    return FUNCTIONS.includes(op as FunctionName) && !TOTAL.has(op);
  });
}

const BINDING: Partial<Record<Formula['op'], number>> = { '+': 1, '-': 1, '*': 2, '/': 2, neg: 2, '^': 3 };
const ATOM = 4;

interface Printed {
  text: string;
  binding: number;
  operands: Printed[];
}

/** Plain ASCII with every operation written out, and brackets wherever languages could disagree. */
export function print(formula: Formula, variable = 'u'): string {
  return fold<Printed>(formula, ({ op, digits }, operands) => {
    const binding = isComparison(op) ? 0 : (BINDING[op] ?? ATOM);
    const operand = (place: number, least: number): string => {
      const { text, binding: own } = operands[place];
      return own < least || (text.startsWith('-') && (place > 0 || op === 'neg')) ? `(${text})` : text;
    };
    const write = (): string => {
      if (operands.length === 0) return op === 'variable' ? variable : (digits ?? op);
      if (op === 'neg') return `-${operand(0, 3)}`;
      if (op === '^') return `${operand(0, ATOM)}^${operand(1, ATOM)}`;
      if (binding === 0)
        return operands[0].operands.map((side) => (side.binding === 0 ? `(${side.text})` : side.text)).join(` ${op} `);
      if (binding === ATOM) return `${op}(${operands.map(({ text }) => text).join(', ')})`;
      return `${operand(0, binding)}${binding === 1 ? ` ${op} ` : op}${operand(1, binding + 1)}`;
    };
    return { text: write(), binding, operands };
  }).text;
}

/** The printed formula, unless it is longer than this. Its steps are counted first, since each cot doubles its argument. */
export function printedWithin(formula: Formula, length: number): string | undefined {
  const size = fold<number>(formula, (_, sizes) => sizes.reduce((a, b) => a + b, 1));
  const text = size <= length ? print(formula) : undefined;
  return text !== undefined && text.length <= length ? text : undefined;
}
