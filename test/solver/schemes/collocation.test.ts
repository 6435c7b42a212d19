// Collocation and the reference: with a multiplier against closed forms, and a single step against its formula.
import { describe, expect, test } from 'vitest';
import { polynomialDrift, specOf } from '../../../src/drift/drift.js';
import { parseDrift } from '../../../src/drift/parse.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { normalStream } from '../../../src/numerics/random.js';
import { settingOf } from '../../../src/setting/setting.js';
import { builtinSolver, solveModes } from '../../../src/solver/schemes/builtin.js';
import { collocation, referenceIn } from '../../../src/solver/schemes/collocation.js';
import { normalCdf } from '../../../src/stats/distributions.bundled.js';
import { estimateMean } from '../../../src/stats/estimate.js';
import { distance, norm } from '../../numerics/plain.js';

const linear = (a) => specOf(polynomialDrift([0, a]));

describe.each([
  ['collocation', () => collocation],
  ['the reference', referenceIn],
])('%s', (name, schemeIn) => {
  const finalStates = (setting, request) =>
    solveModes(schemeIn(setting), setting, { ...request, save: [request.steps] }).u.map(([state]) => state);

  test.each([
    [3, 'dirichlet', 'ends', 'ito'],
    [3, 'neumann', 'centres', 'stratonovich'],
    [[3, 2], 'periodic', 'left', 'ito'],
    [[3, 2], 'dirichlet', 'interior', 'stratonovich'],
  ])('follows the exponential of one Brownian motion: %j, %s, %s, %s', (length, boundary, points, calculus) => {
    const setting = settingOf({ domain: { length, boundary }, points, kernel: '1', multiplier: 'u', calculus });
    const grid = setting.domain.withPoints(4);
    const [time, steps, sigma, diffusion] = [0.5, 512, 0.8, 0.1];
    const problem = { n: grid.size, steps, time, diffusion, sigma, paths: 4 };
    const { increments } = sampleNoise({ ...problem, setting, seed: 1 });
    const initial = new Float64Array(grid.size).fill(1);
    // Euler's relative error has the standard deviation sigma² √(τ T/2) = 0.01; the other methods', of order 1, under
    // 0.001. Four of those are allowed. The other calculus is off by 0.16.
    const allowed = name === 'collocation' && calculus === 'ito' ? 0.04 : 0.004;
    for (const [path, state] of finalStates(setting, { ...problem, drift: linear(0), initial, increments }).entries()) {
      const w = increments[path].reduce((sum, modes) => sum + grid.toValues(modes)[grid.free[0]], 0);
      const factor = Math.exp(w - (calculus === 'ito' ? (sigma ** 2 * time) / 2 : 0));
      const ratios = grid.modes.map(
        ({ eigenvalue }, k) => state[k] / factor / Math.exp(-diffusion * eigenvalue * time),
      );
      expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(allowed);
    }
  });

  test("keeps the mean of Itô's equation on the equation without noise", () => {
    const setting = settingOf({
      domain: { length: 3, boundary: 'neumann' },
      kernel: 'exp(-r)',
      multiplier: '1 + sin(u)',
    });
    const problem = { n: 4, steps: 16, time: 0.25, diffusion: 1, sigma: 1, drift: linear(-0.5), paths: 2000, seed: 1 };
    const states = finalStates(setting, { ...problem, initial: Float64Array.of(0.5, 0.5, 0, 0) });
    for (const k of [0, 1]) {
      const { value, standardError } = estimateMean(states.map((state) => state[k]));
      // Four standard errors are at most 0.08, and the step's bias is under 0.002. Stratonovich's term would add 0.2.
      expect(Math.abs(value - 0.5 * Math.exp(-0.25 * (0.5 + ((k * Math.PI) / 3) ** 2)))).toBeLessThan(
        4 * standardError,
      );
    }
  });

  test('has the second moment of the heat equation with multiplied white noise on a long ring', () => {
    const [length, n, time, sigma] = [4, 32, 0.25, 1];
    const setting = settingOf({ domain: { length, boundary: 'periodic' }, multiplier: 'u' });
    const initial = new Float64Array(n).fill(Math.sqrt(length), 0, 1);
    const problem = { n, steps: 128, time, diffusion: 1, sigma, drift: linear(0), paths: 400, seed: 1, initial };
    // The mean is 1, so the variance is taken about it, which has less noise than E u².
    const variances = finalStates(setting, problem).map((u) => u.reduce((sum, c, k) => sum + (c - initial[k]) ** 2, 0));
    const { value, standardError } = estimateMean(variances.map((variance) => variance / length));
    const s = sigma ** 2 * Math.sqrt(time / 4);
    // The grid lacks sigma² L/(π² n) = 0.013 of the variance, and the step damps as much again at most.
    const missing = 2 * Math.exp(s ** 2 / 2) * normalCdf(s) - 1 - value;
    expect(Math.abs(missing - 0.02)).toBeLessThan(0.01 + 4 * standardError);
  });
});

