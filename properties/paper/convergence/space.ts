import { allOf } from '../../../src/harness/claims/compound.js';
import { rate } from '../../../src/harness/claims/rate.js';
import { mean } from '../../../src/stats/estimate.js';
import type { Errors } from '../../../src/study/functionals.js';
import { ifStiff } from '../fitted-problem.js';
import { sampledErrors } from './refinement.js';

const MODES = [8, 16, 32, 64];
const STEPS = [16, 64, 256, 1024];

/** The L² error, as a root mean square over 16 times after the start. */
const l2Error = ({ squared }: Errors): number => Math.sqrt(mean(squared.slice(1)));

/**
 * Remark 3.1 and the sharpness of (1.4): the modes beyond N are lost whatever the time step. Their mean square is near
 * 1 / (2π² (N + 1/2)), whose slope over these sizes is 3 to 5% short of its limit; the margins allow for that.
 */
export const convergenceSpace = allOf({
  id: 'convergence.space',
  claim: 'The L² error has order 1/2 in N, and no better; along N² = M, that alone gives the slope 1/4 in τ.',
  source: 'Remark 3.1; (1.4)',
  tex: String.raw`\big(\mathbb E\|u(t_m)-u_N^m\|^2\big)^{1/2}\asymp N^{-1/2}\asymp\tau^{1/4}\quad(N^2=M)`,
  warnings: ifStiff,
  parts: ({ drift }) => [
    rate({
      id: 'space',
      claim: 'In space alone',
      variable: 'N',
      sizes: MODES,
      sample: sampledErrors(
        drift,
        MODES.map((n) => ({ n, steps: 16 })),
        { n: 256, steps: 16 },
        l2Error,
      ),
      norm: 2,
      order: 1 / 2,
      margin: 0.05,
      paths: 1024,
    }),
    rate({
      id: 'diagonal',
      claim: 'Along N² = M',
      variable: 'M',
      sizes: STEPS,
      sample: sampledErrors(
        drift,
        STEPS.map((steps) => ({ n: Math.sqrt(steps), steps, frames: 16 })),
        { n: 64, steps: 2048 },
        l2Error,
      ),
      norm: 2,
      order: 1 / 4,
      margin: 0.04,
      paths: 512,
    }),
  ],
});
