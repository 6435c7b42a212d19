// Formulas in any number of variables, which are told apart by their places.
import { compile } from './evaluation/compile.js';
import { apply, type Formula, type Operation, SECOND_VARIABLE, stepsOf, VARIABLE } from './formula.js';

/** Takes the value of each variable at its place. */
export type Evaluator = (variables: Float64Array) => number;

export const variableAt = (place: number): Formula => (place === 0 ? VARIABLE : { ...VARIABLE, place });

/** The places of the variables that occur. */
export function placesIn(formula: Formula): number[] {
  return stepsOf(formula).flatMap(({ node }) => (node.op === 'variable' ? (node.place ?? 0) : []));
}

/** The formula in double precision. `compile` knows two variables, so with more it is given one operation at a time. */
export function compileMany(formula: Formula): Evaluator {
  if (placesIn(formula).every((place) => place < 2)) {
    const whole = compile(formula);
    return (variables) => whole(variables[0], variables[1]);
  }
  const steps = stepsOf(formula);
  const found = new Float64Array(steps.length);
  const parts = steps.map(({ node, inputs: [a, b = a, c] }): Evaluator => {
    if (node.op === 'variable') return (variables) => variables[node.place ?? 0];
    if (node.op === 'where') return () => (found[a] > 0 ? found[b] : found[a] === 0 ? found[c] : NaN);
    if (node.constant) {
      const value = compile(node)(0);
      return () => value;
    }
    const operation = compile(apply(node.op as Operation, VARIABLE, SECOND_VARIABLE));
    return () => operation(found[a], found[b]);
  });
  return (variables) => {
    for (let step = 0; step < parts.length; step++) found[step] = parts[step](variables);
    return found[parts.length - 1];
  };
}
