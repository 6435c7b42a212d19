// What the equation's solution is: by a closed form where there is one, else by a built-in scheme on a fine grid.
import { slopeBound } from '../../drift/assumption.js';
import type { Domain } from '../../setting/domain.js';
import type { Grid } from '../../setting/grid.js';
import { solveModes } from '../../solver/schemes/builtin.js';
import { referenceOn } from '../../solver/schemes/collocation.js';
import { schemeNamed } from '../../solver/schemes/index.js';
import type { Scheme } from '../../solver/schemes/scheme.js';
import type { Paths, SolveRequest } from '../../solver/solver.js';
import { linearSlope, requestOf, type Run, spaced, type TestProblem, vector } from './equation.js';

type GivenNoise = Pick<SolveRequest, 'ou' | 'increments' | 'seed'>;

/** The modes of a reference whose data lie in the first few. */
export const REFERENCE_MODES = 96;

/**
 * In sines, f(u) has kinks at the ends, which only Galerkin's method integrates well; in other modes it is as smooth as
 * u. The paper's scheme has a unique step only while τ (sup f' - λ₁) < 1; the explicit one serves beyond half of that.
 */
function schemeFor({ setting, drift, diffusion, time, steps }: Run, noise: GivenNoise): Scheme {
  const { domain } = setting;
  const isConvolution = noise.ou !== undefined || (noise.seed !== undefined && setting.noise.hasConvolution);
  if (!domain.hasSineModes || !isConvolution) return referenceOn(isConvolution ? 'ou' : 'increments');
  const excess = slopeBound(drift) - domain.eigenvalue(1, diffusion);
  return schemeNamed((excess * time) / steps < 0.5 ? 'backward-euler' : 'tamed-exponential');
}

/** A convolution that is given is added as it is, whatever the multiplier. */
export function reference(run: Run, noise: GivenNoise, paths = (noise.ou ?? noise.increments)?.length ?? 1): Paths {
  return solveModes(schemeFor(run, noise), run.setting, { ...requestOf(run, paths), n: run.grid.size, ...noise }).u;
}

/** The grid on which a reference for this many modes is computed. */
export const referenceGrid = ({ withWaves, wavesFor }: Domain, modes: number): Grid => withWaves(wavesFor(modes));

/**
 * The solution without noise at `parts` equally spaced times. For f = cu it is u_k(t) = e^((c - λ_k) t) u_k(0). For any
 * other drift, Richardson's rule removes the first order from the reference's error in time.
 */
export function noiseless(problem: TestProblem, parts: number, steps = 256): Float64Array[] {
  const { drift, diffusion, time, initial } = problem;
  const { eigenvalue, withWaves, wavesFor, dimension } = problem.setting.domain;
  const grid = withWaves(Math.max(wavesFor(REFERENCE_MODES), 3 * Math.ceil(initial.length ** (1 / dimension))));
  const slope = linearSlope(drift);
  if (slope !== undefined) {
    const mode = (k: number, t: number): number =>
      (initial[k - 1] ?? 0) * Math.exp((slope - eigenvalue(k, diffusion)) * t);
    return spaced(time, parts).map((t) => Float64Array.from(vector(grid.size, (k) => mode(k, t))));
  }
  const zeros = new Float64Array(grid.size);
  const [coarse, fine] = [steps, 2 * steps].map(
    (m) =>
      reference({ ...problem, sigma: 0, grid, steps: m, save: spaced(m, parts) }, { ou: [vector(m, () => zeros)] })[0],
  );
  return fine.map((state, part) => state.map((c, i) => 2 * c - coarse[part][i]));
}
