// What one thread of a pool keeps between its jobs, for the one run that the pool serves.
import type { Oversight } from '../../solver/oversight.js';
import type { OpenSolver, Solver, SolverSource } from '../../solver/solver.js';

/** The second argument of every job. */
export interface Desk {
  oversight: Oversight;
  /** Opens the solver when it is first asked for, and keeps it, as starting one can take seconds. */
  solver(given: SolverSource | Solver): Promise<OpenSolver>;
  close(): Promise<void>;
}

/** A call of the export `name` of the module at this URL. */
export interface Job {
  module: string;
  name: string;
  argument: unknown;
}

export function openDesk(oversight: Oversight): Desk {
  const solvers = new Map<unknown, Promise<OpenSolver>>();
  return {
    oversight,
    solver(given) {
      const key = 'solve' in given ? given : JSON.stringify(given);
      const solver =
        solvers.get(key) ??
        import('../../solver/guarded-solver.js').then(({ openSolver }) => openSolver(given, oversight));
      solvers.set(key, solver);
      return solver;
    },
    async close() {
      await Promise.allSettled([...solvers.values()].map(async (solver) => (await solver).close()));
    },
  };
}

export async function doJob({ module, name, argument }: Job, desk: Desk): Promise<unknown> {
  const exports = (await import(module)) as Record<string, (argument: unknown, desk: Desk) => unknown>;
  return exports[name](argument, desk);
}
