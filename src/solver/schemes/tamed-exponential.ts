// A tamed exponential integrator, in the notation of backward-euler.ts, with F_k = ⟨f(u), e_k⟩:
//
//   z'_k = e^(-τλ_k) z_k + (1 - e^(-τλ_k))/λ_k · F_k / (1 + τ‖F‖),      u' = z' + w'.
//
// It is explicit. The taming keeps the drift from moving the state by more than 1 in a step.
import { eigenvalue } from '../../numerics/basis.js';
import { l2Norm } from '../../numerics/norms.js';
import { BOTH_LANES, pairOf, readLane } from '../../numerics/pair.js';
import { add, multiply, multiplyAdd } from '../../numerics/vector.js';
import { zeroPair } from '../../numerics/workspace.js';
import { projectionOf, requireFinite } from './drift-step.js';
import type { Scheme } from './scheme.js';

export const tamedExponential: Scheme = {
  description: {
    name: 'tamed-exponential',
    space: 'modes',
    noise: ['ou', 'seed'],
    orders: { time: 0.5, space: 0.5 },
  },
  drivenBy: 'ou',

  stepper(discretisation) {
    const { n, tau, diffusion } = discretisation;
    const decay = pairOf(n, (k) => Math.exp(-tau * eigenvalue(k, diffusion)));
    const gain = pairOf(n, (k) => -Math.expm1(-tau * eigenvalue(k, diffusion)) / eigenvalue(k, diffusion));
    const projection = projectionOf(discretisation, gain);
    const [u, z, push] = [0, 1, 2].map(() => zeroPair(n));
    const force = new Float64Array(n);

    return {
      u,
      start(initial) {
        for (let i = 0; i < u.length; i++) u[i] = z[i] = initial[i >> 1];
        projection.reset();
      },
      step(w) {
        for (let lanes = BOTH_LANES; lanes; lanes = projection.refine(u, lanes)) projection.evaluate(u, lanes);
        for (let lane = 0; lane < 2; lane++) {
          const taming = 1 / (1 + tau * l2Norm(readLane(projection.force, lane, force)));
          for (let k = 0; k < n; k++) push[2 * k + lane] = taming * force[k];
        }
        multiply(push, gain, push);
        multiplyAdd(z, decay, z, push);
        add(u, z, w);
        requireFinite(u);
      },
    };
  },
};
