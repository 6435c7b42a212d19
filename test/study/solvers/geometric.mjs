// du = (diffusion u_xx + f(u)) dt + sigma u dW for one Brownian motion, by central differences that are implicit in the
// Laplacian. Euler's method takes u ΔW for the noise, and Milstein's adds u (ΔW² - sigma² τ)/2.

/** Solves (1 + 2r) u_j - r (u_j-1 + u_j+1) = b_j. Beyond an end lies 0, or with `mirror` the end's own value. */
function resolve(r, b, mirror) {
  const [n, u, upper] = [b.length, new Float64Array(b.length), new Float64Array(b.length)];
  for (let j = 0; j < n; j++) {
    const pivot = 1 + 2 * r - (j > 0 ? r * upper[j - 1] : mirror * r) - (j === n - 1 ? mirror * r : 0);
    upper[j] = r / pivot;
    u[j] = (b[j] + (j > 0 ? r * u[j - 1] : 0)) / pivot;
  }
  for (let j = n - 2; j >= 0; j--) u[j] += upper[j] * u[j + 1];
  return u;
}

export function geometric(method, boundary) {
  const mirror = Number(boundary === 'neumann');
  return {
    name: method,
    space: 'grid',
    noise: ['increments'],
    drifts: 'polynomial',
    domain: { boundary },
    points: mirror ? 'centres' : 'interior',
    kernel: '1',
    multiplier: 'u',
    orders: { time: method === 'milstein' ? 1 : 0.5, space: 2 },
    solve({ n, steps, time, diffusion, sigma, drift, initial, increments, save }) {
      const tau = time / steps;
      const r = tau * diffusion * (n + 1 - mirror) ** 2;
      const f = (u) => drift.coefficients.reduceRight((sum, c) => sum * u + c, 0);
      return increments.map((path) => {
        const states = [initial];
        for (const [dW] of path) {
          const factor = 1 + dW + (method === 'milstein' ? (dW ** 2 - sigma ** 2 * tau) / 2 : 0);
          const forced = states.at(-1).map((u) => u * factor + tau * f(u));
          states.push(resolve(r, forced, mirror));
        }
        return save.map((step) => states[step]);
      });
    },
  };
}
