// Faults in a solver's own noise.
import { asked, normals, uniforms, vector } from '../build.js';
import { exactSpread, STEPS } from '../spectral.js';
import { ALL_FIXED, grid, modes, SEED } from './parts.js';

function recycling(length) {
  return ({ seed }) => {
    const pool = vector(length, normals(seed));
    let next = 0;
    return () => () => pool[next++ % length];
  };
}

const skipping =
  ({ seed }) =>
  (path) => {
    const normal = normals(seed);
    vector(path, normal);
    return normal;
  };

function indexedBySum({ seed, n, steps }) {
  const normal = normals(seed);
  return () => {
    const pool = vector(n + steps, normal);
    let drawn = -1;
    return () => pool[Math.floor(++drawn / n) + (drawn % n)];
  };
}

function drawing(change) {
  return ({ seed }) => {
    const [normal, uniform] = [normals(seed), uniforms(seed)];
    return () => () => change(normal, uniform);
  };
}

export const NOISE = [
  [
    'noise scaled by dt',
    'noise.scale',
    /scaled by dt/,
    grid({ scale: ({ sigma, tau, n }) => sigma * tau * Math.sqrt(n + 1) }),
  ],
  [
    'noise scaled by 1',
    'noise.scale',
    /not scaled by sqrt/,
    grid({ scale: ({ sigma, n }) => sigma * Math.sqrt(n + 1) }),
  ],
  [
    'no cell size in the noise',
    'noise.scale',
    /lacks the factor/,
    grid({ scale: ({ sigma, tau }) => sigma * Math.sqrt(tau) }),
  ],
  [
    'cell size 1/n in the noise',
    'noise.variance',
    /cell size/,
    grid({ scale: ({ sigma, tau, n }) => sigma * Math.sqrt(tau * n) }),
  ],
  ['noise that is always zero', 'noise.scale', /no noise at all/, grid({ scale: () => 0 }, SEED)],
  [
    'identical paths',
    'noise.independence',
    /paths 1 apart/,
    grid(
      {},
      {
        generator:
          ({ seed }) =>
          () =>
            normals(seed),
      },
    ),
  ],
  ['sigma 2% up, all fixed', 'noise.scale', /1\.0[12]/, asked(grid({}, ALL_FIXED), () => ({ sigma: 1.02 }))],
  ['sigma 2% down', 'noise.scale', /0\.9[78]/, asked(modes({}, SEED), ({ sigma }) => ({ sigma: 0.98 * sigma }))],
  [
    'a drift that does not see the noise, all fixed',
    'noise.coupling',
    /without the noise/,
    modes({ step: (parts) => STEPS.exponential(parts, (u, w) => u.map((c, i) => c - w[i])) }, ALL_FIXED),
  ],
  ['the seed ignored', 'noise.independence', /seeds/, asked(grid({}, SEED), () => ({ seed: 42 }))],
  [
    'each path seeded with seed + path',
    'noise.independence',
    /comes again/,
    grid(
      {},
      {
        generator:
          ({ seed }) =>
          (path) =>
            normals(seed + path),
      },
    ),
  ],
  [
    'each path starting one number after the last',
    'noise.independence',
    /comes again/,
    grid({}, { generator: skipping }),
  ],
  [
    'numbers indexed by step + mode',
    'noise.independence',
    /comes again|steps 1 apart/,
    modes({}, { generator: indexedBySum }),
  ],
  ['a pool of 8,192 numbers reused', 'noise.independence', /comes again/, grid({}, { generator: recycling(8192) })],
  [
    'uniform numbers of the right variance',
    'noise.gaussian',
    /uniform/,
    grid({}, { generator: drawing((_, uniform) => Math.sqrt(12) * (uniform() - 0.5)) }),
  ],
  [
    'normal numbers with mean 0.1',
    'noise.gaussian',
    /a mean/,
    grid({}, { generator: drawing((normal) => normal() + 0.1) }),
  ],
  ['sigma 0 taken for 1', 'noise.variance', /With sigma = 0/, asked(grid(), ({ sigma }) => ({ sigma: sigma || 1 }))],
  ['sigma squared', 'noise.scale', /applied twice/, asked(modes(), ({ sigma }) => ({ sigma: sigma ** 2 }))],
  [
    'noise in 32 modes only',
    'noise.variance',
    /mode 33 of 128/,
    modes({ spread: (rate, tau, k) => (k > 32 ? 0 : exactSpread(rate, tau)) }),
  ],
  [
    'noise in mode 5 a tenth too large',
    'noise.variance',
    /mode 5 of/,
    modes({ spread: (rate, tau, k) => (k === 5 ? 1.1 : 1) * exactSpread(rate, tau) }),
  ],
  [
    'noise that decays without the diffusion',
    'noise.covariance',
    /decay of the noise/,
    modes({ memory: (rate, tau, diffusion) => Math.exp((-rate / diffusion) * tau) }, SEED),
  ],
  [
    'noise that decays 3% too fast',
    'noise.pathwise',
    /decay of the solver's own noise/,
    modes({ memory: (rate, tau) => Math.exp(-1.03 * rate * tau) }, SEED),
  ],
  [
    'a convolution that forgets each step',
    'noise.covariance',
    /decay of the noise/,
    modes({ memory: () => 0, spread: (rate) => exactSpread(rate, 1) }, SEED),
  ],
  [
    'noise that is all but missing',
    'noise.stationary',
    /mean square/,
    asked(grid(), ({ sigma }) => ({ sigma: sigma / 6 })),
  ],
];
