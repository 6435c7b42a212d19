// Formulas become straight-line functions, as a solver calls its drift many millions of times. The generated source is
// made of the templates below and step numbers alone: even the formula's numbers arrive as data.
import { compileFunction } from 'node:vm';
import { erf } from '../erf.bundled.js';
import { type Comparison, COMPARISONS, type Formula, FUNCTIONS, stepsOf } from '../formula.js';

type Template = (a: string, b: string, c: string) => string;

const TEMPLATES = new Map<Formula['op'], Template>([
  ...FUNCTIONS.map((name): [Formula['op'], Template] => [name, (a) => `Math.${name}(${a})`]),
  ...(Object.keys(COMPARISONS) as Comparison[]).map((op): [Formula['op'], Template] => [
    op,
    // A side without a value leaves the comparison without one.
    (a) => `${a} === ${a} ? +(${a} ${op} 0) : NaN`,
  ]),
  ['erf', (a) => `erf(${a})`],
  ['where', (a, b, c) => `${a} > 0 ? ${b} : ${a} === 0 ? ${c} : NaN`],
  ['pi', () => 'Math.PI'],
  ['neg', (a) => `-${a}`],
  ['+', (a, b) => `${a} + ${b}`],
  ['-', (a, b) => `${a} - ${b}`],
  ['*', (a, b) => `${a} * ${b}`],
  ['chain', (a, b) => `${a} === 0 || ${b} === 0 ? 0 : ${a} * ${b}`],
  ['/', (a, b) => `${a} / ${b}`],
  ['^', (a, b) => `power(${a}, ${b})`],
  ['min', (a, b) => `Math.min(${a}, ${b})`],
  ['max', (a, b) => `Math.max(${a}, ${b})`],
  ['branch', (a, b, c) => `${a} > 0 ? ${b} : ${c}`],
  ['jump', () => '0'],
]);

/** Math.pow takes some fifty times as long as a product, so the usual exponents go round it. */
function power(x: number, p: number): number {
  if (p === 2) return x * x;
  if (p === 3) return x * x * x;
  if (!(p >= 0 && p <= 16 && Number.isInteger(2 * p))) return x ** p;
  let value = Number.isInteger(p) ? 1 : Math.sqrt(x);
  for (let k = 1; k <= p; k++) value *= x;
  return value;
}

/** A function of `parameters`. `spell` gives the source of the variable at a place. */
function straightLine(formula: Formula, parameters: string, spell: (place: number) => string): unknown {
  const steps = stepsOf(formula);
  const [once, always]: string[][] = [[], []];
  steps.forEach(({ node, inputs }, place) => {
    const [a, b, c] = inputs.map((input) => `v${input}`);
    const value =
      node.op === 'variable' ? spell(node.place ?? 0) : (TEMPLATES.get(node.op)?.(a, b, c) ?? `numbers[${place}]`);
    (node.constant ? once : always).push(`const v${place} = ${value};`);
  });
  const source = `${once.join('')} return (${parameters}) => { ${always.join('')} return v${steps.length - 1}; };`;
  const numbers = steps.map(({ node }) => Number(node.digits));
  return compileFunction(source, ['numbers', 'power', 'erf'])(numbers, power, erf);
}

/** The formula in double precision. */
export function compile(formula: Formula): (u: number, second?: number) => number {
  if (formula.op === 'branch') {
    // Straight-line code would work out both sides.
    const [test, first, second] = formula.args.map(compile);
    return (u, w) => (test(u, w) > 0 ? first(u, w) : second(u, w));
  }
  return straightLine(formula, 'u, w', (place) => (place ? 'w' : 'u')) as (u: number) => number;
}

/** Takes the value of each variable at its place. */
export type Evaluator = (variables: Float64Array) => number;

/** The same for a formula in any number of variables. */
export function compileMany(formula: Formula): Evaluator {
  return straightLine(formula, 'variables', (place) => `variables[${place}]`) as Evaluator;
}
