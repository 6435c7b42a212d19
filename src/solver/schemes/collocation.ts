// Exponential Euler with the drift taken at the points. With F_k the modes of f(u) / √(1 + τ²f(u)²),
//
//   u'_k = e^(-τλ_k) (u_k + ΔW_k) + (1 - e^(-τλ_k))/λ_k · F_k.
//
// It needs only the grid's transform, so it serves every setting. The taming keeps the drift from moving a value by more
// than 1 in a step, and is of second order in τ.
//
// Given the convolution w in the place of ΔW, it steps u - w, untamed. That form is the reference of the checks, whose
// steps are short.
import { readLane } from '../../numerics/pair.js';
import { settingOf } from '../../setting/setting.js';
import { requireFinite } from './drift-step.js';
import type { Scheme } from './scheme.js';

export function collocation(drivenBy: Scheme['drivenBy']): Scheme {
  const isConvolution = drivenBy === 'ou';
  return {
    description: { name: 'collocation', space: 'grid', noise: [drivenBy, 'seed'], orders: { time: 0.25, space: 0.5 } },
    drivenBy,
    isGeneral: true,

    stepper({ setting = settingOf(), n, tau, diffusion, drift: { f, coefficients } }) {
      const { modes, toModes, toValues } = setting.domain.withModes(n);
      const rates = Float64Array.from(modes, ({ eigenvalue }) => diffusion * eigenvalue);
      const decay = rates.map((rate) => Math.exp(-tau * rate));
      const gain = rates.map((rate) => (tau * rate < Number.EPSILON ? tau : -Math.expm1(-tau * rate) / rate));
      const [u, z, state] = [new Float64Array(2 * n), new Float64Array(2 * n), new Float64Array(n)];

      const slope =
        isConvolution && coefficients?.[0] === 0 && coefficients.length <= 2 ? (coefficients[1] ?? 0) : undefined;

      function forceIn(lane: number): Float64Array {
        if (slope !== undefined) return readLane(u, lane, state).map((c) => slope * c);
        const values = toValues(readLane(u, lane, state));
        for (let j = 0; j < values.length; j++) {
          const force = f(values[j]);
          const push = isConvolution ? 0 : tau * force;
          values[j] = Math.abs(push) < 1e100 ? force / Math.sqrt(1 + push * push) : Math.sign(push) / tau;
        }
        return toModes(values);
      }

      return {
        u,
        start(initial) {
          for (let i = 0; i < u.length; i++) u[i] = z[i] = initial[i >> 1];
        },
        step(noise) {
          for (let lane = 0; lane < 2; lane++) {
            const force = forceIn(lane);
            for (let k = 0, i = lane; k < n; k++, i += 2) {
              z[i] = decay[k] * (isConvolution ? z[i] : z[i] + noise[i]) + gain[k] * force[k];
              u[i] = isConvolution ? z[i] + noise[i] : z[i];
            }
          }
          requireFinite(u);
        },
      };
    },
  };
}
