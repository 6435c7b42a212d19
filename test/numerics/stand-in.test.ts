import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDrift } from '../../src/drift/parse.js';
import { aliasingBound } from '../../src/numerics/aliasing.js';
import { halvesAt, halvesOf, interpolate } from '../../src/numerics/chebyshev.js';
import { generalProjection } from '../../src/numerics/general-projection.js';
import { normalStream } from '../../src/numerics/random.js';
import { standInFor } from '../../src/numerics/stand-in.js';
import { standInProjection } from '../../src/numerics/stand-in-projection.js';
import { surveyed } from '../../src/solver/schemes/drift-step.js';
import { distance, lane, modes, norm, pair, project, projectCut, runs, valueAt } from './plain.js';

const reactionOf = (formula) => surveyed(parseDrift(formula));

const rough = (n, seed, decay = 1, size = 0.3) => {
  const normal = normalStream(seed);
  return Float64Array.from({ length: n }, (_, k) => (size * normal()) / (k + 1) ** decay);
};

/** F(u) for two states, and the lanes that were at last left to the midpoint rule. The gain is that of a step of 1/500. */
function settle(formula, states, gain = 0.002) {
  const [reaction, gains] = [reactionOf(formula), new Float64Array(2 * states[0].length).fill(gain)];
  const other = generalProjection(reaction, gains, Infinity);
  let left = 0;
  const evaluate = (u, lanes) => ((left |= lanes), other.evaluate(u, lanes));
  const projection = standInProjection(reaction, gains, { ...other, evaluate });
  const u = pair(...states);
  for (let lanes = 3; lanes; lanes = projection.refine(u, lanes)) {
    left &= ~lanes;
    projection.evaluate(u, lanes);
  }
  return { forces: [0, 1].map((i) => lane(projection.force, i)), left };
}

describe('a stand-in', () => {
  it('has the pieces of the drift, and no more terms than they need', () => {
    const { base, jumps } = standInFor(reactionOf('abs(u) - u^3 + max(u - 0.5, 0)^2'), 2);
    const lengths = (halves) => halves.map(({ length }) => length);
    expect(lengths(base)).toEqual([0, 2]);
    expect(jumps.map(({ side, terms }) => [side, ...lengths(terms)])).toEqual([
      [-1, 0, 1],
      [1, 2, 1],
    ]);
    expect(jumps.map(({ corner }) => corner)).toEqual([0, expect.closeTo(0.5, 12)]);
  });

  it.each([
    ['a root', 'u*abs(u)^0.5'],
    ['a front', 'tanh(100*u)'],
    ['a bump between the nodes', 'u + 1e-6*exp(-1e6*(u - 0.37)^2)'],
    ['a faint bump that falls between the values of the scan', 'u + 1e-3*exp(-((u - 0.5)/1e-5)^2)'],
    ['the same with the tails of a power', 'u + 1/(1 + ((u - 0.5)/1e-5)^12)'],
    ['a pole', '1/(u - 0.3)'],
    ['a drift without a value on part of the range', 'log(u + 0.5)'],
    ['very many corners', 'abs(sin(20*u))'],
  ])('is refused for %s', (_, formula) => {
    expect(standInFor(reactionOf(formula), 1)).toBeUndefined();
  });
});

