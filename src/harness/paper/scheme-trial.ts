// Short runs of a solver that claims to be the paper's scheme, laid out step by step for the statements about it.
import fc, { type Arbitrary } from 'fast-check';
import { admit } from '../../drift/assumption.js';
import { type AdmissibleDrift, specOf } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { eigenvalue } from '../../numerics/basis.js';
import { quadratureError } from '../../numerics/general-projection.js';
import { sampleNoise } from '../../noise/sample.js';
import { settingOf } from '../../setting/setting.js';
import { solveInModes } from '../../solver/in-modes.js';
import type { OpenSolver, SolverDescription } from '../../solver/solver.js';
import { field, magnitude, stepBelow, timeStep } from '../claims/arbitraries.js';
import type { Context } from '../check.js';
import { anyDrift, sizesFor } from '../claims/drift-domain.js';
import { type Field, minus, squaredNorm, valueAt } from '../fields.js';

/** What `scheme: "backward-euler-galerkin"` promises: each step to this share of 1 + the size of the state. */
export const SCHEME_TOLERANCE = 1e-8;

export interface Trial {
  drift: AdmissibleDrift;
  diffusion: number;
  sigma: number;
  tau: number;
  steps: number;
  initial: Field;
  noiseSeed: number;
}

/** One step of (3.5), from z to `next`, with W_A^N at its end. */
export interface Step {
  drift: AdmissibleDrift;
  nu: number;
  tau: number;
  z: Field;
  next: Field;
  w: Field;
  /** By mode, the largest residual of (3.5) that an answer within the promised tolerance can have. */
  slack: Field;
}

export function unlessPaperScheme({ solver }: { solver: SolverDescription }): string | undefined {
  if (solver.scheme !== 'backward-euler-galerkin') return 'The solver does not claim scheme "backward-euler-galerkin".';
  const { isPaper, domain, label } = settingOf(solver);
  if (!isPaper || domain.points !== settingOf().domain.points)
    return `The paper's scheme is for (0,1) with zero boundary values, in sine modes or on interior points, and the solver is on ${label}.`;
  if (solver.sizes || solver.cfl)
    return "The paper's scheme takes every n and every step size, and the solver declares sizes or a cfl.";
  if (solver.fixed?.initial !== undefined)
    return "The paper's statements are tested from many initial values, and the solver's is fixed. Make the initial value an input of the solver.";
  if (solver.noise.includes('ou') || !solver.fixed?.sigma) return undefined;
  return 'The solver takes no "ou" values and its sigma is fixed, so its steps cannot be separated from its noise.';
}

/** The drift that the solver has built in; else the run's, or Allen-Cahn's where the solver cannot take that. */
function driftAtHand({ solver: { fixed, drifts }, drift }: Context): AdmissibleDrift {
  if (fixed?.drift) return admit(parseDrift(fixed.drift.expression));
  return drifts === 'polynomial' && !drift.coefficients ? admit(parseDrift('u - u^3')) : drift;
}

/** The longest step that has one solution and that the solver is meant for. */
function longestStep(solver: SolverDescription, drift: AdmissibleDrift, diffusion: number): number {
  const excess = drift.constants.maxSlope - eigenvalue(1, diffusion);
  return Math.min(excess > 0 ? stepBelow(1 / excess) : Infinity, solver.maxStep ?? Infinity);
}

export function initialData(context: Context): Arbitrary<Field> {
  return field({ modes: 20, amplitude: { ...sizesFor(context, context.largestData ?? 100), min: 1e-3 } });
}

/** Trials within what the solver's description allows. */
export function trials(context: Context, { noise = true } = {}): Arbitrary<Trial> {
  const { solver } = context;
  const { diffusion, sigma } = solver.fixed ?? {};
  const drift = driftAtHand(context);
  const sigmas = noise && solver.noise.includes('ou') ? fc.constantFrom(0, 1, 0.01, 1, 5) : fc.constant(0);
  return fc
    .record({
      drift: solver.fixed?.drift ? fc.constant(drift) : anyDrift({ drift }),
      diffusion: diffusion === undefined ? magnitude({ min: 1e-4, max: 100 }) : fc.constant(diffusion),
      sigma: sigma === undefined ? sigmas : fc.constant(noise ? sigma : 0),
      // Most steps are long enough for the drift to show in them.
      tau: fc.oneof(
        { withCrossShrink: true },
        magnitude({ min: 1e-3, max: 10 }),
        magnitude({ min: 1e-4, max: 1 }),
        timeStep(),
      ),
      steps: fc.integer({ min: 1, max: 3 }),
      initial: initialData(context),
      noiseSeed: fc.nat(999),
    })
    .map((trial) => ({ ...trial, tau: Math.min(trial.tau, longestStep(solver, trial.drift, trial.diffusion)) }));
}

/**
 * An error δ in the state changes mode k of the residual by at most (1 + τλ_k + τ max|f'|) δ. A drift with a kink or a
 * spike adds what a fine grid cannot resolve.
 */
function slackOf({ drift, diffusion, tau }: Trial, u: Field, size: number): Field {
  const points = 8 * u.length;
  let slope = 0;
  for (let j = 0; j < points; j++) slope = Math.max(slope, Math.abs(drift.df(valueAt(u, (j + 0.5) / points))) || 0);
  const unresolved = tau * quadratureError(drift, Float64Array.from(u), tau, diffusion);
  return u.map(
    (_, i) => (1 + tau * (eigenvalue(i + 1, diffusion) + slope)) * SCHEME_TOLERANCE * (1 + size) + unresolved,
  );
}

export async function runTrial(solver: OpenSolver, trial: Trial): Promise<Step[]> {
  const { drift, diffusion, sigma, tau, steps, initial, noiseSeed } = trial;
  const problem = { n: initial.length, steps, time: tau * steps, diffusion, sigma, paths: 1 };
  const noise = sampleNoise({ ...problem, seed: noiseSeed, firstPath: 0 });
  // A solver that takes no OU values is only tried with sigma = 0, where every kind of noise is zero.
  const kind = solver.noise.includes('ou') ? 'ou' : solver.noise[0];
  const { u } = await solveInModes(solver, {
    ...problem,
    ...(kind === 'seed' ? { seed: noiseSeed } : { [kind]: noise[kind] }),
    sigma: solver.fixed?.sigma ?? sigma,
    drift: specOf(drift),
    initial: Float64Array.from(initial),
    save: Array.from({ length: steps }, (_, m) => m + 1),
  });

  let z = initial;
  return u[0].map((state, m) => {
    const [value, w] = [Array.from(state), Array.from(noise.ou[0][m])];
    const next = minus(value, w);
    const size = Math.sqrt(Math.max(...[z, next, w].map(squaredNorm)));
    const step = { drift, nu: diffusion, tau, z, next, w, slack: slackOf(trial, value, size) };
    z = next;
    return step;
  });
}

/** What the solver's tolerance may add to (3.5) when it is tested with v. */
export function slackAgainst(v: Field, { slack }: Pick<Step, 'slack'>): number {
  return v.reduce((sum, c, i) => sum + Math.abs(c) * slack[i], 0);
}

/** One noiseless run of the drift at hand from rough data, long enough to be worth a picture. */
export function showcase(context: Context): Trial {
  const drift = driftAtHand(context);
  const diffusion = context.solver.fixed?.diffusion ?? 0.02;
  const tau = Math.min(0.02, longestStep(context.solver, drift, diffusion));
  const initial = Array.from({ length: 12 }, (_, i) => (-1) ** i / (i + 1));
  return { drift, diffusion, sigma: 0, tau, steps: 30, initial, noiseSeed: 0 };
}
