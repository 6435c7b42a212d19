// The problems that a new baseline records, bent to what the solver's description allows.
import { type DriftSpec, polynomialDrift, specOf } from '../../drift/drift.js';
import type { KnownDescription, SolveRequest } from '../../solver/solver.js';
import type { StoredProblem } from './file.js';

/** Strong enough to show beside λ₁ = π², and with an even term, which a lack of dealiasing moves. */
const STRONG_DRIFT = polynomialDrift([0, 10, 2, -10]);

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export interface Wish extends Pick<StoredProblem, 'n' | 'steps' | 'paths' | 'save'> {
  step: number;
  drift?: DriftSpec;
  diffusion?: number;
  sigma?: number;
}

/** By default diffusion and sigma are not 1, so that a change in how either enters shows. */
export function problemFor(solver: KnownDescription, wish: Wish): StoredProblem {
  const { fixed = {}, maxStep = Infinity } = solver;
  const { n, steps, paths, save, step, drift = STRONG_DRIFT, diffusion = 0.5, sigma = 0.75 } = wish;
  return {
    n,
    steps,
    time: steps * Math.min(step, maxStep),
    diffusion: fixed.diffusion ?? diffusion,
    sigma: fixed.sigma ?? sigma,
    drift: specOf(fixed.drift ?? (solver.drifts === 'polynomial' && !drift.coefficients ? STRONG_DRIFT : drift)),
    initial: Array.from({ length: n }, (_, i) => rounded(1 / (i + 1) ** 2, 4)),
    paths,
    save,
  };
}

/** The problem as a request that lacks only its noise. */
export function requestOf({
  n,
  steps,
  time,
  diffusion,
  sigma,
  drift,
  initial,
  paths,
  save,
}: StoredProblem): SolveRequest {
  return { n, steps, time, diffusion, sigma, drift, initial: Float64Array.from(initial), paths, save };
}
