// What every domain and grid promises to the checks.
import { describe, expect, test } from 'vitest';
import { pointsFor } from '../../src/setting/basis.js';
import { settingOf } from '../../src/setting/setting.js';
import { BOUNDARIES } from '../../src/setting/spec.js';

const SPECS = BOUNDARIES.flatMap((boundary) =>
  pointsFor(boundary).flatMap((points) => [1, 7.5].map((length) => ({ domain: { length, boundary }, points }))),
);

/** Both parities, on both sides of the size at which the transforms turn to the FFT. */
const SIZES = [3, 4, 5, 8, 9, 70, 71];

/** Sums of up to 71 terms of size 1 or so, to rounding: agreement to 5e-12. */
const DIGITS = 11;

const sum = (terms) => [...terms].reduce((a, b) => a + b, 0);
const unit = (size, i) => Float64Array.from({ length: size }, (_, j) => Number(i === j));
const rough = (size) => Float64Array.from({ length: size }, (_, i) => Math.sin(1 + i * i));
const wave = ({ shape, eigenvalue }, length, x) =>
  Math.sqrt((eigenvalue ? 2 : 1) / length) * (shape === 'sine' ? Math.sin : Math.cos)(Math.sqrt(eigenvalue) * x);
const expectClose = (seen, due) => {
  expect(seen.length).toBe(due.length);
  expect(Math.max(...[...seen].map((value, i) => Math.abs(value - due[i])))).toBeCloseTo(0, DIGITS);
};

