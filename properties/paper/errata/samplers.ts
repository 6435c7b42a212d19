// The two ways in which the sampling of W_A^N in Section 4 can be read.
import { ouVariance } from '../../../src/noise/ou.js';

/** One path, from a stream of standard normals: mode k at time t. Ask for each once, in the order of time. */
export type Sampler = (normal: () => number) => (k: number, t: number) => number;

/** The sentence: the values at different times are independent. */
export const afresh: Sampler = (normal) => (k, t) => Math.sqrt(ouVariance(k, t)) * normal();

/** The formula after it: one ζ_k serves at every time. */
export const oneSet: Sampler = (normal) => {
  const zeta: number[] = [];
  return (k, t) => Math.sqrt(ouVariance(k, t)) * (zeta[k] ??= normal());
};
