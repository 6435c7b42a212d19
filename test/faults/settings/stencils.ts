// Differences and elements, which know their boundary through a ghost cell at each end.
import { tamed } from '../grid.js';
import { cellVolume, closeEnds, whiteNoise } from './interval.js';

/** The value beyond the unknown at `end`. `inward` is 1 or -1, and `far` is the unknown at the other end. */
export const GHOSTS = {
  zero: () => 0,
  negated: (u, end) => -u[end],
  copy: (u, end) => u[end],
  mirror: (u, end, inward) => u[end + inward],
  wrap: (u, _end, _inward, far) => u[far],
};

function ghostFor({ boundary, points }) {
  if (boundary === 'periodic') return GHOSTS.wrap;
  if (boundary === 'dirichlet') return points === 'centres' ? GHOSTS.negated : GHOSTS.zero;
  return points === 'centres' ? GHOSTS.copy : GHOSTS.mirror;
}

export function ghostsOf(grid, left = ghostFor(grid), right = ghostFor(grid)) {
  const { first, last, h } = grid;
  return [(u) => left(u, first, 1, last, h), (u) => right(u, last, -1, first, h)];
}

/**
 * Solves centre u[j] + side (u[j-1] + u[j+1]) = b[j] in place: Thomas's algorithm with ghosts of zero, then Woodbury's
 * correction for the two true ones. On a ring that is the usual cyclic solve.
 */
export function tridiagonal({ n, first, last }, centre, side, [left, right]) {
  const inverse = new Float64Array(n);
  for (let j = first; j <= last; j++) inverse[j] = 1 / (centre - (j > first ? side * side * inverse[j - 1] : 0));
  const thomas = (v) => {
    v[first] *= inverse[first];
    for (let j = first + 1; j <= last; j++) v[j] = (v[j] - side * v[j - 1]) * inverse[j];
    for (let j = last - 1; j >= first; j--) v[j] -= side * inverse[j] * v[j + 1];
    return v;
  };
  // Their tails are cut off before they become subnormal numbers, which are slow.
  const [p, q] = [first, last].map((end) =>
    thomas(new Float64Array(n).with(end, -side)).map((value) => (Math.abs(value) < 1e-100 ? 0 : value)),
  );
  const [a, b, c, d] = [1 - left(p), -left(q), -right(p), 1 - right(q)];
  const determinant = a * d - b * c;
  return (v) => {
    thomas(v);
    const before = (d * left(v) - b * right(v)) / determinant;
    const after = (a * right(v) - c * left(v)) / determinant;
    for (let j = first; j <= last; j++) v[j] += before * p[j] + after * q[j];
  };
}

/**
 * Central differences with the θ-method: 1 is implicit, 1/2 Crank-Nicolson and 0 explicit. `regrid` changes the layout
 * that the step sees, `volume` is that of a point's own noise, and `close` ends a step.
 */
export function differences({
  theta = 1,
  left,
  right,
  regrid = (_grid) => ({}),
  push = tamed,
  volume = cellVolume,
  close = closeEnds,
} = {}) {
  return (given) => {
    const grid = { ...given, ...regrid(given) };
    const { h, first, last, tau, diffusion, f } = grid;
    const r = (diffusion * tau) / h ** 2;
    const ghosts = ghostsOf(grid, left, right);
    const solve = theta > 0 && tridiagonal(grid, 1 + 2 * theta * r, -theta * r, ghosts);
    const explicit = (1 - theta) * r;
    const step = (u, dW) => {
      let before = ghosts[0](u);
      const beyond = ghosts[1](u);
      for (let j = first; j <= last; j++) {
        const here = u[j];
        u[j] += explicit * (before - 2 * here + (j < last ? u[j + 1] : beyond)) + push(f(here), tau, j) + dW[j];
        before = here;
      }
      if (solve) solve(u);
      close(u, dW, grid);
      return u;
    };
    return { step, source: whiteNoise(given, volume) };
  };
}

/** Explicit five-point differences on a ring. The largest eigenvalue is 16/(3h²), so they are stable up to a cfl of 3/8. */
export function fourthOrder(grid) {
  const { h, last, tau, diffusion, f } = grid;
  const [m, r] = [last + 1, (diffusion * tau) / (12 * h ** 2)];
  const w = new Float64Array(m + 4);
  const step = (u, dW) => {
    for (let j = 0; j < m; j++) w[j + 2] = u[j];
    w[1] = w[m + 1];
    w[0] = w[m];
    w[m + 2] = w[2];
    w[m + 3] = w[3];
    for (let j = 0; j < m; j++) {
      u[j] += r * (16 * (w[j + 1] + w[j + 3]) - 30 * w[j + 2] - w[j] - w[j + 4]) + tamed(f(u[j]), tau) + dW[j];
    }
    closeEnds(u, dW, grid);
    return u;
  };
  return { step, source: whiteNoise(grid, cellVolume) };
}

/** On `ends`, each element holds a constant and a slope of white noise, so the loads' covariance is the mass matrix. */
function elementNoise(grid) {
  const { n, h, boundary, sigma, tau } = grid;
  const [size, dW] = [(sigma * Math.sqrt(tau / h)) / 2, new Float64Array(n)];
  return (normal) => () => {
    dW[0] = 0;
    for (let j = 1; j < n; j++) {
      const constant = size * normal();
      const slope = (size * normal()) / Math.sqrt(3);
      dW[j - 1] += constant - slope;
      dW[j] = constant + slope;
    }
    dW[0] += boundary === 'periodic' ? dW[n - 1] : dW[0];
    dW[n - 1] *= 2;
    return dW;
  };
}

/**
 * Linear elements with the consistent mass matrix, Simpson's rule for the drift, and increments taken as loads. Each
 * row is divided by its cell's volume, which turns the natural boundary condition into a mirrored ghost.
 */
export function elements(grid) {
  const { h, first, last, tau, diffusion, f } = grid;
  const r = (diffusion * tau) / h ** 2;
  const ghosts = ghostsOf(grid);
  const solve = tridiagonal(grid, 2 / 3 + 2 * r, 1 / 6 - r, ghosts);
  const step = (u, dW) => {
    let before = ghosts[0](u);
    let behind = f((before + u[first]) / 2);
    const beyond = ghosts[1](u);
    for (let j = first; j <= last; j++) {
      const here = u[j];
      const after = j < last ? u[j + 1] : beyond;
      const ahead = f((here + after) / 2);
      u[j] = (before + 4 * here + after) / 6 + tamed((behind + f(here) + ahead) / 3, tau) + dW[j];
      before = here;
      behind = ahead;
    }
    solve(u);
    closeEnds(u, dW, grid);
    return u;
  };
  return { step, source: elementNoise(grid) };
}