describe.each(SPECS)('$domain.boundary, $points, length $domain.length', (spec) => {
  const { domain, noise } = settingOf(spec);
  const { length, boundary } = spec.domain;
  const grids = SIZES.map(domain.withPoints);
  const eigenfunction = ({ waves }, x) => wave(waves[0], length, x);

  test('the points are those of the protocol, and the cells fill the interval', () => {
    for (const {
      n,
      axes: [{ points }],
      volumes,
      spacing,
    } of grids) {
      const at = (j) => ({ interior: (j + 1) / (n + 1), ends: j / (n - 1), left: j / n, centres: (j + 0.5) / n });
      expectClose(
        points,
        points.map((_, j) => length * at(j)[spec.points]),
      );
      // The two half cells at the ends of an interior grid hold no point.
      expect(sum(volumes) + (spec.points === 'interior' ? spacing : 0)).toBeCloseTo(length, DIGITS);
    }
  });

  test('the modes are orthonormal, and the two transforms are inverse', () => {
    for (const { size, volumes, toModes, toValues } of grids) {
      const vectors = Array.from({ length: size }, (_, i) => toValues(unit(size, i)));
      for (const [i, a] of vectors.entries()) {
        expectClose(
          vectors.map((b) => sum(volumes.map((volume, j) => volume * a[j] * b[j]))),
          unit(size, i),
        );
        expectClose(toModes(a), unit(size, i));
      }
    }
  });

  test('each mode is the eigenfunction that it is named for, and meets the boundary condition', () => {
    for (const {
      size,
      axes: [{ points }],
      modes,
      toValues,
      isNyquist,
    } of grids) {
      for (const [i, mode] of modes.entries()) {
        const share = isNyquist(i + 1) ? Math.SQRT1_2 : 1;
        expectClose(
          toValues(unit(size, i)),
          points.map((x) => share * eigenfunction(mode, x)),
        );
        const slope = (x) => (eigenfunction(mode, x + 1e-3) - eigenfunction(mode, x - 1e-3)) / 2;
        const [first, last] = [0, length].map((x) => eigenfunction(mode, x));
        const zeros = {
          dirichlet: [first, last],
          neumann: [slope(0), slope(length)],
          periodic: [first - last, slope(0) - slope(length)],
        };
        expectClose(zeros[boundary], [0, 0]);
      }
    }
  });

  test('the modes span all values that the boundary allows', () => {
    for (const { n, size, free, toModes, toValues } of grids) {
      const values = rough(n).map((value, j) => (free.includes(j) ? value : 0));
      if (boundary === 'periodic' && size < n) values[n - 1] = values[0];
      expectClose(toValues(toModes(values)), values);
    }
  });

  test("a grid's modes are the first of every finer grid, name by name, in the order of their eigenvalues", () => {
    for (const grid of grids) {
      const finer = domain.refine(grid);
      expect(finer.size).toBe(2 * grid.size);
      expect(finer.modes.slice(0, grid.size)).toEqual(grid.modes);
      expect(new Set(finer.modes.map(({ name }) => name)).size).toBe(finer.size);
      const eigenvalues = finer.modes.map((_, i) => domain.eigenvalue(i + 1, 1));
      expect(eigenvalues).toEqual(eigenvalues.toSorted((a, b) => a - b));
      expect(eigenvalues.findIndex((value) => value > 0) + 1).toBe(domain.firstWave);
    }
  });

  test.each([
    ['even', (n) => n % 2 === 0],
    ['odd', (n) => n % 2 === 1],
    ['powers-of-two', (n) => Number.isInteger(Math.log2(n))],
    [[65, 9, 17, 33], (n) => [9, 17, 33, 65].includes(n)],
  ])('with sizes %j, every grid handed out is one that the solver takes', (sizes, takes) => {
    const restricted = settingOf({ ...spec, sizes }).domain;
    for (let least = 4; least <= 30; least++) {
      const grid = restricted.grid(least);
      const finer = restricted.refine(grid);
      expect([takes(grid.n), takes(finer.n), grid.size >= least]).toEqual([true, true, true]);
      expect(finer.size / grid.size).toSatisfy((ratio) => ratio > 1.7 && ratio <= 3);
      expect(restricted.objection(least) === undefined).toBe(takes(least));
    }
  });

  test('a list of sizes ends', () => {
    const restricted = settingOf({ ...spec, sizes: [16, 18] }).domain;
    expect([restricted.grid(100).n, restricted.refine(restricted.grid(8))]).toEqual([18, undefined]);
  });

  test('a symmetry moves the values as its name says', () => {
    expect(domain.symmetries.length).toBe(boundary === 'periodic' ? 2 : 1);
    for (const { kind, apply } of domain.symmetries) {
      for (const grid of grids) {
        const values = grid.toValues(rough(grid.size));
        const wrap = (x) => (boundary === 'periodic' ? (x + 1e-12) % length : x);
        const at = (x) => values[grid.axes[0].points.findIndex((point) => Math.abs(point - wrap(x)) < 1e-9)] ?? 0;
        const moved = grid.axes[0].points.map((x) => at(kind === 'shift' ? x + grid.spacing : length - x));
        expectClose(grid.toValues(apply(grid, rough(grid.size))), moved);
      }
    }
  });

  test('a function is projected on the modes, and drawn from them', () => {
    const coefficients = rough(7);
    const u = (x) => sum(coefficients.map((c, i) => c * eigenfunction(domain.mode(i + 1), x)));
    expectClose(domain.project(u, 7), coefficients);
    expectClose(
      domain.onMidpoints(7, 50)(coefficients),
      rough(50).map((_, j) => u((length * (j + 0.5)) / 50)),
    );
  });

  test("the noise's tail is the sum of its modes' variances", () => {
    const variances = Array.from({ length: 12 }, (_, i) => noise.variance(i + 1, 0.3, 0.7));
    const tails = Array.from({ length: 13 }, (_, size) => noise.tail(size, 0.3, 0.7));
    expectClose(
      tails.slice(1).map((tail, i) => tails[i] - tail),
      variances,
    );
    // Far out, mode k holds L²/(2νk²π²), and these sum to L²/(2νπ² size) with a relative error of 1/size.
    expect((noise.tail(1e4, 0.3, 0.7) * 1.4 * Math.PI ** 2 * 1e4) / length ** 2).toBeCloseTo(1, 3);
  });
});

const RECTANGLES = BOUNDARIES.flatMap((boundary) =>
  pointsFor(boundary).map((points) => ({ domain: { length: [3, 2], boundary }, points })),
);

