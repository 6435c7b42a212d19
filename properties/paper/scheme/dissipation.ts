import type { Context } from '../../../src/harness/check.js';
import type { Figure } from '../../../src/harness/exhibits.js';
import { type Field, minus, potential, squaredGradient, squaredNorm } from '../../../src/harness/fields.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import {
  runTrial,
  showcase,
  slackAgainst,
  type Step,
  trials,
  unlessPaperScheme,
} from '../../../src/harness/paper/scheme-trial.js';
import { eigenvalue } from '../../../src/numerics/basis.js';

/** The two terms of J(z) = ν‖∇z‖²/2 - ∫Φ(z), where Φ' = f. */
function energy({ drift, nu }: Step, z: Field): { terms: number[]; error: number } {
  const { value, error } = potential(drift, z);
  return { terms: [(nu * squaredGradient(z)) / 2, -value], error };
}

export const schemeDissipation = inequality({
  id: 'scheme.dissipation',
  claim: 'Without noise the scheme is a gradient flow: each step lowers the free energy J.',
  source: 'A consequence of (3.5) and (2.2)',
  tex: String.raw`J(z') + \Big(\frac1\tau + \frac{\lambda_1-b}{2}\Big)\|z'-z\|^2 \le J(z)`,
  skip: unlessPaperScheme,
  forAll: (context) => trials(context, { noise: false }),
  cases: 60,
  search: 0,
  where: async (trial, { solver }) =>
    (await runTrial(solver, trial)).map((step) => ({
      ...step,
      b: step.drift.constants.b,
      move: minus(step.next, step.z),
      before: energy(step, step.z),
      after: energy(step, step.next),
    })),
  left: ({ after, move, tau, nu, b }) => [
    ...after.terms,
    ...[1 / tau, eigenvalue(1, nu) / 2, -b / 2].map((factor) => factor * squaredNorm(move)),
  ],
  right: ({ before }) => before.terms,
  allowance: (step) => slackAgainst(step.move, step) / step.tau + step.before.error + step.after.error,
  cause: 'The step does not descend as the implicit one does: see scheme.residual.',
  figures: energyAlongPath,
});

async function energyAlongPath(context: Context): Promise<Figure[]> {
  const trial = showcase(context);
  const steps = await runTrial(context.solver, trial);
  const points = [trial.initial, ...steps.map(({ next }) => next)].map((z, m) => ({
    x: m * trial.tau,
    y: energy(steps[0], z).terms.reduce((sum, term) => sum + term),
  }));
  return [
    {
      kind: 'lines',
      name: 'energy',
      title: `Free energy along a path without noise: f = ${trial.drift.expression}, ν = ${trial.diffusion}`,
      x: { label: 'time t' },
      y: { label: 'free energy J' },
      series: [{ label: 'J(z)', style: 'data', points }],
    },
  ];
}
