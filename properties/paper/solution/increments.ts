// What the Hölder estimates share: the increments v(s + h) - v(s) of a process, over ever shorter times h.
//
// Each h has a discretisation of its own, with τ ∝ h and N ∝ h^(-1/2). Its bias is then the same share of the increment
// at every h. On one grid for all, the bias would grow as h falls, and could hide a ratio that grows.
import type { AdmissibleDrift } from '../../../src/drift/drift.js';
import type { Check } from '../../../src/harness/check.js';
import type { Refinement } from '../../../src/harness/claims/refinement.js';
import { mean } from '../../../src/stats/estimate.js';
import { minus } from '../../../src/study/functionals.js';
import { simulated, type Trajectory } from '../../../src/study/trajectories.js';
import { equationFor } from '../fitted-problem.js';

/** The modes left out hold 4.5% of the noise's mean square increment. */
const modesFor = (h: number): number => 4 / Math.sqrt(h);

export interface Process {
  drift: AdmissibleDrift;
  /** The k-th sine coefficient of u₀. */
  initial: (k: number) => number;
  /** The process v, from u and W_A at the same time. */
  of: (u: Float64Array, w: Float64Array) => Float64Array;
  norm: (increment: Float64Array) => number;
}

type LeftSide = Pick<Refinement, 'sizes' | 'sample' | 'paths'>;

/** The root mean square of the increments between the states that a run kept, from the `first` on. */
function increment({ of, norm }: Process, { u, w }: Trajectory, first: number): number {
  const v = u.slice(first).map((state, m) => of(state, w[first + m]));
  return Math.sqrt(mean(v.slice(1).map((state, m) => norm(minus(state, v[m])) ** 2)));
}

/** ‖v(h) - v(0)‖, where the roughness of u₀ tells. Over longer times, u changes too much for F to be near linear. */
export function fromStart(process: Process): LeftSide {
  const sizes = [2 ** -14, 2 ** -16, 2 ** -18, 2 ** -20];
  const equation = equationFor(process.drift, process.initial);
  const levels = sizes.map((h) =>
    simulated({ ...equation, time: h / equation.pace }, [{ n: modesFor(h), steps: 4, frames: 1 }], ([run]) =>
      increment(process, run, 0),
    ),
  );
  return { sizes, sample: (draw) => levels.map((level) => level(draw)), paths: 2048 };
}

/**
 * ‖v(s + h) - v(s)‖ over the starts s from 2^-10 to 2^-9, where the roughness of the noise tells. Later still, high
 * powers of u have too heavy a tail for their mean to be sampled.
 */
export function later(process: Process): LeftSide {
  const sizes = [2 ** -10, 2 ** -12, 2 ** -14, 2 ** -16];
  const [equation, time] = [equationFor(process.drift, process.initial), 2 * sizes[0]];
  const sample = simulated(
    { ...equation, time: time / equation.pace },
    sizes.map((h) => ({ n: modesFor(h), steps: time / h })),
    (runs) => runs.map((run) => increment(process, run, (run.u.length - 1) / 2)),
  );
  return { sizes, sample, paths: 1024 };
}

export const ifConstantDrift: Check['skip'] = ({ drift }) =>
  drift.coefficients?.length === 1 ? 'The drift is constant, so F(u) does not depend on the solution.' : undefined;