describe.each(RECTANGLES)('a rectangle: $domain.boundary, $points', (spec) => {
  const { domain } = settingOf(spec);
  const { length: sides, boundary } = spec.domain;
  const grids = [3, 4, 5, 6].map(domain.withPoints);
  const eigenfunction = ({ waves }, x, y) => wave(waves[0], sides[0], x) * wave(waves[1], sides[1], y);
  /** As [x][y], from the points of each side as an interval. */
  const placesOf = ({ n }) => {
    const [xs, ys] = sides.map((length) => [
      ...settingOf({ ...spec, domain: { length, boundary } }).domain.withPoints(n).axes[0].points,
    ]);
    return xs.flatMap((x) => ys.map((y) => [x, y]));
  };

  test('the modes are orthonormal, and are products of waves, listed as [x][y]', () => {
    for (const grid of grids) {
      const { size, volumes, modes, axes, toModes, toValues } = grid;
      const vectors = modes.map((_, i) => toValues(unit(size, i)));
      for (const [i, a] of vectors.entries()) {
        const products = vectors.map((b) => sum(volumes.map((volume, j) => volume * a[j] * b[j])));
        expectClose([...products, ...toModes(a)], [...unit(size, i), ...unit(size, i)]);
        const share = Math.SQRT1_2 ** modes[i].waves.filter(({ halfWaves }) => halfWaves === axes[0].cells).length;
        expectClose(
          a,
          placesOf(grid).map(([x, y]) => share * eigenfunction(modes[i], x, y)),
        );
      }
    }
  });

  test('the two transforms are inverse on a grid that is too large for matrices', () => {
    const { size, toModes, toValues } = domain.withPoints(100);
    expectClose(toModes(toValues(rough(size))), rough(size));
  });

  test("a grid's modes are the first of every finer grid, and have the eigenvalues of both sides", () => {
    for (const grid of grids) {
      const finer = domain.refine(grid);
      expect([finer.size, new Set(finer.modes.map(({ name }) => name)).size]).toEqual([4 * grid.size, 4 * grid.size]);
      expect(finer.modes.slice(0, grid.size)).toEqual(grid.modes);
      const turn = boundary === 'periodic' ? 2 * Math.PI : Math.PI;
      const due = grid.modes.map(({ waves: [x, y] }) => ((turn * x.number) / 3) ** 2 + ((turn * y.number) / 2) ** 2);
      expectClose(
        grid.modes.map(({ eigenvalue }) => eigenvalue),
        due,
      );
      expectClose(
        due.map((_, i) => 2 * domain.eigenvalue(i + 1, 0.5)),
        due,
      );
      expect(due.at(-1)).toBe(Math.max(...due));
    }
  });

  test('a symmetry moves the values as its name says', () => {
    const reflections = ['x -> 3-x', 'y -> 2-y'];
    const names = boundary === 'periodic' ? [...reflections, 'x -> x+h', 'y -> y+h'] : reflections;
    expect(domain.symmetries.map(({ name }) => name)).toEqual(names);
    for (const [i, { kind, apply }] of domain.symmetries.entries()) {
      for (const grid of grids) {
        const [axis, places, values] = [i % 2, placesOf(grid), grid.toValues(rough(grid.size))];
        const moved = places.map((place) => {
          const to = kind === 'shift' ? place[axis] + sides[axis] / grid.cells : sides[axis] - place[axis];
          const [x, y] = place.with(axis, boundary === 'periodic' ? (to + 1e-12) % sides[axis] : to);
          return values[places.findIndex(([s, t]) => Math.hypot(s - x, t - y) < 1e-9)] ?? 0;
        });
        expectClose(grid.toValues(apply(grid, rough(grid.size))), moved);
      }
    }
  });

  test('a function is projected on the modes, and drawn from them', () => {
    const [coefficients, { modes }] = [rough(3), domain.withModes(3)];
    const u = (x, y) => coefficients.reduce((total, c, i) => total + c * eigenfunction(modes[i], x, y), 0);
    expectClose(domain.project(u, 3), coefficients);
    const midpoints = rough(25).map((_, j) => u((3 * (Math.floor(j / 5) + 0.5)) / 5, (2 * ((j % 5) + 0.5)) / 5));
    expectClose(domain.onMidpoints(3, 5)(coefficients), midpoints);
    expectClose(
      domain.projectProduct([Math.exp, (share) => share], 7),
      domain.project((x, y) => (Math.exp(x / 3) * y) / 2, 7),
    );
  });
});
