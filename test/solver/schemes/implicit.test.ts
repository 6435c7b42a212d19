// The implicit equation, where it is hard, judged by plain quadrature.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { slopeBound } from '../../../src/drift/assumption.js';
import { polynomialDrift } from '../../../src/drift/drift.js';
import { parseDrift } from '../../../src/drift/parse.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { quadratureError } from '../../../src/numerics/general-projection.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { distance, norm, project, projectCut, runs, twoVectors, unit } from '../../numerics/plain.js';

const { solve } = builtinSolver();
const tenTo = (min, max) => fc.integer({ min, max }).map((power) => 10 ** power);

function step({ drift, tau, diffusion, z, w }) {
  const problem = { n: z.length, steps: 1, time: tau, diffusion, sigma: 1, drift, initial: z, paths: 1 };
  return solve({ ...problem, save: [1], ou: [[w]] }).u[0][0];
}

/** The residual of (3.5) is within 1e-10 of its terms, plus what the quadrature owns up to. */
function expectSolved(problem, u, panels?) {
  const { drift, tau, diffusion, z, w } = problem;
  const stiffness = (k) => 1 + tau * diffusion * ((k + 1) * Math.PI) ** 2;
  const { force } = project(drift.f, u, panels);
  const residual = norm(u.map((value, k) => stiffness(k) * (value - w[k]) - z[k] - tau * force[k]));
  const terms = norm(z) + norm(u.map((value, k) => stiffness(k) * (Math.abs(value) + Math.abs(w[k]))));
  expect(residual).toBeLessThanOrEqual(1e-10 * terms + tau * quadratureError(drift, u, tau, diffusion));
}

const polynomial = fc
  .constantFrom(3, 5, 7, 9)
  .chain((degree) => fc.array(fc.oneof(fc.constant(0), unit), { minLength: degree, maxLength: degree }))
  .chain((lower) => tenTo(-1, 2).map((scale) => polynomialDrift([...lower, -1].map((a) => scale * a))));

const hard = (drift, modes, size) =>
  fc
    .record({
      drift,
      data: twoVectors(modes),
      size,
      noise: fc.constantFrom(0, 1e-3, 1),
      diffusion: tenTo(-8, 1),
      share: fc.constantFrom(1e-4, 0.1, 0.9, 1 - 1e-6),
    })
    .map(({ drift, data, size, noise, diffusion, share }) => ({
      drift,
      diffusion,
      // That share of the longest step with a unique solution, or of 100.
      tau: share / Math.max(0.01, slopeBound(drift) - diffusion * Math.PI ** 2),
      z: data[0].map((value) => size * value),
      w: data[1].map((value) => size * noise * value),
    }));

describe('the implicit equation is solved', () => {
  it('for high degrees, huge and tiny rough data, tiny diffusion and steps up to the limit', () => {
    const size = fc.oneof(tenTo(-2, 6), fc.constant(1e4), tenTo(-280, -3));
    fc.assert(
      fc.property(hard(polynomial, 24, size), (problem) => expectSolved(problem, step(problem))),
      runs(600),
    );
  });

  it.each(['sin(u)', 'u^2*sin(u) - u^3', 'abs(u) - u^3', '-u*abs(u)', '-sign(u)*abs(u)^1.5', '-u^3/(1+u^2)'])(
    'for %s',
    (formula) => {
      const problems = hard(fc.constant(parseDrift(formula)), 5, fc.constantFrom(1e-30, 0.1, 1, 100, 1e4));
      fc.assert(
        fc.property(problems, (problem) => expectSolved(problem, step(problem), 4000)),
        runs(12),
      );
    },
  );

  it('across a narrow spike', () => {
    const drift = parseDrift('u - u^3 + 1000*exp(-1e6*(u-7.3)^2)');
    for (const height of [7.2995, 7.3, 7.302, 9]) {
      const problem = {
        drift,
        tau: 1.1e-6,
        diffusion: 1,
        z: Float64Array.of(height / Math.SQRT2, 0),
        w: new Float64Array(2),
      };
      expectSolved(problem, step(problem), 20_000);
    }
  });

  it('for tiny states and a formula that cancels there', () => {
    const drift = parseDrift('1 - exp(u) + 0.5*u');
    for (const size of [1e-6, 1e-10, 1e-14, 1e-20]) {
      const u = step({ drift, tau: 1, diffusion: 0.01, z: Float64Array.of(size, size), w: new Float64Array(2) });
      const linearised = [1, 4].map((k2) => size / (1.5 + 0.01 * k2 * Math.PI ** 2));
      // The square term, and the rounding of exp(u) next to 1.
      expect(distance(u, linearised)).toBeLessThan(size ** 2 + 10 * Number.EPSILON);
    }
  });

  it('after a first move that overshoots so far that rounding hides the next', () => {
    const drift = parseDrift('0.2 - u^7');
    const problem = { drift, tau: 0.01, diffusion: 1, z: Float64Array.of(0), w: Float64Array.of(4.77) };
    expectSolved(problem, step(problem));
  });

  it('at rest', () => {
    const zero = new Float64Array(3);
    expect(norm(step({ drift: parseDrift('u - u^3'), tau: 0.5, diffusion: 1, z: zero, w: zero }))).toBe(0);
  });

  it.each([
    ['u^4 - u^5', 160, 1 / 2048],
    ['u^4 - u^5', 160, 1 / 16],
    ['u^4 - u^5', 256, 1 / 2048],
    ['u - u^3 + sin(u)', 260, 1 / 512],
    ['abs(u) - u^3', 32, 1 / 512],
  ])('along a path, with the short cuts, for %s on %i modes and steps of %f', (formula, n, tau) => {
    const [steps, drift] = [5, parseDrift(formula)];
    const initial = Float64Array.from({ length: n }, (_, k) => 1 / (k + 1) ** 2);
    const problem = { n, steps, time: steps * tau, diffusion: 1, sigma: 1, drift, initial, paths: 1, seed: 1 };
    const u = solve({ ...problem, save: [0, 1, 2, 3, 4, 5] }).u[0];
    const w = [new Float64Array(n), ...sampleNoise(problem).ou[0]];
    for (let m = 1; m <= steps; m++) {
      const force = formula.includes('abs') ? projectCut(drift.f, [0], u[m]) : project(drift.f, u[m]).force;
      const image = force.map(
        (f, k) => w[m][k] + (u[m - 1][k] - w[m - 1][k] + tau * f) / (1 + tau * ((k + 1) * Math.PI) ** 2),
      );
      expect(distance(u[m], image)).toBeLessThan(1e-10 * norm(u[m]));
    }
  });
});
