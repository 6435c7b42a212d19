// Solves the equations for the diffusion and some terms of the force, while the others are held.
import { dot } from '../../numerics/dot.js';
import { biasOf, boundedFit, combine } from '../../stats/bounded-fit.js';
import { type Figure, figureOf } from '../frames/batches.js';
import type { Mix } from './columns.js';
import { type Equations, sumOf } from './equations.js';

export interface Regression {
  /** The diffusion, and then the factor of each free term. */
  values: number[];
  /** κ and the stencil, as far as the equations tell them; they are drawn towards 0. */
  scheme: number[];
  /** A sum of those values, with these factors. */
  figure: (factors: ArrayLike<number>) => Figure;
  /** One of them: 0 is the diffusion. */
  single: (index: number) => Figure;
  /** The square of that value in the model's own standard errors: what its term takes off the sum of squares. */
  gainOf: (index: number) => number;
}

/** `doubts` are forces of which an honest scheme may add any share up to ±1. No weights could tell them from the drift, so they only widen the intervals. */
export function regress(
  equations: Equations,
  batches: number,
  held: Mix,
  free: readonly Mix[],
  doubts: readonly Mix[] = [],
): Regression {
  const { evaluate, force } = equations;
  const quantities = [equations.diffusion, ...free.map(force)];
  const target = sumOf([equations.target, force(held)], [1, -1]);
  const biases = [
    ...equations.biases,
    ...doubts.map((mix) => ({ column: evaluate(force(mix)), range: [-1, 1] as [number, number] })),
  ];
  const [observed, weights] = [
    evaluate(target),
    boundedFit(
      quantities.map((each) => evaluate(each)),
      equations.biases,
    ),
  ];
  const values = quantities.map((_, j) => dot(weights[j], observed));
  const scheme = equations.scheme.map((_, j) => dot(weights[quantities.length + j], observed));
  const left = sumOf(
    [target, ...equations.scheme, ...quantities],
    [1, ...[...scheme, ...values].map((value) => -value || 0)],
  );
  let leftByBatch: Float64Array[] | undefined;

  function figure(factors: ArrayLike<number>): Figure {
    const own = combine(weights.slice(0, quantities.length), factors);
    leftByBatch ??= Array.from({ length: batches }, (_, batch) => evaluate(left, batch));
    // Where a few batches hold all the information, the fit has taken up their noise: the model's own error is the floor.
    const found = figureOf(
      dot(own, observed),
      leftByBatch.map((each) => dot(own, each)),
      biasOf(own, biases),
      Math.sqrt(dot(own, own)),
    );
    // Each term has the noise as a factor, so their law is symmetric, and a skewness among the batches is chance.
    return { ...found, skewness: 0 };
  }
  return {
    values,
    scheme,
    figure,
    single: (index) => figure(values.map((_, j) => Number(j === index))),
    gainOf: (index) => values[index] ** 2 / dot(weights[index], weights[index]) || 0,
  };
}
