import { runConverge } from '../../../../src/api/study/converge.js';
import { fitOrder } from '../../../../src/stats/order.js';
import { normalStream } from '../../../../src/numerics/random.js';

export const CALLER = { launcher: ['spde-check'], oversight: {} };

/** Implicit Euler on the heat equation, small enough to take milliseconds. */
export const HEAT = { drift: '0', modes: [4], steps: [4, 8, 16], referenceSteps: 128, paths: 256 };

/** The report of converge, made in this thread. */
export async function weak(options, caller = {}) {
  const scheme = options.solver ? undefined : 'implicit-euler';
  const all = { seed: 1, workers: 1, scheme, ...HEAT, observable: 'norm^2', ...options };
  return (await runConverge(all, { ...CALLER, ...caller })).report;
}

/** Of each mode at time 1, under implicit Euler with f = 0: τ Σ (1 + τλ)^(-2m) over m = 1..steps. */
export const variances = (modes, steps) =>
  Array.from({ length: modes }, (_, i) => {
    const rate = ((i + 1) * Math.PI) ** 2;
    return (1 - (1 + rate / steps) ** (-2 * steps)) / (rate * (2 + rate / steps));
  });

export const meanSquare = (modes, steps) => variances(modes, steps).reduce((a, b) => a + b);

/**
 * Implicit Euler for the heat equation, on its own noise. `shift(τ)` is added to the first mode at the end, and so is
 * the error of that mode's mean.
 */
export const seeded = (shift = (_tau) => 0) => ({
  name: 'seeded',
  space: 'modes',
  noise: ['seed'],
  fixed: { drift: '0' },
  solve({ steps, time, sigma, initial, paths, save, seed }) {
    const [draw, tau] = [normalStream(seed), time / steps];
    return Array.from({ length: paths }, () => {
      const [u, states] = [initial.slice(), []];
      for (let step = 1; step <= steps; step++) {
        for (let k = 0; k < u.length; k++)
          u[k] = (u[k] + sigma * Math.sqrt(tau) * draw()) / (1 + tau * ((k + 1) * Math.PI) ** 2);
        if (save.includes(step)) states.push(u.with(0, u[0] + shift(tau)));
      }
      return states;
    });
  },
});

/** The coefficient of the first mode, whose weak error is the `shift` of such a solver. */
export const FIRST_MODE = 'integral(u*sqrt(2)*sin(pi*x))';

/** How many of their standard errors the differences are from the true ones, at most. */
export const misfit = ({ differences, standardErrors }, truth) =>
  Math.max(...truth.map((each, i) => Math.abs(differences[i] - each) / standardErrors[i]));

export const exactErrors = (modes, steps, reference) =>
  steps.map((each) => meanSquare(modes, each) - meanSquare(modes, reference));
export const slopeOf = (steps, errors) =>
  fitOrder(
    steps.map((each) => 1 / each),
    errors.map(Math.abs),
  );
export const holds = ([low, high], value) => low <= value && value <= high;

/** In standard errors: a correct estimate is further off once in 400, and one of four levels once in 100. */
export const CHANCE = 3;
