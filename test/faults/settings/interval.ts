// Grids on any interval, and solvers that are described on them.
import { build, vector } from '../build.js';

export const on = (length, boundary, points) => ({ domain: { length, boundary }, points });

/** The cell size, and the first and last index of the unknowns: a Dirichlet end or a repeated end is none. */
export function layout({ domain: { length, boundary }, points }, n) {
  const h = length / { interior: n + 1, ends: n - 1, left: n, centres: n }[points];
  const first = boundary === 'dirichlet' && (points === 'ends' || points === 'left') ? 1 : 0;
  const last = points === 'ends' && boundary !== 'neumann' ? n - 2 : n - 1;
  return { length, boundary, points, n, h, first, last };
}

/** Sets the values that are no unknowns. */
export function closeEnds(u, _dW, { boundary, n, first, last }) {
  if (first > 0) u[0] = 0;
  if (last < n - 1) u[n - 1] = boundary === 'periodic' ? u[0] : 0;
}

export const cellVolume = (j, { boundary, points, n, h }) =>
  boundary === 'neumann' && points === 'ends' && (j === 0 || j === n - 1) ? h / 2 : h;

/** A number for every point. The steps ignore those at points that are no unknowns. */
export function whiteNoise(grid, volume) {
  const sizes = vector(grid.n, (j) => grid.sigma * Math.sqrt(grid.tau / volume(j, grid)));
  const dW = new Float64Array(grid.n);
  return (normal) => () => {
    for (let j = 0; j < dW.length; j++) dW[j] = sizes[j] * normal();
    return dW;
  };
}

const SIZES = { even: (n) => n % 2 === 0, odd: (n) => n % 2 === 1, 'powers-of-two': (n) => (n & (n - 1)) === 0 };

export function refuseBeyond(description, { n, diffusion, time, steps }) {
  const { sizes, cfl = Infinity } = description;
  const { h, first, last } = layout(description, n);
  if (last < first || h === Infinity) throw new Error(`n = ${n} leaves nothing to solve for`);
  if (sizes && !(SIZES[sizes]?.(n) ?? sizes.includes(n))) throw new Error(`n = ${n} is not among the sizes`);
  const number = (diffusion * time) / steps / h ** 2;
  // A step that is at the limit may be beyond it by rounding.
  if (number > cfl * (1 + 1e-12)) throw new Error(`diffusion τ/h² = ${number} is above the cfl of ${cfl}`);
}

/**
 * A solver for `setting`. A method takes the request together with its layout, and gives a `step` that overwrites the
 * state, and a `source` as in `build`. It throws at a request that its description forbids.
 */
export function solverOn(setting, method, description = {}) {
  function prepare(request) {
    const { step, source } = method({ ...request, ...layout(setting, request.n) });
    return { stepper: () => step, source };
  }
  const solver = build({ space: 'grid', takes: 'increments', prepare }, { ...setting, ...description });
  return {
    ...solver,
    solve(request) {
      refuseBeyond(solver, request);
      return solver.solve(request);
    },
  };
}
