// The problems put to a solver under examination, and their natural sizes.
import { type Drift, polynomialDrift, specOf, steepestChord } from '../../drift/drift.js';
import { ouTail } from '../../noise/ou.js';
import type { Equation, Problem, Resolution } from '../../solver/equation.js';
import type { SolveRequest } from '../../solver/solver.js';
import { count, show } from '../../text.js';
import type { Field } from '../fields.js';

export type { Resolution };

export type TestEquation = Equation<Drift>;

/** The initial value is given by its leading modes; the rest are zero. */
export type TestProblem = Problem<Field, Drift>;

export interface Run extends TestProblem, Resolution {
  /** The last step alone by default. */
  save?: number[];
}

export const NO_DRIFT = polynomialDrift([0]);

export const vector = <Value>(n: number, entry: (k: number) => Value): Value[] =>
  Array.from({ length: n }, (_, i) => entry(i + 1));

/** `parts` equally spaced steps, ending with the last. */
export const spaced = (steps: number, parts: number): number[] => vector(parts, (part) => (part * steps) / parts);

/** The first `modes` modes of each state, in one list. */
export const leading = (states: readonly Float64Array[], modes: number): number[] =>
  states.flatMap((state) => Array.from(state.subarray(0, modes)));

export function requestOf(run: Run, paths: number): SolveRequest {
  const { n, steps, time, diffusion, sigma, save = [steps] } = run;
  const initial = Float64Array.from({ length: n }, (_, i) => run.initial[i] ?? 0);
  return { n, steps, time, diffusion, sigma, drift: specOf(run.drift), initial, paths, save };
}

/** The largest |f'| on the values that a solution is likely to take: its initial range and three deviations of the noise. */
export function steepness({ drift, diffusion, sigma, time, initial }: TestProblem): number {
  const noise = sigma > 0 ? 3 * sigma * Math.sqrt(1.5 * ouTail(0, time, diffusion)) : 0;
  const reach = Math.SQRT2 * initial.reduce((sum, c) => sum + Math.abs(c), 0) + noise;
  return steepestChord(drift.f, Math.max(reach, 0.01));
}

/** The problem, cut short if need be so that its time is at most `share` of the drift's own time 1/|f'|. */
export function withinDriftTime<P extends TestProblem>(problem: P, share: number): P {
  let { time } = problem;
  while (time * steepness({ ...problem, time }) > share && time > 1e-12) time *= 0.8;
  return { ...problem, time };
}

export function showProblem({
  drift,
  diffusion,
  sigma,
  time,
  initial,
  n,
  steps,
}: TestProblem & Partial<Resolution>): string {
  const modes = initial.slice(0, 4).map((c) => show(c, 3));
  return [
    `f = ${drift.expression}`,
    `diffusion ${show(diffusion)}`,
    `sigma ${show(sigma)}`,
    initial.length === 0
      ? 'initial value 0'
      : `initial modes [${modes.join(', ')}${initial.length > 4 ? ', ...' : ''}]`,
    ...(n === undefined ? [] : [`n = ${n}`]),
    `${steps === undefined ? '' : `${count(steps, 'step')} to `}time ${show(time)}`,
  ].join(', ');
}
