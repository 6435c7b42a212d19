import { build } from '../build.js';
import { spectral } from '../spectral.js';

/** The tamed exponential integrator on e_k = √(2/L) sin(kπx/L), with exact Ornstein-Uhlenbeck values. */
export function sineModes(length, parts = {}) {
  const eigenvalue = (k) => ((k * Math.PI) / length) ** 2;
  return build(spectral({ eigenvalue, weight: () => 1 / Math.sqrt(length), ...parts }), {
    domain: { length, boundary: 'dirichlet' },
    orders: { time: 0.5, space: 0.5 },
  });
}
