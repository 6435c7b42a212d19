// A seed gives the paths that it has always given. The fixture holds four numbers of the last state of a third path: from
// the release 7597abd, and for collocation, which that lacks, from 3d99260. Never rewrite it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseDrift } from '../../../src/drift/parse.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { distance, norm } from '../../numerics/plain.js';

const cases = JSON.parse(readFileSync(new URL('fixtures/seeded-paths.json', import.meta.url), 'utf8'));

test.each(cases)('$scheme, f = $drift, n = $n', ({ scheme, drift, n, setting, lastPath }) => {
  const size = Array.isArray(setting?.domain?.length) ? n ** 2 : n;
  const problem = {
    n,
    steps: 64,
    time: 1 / 16,
    diffusion: 1,
    sigma: 1,
    drift: parseDrift(drift),
    paths: 3,
    save: [64],
  };
  const initial = new Float64Array(size).fill(0.5, 0, 2);
  const [state] = builtinSolver(scheme, setting).solve({ ...problem, initial, seed: 7 }).u[2];
  // Collocation differs by rounding. Each of 64 implicit steps is solved to 1e-10, and as a rule ten times better. At a
  // kink the stored paths have the error of the midpoint rule, up to 1e-9 a step.
  const allowed = scheme === 'collocation' ? 1e-14 : drift.includes('abs') ? 64e-9 : 64e-11;
  const compared = [0, 1, size >> 1, size - 1].map((k) => state[k]);
  expect(distance(compared, lastPath)).toBeLessThan(allowed * norm(state));
});
