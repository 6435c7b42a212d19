// Formulas in any number of variables, which are told apart by their places.
import { type Formula, stepsOf, VARIABLE } from './formula.js';

export const variableAt = (place: number): Formula => (place === 0 ? VARIABLE : { ...VARIABLE, place });

/** The places of the variables that occur. */
export function placesIn(formula: Formula): number[] {
  return stepsOf(formula).flatMap(({ node }) => (node.op === 'variable' ? (node.place ?? 0) : []));
}
