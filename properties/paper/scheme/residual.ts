import { projectedForce } from '../../../src/harness/fields.js';
import { identity } from '../../../src/harness/claims/inequality.js';
import { runTrial, trials, unlessPaperScheme } from '../../../src/harness/paper/scheme-trial.js';
import { eigenvalue } from '../../../src/numerics/basis.js';

export const schemeResidual = identity({
  id: 'scheme.residual',
  claim: "Each step solves its implicit equation, judged by a quadrature of the check's own.",
  source: '(3.5)',
  tex: String.raw`(1+\tau\lambda_k)\,z'_k = z_k + \tau\,\langle f(z'+W'), e_k\rangle`,
  skip: unlessPaperScheme,
  forAll: (context) => trials(context),
  cases: 100,
  search: 0,
  where: async (trial, { solver }) =>
    (await runTrial(solver, trial)).flatMap(({ drift, nu, tau, z, next, w, slack }) => {
      const force = projectedForce(
        drift,
        next.map((c, i) => c + w[i]),
      );
      return next.map((_, i) => ({
        tau,
        lambda: eigenvalue(i + 1, nu),
        z: z[i],
        next: next[i],
        force: force.values[i],
        error: slack[i] + tau * force.error,
      }));
    }),
  left: ({ tau, lambda, next }) => [(1 + tau * lambda) * next],
  right: ({ tau, z, force }) => [z, tau * force],
  allowance: ({ error }) => error,
  cause: 'Look for a wrong sign or constant, an aliased projection, or an iteration that stops too soon.',
});
