// A solver for du = (diffusion u_xx + f(u)) dt + sigma dW on (0,1), zero at both ends.
// Check it with: npx --no-install spde-check verify ./solver.ts
import type { Solver, SolveRequest } from 'spde-check';

/**
 * YOUR TIME STEP: put your own scheme here. It takes u at x_j = j dx, j = 1..n, one step of length dt further, where
 * dW is this step's noise, sigma included.
 *
 * This one is Euler's method on central differences: implicit in u_xx, with the drift tamed so that it cannot blow up.
 */
function step(u: Float64Array, dW: Float64Array, { n, time, steps, diffusion, drift }: SolveRequest): Float64Array {
  const [dt, dx] = [time / steps, 1 / (n + 1)];
  const right = u.map((value, j) => {
    const force = dt * polynomial(drift.coefficients!, value);
    return value + force / Math.sqrt(1 + force * force) + dW[j];
  });
  return solveTridiagonal((diffusion * dt) / dx ** 2, right);
}

/** One step's noise, for a request that gives a seed and not the increments. */
function drawNoise(normal: () => number, { n, time, steps, sigma }: SolveRequest): Float64Array {
  const [dt, dx] = [time / steps, 1 / (n + 1)];
  // NOISE SCALE (see noise.scale): white noise, averaged over a cell dx and summed over a step dt, has variance dt/dx.
  const scale = sigma * Math.sqrt(dt / dx);
  return new Float64Array(n).map(() => scale * normal());
}

function polynomial(coefficients: number[], u: number): number {
  let value = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) value = value * u + coefficients[power];
  return value;
}

/** Solves (1 + 2r) v_j - r (v_j-1 + v_j+1) = right_j by Thomas's algorithm, in place. */
function solveTridiagonal(r: number, v: Float64Array): Float64Array {
  const ratio = new Float64Array(v.length);
  for (let j = 0; j < v.length; j++) {
    const pivot = 1 + 2 * r - (j > 0 ? r * ratio[j - 1] : 0);
    ratio[j] = r / pivot;
    v[j] = (v[j] + (j > 0 ? r * v[j - 1] : 0)) / pivot;
  }
  for (let j = v.length - 2; j >= 0; j--) v[j] += ratio[j] * v[j + 1];
  return v;
}

/** Standard normal numbers: Box and Muller's method on Doty-Humphrey's generator sfc32. */
function normals(seed: number): () => number {
  let [a, b, c, counter] = [0, seed, 0, 1];
  const uniform = (): number => {
    const sum = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  };
  // Neighbouring seeds start alike, and need some rounds to part.
  for (let round = 0; round < 20; round++) uniform();
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export default {
  // What the solver is, and so what it may be asked: see docs/protocol.md in the spde-check package.
  name: 'my solver',
  space: 'grid',
  noise: ['increments', 'seed'],
  orders: { time: 0.25, space: 0.5 },
  drifts: 'polynomial',

  solve(request) {
    const { paths, steps, initial, increments, seed = 0 } = request;
    const [normal, save] = [normals(seed), new Set(request.save)];
    const u = Array.from({ length: paths }, (_, path) => {
      let state: Float64Array = initial.slice();
      const saved = save.has(0) ? [state.slice()] : [];
      for (let m = 1; m <= steps; m++) {
        state = step(state, increments ? increments[path][m - 1] : drawNoise(normal, request), request);
        if (save.has(m)) saved.push(state.slice());
      }
      return saved;
    });
    return { u };
  },
} satisfies Solver;
