import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { onMidpoints } from '../../src/numerics/basis.js';
import { settingOf } from '../../src/setting/setting.js';
import { powerDistance, squaredDistance } from '../../src/numerics/distance.js';
import { gridSize } from '../../src/numerics/grid.js';
import { l2Norm, lqNorm, sobolevNorm, supNorm } from '../../src/numerics/norms.js';
import { add, allFinite, multiply, multiplyAdd, subtract } from '../../src/numerics/vector.js';
import { distance, integrate, modes, norm, pair, runs, twoVectors, valueAt } from './plain.js';

// The plain sums round their angles kπx, which costs about n·ε relative: 1e-12 leaves room for n up to 300.
const ROUNDING = 1e-12;

const power = (c, q, panels) => {
  let sum = 0;
  integrate(panels, (x, weight) => (sum += weight * Math.abs(valueAt(c, x)) ** q));
  return sum;
};

describe('transforms', () => {
  it('give the values at any number of midpoints', () => {
    const points = fc.integer({ min: 1, max: 700 }).chain((size) => fc.constantFrom(size, gridSize(size)));
    const agrees = fc.property(modes(100), points, (c, size) => {
      const plain = Array.from({ length: size }, (_, j) => valueAt(c, (j + 0.5) / size));
      expect(distance(onMidpoints(c, size), plain)).toBeLessThanOrEqual(ROUNDING * norm(c) * Math.sqrt(size));
    });
    fc.assert(agrees, runs(200));
  });

  it('go to the interior grid and back, for any n', () => {
    const agrees = fc.property(modes(300), (c) => {
      const plain = c.map((_, j) => valueAt(c, (j + 1) / (c.length + 1)));
      expect(distance(settingOf().domain.withModes(c.length).toValues(c), plain)).toBeLessThanOrEqual(
        ROUNDING * norm(plain),
      );
      expect(distance(settingOf().domain.withModes(c.length).toModes(plain), c)).toBeLessThanOrEqual(
        ROUNDING * norm(c),
      );
    });
    fc.assert(agrees, runs(60));
  });

  it('stay right when huge grids have pushed the tables out of the memory', () => {
    const before = onMidpoints([1, 2, 3], 64);
    for (const points of [2 ** 21, 5 * 2 ** 18]) {
      expect(onMidpoints([1, 2, 3], points)[12_345]).toBeCloseTo(valueAt([1, 2, 3], 12_345.5 / points), 12);
    }
    expect(onMidpoints([1, 2, 3], 64)).toEqual(before);
  });

  it('refuse a grid past the limit', () => {
    expect(() => onMidpoints([1], 2 ** 21 + 1)).toThrow(/limit is 2,097,152 points/);
  });

  it.each([1, 7, 3000])('project onto %i modes functions that jump or do not vanish at the ends', (n) => {
    const exact = (coefficient) => Array.from({ length: n }, (_, i) => Math.SQRT2 * coefficient((i + 1) * Math.PI));
    const [ramp, step] = [
      settingOf().domain.project((x) => x, n),
      settingOf().domain.project((x) => (x < 0.3 ? 1 : 0), n),
    ];
    expect(
      distance(
        ramp,
        exact((w) => -Math.cos(w) / w),
      ),
    ).toBeLessThan(ROUNDING);
    expect(
      distance(
        step,
        exact((w) => (1 - Math.cos(0.3 * w)) / w),
      ),
    ).toBeLessThan(ROUNDING);
  });
});

describe('norms', () => {
  it('neither overflow nor underflow', () => {
    for (const scale of [1e-200, 1, 1e200]) {
      expect(l2Norm([3 * scale, 4 * scale]) / scale).toBeCloseTo(5, 14);
      expect(lqNorm([scale], 4) / scale).toBeCloseTo(1.5 ** 0.25, 14);
    }
    expect([l2Norm([0]), lqNorm([0], 3), supNorm([0]), l2Norm([1, NaN])]).toEqual([0, 0, 0, NaN]);
    expect(sobolevNorm([0, 3], 1)).toBeCloseTo(6 * Math.PI, 13);
  });

  it('give L^q exactly for an even q, and to 1e-6 otherwise', () => {
    const agrees = fc.property(modes(12), fc.constantFrom(2, 2.5, 3, 4, 6, 10), (c, q) => {
      const plain = power(c, q, 300) ** (1 / q);
      expect(Math.abs(lqNorm(c, q) - plain)).toBeLessThanOrEqual((q % 2 ? 1e-6 : ROUNDING) * plain);
    });
    fc.assert(agrees, runs(60));
  });

  it('find the maximum between the grid points', () => {
    const agrees = fc.property(modes(12), (c) => {
      let sampled = 0;
      for (let j = 0; j < 10_000; j++) sampled = Math.max(sampled, Math.abs(valueAt(c, j / 10_000)));
      // Samples 1e-4 apart miss the maximum by at most (12π·1e-4)²/8 = 1.8e-6 of it.
      expect(supNorm(c)).toBeGreaterThanOrEqual(sampled * (1 - ROUNDING));
      expect(lqNorm(c, Infinity)).toBeLessThanOrEqual(sampled * (1 + 2e-6));
    });
    fc.assert(agrees, runs(60));
  });
});

describe('pairs', () => {
  it('have the distances of their lanes, also with different numbers of modes', () => {
    const agrees = fc.property(twoVectors(20), twoVectors(20), fc.constantFrom(2, 2.5, 3, 4, 6), (a, b, q) => {
      const [squares, powers] = [new Float64Array(2), new Float64Array(2)];
      squaredDistance(pair(...a), pair(...b), squares);
      powerDistance(pair(...a), pair(...b), q, powers);
      for (const i of [0, 1]) {
        const gap = Array.from({ length: 20 }, (_, k) => (a[i][k] ?? 0) - (b[i][k] ?? 0));
        const plain = power(gap, q, 60);
        expect(Math.abs(squares[i] - norm(gap) ** 2)).toBeLessThanOrEqual(ROUNDING * squares[i]);
        // Otherwise the error is of order (n/points)^(q+1), with 256 points: 1e-4 for q = 2.5.
        expect(Math.abs(powers[i] - plain)).toBeLessThanOrEqual((q % 2 ? 1e-4 : ROUNDING) * plain);
      }
    });
    fc.assert(agrees, runs(60));
  });

  it('are added and multiplied to the last digit, short or long', () => {
    const agrees = fc.property(twoVectors(60), ([x, y]) => {
      const [a, b, longer] = [pair(x, y), pair(y, x), Float64Array.of(...pair(x, x), 7, 7)];
      const result = (operation, ...operands) => {
        const out = a.slice();
        operation(out, out, ...operands);
        return out;
      };
      expect(result(add, longer)).toEqual(a.map((value, i) => value + longer[i]));
      expect(result(subtract, b)).toEqual(a.map((value, i) => value - b[i]));
      expect(result(multiply, b)).toEqual(a.map((value, i) => value * b[i]));
      expect(result(multiplyAdd, b, longer)).toEqual(a.map((value, i) => value * b[i] + longer[i]));
    });
    fc.assert(agrees, runs(60));
  });

  it('are finite even where their squares are not', () => {
    expect([1e300, Infinity, NaN].map((value) => allFinite(Float64Array.of(1, value)))).toEqual([true, false, false]);
  });
});
