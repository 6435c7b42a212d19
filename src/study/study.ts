// What a study is. The command line reads this too, so it imports only types.
import type { SettingSpec, Sizes } from '../setting/spec.js';
import type { Problem, Resolution } from '../solver/equation.js';
import type { NoiseKind, SolverDescription } from '../solver/solver.js';

/** A formula in x (and y) for the function, a formula in k for its coefficients, or the first coefficients themselves. */
export type InitialData = string | number[];

/** A problem, and the paths on which it is solved. */
export interface Ensemble extends Problem<InitialData> {
  /** Values of the names in `initial`. Those of the drift are filled in already. */
  parameters: Record<string, string>;
  paths: number;
  seed: number;
  /** The domain, its points and the noise; nothing for the paper's. */
  setting?: SettingSpec;
}

export type { Resolution };

export type Refinement = 'time' | 'space' | 'both';

/** A convergence study with every choice made, as plain data. With the solver, it fixes every digit of the result. */
export interface Study extends Ensemble {
  /** The solver's name, how its noise reaches it, and its declared orders (null for none) and sizes, which a file may lack. */
  solver: { name: string; noise: NoiseKind; orders?: SolverDescription['orders'] | null; sizes?: Sizes };
  /** Coarsest first. */
  levels: Resolution[];
  /** `self` is the solver under study; `builtin` is the paper's scheme, or collocation off the paper's problem. */
  reference: Resolution & { by: 'self' | 'builtin' };
  /** The exponent of the lqLq norm: that of Assumption 2.1, or 2 for a drift that is not known to satisfy it. */
  q: number;
  admissible: boolean;
  /** The formula whose weak errors are measured, as it was typed. `parameters` fills its names. */
  observable?: string;
}

/** Whether each level has noise of its own, so that only means can be compared. */
export const isUncoupled = ({ solver, sigma }: Pick<Study, 'solver' | 'sigma'>): boolean =>
  solver.noise === 'seed' && sigma > 0;

/**
 * With e_m the error at step m = 1..M:
 *
 *     supL2 = max_m (E ‖e_m‖²)^½      finalL2 = (E ‖e_M‖²)^½      lqLq = (τ Σ_m E ‖e_m‖_q^q)^(1/q)
 */
export const NORMS = ['supL2', 'finalL2', 'lqLq'] as const;
export type Norm = (typeof NORMS)[number];

export function byNorm<Value>(value: (norm: Norm) => Value): Record<Norm, Value> {
  return { supL2: value('supL2'), finalL2: value('finalL2'), lqLq: value('lqLq') };
}

export function refinementOf(levels: readonly Resolution[]): Refinement {
  const varies = (key: keyof Resolution): boolean => levels.some((level) => level[key] !== levels[0][key]);
  return !varies('n') ? 'time' : varies('steps') ? 'both' : 'space';
}

/** That the order in one norm is at least `order`, or within `margin` of it; `alpha` is the chance of a wrong verdict. */
export interface Expectation {
  order: number;
  margin?: number;
  /** Without one, the claim is about the weak order. */
  norm?: Norm;
  alpha: number;
}
