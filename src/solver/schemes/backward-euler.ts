// The paper's scheme, (3.5)-(3.6): backward Euler in time, spectral Galerkin in space.
//
// With e_k = √2 sin(kπx), λ_k = ν (kπ)² and k = 1..n, write u = z + w, where w is the stochastic convolution W_A^n,
// known exactly at every step. A prime marks the end of a step of length τ:
//
//   (1 + τλ_k) z'_k = z_k + τ ⟨f(z' + w'), e_k⟩,      u' = z' + w'.
//
// Divided by 1 + τλ_k, that is one equation for u':
//
//   u'_k = known_k + gain_k ⟨f(u'), e_k⟩,      known_k = z_k / (1 + τλ_k) + w'_k,      gain_k = τ / (1 + τλ_k).
//
// Each array holds the modes of two paths side by side.
import { eigenvalue } from '../../numerics/basis.js';
import { pairOf } from '../../numerics/pair.js';
import { multiplyAdd, subtract } from '../../numerics/vector.js';
import { zeroPair } from '../../numerics/workspace.js';
import { implicitEquation } from './drift-step.js';
import type { Scheme } from './scheme.js';

export const backwardEuler: Scheme = {
  description: {
    name: 'backward-euler',
    scheme: 'backward-euler-galerkin',
    space: 'modes',
    noise: ['ou', 'seed'],
    // Theorem 3.1.
    orders: { time: 0.25, space: 0.5 },
  },
  drivenBy: 'ou',

  stepper(discretisation) {
    const { n, tau, diffusion } = discretisation;
    const resolvent = pairOf(n, (k) => 1 / (1 + tau * eigenvalue(k, diffusion)));
    const gain = pairOf(n, (k) => tau / (1 + tau * eigenvalue(k, diffusion)));
    const equation = implicitEquation(discretisation, gain);
    const [u, z, known] = [0, 1, 2].map(() => zeroPair(n));

    return {
      u,
      start(initial) {
        for (let i = 0; i < u.length; i++) u[i] = z[i] = initial[i >> 1];
        equation.reset();
      },
      step(w) {
        multiplyAdd(known, resolvent, z, w); // known = resolvent·z + w'
        equation.solve(known, u); // u' = known + gain·⟨f(u'), e_k⟩
        subtract(z, u, w); // z' = u' - w'
      },
    };
  },
};
