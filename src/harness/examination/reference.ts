// What the equation's solution is: by a closed form where there is one, else by the paper's scheme on a fine grid.
import { slopeBound } from '../../drift/assumption.js';
import { eigenvalue } from '../../numerics/basis.js';
import { builtinSolver } from '../../solver/schemes/builtin.js';
import type { Paths, SolveRequest } from '../../solver/solver.js';
import { type TestProblem, requestOf, type Run, spaced, vector } from './equation.js';

/** The modes of a reference whose data lie in the first few. */
const REFERENCE_MODES = 96;

/** The paper's scheme has a unique step only while τ (sup f' - λ₁) < 1; the explicit one serves beyond half of that. */
export function reference(run: Run, noise: Pick<SolveRequest, 'ou' | 'seed'>, paths = noise.ou?.length ?? 1): Paths {
  const excess = slopeBound(run.drift) - eigenvalue(1, run.diffusion);
  const scheme = (excess * run.time) / run.steps < 0.5 ? 'backward-euler' : 'tamed-exponential';
  return builtinSolver(scheme).solve({ ...requestOf(run, paths), ...noise }).u;
}

/**
 * The solution without noise at `parts` equally spaced times. For f = cu it is u_k(t) = e^((c - λ_k) t) u_k(0). For any
 * other drift, Richardson's rule removes the first order from the reference's error in time.
 */
export function noiseless(problem: TestProblem, parts: number, steps = 256): Float64Array[] {
  const { drift, diffusion, time, initial } = problem;
  const n = Math.max(REFERENCE_MODES, 3 * initial.length);
  const [constant, slope = 0, ...higher] = drift.coefficients ?? [NaN];
  if (constant === 0 && higher.length === 0) {
    const mode = (k: number, t: number): number =>
      (initial[k - 1] ?? 0) * Math.exp((slope - eigenvalue(k, diffusion)) * t);
    return spaced(time, parts).map((t) => Float64Array.from(vector(n, (k) => mode(k, t))));
  }
  const [coarse, fine] = [steps, 2 * steps].map(
    (m) => reference({ ...problem, sigma: 0, n, steps: m, save: spaced(m, parts) }, { seed: 0 })[0],
  );
  return fine.map((state, part) => state.map((c, i) => 2 * c - coarse[part][i]));
}
