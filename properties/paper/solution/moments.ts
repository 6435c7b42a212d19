import { boundedRatio } from '../../../src/harness/claims/bounded-ratio.js';
import { allOf } from '../../../src/harness/claims/compound.js';
import { lqNorm, sobolevNorm, supNorm } from '../../../src/numerics/norms.js';
import { randomPart, supOverTime } from '../../../src/study/functionals.js';
import { simulated, type Trajectory } from '../../../src/study/trajectories.js';
import { equationFor, ifStiff, justIn, smooth } from '../fitted-problem.js';
import { modes } from '../shared-data.js';

const BETA = 1 / 4;
const MODES = [2, 16, 128, 1024];
const AMPLITUDES = [4, 16, 64, 256];
const TIMES = 8;

/** sup_t ‖u(t)‖ + sup_t ‖z(t)‖, on one path. */
const ofUAndZ = (run: Trajectory, norm: (state: Float64Array) => number): number =>
  supOverTime(run.u, norm) + supOverTime(randomPart(run), norm);

/** The solution is the limit of its Galerkin approximations, so a moment is finite if theirs stop growing with N. */
export const solutionMoments = allOf({
  id: 'solution.moments',
  claim: 'The solution u and z = u - W_A have moments in the maximum norm and in H^β, for β < 1/2.',
  source: 'Lemma 2.1, (2.12); (2.19)',
  tex: String.raw`\sum_{v=u,z}\big(\|v\|_{L^p_\omega L^\infty_tL^\infty_x}+\|v\|_{L^p_\omega L^\infty_t\dot H^\beta}\big)\le C\big(1+\|u_0\|_{L^\infty}^{q-1}+\|u_0\|_\beta^{q-1}\big)`,
  warnings: ifStiff,
  parts: ({ drift }) => [
    boundedRatio({
      id: 'modes',
      claim: `As N grows, over ${TIMES} times, with p = 4 and β = ${BETA}`,
      variable: 'N',
      sizes: MODES,
      sample: simulated(
        equationFor(drift, justIn(1 / 2)),
        MODES.map((n) => ({ n, steps: TIMES })),
        (runs) => runs.map((run) => ofUAndZ(run, supNorm) + ofUAndZ(run, (v) => sobolevNorm(v, BETA))),
      ),
      norm: 4,
      tooStrong: (n) => n ** -0.25,
      paths: 2048,
    }),
    boundedRatio({
      id: 'data',
      claim: 'As u₀ grows, in L⁴ against 1 + ‖u₀‖ as in (2.19)',
      variable: 'amplitude',
      sizes: AMPLITUDES,
      sample: simulated(
        equationFor(drift),
        AMPLITUDES.map((amplitude) => ({ n: 16, steps: 16, amplitude })),
        (runs) => runs.map((run) => ofUAndZ(run, (v) => lqNorm(v, 4))),
      ),
      norm: 4,
      right: (amplitude) => 1 + amplitude * lqNorm(modes(16, smooth), 4),
      tooStrong: (amplitude) => 1 + Math.sqrt(amplitude * lqNorm(modes(16, smooth), 4)),
      paths: 512,
    }),
  ],
});
