import type { AdmissibleDrift } from '../../../src/drift/drift.js';
import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import type { Check } from '../../../src/harness/check.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import type { Errors } from '../../../src/study/functionals.js';
import type { PacedProblem } from '../../../src/study/trajectories.js';
import { equationFor, ifStiff, justIn } from '../fitted-problem.js';
import { sampledErrors } from './refinement.js';

const GAMMA = 0.45;
const MODES = [4, 8, 16, 32];
const STEPS = [4, 8, 16, 32, 64];

interface Term {
  id: string;
  name: string;
  /** The term is this power of `norm`. The ratios are of that root of both sides. */
  power: number;
  norm: (errors: Errors) => number;
  /** The problem for the refinement in time alone, if not the usual one. */
  inTime?: PacedProblem;
  /** Along M = N²/4, the most times at which to take the error; every step by default. */
  frames?: number;
}

function bound(drift: AdmissibleDrift, { id, name, power, norm, inTime, frames = Infinity }: Term): Check[] {
  const both = MODES.map((n) => ({ n, steps: n ** 2 / 4, frames: Math.min(n ** 2 / 4, frames) }));
  const time = STEPS.map((steps) => ({ n: 16, steps }));
  return [
    boundedRatio({
      id: `${id}-both`,
      claim: `In ${name}, along M = N²/4, with γ = ${GAMMA}`,
      variable: 'N',
      sizes: MODES,
      sample: sampledErrors(drift, both, { n: 128, steps: 512 }, norm),
      norm: power,
      // The bound is tried without its term τ^(1/2). That is 2/N here, and would let every γ pass.
      right: (n) => n ** ((-2 * GAMMA) / power),
      tooStrong: (n) => n ** -1.25,
      paths: 2048,
    }),
    // Above, the modes left out make up nearly all of the error. Here the time step makes up all of it.
    boundedRatio({
      id: `${id}-time`,
      claim: `In ${name}, in time alone, at N = 16`,
      variable: 'M',
      sizes: STEPS,
      sample: sampledErrors(drift, time, { n: 16, steps: 512 }, norm, inTime),
      norm: power,
      right: (steps) => (steps ** -0.5) ** (1 / power),
      tooStrong: (steps) => steps ** -1.75,
      paths: 1024,
    }),
  ];
}

/**
 * Theorem 3.1. The final time is fixed, so τ is 1/M up to a constant. The terms are checked apart, as the second is far
 * smaller than the first. The supremum is taken before the expectation, which can only enlarge it.
 */
export const convergenceTheorem = allOf({
  id: 'convergence.theorem',
  claim: "The scheme's squared error in l∞(L²), plus its q-th power in l^q(L^q), is at most C (N^(-2γ) + τ^(1/2)).",
  source: 'Theorem 3.1, (3.11)',
  tex: String.raw`\sup_m \mathbb E\|u(t_m)-u_N^m\|^2+\sum_m \mathbb E\|u(t_m)-u_N^m\|_{L^q}^q\,\tau\le C\,(N^{-2\gamma}+\tau^{1/2}),\quad\gamma<\tfrac12`,
  warnings: ifStiff,
  parts: ({ drift }) => {
    const { q } = drift.constants;
    // A u₀ as rough as the theorem allows, and a short time. Otherwise rare large noise makes up the q-th moment.
    const rough = equationFor(drift, justIn(3 / 2));
    const inTime = { ...rough, time: rough.time / 8 };
    return [
      { id: 'supL2', name: 'l∞(L²)', power: 2, norm: ({ squared }: Errors) => Math.sqrt(Math.max(...squared)) },
      // The error in space changes slowly, so 16 times give its sum.
      { id: 'lqLq', name: 'l^q(L^q)', power: q, norm: ({ lq }: Errors) => lq(q) ** (1 / q), inTime, frames: 16 },
    ].flatMap((term) => bound(drift, term));
  },
});
