// Solvers of another equation than the one asked for.
import { answering, asked } from '../build.js';
import { STEPS } from '../spectral.js';
import { ALL_FIXED, given, grid, modes, PAPER, times } from './parts.js';

const terms =
  (change) =>
  ({ drift }) => ({ drift: { ...drift, coefficients: drift.coefficients.map(change) } });

const keepingFirstDrift = (parts) => () => {
  let first;
  return STEPS.exponential(parts, (u) => (first ??= u))();
};

export const LIMIT = [
  [
    'fresh noise in place of the noise given',
    'limit.pathwise',
    /given noise is used/,
    asked(grid(), ({ seed = 7 }) => ({ seed })),
  ],
  [
    'first mode misscaled in the transform',
    'limit.drift',
    /does not tend to 0/,
    modes({ weight: (k) => (k === 1 ? Math.SQRT2 : 1) }),
  ],
  [
    'last mode misscaled in the transform',
    'limit.modes',
    /mode 12 of 12/,
    modes({ weight: (k, n) => (k === n ? Math.SQRT2 : 1) }),
  ],
  ['a grid with the wrong end point', 'limit.grid', /wrong end point/, grid({ spacing: (n) => 1 / n })],
  // Aliasing that shrinks with n is no fault in itself. It is one if it breaks a claim, or if it does not shrink.
  [
    "no dealiasing, in the paper's scheme",
    'scheme.residual',
    /./,
    modes({ step: STEPS.backwardEuler, points: (n) => n }, { ...PAPER, fixed: { drift: 'u - u^3' }, maxStep: 1e-6 }),
  ],
  ['no dealiasing, on a grid that does not grow', 'limit.drift', /does not fall/, modes({ points: () => 7 })],
  [
    'state dropped when the drift is zero',
    'limit.diffusion',
    /f = 0|output/,
    asked(modes(), ({ drift, initial }) => (drift.coefficients.some(Boolean) ? {} : { initial: times(0)(initial) })),
  ],
  [
    'output 2% up',
    'limit.diffusion',
    /output were 1\.02 /,
    answering(grid(), (u, step) => (step > 0 ? times(1.02)(u) : u)),
  ],
  ['output 2% down', 'limit.diffusion', /output were 0\.98 /, answering(modes({}, ALL_FIXED), times(0.98))],
  [
    'diffusion 2% up',
    'limit.diffusion',
    /diffusion were 1\.02 /,
    asked(grid(), ({ diffusion }) => ({ diffusion: 1.02 * diffusion })),
  ],
  [
    'diffusion 2% down, all fixed',
    'limit.diffusion',
    /diffusion were 0\.98 /,
    asked(grid({}, ALL_FIXED), () => ({ diffusion: 0.98 })),
  ],
  [
    'drift 2% up',
    'limit.drift',
    /drift were 1\.02 /,
    asked(
      modes(),
      terms((c) => 1.02 * c),
    ),
  ],
  [
    'drift 2% down, all fixed',
    'limit.drift',
    /drift were 0\.98 /,
    asked(
      grid({}, ALL_FIXED),
      terms((c) => 0.98 * c),
    ),
  ],
  [
    'linear term 3% up, all fixed',
    'limit.drift',
    /drift were 1\.03/,
    asked(
      grid({}, ALL_FIXED),
      terms((c, power) => (power === 1 ? 1.03 * c : c)),
    ),
  ],
  [
    'diffusion 2% down, under a strong fixed drift',
    'limit.diffusion',
    /diffusion were 0\.98 /,
    asked(grid({}, { ...ALL_FIXED, fixed: { ...ALL_FIXED.fixed, drift: '20*(u - u^3)' } }), () => ({
      diffusion: 0.98,
    })),
  ],
  [
    'given noise 2% up',
    'limit.pathwise',
    /were 1\.02 /,
    asked(
      grid(),
      given((paths) => paths.map((path) => path.map(times(1.02)))),
    ),
  ],
  ['diffusion ignored', 'limit.diffusion', /diffusion were/, asked(grid(), () => ({ diffusion: 1 }))],
  [
    'even powers of the drift ignored',
    'limit.drift',
    /how f is read/,
    asked(
      grid(),
      terms((c, power) => (power % 2 ? c : 0)),
    ),
  ],
  [
    'powers above the third ignored',
    'limit.drift',
    /how f is read/,
    asked(
      grid(),
      terms((c, power) => (power > 3 ? 0 : c)),
    ),
  ],
  [
    'drift cut off at 100',
    'limit.drift',
    /cut-off/,
    grid({ push: (force, tau) => tau * Math.max(-100, Math.min(100, force)) }),
  ],
  [
    'taming that does not fade with the step',
    'limit.drift',
    /does not tend to 0/,
    grid({ push: (force, tau) => (tau * force) / (1 + 0.001 * Math.abs(force)) }),
  ],
  [
    'eigenvalues wrong beyond mode 16',
    'limit.modes',
    /decay in mode/,
    modes({ eigenvalue: (k) => (Math.min(k, 16) * Math.PI) ** 2 }),
  ],
  [
    'a drift that does not see the noise',
    'limit.pathwise',
    /whether f is evaluated on the state with that noise/,
    modes({ step: (parts) => STEPS.exponential(parts, (u, w) => u.map((c, i) => c - w[i])) }),
  ],
  [
    'the drift of the initial value kept',
    'limit.trajectory',
    /carried from one step/,
    modes({ step: keepingFirstDrift }),
  ],
];
