// A solver's states, as a baseline sees them.
import type { Grid } from '../../setting/grid.js';
import { settingOf } from '../../setting/setting.js';
import type { OpenSolver, Paths, SolveRequest } from '../../solver/solver.js';
import { solveWithValues } from '../../solver/with-values.js';

/** The indices of the points whose values the boundary dictates. */
export function boundPoints({ values, free }: Grid): number[] {
  const isFree = new Set(free);
  return Array.from({ length: values }, (_, j) => j).filter((j) => !isFree.has(j));
}

/** The modes, and the solver's values at the points that the boundary dictates; most grids have none. */
export async function answerTo(solver: OpenSolver, request: SolveRequest): Promise<{ u: Paths; ends: Paths }> {
  const bound = boundPoints(settingOf(solver).domain.withPoints(request.n));
  const { u, values } = await solveWithValues(solver, request);
  return { u, ends: values.map((path) => path.map((state) => Float64Array.from(bound, (j) => state[j]))) };
}
