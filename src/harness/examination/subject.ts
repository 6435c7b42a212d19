// A solver under examination: what its description lets us ask, and the three ways of asking.
import { type Drift, polynomialDrift } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { isError } from '../../errors.js';
import { eigenvalue } from '../../numerics/basis.js';
import { l2Norm } from '../../numerics/norms.js';
import { sampleNoise } from '../../noise/sample.js';
import { solveInModes } from '../../solver/in-modes.js';
import type { Influence } from '../../solver/responsiveness.js';
import type { KnownDescription, OpenSolver, Paths } from '../../solver/solver.js';
import type { Check, Context, Finding, Statement } from '../check.js';
import { ifSolverRespondsTo } from '../responsive.js';
import { deriveSeed } from '../runner/run-check.js';
import { type TestEquation, NO_DRIFT, requestOf, type Run, vector } from './equation.js';

export type GivenKind = 'ou' | 'increments';

export interface Subject extends Context {
  /** The equation wished for, with whatever the solver has built in put in its place. */
  equation: (wish: Partial<TestEquation>) => TestEquation;
  longestStep: (n: number, diffusion: number) => number;
  /** Whether it is explicit in u_xx, so that its longest step falls with n. */
  explicit: boolean;
  driven: (run: Run, kind: GivenKind, noise: Paths) => Promise<Paths>;
  seeded: (run: Run, seed: number, paths: number) => Promise<Paths>;
  /** Paths on noise of the best kind that it takes; `label` names the draw. */
  noisy: (run: Run, label: string, paths: number) => Promise<Paths>;
  /**
   * One path without noise. Where the noise cannot be switched off it is several paths, each less the path that starts
   * from zero on the same seed: over a short time that cancels the noise.
   */
  quiet: (run: Run) => Promise<Paths>;
}

export const givenKinds = ({ noise }: KnownDescription): GivenKind[] =>
  (['ou', 'increments'] as const).filter((kind) => noise.includes(kind));

export const alwaysNoisy = (solver: KnownDescription): boolean =>
  givenKinds(solver).length === 0 && Boolean(solver.fixed?.sigma);

type Skip = NonNullable<Check['skip']>;

export const unlessNoise: Skip = ({ solver }) =>
  solver.fixed?.sigma === 0 ? 'The solver has sigma fixed at 0, so it has no noise.' : undefined;

export const unlessOwnNoise: Skip = (subject) =>
  subject.solver.noise.includes('seed') ? unlessNoise(subject) : 'The solver takes no seed: it draws no noise itself.';

export const unlessGivenNoise: Skip = (subject) =>
  givenKinds(subject.solver).length > 0
    ? unlessNoise(subject)
    : 'The solver takes only a seed, so its noise is not known.';

export const unlessNoiseKnown: Skip = ({ solver }) =>
  alwaysNoisy(solver) ? 'The solver takes only a seed and its sigma is fixed, so its noise is not known.' : undefined;

/** Enough for Student's interval to be of use at a level of 1e-8. */
const PAIRED_PATHS = 16;

/**
 * `maxStep` cannot say that it depends on n. So a solver that declares one is tried on its highest mode at τλ = 8, where
 * explicit methods grow at least sevenfold a step. Any other solver has to bear every step.
 */
async function isExplicit({ solver, equation, quiet }: Omit<Subject, 'explicit' | 'longestStep'>): Promise<boolean> {
  const { maxStep } = solver;
  if (maxStep === undefined) return false;
  const wish = equation({ diffusion: 1, sigma: 0 });
  const n = [64, 128].find((modes) => maxStep * eigenvalue(modes, wish.diffusion) >= 8) ?? 256;
  const [steps, step] = [12, Math.min(maxStep, 8 / eigenvalue(n, wish.diffusion))];
  try {
    const [[end]] = await quiet({
      ...wish,
      n,
      steps,
      time: steps * step,
      initial: vector(n, (k) => (k === n ? 0.01 : 0)),
    });
    return l2Norm(end) > 0.1;
  } catch (error) {
    if (isError(error, 'BlowUpError')) return true;
    throw error;
  }
}

function fixedDrift({ fixed }: OpenSolver): Drift | undefined {
  const drift = fixed?.drift;
  return (
    drift && { ...(drift.coefficients ? polynomialDrift(drift.coefficients) : parseDrift(drift.expression)), ...drift }
  );
}

async function subjectOf(context: Context): Promise<Subject> {
  const { solver, seed } = context;
  const { fixed = {}, maxStep = Infinity } = solver;
  const [kind] = givenKinds(solver) as (GivenKind | undefined)[];
  const builtIn = fixedDrift(solver);

  const equation: Subject['equation'] = ({ drift = NO_DRIFT, diffusion = 1, sigma = 0 }) => ({
    drift: builtIn ?? drift,
    diffusion: fixed.diffusion ?? diffusion,
    sigma: fixed.sigma ?? sigma,
  });
  const driven: Subject['driven'] = async (run, given, noise) =>
    (await solveInModes(solver, { ...requestOf(run, noise.length), [given]: noise })).u;
  const seeded: Subject['seeded'] = async (run, own, paths) =>
    (await solveInModes(solver, { ...requestOf(run, paths), seed: own })).u;
  const noisy: Subject['noisy'] = (run, label, paths) =>
    kind
      ? driven(run, kind, sampleNoise({ ...run, seed: deriveSeed(seed, label), paths, only: kind })[kind])
      : seeded(run, deriveSeed(seed, label), paths);

  async function quiet(given: Run): Promise<Paths> {
    const run = { ...given, sigma: fixed.sigma ?? 0 };
    if (kind) return driven(run, kind, [vector(run.steps, () => new Float64Array(run.n))]);
    if (!alwaysNoisy(solver)) return seeded(run, seed, 1);
    const paths = await seeded(run, seed, PAIRED_PATHS);
    const fromZero = await seeded({ ...run, initial: [] }, seed, PAIRED_PATHS);
    return paths.map((path, p) => path.map((state, m) => state.map((c, i) => c - fromZero[p][m][i])));
  }

  const asking = { ...context, equation, driven, seeded, noisy, quiet };
  const explicit = await isExplicit(asking);
  const longestStep: Subject['longestStep'] = (n, diffusion) =>
    Math.min(maxStep, explicit ? 1 / eigenvalue(n, diffusion) : Infinity);
  return { ...asking, explicit, longestStep };
}

/** The run, cut short if need be so that its step is one that the solver is meant for. */
export function withinLongestStep<R extends Run>(subject: Subject, run: R): R {
  return { ...run, time: Math.min(run.time, run.steps * subject.longestStep(run.n, run.diffusion)) };
}

export interface Examination extends Statement, Pick<Check, 'skip'> {
  /** What the solver has to respond to, for a pass to mean anything. A comparison with true values needs nothing. */
  respondsTo?: readonly Influence[];
  examine: (subject: Subject) => Promise<Finding>;
}

export function examination({ examine, respondsTo, ...statement }: Examination): Check {
  const check: Check = { ...statement, run: async (context) => examine(await subjectOf(context)) };
  return respondsTo ? ifSolverRespondsTo(respondsTo, check) : check;
}
