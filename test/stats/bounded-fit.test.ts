import { expect, test } from 'vitest';
import { dot } from '../../src/numerics/dot.js';
import { biasOf, boundedFit } from '../../src/stats/bounded-fit.js';

const xs = Float64Array.of(1, 2, 3, 4);
const ones = xs.map(() => 1);

test('without biases the weights are those of least squares', () => {
  const line = xs.map((x) => 2 + 3 * x);
  const [level, slope] = boundedFit([ones, xs], []);
  expect([dot(level, line), dot(slope, line)]).toEqual([expect.closeTo(2, 12), expect.closeTo(3, 12)]);
  expect(dot(slope, slope)).toBeCloseTo(1 / 5, 12);
});

test.each([0.01, 1, 1e6])(
  'a slope of at most %d moves the level by no more than its bound, which is reached',
  (most) => {
    const biases = [{ column: xs, range: [0, most] }];
    const [weights] = boundedFit([ones], biases);
    const errors = [0, most].map(
      (slope) =>
        dot(
          weights,
          xs.map((x) => 2 + slope * x),
        ) - 2,
    );
    expect(errors).toEqual(biasOf(weights, biases).map((end) => expect.closeTo(end, 8)));
  },
);

test('a slight bias is averaged over, and a large one is fitted', () => {
  const varianceWith = (most) => boundedFit([ones], [{ column: xs, range: [-most, most] }]).map((w) => dot(w, w))[0];
  expect([varianceWith(1e-6), varianceWith(1e6)]).toEqual([expect.closeTo(1 / 4, 9), expect.closeTo(3 / 2, 9)]);
});

test('a factor that the equations do not determine has no estimate', () => {
  expect(dot(boundedFit([xs, xs.map((x) => 2 * x)], [])[1], xs)).toBeNaN();
});
