import { describe, expect, test } from 'vitest';
import { workspaces } from '../../src/numerics/kernel.js';
import { normalStream } from '../../src/numerics/random.js';
import { workspace, zeroPair } from '../../src/numerics/workspace.js';
import { pointsFor } from '../../src/setting/basis.js';
import { pairTransform } from '../../src/setting/pair-transform.js';
import { settingOf } from '../../src/setting/setting.js';
import { lane, pair } from '../numerics/plain.js';

const GRIDS = ['dirichlet', 'neumann', 'periodic'].flatMap((boundary) =>
  pointsFor(boundary).map((points) => [boundary, points]),
);
const normal = normalStream(1);
const random = (length) => Float64Array.from({ length }, normal);
const relative = (a, b) =>
  Math.sqrt(a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0) / b.reduce((sum, x) => sum + x * x, 0));

describe.each(GRIDS)('the transforms of two paths, with %s ends and the points %s', (boundary, points) => {
  // Sizes that take a matrix, the short FFT with each of its leaves, and Bluestein's method with one family or two.
  test.each([
    [3, [3, 7, 8, 10, 12, 33, 96, 160, 161, 512]],
    [
      [3, 2],
      [3, 8, 83],
    ],
  ])("are the grid's own, on the length %j", (length, sizes) => {
    const { domain } = settingOf({ domain: { length, boundary }, points });
    for (const grid of sizes.map(domain.withPoints)) {
      const { size } = grid;
      const [transform, modes] = workspace(workspaces.steppers, () => [
        pairTransform(domain, size),
        zeroPair(size),
      ]).value;
      const { samples, places, scales, weights } = transform;
      const [states, given] = [
        [random(size), random(size)],
        [random(grid.values), random(grid.values)],
      ];
      modes.set(pair(...states));
      transform.sample(modes);
      const values = [0, 1].map((i) => Float64Array.from(places, (at) => samples[2 * at + i] * scales[at]));
      places.forEach((at, j) => given.forEach((each, i) => (samples[2 * at + i] = each[j] * weights[at])));
      transform.sum(modes);
      for (const i of [0, 1]) {
        // Rounding, of sums over up to 512 terms.
        expect(relative(values[i], grid.toValues(states[i]))).toBeLessThan(1e-14);
        expect(relative(lane(modes, i), grid.toModes(given[i]))).toBeLessThan(1e-14);
      }
    }
  });
});
