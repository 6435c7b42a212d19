// What the equation's solution is: by a closed form where there is one, else by a built-in scheme on a fine grid.
import { slopeBound } from '../../drift/assumption.js';
import { solveModes } from '../../solver/schemes/builtin.js';
import { referenceIn } from '../../solver/schemes/collocation.js';
import { schemeNamed } from '../../solver/schemes/index.js';
import type { Scheme } from '../../solver/schemes/scheme.js';
import type { Paths, SolveRequest } from '../../solver/solver.js';
import { requestOf, type Run, spaced, type TestProblem, vector } from './equation.js';

/** The modes of a reference whose data lie in the first few. */
export const REFERENCE_MODES = 96;

/**
 * In sines, f(u) has kinks at the ends, which only Galerkin's method integrates well; in other modes it is as smooth as
 * u. The paper's scheme has a unique step only while τ (sup f' - λ₁) < 1; the explicit one serves beyond half of that.
 */
function schemeFor({ setting, drift, diffusion, time, steps }: Run): Scheme {
  const { domain } = setting;
  if (!domain.hasSineModes) return referenceIn(setting);
  const excess = slopeBound(drift) - domain.eigenvalue(1, diffusion);
  return schemeNamed((excess * time) / steps < 0.5 ? 'backward-euler' : 'tamed-exponential');
}

export function reference(run: Run, noise: Pick<SolveRequest, 'ou' | 'seed'>, paths = noise.ou?.length ?? 1): Paths {
  return solveModes(schemeFor(run), run.setting, { ...requestOf(run, paths), n: run.grid.size, ...noise }).u;
}

/**
 * The solution without noise at `parts` equally spaced times. For f = cu it is u_k(t) = e^((c - λ_k) t) u_k(0). For any
 * other drift, Richardson's rule removes the first order from the reference's error in time.
 */
export function noiseless(problem: TestProblem, parts: number, steps = 256): Float64Array[] {
  const { drift, diffusion, time, initial } = problem;
  const { eigenvalue, withModes } = problem.setting.domain;
  const n = Math.max(REFERENCE_MODES, 3 * initial.length);
  const [constant, slope = 0, ...higher] = drift.coefficients ?? [NaN];
  if (constant === 0 && higher.length === 0) {
    const mode = (k: number, t: number): number =>
      (initial[k - 1] ?? 0) * Math.exp((slope - eigenvalue(k, diffusion)) * t);
    return spaced(time, parts).map((t) => Float64Array.from(vector(n, (k) => mode(k, t))));
  }
  const [coarse, fine] = [steps, 2 * steps].map(
    (m) => reference({ ...problem, sigma: 0, grid: withModes(n), steps: m, save: spaced(m, parts) }, { seed: 0 })[0],
  );
  return fine.map((state, part) => state.map((c, i) => 2 * c - coarse[part][i]));
}
