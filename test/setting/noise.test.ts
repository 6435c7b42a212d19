// Spectra, kernels and multipliers, against values that are worked out by other means.
import { describe, expect, test } from 'vitest';
import { coarsen, sampleNoise } from '../../src/noise/sample.js';
import { pointsFor } from '../../src/setting/basis.js';
import { settingOf, startForNoise } from '../../src/setting/setting.js';
import { BOUNDARIES } from '../../src/setting/spec.js';

const GRIDS = BOUNDARIES.flatMap((boundary) =>
  pointsFor(boundary).flatMap((points) => [3, [3, 2]].map((length) => ({ domain: { length, boundary }, points }))),
);
const DRAW = { seed: 1, steps: 1, time: 0.25, diffusion: 1, sigma: 2, only: 'increments' } as const;

const sum = (terms) => [...terms].reduce((a, b) => a + b, 0);
const unit = (size, i) => new Float64Array(size).fill(1, i, i + 1);
const placeOf = (grid, point) => grid.indicesOf(point).map((j, axis) => grid.axes[axis].points[j]);

function distance({ lengths, boundary }, grid, i, j) {
  const gaps = placeOf(grid, i).map((x, axis) => Math.abs(x - placeOf(grid, j)[axis]));
  return Math.hypot(...gaps.map((gap, axis) => (boundary === 'periodic' ? Math.min(gap, lengths[axis] - gap) : gap)));
}

/** The largest gap, over pairs of free points, between `due` and the sum of the products of these vectors' values. */
function largestGap({ free }, vectors, due) {
  return Math.max(...free.flatMap((i) => free.map((j) => Math.abs(sum(vectors.map((v) => v[i] * v[j])) - due(i, j)))));
}

describe.each(GRIDS)('length $domain.length, $domain.boundary, $points', (place) => {
  test.each([5, 6])("a kernel's values on %d points have the covariance c(r)", (n) => {
    const { domain, noise } = settingOf({ ...place, kernel: '2*exp(-4*r)' });
    const grid = domain.withPoints(n);
    const { colour, toValues } = noise.on(grid);
    // The colouring is linear, so its images of the unit vectors give the covariance to rounding.
    const images = grid.modes.map((_, k) => toValues(colour(unit(grid.size, k))));
    expect(largestGap(grid, images, (i, j) => 2 * Math.exp(-4 * distance(domain, grid, i, j)))).toBeLessThan(1e-12);
  });

  test('one Brownian motion is the same at every point, the ends too, and on every grid', () => {
    const setting = settingOf({ ...place, kernel: '1' });
    const [coarse, fine] = [5, 12].map(setting.domain.withPoints);
    const shared = sampleNoise({ ...DRAW, setting, n: fine.size, paths: 1, shared: true });
    const values = [coarse, fine].flatMap((grid) => {
      const [[modes]] = coarsen(shared, { n: grid.size, steps: 1, setting }).increments;
      return [...setting.noise.on(grid).toValues(modes)];
    });
    expect(Math.abs(values[0])).toBeGreaterThan(0.01);
    expect(Math.max(...values) - Math.min(...values)).toBeLessThan(1e-12);
  });

  test('drawn increments have the covariance sigma² τ Σ q e e, or sigma² τ c(r)', () => {
    const paths = 2000;
    for (const fields of [{ spectrum: '1/(1 + lambda)' }, { kernel: '2*exp(-4*r)' }]) {
      const setting = settingOf({ ...place, ...fields });
      const grid = setting.domain.withPoints(4);
      const waves = grid.modes.map((_, k) => grid.toValues(unit(grid.size, k)));
      const due = (i, j) =>
        fields.kernel
          ? 2 * Math.exp(-4 * distance(setting.domain, grid, i, j))
          : sum(waves.map((e, k) => (e[i] * e[j]) / (1 + grid.modes[k].eigenvalue)));
      const { increments } = sampleNoise({ ...DRAW, setting, n: grid.size, paths });
      const scaled = increments.map(([modes]) => grid.toValues(modes).map((value) => value / Math.sqrt(paths)));
      // sigma² τ is 1. An entry's standard error is at most √(2/paths) of the largest variance; all entries of all
      // grids, some 2,000, stay within five of those but once in 1,000 seeds.
      const largest = Math.max(...grid.free.map((i) => due(i, i)));
      expect(largestGap(grid, scaled, due)).toBeLessThan(5 * Math.sqrt(2 / paths) * largest);
    }
  });
});

test.each([
  [1, 'dirichlet', [16, 32, 64, 128]],
  [1, 'neumann', [17, 33, 65, 129]],
  [1, 'periodic', [16, 32, 64, 128]],
  [[3, 2], 'neumann', [5, 9, 17]],
])("grids that share a kernel's noise converge to each other: %j, %s", (length, boundary, sizes) => {
  const { domain, noise } = settingOf({ domain: { length, boundary }, kernel: 'exp(-2*r)' });
  const grids = sizes.map(domain.withPoints);
  // The root mean square gap in the first four modes, exactly, over the size of the noise.
  const gaps = grids.slice(1).map((fine, level) => {
    const squares = fine.modes.map((_, k) => {
      const [a, b] = [grids[level], fine].map((grid) => noise.on(grid).colour(unit(grid.size, k)).subarray(0, 4));
      return sum(a.map((c, i) => (c - b[i]) ** 2));
    });
    return Math.sqrt(sum(squares) / noise.level);
  });
  // Independent noises would differ by over √2. An order of 1, the least that the solution needs, halves the gap.
  expect(gaps[0]).toBeLessThan(0.2);
  for (const [i, gap] of gaps.slice(1).entries()) expect(gap).toBeLessThan(gaps[i] / 2);
});

