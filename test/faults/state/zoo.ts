// Solvers that keep something from one request to the next.
import { asked, normals } from '../build.js';
import { implicit, neumann, ring } from '../settings/parts.js';
import { grid, modes, SEED } from '../zoo/parts.js';

const tau = ({ time, steps }) => time / steps;

/** It takes `field` from the first request that had the same key. With `lastOnly` it remembers one key at a time. */
export function caching(solver, field, keyOf, lastOnly = false) {
  const cache = new Map();
  return asked(solver, (request) => {
    const key = JSON.stringify(keyOf(request));
    if (lastOnly && !cache.has(key)) cache.clear();
    if (!cache.has(key)) cache.set(key, request[field]);
    return { [field]: cache.get(key) };
  });
}

export const sizes = (request) => [request.n, tau(request)];

export const ZOO_OF_STATE = [
  ['a matrix cached without the diffusion', /only in the diffusion/, caching(grid(), 'diffusion', sizes)],
  ['an amplitude kept until a size changes', /only in sigma/, caching(grid({}, SEED), 'sigma', sizes, true)],
  ['a drift kept until n changes', /only in the drift/, caching(modes(), 'drift', ({ n }) => n, true)],
  [
    'a drift cached by its degree, on a ring',
    /only in the drift/,
    caching(implicit(ring('left')), 'drift', (request) => [request.drift.coefficients.length, ...sizes(request)]),
  ],
  [
    'a step kept while it is the same to one digit',
    /only in the time/,
    caching(implicit(neumann('centres')), 'time', ({ n, steps, time }) => [n, steps, time.toPrecision(1)], true),
  ],
  [
    'a step cached to six decimals',
    /short steps/,
    caching(grid(), 'time', (request) => [request.n, request.steps, tau(request).toFixed(6)], true),
  ],
  [
    'an amplitude cached under diffusion τ',
    /with diffusion·τ the same/,
    caching(grid({}, SEED), 'time', (r) => [r.n, r.steps, (r.diffusion * r.time).toPrecision(6)], true),
  ],
  [
    'a matrix cached on fine grids alone',
    /on a fine grid/,
    caching(grid(), 'diffusion', (r) => (r.n > 100 ? sizes(r) : r)),
  ],
  [
    'a diffusion cached to two decimals',
    /only in the diffusion \(/,
    caching(grid(), 'diffusion', (r) => [...sizes(r), r.diffusion.toFixed(2)]),
  ],
  [
    'a matrix cached without the diffusion, on tiny steps',
    /only in the diffusion/,
    caching(grid({}, { maxStep: 1e-9 }), 'diffusion', sizes),
  ],
  ['noise cached without the seed', /only in the noise or its seed/, caching(grid({}, SEED), 'seed', sizes)],
].map(([name, says, solver]) => ({
  name,
  says,
  cause: 'kept-state',
  refutedBy: 'structure.memory',
  solver: { ...solver, name },
}));

export function seededOnce() {
  const normal = normals(1);
  return grid({}, { ...SEED, generator: () => () => normal });
}