describe('a step of collocation', () => {
  const stepPlainly = (grid, { f }, tau, values, increment) => {
    const force = grid.toModes(values.map((u) => f(u) / Math.hypot(1, tau * f(u))));
    const modes = grid.toModes(values.map((u, j) => u + increment[j]));
    return grid.toValues(
      modes.map((c, k) => {
        const rate = grid.modes[k].eigenvalue;
        return Math.exp(-tau * rate) * c + (rate === 0 ? tau : -Math.expm1(-tau * rate) / rate) * force[k];
      }),
    );
  };

  // Short steps are tamed by a series, and long ones lose the noise of the high modes.
  test.each([
    ['u^4 - u^5', 1e-4, 1],
    ['u^4 - u^5', 0.01, 3],
    ['1 - u^3', 1e-3, 1e60],
    ['cos(u) - u^3', 0.01, 2],
    ['0', 1e80, 1],
  ])('is the formula for %s, τ = %f and data of size %f', (formula, tau, size) => {
    const [drift, normal] = [parseDrift(formula), normalStream(1)];
    for (const [boundary, points, n] of [
      ['dirichlet', 'centres', 64],
      ['neumann', 'centres', 10],
      ['periodic', 'left', 45],
    ]) {
      const spec = { domain: { length: 2, boundary }, points };
      const [initial, increment] = [size, 0.1].map((scale) => new Float64Array(n).map(() => scale * normal()));
      const request = { n, steps: 1, time: tau, diffusion: 1, sigma: 1, drift, initial, paths: 1, save: [1] };
      const [[state]] = builtinSolver('collocation', spec).solve({ ...request, increments: [[increment]] }).u;
      const plain = stepPlainly(settingOf(spec).domain.withPoints(n), drift, tau, initial, increment);
      // Rounding, in four transforms.
      expect(distance(state, plain)).toBeLessThan(1e-14 * norm(initial));
    }
  });

  test('draws only the noise that it feels, and a seed still gives the path of sampleNoise', () => {
    const setting = settingOf({ points: 'centres' });
    const problem = {
      n: 64,
      steps: 4,
      time: 0.04,
      diffusion: 1,
      sigma: 1,
      drift: polynomialDrift([0, 1, 0, -1]),
      paths: 2,
    };
    // e^(-0.01 π² (k² - 1)) passes 2^-60 between k = 20 and 21.
    expect(collocation.stepper({ ...problem, setting, tau: 0.01 }).felt).toBe(20);
    const high = settingOf({ spectrum: 'where(k > 20, 1, 0)' });
    expect(collocation.stepper({ ...problem, setting: high, tau: 0.01 }).felt).toBe(29);
    const run = (noise) =>
      solveModes(collocation, setting, { ...problem, initial: new Float64Array(64), save: [4], ...noise });
    expect(run({ seed: 3 })).toEqual(run({ increments: sampleNoise({ ...problem, seed: 3 }).increments }));
  });
});