describe('the projection by stand-ins', () => {
  it.each(['u - u^3 + sin(u)', 'cos(3*u) - u^3', '-u^3/(1 + u^2)', '1 - exp(u)'])(
    'serves %s to 1e-11 of f',
    (formula) => {
      const { f } = parseDrift(formula);
      // The first state takes the smaller grid. The second has all its size in the last mode, and needs the exact one.
      const states = [rough(24, 1), new Float64Array(24).fill(0.6, 23)];
      const { forces, left } = settle(formula, states);
      expect(left).toBe(0);
      for (const i of [0, 1]) expect(distance(forces[i], project(f, states[i], 200).force)).toBeLessThan(1e-11);
    },
  );

  it.each([
    ['abs(u) - u^3', [0]],
    ['-u*abs(u)', [0]],
    ['max(u, 0.3) - u^3', [0.3]],
    ['max(-0.2, min(0.4, u)) - u^5', [-0.2, 0.4]],
    ['abs(sin(2*u) - 0.5) - u', [Math.PI / 12]],
  ])('is exact across the kinks of %s', (formula, corners) => {
    const { f } = parseDrift(formula);
    for (const [n, decay, size] of [
      [1, 1, 1],
      [7, 0, 0.1],
      [32, 1, 0.2],
    ]) {
      const states = [1, 2].map((seed) => rough(n, seed, decay, size / 2));
      const { forces, left } = settle(formula, states);
      expect(left).toBe(0);
      // The midpoint rule on its finest grid is off by some 1e-8.
      for (const i of [0, 1]) expect(distance(forces[i], projectCut(f, corners, states[i]))).toBeLessThan(1e-11);
    }
  });

  it('finds a dip across a corner that falls between two samples', () => {
    // The peak is at x = 1/2, midway between two of the 256 samples, which are lower by 2e-5 of it.
    const [u, formula] = [Float64Array.of(0.500004 / Math.SQRT2), '1e3*max(u - 0.5, 0)'];
    const exact = projectCut(parseDrift(formula).f, [0.5], u);
    expect(norm(exact)).toBeGreaterThan(1e-6);
    // The stand-in is within 1e-12 of max |f| = 500.
    expect(distance(settle(formula, [u, u]).forces[0], exact)).toBeLessThan(5e-10);
  });

  it('places a jump as well as the samples allow', () => {
    const [u, formula] = [rough(16, 3), '-sign(u - 0.1)'];
    // On 32 points a mode an end is off by 1e-11 of the highest modes, of size 0.02, over a slope near 1. The jump of 2 and
    // the 16 values of the modes there, of norm 4, make that 2e-12. The corner's own 1e-13 adds as much, for each end.
    expect(distance(settle(formula, [u, u]).forces[0], projectCut(parseDrift(formula).f, [0.1], u))).toBeLessThan(
      1e-11,
    );
  });

  it.each(['sin(u) - u^3', 'abs(u - 0.1) - u^3'])('of %s gives a path the same digits beside any other', (formula) => {
    const u = rough(16, 1);
    const others = [
      u,
      rough(16, 2),
      rough(16, 3, 0),
      rough(16, 4, 1, 1e-9),
      rough(16, 5, 1, 1e3),
      new Float64Array(16),
    ];
    const alone = settle(formula, [u, u]).forces[0];
    for (const other of others) {
      expect(settle(formula, [u, other]).forces[0]).toEqual(alone);
      expect(settle(formula, [other, u]).forces[1]).toEqual(alone);
    }
  });

  it('leaves to the midpoint rule what it cannot do to the tolerance', () => {
    const u = rough(8, 1);
    expect(settle('u*abs(u)^0.5', [u, u]).left).toBe(3);
    expect(settle('sin(u)', [u, u], 1e6).left).toBe(3);
    expect(settle('sin(u)', [u, new Float64Array(8)]).left).toBe(2);
    // Over 256 intervals.
    expect(settle('abs(u)', [new Float64Array(600).fill(0.1, 599), rough(600, 1)], 1).left).toBe(1);
  });

  it('leaves to it a kink so mild, on so many modes, that it is the quicker', () => {
    const u = rough(200, 1);
    expect(['-u*abs(u)^3', 'abs(u)'].map((formula) => settle(formula, [u, u]).left)).toEqual([3, 0]);
  });

  it('serves a kink at 0 for small states too', () => {
    const u = rough(8, 1, 1, 1e-4);
    const { forces, left } = settle('abs(u)', [u, u]);
    expect(left).toBe(0);
    expect(distance(forces[0], projectCut(Math.abs, [0], u))).toBeLessThan(1e-11 * norm(u));
  });
});

describe('the bound on aliases', () => {
  it('covers the error of the plain rule for an odd polynomial', () => {
    let closest = 0;
    const covered = fc.property(modes(6), fc.constantFrom(5, 9, 13), (u, degree) => {
      const halves = halvesOf(interpolate((x) => x ** degree).map((term, j) => (j % 2 && j <= degree ? term : 0)));
      const [f, points] = [(v) => halvesAt(halves, v / 2), 2 * u.length];
      const xs = Array.from({ length: points }, (_, j) => (j + 0.5) / points);
      const rule = u.map((_, k) =>
        xs.reduce((sum, x) => sum + (f(valueAt(u, x)) * Math.SQRT2 * Math.sin((k + 1) * Math.PI * x)) / points, 0),
      );
      const { force } = project(f, u, 40);
      const [error, bound] = [distance(rule, force), aliasingBound(halves, 2, u.length, points)(pair(u, u), 0)];
      expect(error).toBeLessThanOrEqual(bound + 1e-14 * (1 + norm(force)));
      closest = Math.max(closest, error / bound);
    });
    fc.assert(covered, runs(100));
    expect(closest).toBeGreaterThan(1e-9);
  });
});
