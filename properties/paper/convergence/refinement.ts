import type { AdmissibleDrift } from '../../../src/drift/drift.js';
import { type Errors, errorsOf } from '../../../src/study/functionals.js';
import { type PacedProblem, type KeptRun, simulated } from '../../../src/study/trajectories.js';
import { equationFor } from '../fitted-problem.js';

/** A claim's `sample`: `size` of the errors at each of `levels`, against `reference` on the same noise. */
export function sampledErrors(
  drift: AdmissibleDrift,
  levels: KeptRun[],
  reference: KeptRun,
  size: (errors: Errors) => number,
  equation: PacedProblem = equationFor(drift),
): (draw: { seed: number; path: number }) => number[] {
  const frames = Math.max(...levels.map((level) => level.frames ?? level.steps));
  // Where N is not refined, the error is that against the Galerkin solution in the same modes.
  const beyond = reference.n > levels[0].n ? equation : undefined;
  return simulated(equation, [{ ...reference, frames }, ...levels], ([exact, ...runs]) =>
    runs.map((run) => size(errorsOf(run, exact, beyond))),
  );
}
