import { solveInModes } from './in-modes.js';
import type { OpenSolver, Paths, SolveRequest } from './solver.js';

/**
 * As `solveInModes`, with the states also as the solver gave them. Those hold what the modes lose: the values at
 * points that the boundary dictates, which a faulty solver may get wrong.
 */
export async function solveWithValues(solver: OpenSolver, request: SolveRequest): Promise<{ u: Paths; values: Paths }> {
  const values: Paths = [];
  const solve: OpenSolver['solve'] = async (batch) => {
    const reply = await solver.solve(batch);
    for (const path of reply.u) values.push(path);
    return reply;
  };
  return { u: (await solveInModes({ ...solver, solve }, request)).u, values };
}
