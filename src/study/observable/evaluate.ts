// The value of an observable at a state.
import { compileMany, type Evaluator } from '../../drift/evaluation/compile.js';
import { l2Norm } from '../../numerics/norms.js';
import type { Domain } from '../../setting/domain.js';
import { modeIntegrals, modeValues, type Quadrature, quadratureFor } from '../../setting/functionals.js';
import type { Grid } from '../../setting/grid.js';
import { ROUNDING } from '../../stats/order.js';
import { type Functional, type Observable, POINTWISE } from './read.js';

export interface Observation {
  value: number;
  /** How far rounding in the state and in the formula may have moved it. */
  rounding: number;
}

/** Takes the coefficients of a state. */
export type Observer = (state: Float64Array) => Observation;

/** A functional's value, and the size of the terms that it is made of. */
type Reading = [value: number, size: number];

/** Relative to the value: the last few operations of the formula. It matters where a large constant is added. */
const LAST_DIGITS = 4 * Number.EPSILON;

function integrate({ xs, ys, weights }: Quadrature, u: Float64Array, g: Evaluator, variables: Float64Array): Reading {
  let [sum, size, at] = [0, 0, 0];
  for (const x of xs) {
    variables[1] = x;
    for (const y of ys) {
      variables[0] = u[at];
      variables[2] = y;
      const term = weights[at++] * g(variables);
      sum += term;
      size += Math.abs(term);
    }
  }
  return [sum, size];
}

/**
 * An observer for each of the grids. All integrate by the rule of the first, which is the finest: so they apply one
 * functional to their states, and an error of the rule cannot pass for a difference between them.
 */
export function observersOn({ functionals, formula }: Observable, domain: Domain, grids: readonly Grid[]): Observer[] {
  const [outer, variables] = [compileMany(formula), new Float64Array(POINTWISE.length + functionals.length)];
  const integrands = functionals.map((each) => each.kind !== 'value' && each.integrand && compileMany(each.integrand));
  const rule = integrands.some(Boolean) ? quadratureFor(domain, grids[0]) : undefined;

  function readerOf(functional: Functional, i: number, grid: Grid): (state: Float64Array, u: Float64Array) => Reading {
    const g = integrands[i];
    if (g) {
      return (_, u) => {
        const [sum, size] = integrate(rule!, u, g, variables);
        return functional.kind === 'norm' ? [Math.sqrt(sum), Math.sqrt(size)] : [sum, size];
      };
    }
    if (functional.kind === 'norm') return (state) => [l2Norm(state), l2Norm(state)];
    const [weights, scale] =
      functional.kind === 'value'
        ? [modeValues(domain, grid, functional.point), domain.height]
        : [modeIntegrals(domain, grid), Math.sqrt(domain.volume)];
    return (state) => [weights.reduce((sum, weight, k) => sum + weight * state[k], 0), scale * l2Norm(state)];
  }

  /** What becomes of the value if one functional is off by its own rounding. */
  function moved(value: number, place: number, by: number): number {
    const kept = variables[place];
    const changes = [by, -by].map((shift) => {
      variables[place] = kept + shift;
      return Math.abs(outer(variables) - value);
    });
    variables[place] = kept;
    return Math.max(0, ...changes.filter(Number.isFinite));
  }

  return grids.map((grid) => {
    const readers = functionals.map((functional, i) => readerOf(functional, i, grid));
    return (state) => {
      const u = rule?.toValues(state) ?? state;
      const sizes = readers.map((reader, i) => {
        const [value, size] = reader(state, u);
        variables[POINTWISE.length + i] = value;
        return size;
      });
      const value = outer(variables);
      const inherited = sizes.reduce((sum, size, i) => sum + moved(value, POINTWISE.length + i, ROUNDING * size), 0);
      return { value, rounding: inherited + LAST_DIGITS * Math.abs(value) };
    };
  });
}
