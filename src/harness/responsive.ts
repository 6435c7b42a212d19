// A check that compares a solver with itself, or only bounds it from above, would pass one that computes nothing.
import { noiseKinds } from '../solver/protocol/request.js';
import { describeIgnored, ignoredBy, type Influence } from '../solver/responsiveness.js';
import type { OpenSolver, SolveRequest } from '../solver/solver.js';
import { count } from '../text.js';
import type { Check, Finding } from './check.js';

const WHERE_TO_LOOK: Record<Influence, string> = {
  initial: 'limit.diffusion',
  noise: 'limit.pathwise or noise.scale',
  time: 'limit.diffusion',
};

/**
 * The check, made inconclusive where it would pass although the solver ignores one of these influences. The solver is
 * tried on the largest request that the check made, as it may give up only beyond some size.
 */
export function ifSolverRespondsTo(wanted: readonly Influence[], check: Check): Check {
  return {
    ...check,
    async run(context): Promise<Finding> {
      const { solver } = context;
      let largest: SolveRequest | undefined;
      const solve: OpenSolver['solve'] = (request) => {
        if (!largest || request.n * request.steps > largest.n * largest.steps) largest = request;
        return solver.solve(request);
      };
      const finding = await check.run({ ...context, solver: { ...solver, solve } });
      if (finding.verdict !== 'passed' || !largest) return finding;

      const { n, steps, initial } = largest;
      // Noise is all that can take a solver away from a fixed start.
      const influences = solver.fixed?.initial === undefined ? wanted : [...wanted, 'noise'];
      const sigma = solver.fixed?.sigma ?? (influences.includes('noise') ? largest.sigma || 1 : 0);
      const circumstances = { ...largest, sigma, initial: new Float64Array(initial.length) };
      const found = await ignoredBy(solver, circumstances, noiseKinds(largest)[0]);
      const ignored = found.filter((influence) => influences.includes(influence));
      if (ignored.length === 0) return finding;
      return {
        verdict: 'inconclusive',
        summary: `Nothing was measured: at n = ${n} and ${count(steps, 'step')} the solution ${describeIgnored(ignored)}. Fix that first: see ${WHERE_TO_LOOK[ignored[0]]}.`,
        evidence: { ignores: ignored.join(', ') },
      };
    },
  };
}
