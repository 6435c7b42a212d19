// Implicit Euler on Wiener increments ΔW, in the notation of backward-euler.ts:
//
//   (1 + τλ_k) u'_k = u_k + τ ⟨f(u'), e_k⟩ + ΔW_k.
//
// It damps the noise of the modes with τλ_k > 1 too much, so order 1/4 in time is all that it has.
import { eigenvalue } from '../../numerics/basis.js';
import { pairOf } from '../../numerics/pair.js';
import { add, multiply } from '../../numerics/vector.js';
import { zeroPair } from '../../numerics/workspace.js';
import { implicitEquation } from './drift-step.js';
import type { Scheme } from './scheme.js';

export const implicitEuler: Scheme = {
  description: {
    name: 'implicit-euler',
    space: 'modes',
    noise: ['increments', 'seed'],
    orders: { time: 0.25, space: 0.5 },
  },
  drivenBy: 'increments',

  stepper(discretisation) {
    const { n, tau, diffusion } = discretisation;
    const resolvent = pairOf(n, (k) => 1 / (1 + tau * eigenvalue(k, diffusion)));
    const gain = pairOf(n, (k) => tau / (1 + tau * eigenvalue(k, diffusion)));
    const equation = implicitEquation(discretisation, gain);
    const [u, known] = [0, 1].map(() => zeroPair(n));

    return {
      u,
      start(initial) {
        for (let i = 0; i < u.length; i++) u[i] = initial[i >> 1];
        equation.reset();
      },
      step(increment) {
        add(known, u, increment);
        multiply(known, resolvent, known);
        equation.solve(known, u);
      },
    };
  },
};
