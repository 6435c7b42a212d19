import { parseDrift } from '../../../src/drift/parse.js';
import type { Check } from '../../../src/harness/check.js';
import { readGolden } from '../../../src/harness/golden.js';
import { moment } from '../../../src/harness/claims/moment.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { mean } from '../../../src/stats/estimate.js';
import { simulated } from '../../../src/study/trajectories.js';

/** E ‖W_A(t)‖² = Σ 1/2λ_k in the long run. */
const WITHOUT_DRIFT = 1 / 12;

/**
 * Each path gives its mean of ‖u‖² - ‖W_A‖² + 1/12 over 1 < t ≤ 4, by when the start is forgotten to about e^-9.
 * Subtracting the noise removes most of the spread, and makes up for the modes beyond N.
 */
export function longRun({ drift, meanSquare }: { drift: string; meanSquare: number }): Check {
  const effect = Math.abs(meanSquare - WITHOUT_DRIFT);
  return moment({
    id: drift.replaceAll(' ', ''),
    claim: `For f = ${drift}`,
    sample: simulated(
      { drift: parseDrift(drift), initial: () => 0, time: 4 },
      [{ n: 32, steps: 1024, frames: 256 }],
      ([{ u, w }]) => mean(u.map((state, m) => l2Norm(state) ** 2 - l2Norm(w[m]) ** 2).slice(65)) + WITHOUT_DRIFT,
    ),
    mean: meanSquare,
    // Of the drift's effect on the mean square, these N and τ miss about 2%, as measured on some thousand paths.
    margin: 0.08 * effect,
    resolution: 0.22 * effect,
    paths: 4096,
  });
}

/** It is no statement of the paper. It tests the limit of the scheme, where Theorem 3.1 gives the rate. */
export const solutionStationary = allOf({
  id: 'solution.stationary',
  claim: 'In the long run, the mean square of the solution is that under the Gibbs measure.',
  source: 'Not in the paper; the reference values are in golden/stationary.json',
  tex: String.raw`\lim_{t\to\infty}\mathbb E\|u(t)\|^2=\frac1Z\int\|v\|^2\,e^{2\int_0^1\Phi(v)\,\mathrm dx}\,\mathcal N\big(0,(-2A)^{-1}\big)(\mathrm dv),\quad\Phi'=f`,
  parts: () =>
    readGolden('stationary')
      .filter(({ drift }) => drift !== '0')
      .map(longRun),
});
