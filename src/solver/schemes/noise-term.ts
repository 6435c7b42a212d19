// What a step adds for sigma g(u) dW, taken at the points.
import type { Grid } from '../../setting/grid.js';
import type { Noise } from '../../setting/noise/noise.js';

/** From the values of u and the modes of ΔW, σ included, to the modes of the term. */
export type NoiseTerm = (values: Float64Array, increment: Float64Array) => Float64Array;

/**
 * Euler's g(u) ΔW for Itô, and Heun's mean of g at both ends of that step for Stratonovich. Given σ²τ as `variance`, Itô's
 * gets Milstein's term too where the noise has a variance at a point, which raises its order from 1/2 to 1.
 */
export function noiseTerm(noise: Noise, grid: Grid, variance?: number): NoiseTerm {
  const [{ g, dg }, { toValues, atPoints }] = [noise.multiplier!, noise.on(grid)];
  const squares = variance !== undefined && noise.isTraceClass ? atPoints().map((c) => variance * c) : undefined;
  return (values, increment) => {
    const term = toValues(increment);
    for (let j = 0; j < term.length; j++) {
      const [u, dW] = [values[j], term[j]];
      const size = g(u);
      if (noise.isStratonovich) term[j] = ((size + g(u + size * dW)) / 2) * dW;
      else term[j] = squares ? size * (dW + (dg(u) * (dW * dW - squares[j])) / 2) : size * dW;
    }
    return grid.toModes(term);
  };
}