describe('closed forms', () => {
  const noiseOf = (boundary, fields, length: number | number[] = 1) =>
    settingOf({ domain: { length, boundary }, ...fields }).noise;

  test("a kernel's variance in each mode", () => {
    for (const k of [1, 2, 3, 10, 101]) {
      const [w, sign, turn] = [k * Math.PI, (-1) ** k, 2 * Math.PI * Math.floor(k / 2)];
      const found = [
        noiseOf('dirichlet', { kernel: '1' }).power(k),
        noiseOf('dirichlet', { kernel: 'exp(-r)' }).power(k),
        noiseOf('neumann', { kernel: 'exp(-r)' }).power(k + 1),
        noiseOf('periodic', { kernel: 'exp(-r)' }).power(k),
      ];
      const [plain, atEnds] = [2 / (1 + w * w), (4 * (1 - sign / Math.E)) / (1 + w * w) ** 2];
      const onRing = (2 * (1 - Math.cos(turn / 2) * Math.exp(-1 / 2))) / (1 + turn * turn);
      const due = [(2 * (1 - sign) ** 2) / w ** 2, plain + w * w * atEnds, plain - atEnds, onRing];
      // Gauss's rule, with two half waves to a panel.
      expect(found).toEqual(due.map((value) => expect.closeTo(value, 10)));
    }
    expect(noiseOf('dirichlet', { kernel: '1' }, [3, 2]).power(1)).toBeCloseTo((6 * 64) / Math.PI ** 4, 10);
  });

  test('the tail of the stationary solution', () => {
    // Σ k^-2/(2π²k²) = π²/180. The part beyond 1,024 modes, 2e-11, is extrapolated to a thousandth of itself.
    const { tail } = noiseOf('dirichlet', { spectrum: 'k^-2' });
    expect(tail(0, 100, 1)).toBeCloseTo(Math.PI ** 2 / 180, 12);
    expect(tail(1, 100, 1)).toBeCloseTo(Math.PI ** 2 / 180 - 1 / (2 * Math.PI ** 2), 12);
    // Over the quadrant, Σ 1/(i² + j²)² = ζ(2) β(2) - ζ(4). The part beyond 64 waves is 4e-4 of it, and is off by 5%.
    const quadrant = (Math.PI ** 2 / 6) * 0.915965594177219 - Math.PI ** 4 / 90;
    const onSquare = noiseOf('dirichlet', { spectrum: '1/lambda' }, [Math.PI, Math.PI]).tail(0, 100, 1);
    expect((2 * onSquare) / quadrant).toBeCloseTo(1, 4);
  });

  test.each([
    [1, 'dirichlet', {}, 0.5, false],
    [1, 'dirichlet', { spectrum: 'k^-3' }, 2, true],
    [1, 'periodic', { spectrum: '(1 + lambda)^(-1/2)' }, 1, false],
    [1, 'periodic', { spectrum: 'exp(-lambda)' }, Infinity, true],
    [1, 'neumann', { kernel: 'exp(-r)' }, 1.5, true],
    [1, 'dirichlet', { kernel: '1' }, 1.5, true],
    [[3, 2], 'neumann', {}, 0, false],
    [[3, 2], 'neumann', { spectrum: '1/(1 + lambda)' }, 1, false],
  ])('the smoothness on %j, %s, of %j is %d', (length, boundary, fields, smoothness, isTraceClass) => {
    expect(noiseOf(boundary, fields, length)).toMatchObject({ smoothness, isTraceClass, hasLimit: smoothness > 0 });
  });

  test('a run starts where the multiplier acts', () => {
    const start = (multiplier) => startForNoise(settingOf({ domain: { length: 4, boundary: 'neumann' }, multiplier }));
    // The constant mode is 1/2.
    expect(['cos(u)', 'u', 'u*(1 - u)'].map(start)).toEqual([[], [2], [1]]);
  });
});

test.each([
  [{ kernel: '(1 + sign(0.3 - r))/2' }, /not a covariance.*negative variance/],
  [{ kernel: '(1 + sign(0.3 - r))/2', domain: { boundary: 'periodic' } }, /not a covariance.*negative variance/],
  [{ kernel: 'max(1 - 2*r, 0)', domain: { length: [1, 1] } }, /not a covariance.*negative variance/],
  [{ kernel: '1 + r' }, /against a variance of 1 at r = 0/],
  [{ spectrum: '5 - k' }, /is -1 at k = 6/],
  [{ spectrum: '1/lambda', domain: { boundary: 'neumann' } }, /constant mode/],
  [{ spectrum: 'k^-2', domain: { length: [3, 2] } }, /two indices, so k is not defined/],
  [{ spectrum: 'k^-2', kernel: '1' }, /Give one of them/],
  [{ multiplier: 'u', calculus: 'stratonovich' }, /on white noise has no limit/],
  [{ multiplier: 'u', calculus: 'stratonovich', spectrum: '1/k' }, /whose sum diverges/],
  [{ multiplier: 'sqrt(u)' }, /Define it for every u/],
])('%j is refused', (spec, message) => {
  expect(() => settingOf(spec)).toThrow(message);
});
