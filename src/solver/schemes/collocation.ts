// Exponential Euler with the drift and the multiplier taken at the points. With F_k the modes of f(u) / √(1 + τ²f(u)²), and
// G_k those of g(u) ΔW,
//
//   u'_k = e^(-τλ_k) (u_k + G_k) + (1 - e^(-τλ_k))/λ_k · F_k.
//
// It needs only the grid's transform, so it serves every setting. The taming keeps the drift from moving a value by more
// than 1 in a step, and is of second order in τ.
//
// The reference of the checks, whose steps are short, is the same but untamed. Where there is an exact convolution w, it
// steps u - w. Elsewhere it takes the mean of the convolution given ΔW, and Milstein's term.
import { readLane } from '../../numerics/pair.js';
import { type Setting, settingOf } from '../../setting/setting.js';
import type { SolverDescription } from '../solver.js';
import { requireFinite } from './drift-step.js';
import { noiseTerm } from './noise-term.js';
import type { Discretisation, Scheme, Stepper } from './scheme.js';

function stepperOf(discretisation: Discretisation, drivenBy: Scheme['drivenBy'], isReference: boolean): Stepper {
  const { setting = settingOf(), n, tau, diffusion, sigma = 1, drift } = discretisation;
  const [{ domain, noise }, { f, coefficients }, isConvolution] = [setting, drift, drivenBy === 'ou'];
  const grid = domain.withModes(n);
  const rates = Float64Array.from(grid.modes, ({ eigenvalue }) => diffusion * eigenvalue);
  const decay = rates.map((rate) => Math.exp(-tau * rate));
  const gain = rates.map((rate) => (tau * rate < Number.EPSILON ? tau : -Math.expm1(-tau * rate) / rate));
  const [u, z] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  const [state, increment] = [new Float64Array(n), new Float64Array(n)];
  const termOf =
    sigma === 0 || isConvolution ? undefined : noiseTerm(noise, grid, isReference ? sigma ** 2 * tau : undefined);

  const slope = isReference && coefficients?.[0] === 0 && coefficients.length <= 2 ? (coefficients[1] ?? 0) : undefined;
  // The points miss the jump of a constant at an end that is held at zero, so the reference projects f(0) exactly.
  const constant = isReference && !domain.conserved ? f(0) : 0;
  const source = constant === 0 ? undefined : domain.projectProduct([() => constant, () => 1], n);

  function forceOn(values: Float64Array): Float64Array {
    for (let j = 0; j < values.length; j++) {
      const force = f(values[j]) - constant;
      const push = isReference ? 0 : tau * force;
      values[j] = Math.abs(push) < 1e100 ? force / Math.sqrt(1 + push * push) : Math.sign(push) / tau;
    }
    const modes = grid.toModes(values);
    return source ? modes.map((c, k) => c + source[k]) : modes;
  }

  return {
    u,
    start(initial) {
      for (let i = 0; i < u.length; i++) u[i] = z[i] = initial[i >> 1];
    },
    step(given) {
      for (let lane = 0; lane < 2; lane++) {
        readLane(u, lane, state);
        const values = slope === undefined || (termOf && noise.multiplier) ? grid.toValues(state) : state;
        const term = termOf?.(values, readLane(given, lane, increment)) ?? increment;
        const force = slope === undefined ? forceOn(values) : state.map((c) => slope * c);
        for (let k = 0, i = lane; k < n; k++, i += 2) {
          if (isConvolution) z[i] = decay[k] * z[i] + gain[k] * force[k];
          else if (isReference) z[i] = decay[k] * z[i] + gain[k] * (force[k] + term[k] / tau);
          else z[i] = decay[k] * (z[i] + term[k]) + gain[k] * force[k];
          u[i] = isConvolution ? z[i] + given[i] : z[i];
        }
      }
      requireFinite(u);
    },
  };
}

/** What the noise's smoothness allows. Taking the drift at the points has second order, and Euler's g ΔW order 1/2. */
function ordersIn({ noise: { smoothness, hasLimit, multiplier } }: Setting): SolverDescription['orders'] {
  const time = Math.min(smoothness / 2, multiplier?.variesAt === undefined ? 1 : 0.5);
  return hasLimit ? { time, space: Math.min(smoothness, 2) } : undefined;
}

function schemeOf(drivenBy: Scheme['drivenBy'], isReference: boolean): Scheme {
  return {
    description: { name: 'collocation', space: 'grid', noise: [drivenBy, 'seed'], orders: { time: 0.25, space: 0.5 } },
    drivenBy,
    ordersIn,
    stepper: (discretisation) => stepperOf(discretisation, drivenBy, isReference),
  };
}

export const collocation = schemeOf('increments', false);

export const referenceOn = (drivenBy: Scheme['drivenBy']): Scheme => schemeOf(drivenBy, true);

export const referenceIn = ({ noise }: Setting): Scheme => referenceOn(noise.hasConvolution ? 'ou' : 'increments');
