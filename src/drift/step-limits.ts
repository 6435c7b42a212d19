// The time steps that a drift's constants allow. Null stands for no limit.
import { eigenvalue } from '../numerics/basis.js';

/** Theorem 3.1 needs a shorter step than this. */
export const theoremLimit = (b: number): number | null => (b > 0 ? 1 / (4 * b) : b < 0 ? 1 : null);

/** Below this the implicit step has exactly one solution, for diffusion 1 and this sup f'. */
export const solverLimit = (slope: number): number | null =>
  slope > eigenvalue(1, 1) ? 1 / (slope - eigenvalue(1, 1)) : null;

/** The same on any domain, where the Laplacian may leave a mode undamped. */
export const anyDomainLimit = (slope: number): number | null => (slope > 0 ? 1 / slope : null);
