import { describe, expect, it } from 'vitest';
import { polynomialDrift } from '../../../src/drift/drift.js';
import { parseDrift } from '../../../src/drift/parse.js';
import { BlowUpError, InputError } from '../../../src/errors.js';
import { readGolden } from '../../../src/harness/golden.js';
import { sampleNoise } from '../../../src/noise/sample.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { distance, norm, project } from '../../numerics/plain.js';

const NAMES = ['backward-euler', 'implicit-euler', 'tamed-exponential'];
const kindFor = (name) => builtinSolver(name).noise[0];

function request(changes = {}) {
  const { n = 6, steps = 4, formula = 'u - u^3' } = changes;
  const { expression, coefficients } = parseDrift(formula);
  const initial = Float64Array.from({ length: n }, (_, k) => 1 / (k + 1) ** 2);
  const save = Array.from({ length: steps + 1 }, (_, step) => step);
  const drift = { expression, coefficients };
  return { n, steps, time: 0.1, diffusion: 1, sigma: 1, drift, initial, paths: 1, save, seed: 1, ...changes };
}

describe("the paper's scheme", () => {
  it.each(readGolden('trajectories'))('follows the golden trajectory: $name', ({ ou, u, ...problem }) => {
    const reply = builtinSolver().solve({ ...problem, paths: 1, ou: [ou], save: u.map((_, step) => step + 1) });
    u.forEach((state, step) => expect(distance(reply.u[0][step], state)).toBeLessThan(1e-9 * norm(state)));
  });

  it('is the default, and alone claims to be that scheme', () => {
    expect(builtinSolver().name).toBe('backward-euler');
    expect(NAMES.map((name) => builtinSolver(name).scheme)).toEqual(['backward-euler-galerkin', undefined, undefined]);
    expect(() => builtinSolver('euler')).toThrow(/no scheme called "euler". Choose one of backward-euler, /);
  });
});

describe('the comparison schemes', () => {
  const formulas = ['2 + 3*u^2 - u^3', '1 - 2*u', 'cos(u) - u^3'];
  const oneStep = (name, formula) => {
    const problem = request({ formula, steps: 1, diffusion: 0.3, sigma: 0.7 });
    const [start, end] = builtinSolver(name).solve(problem).u[0];
    const noise = sampleNoise(problem)[kindFor(name)][0][0];
    return { start, end, noise, tau: problem.time, lambda: (k) => 0.3 * ((k + 1) * Math.PI) ** 2 };
  };

  // Both are solved or projected to 1e-10 of a state of size 1.
  it.each(formulas)('implicit Euler satisfies its equation for %s', (formula) => {
    const { start, end, noise, tau, lambda } = oneStep('implicit-euler', formula);
    const { force } = project(parseDrift(formula).f, end);
    const right = start.map((value, k) => (value + tau * force[k] + noise[k]) / (1 + tau * lambda(k)));
    expect(distance(end, right)).toBeLessThan(2e-10);
  });

  it.each(formulas)('the tamed integrator follows its formula for %s', (formula) => {
    const { start, end, noise, tau, lambda } = oneStep('tamed-exponential', formula);
    const { force } = project(parseDrift(formula).f, start);
    const right = start.map((value, k) => {
      const decay = Math.exp(-tau * lambda(k));
      return decay * value + (((1 - decay) / lambda(k)) * force[k]) / (1 + tau * norm(force)) + noise[k];
    });
    expect(distance(end, right)).toBeLessThan(2e-10);
  });
});

describe.each(NAMES)('%s', (name) => {
  const { solve } = builtinSolver(name);

  it.each([
    { formula: '20*(u - u^3)', n: 9, steps: 12, time: 0.5, sigma: 3 },
    { formula: 'u^4 - u^5', n: 128, steps: 40, time: 0.02, sigma: 0.5 },
    { formula: 'abs(u) - u^3', n: 3, steps: 40, time: 0.4, sigma: 1 },
    { formula: 'sin(9*u)', n: 20, steps: 40, time: 0.4, sigma: 4 },
  ])('gives a path the same digits in any company: $formula', (changes) => {
    const seeded = request({ ...changes, paths: 5 });
    const together = solve(seeded).u;
    const noise = sampleNoise(seeded)[kindFor(name)];
    const given = (order) =>
      solve({ ...seeded, seed: undefined, paths: order.length, [kindFor(name)]: order.map((i) => noise[i]) }).u;
    for (const order of [[3], [4, 1, 0, 2]]) expect(given(order)).toEqual(order.map((i) => together[i]));
  });

  it('saves the steps asked for, the initial value too', () => {
    const every = solve(request()).u[0];
    expect(every[0]).toEqual(request().initial);
    expect(solve(request({ save: [1, 3] })).u[0]).toEqual([every[1], every[3]]);
  });

  it('says so when the state overflows', () => {
    const problem =
      name === 'tamed-exponential'
        ? { initial: new Float64Array(6).fill(1e200) }
        : { formula: '19.8*u', steps: 200, time: 20 };
    expect(() => solve(request(problem))).toThrow(BlowUpError);
    expect(() => solve(request(problem))).toThrow(
      /failed at step \d+ of \d+\. The solution has become NaN or infinite/,
    );
  });
});

describe('a request', () => {
  const { solve } = builtinSolver();
  const noise = (value, length = 6) => ({ seed: undefined, ou: [Array(4).fill(new Float64Array(length).fill(value))] });

  it.each([
    [{ n: 0 }, /n is 0. Give a whole number from 1 to 65,536/],
    [{ n: 65_537 }, /n is 65537/],
    [{ steps: 2.5 }, /steps is 2.5/],
    [{ paths: undefined }, /paths is missing/],
    [{ time: -1 }, /time is -1. Give a positive number/],
    [{ diffusion: 0 }, /diffusion is 0/],
    [{ sigma: NaN }, /sigma is NaN/],
    [{ drift: { expression: 'u', coefficients: [NaN] } }, /drift is not valid/],
    [{ drift: undefined }, /drift is missing/],
    [{ initial: [1] }, /initial is not valid. Give 6 finite numbers/],
    [{ initial: [1, 2, 3, 4, 5, Infinity] }, /initial/],
    [{ save: [2, 2] }, /increasing step numbers from 0 to 4/],
    [{ save: [5] }, /save/],
    [{ seed: 0.5 }, /seed is 0.5/],
    [{ seed: undefined }, /gives no noise. Give backward-euler exactly one of ou and seed/],
    [{ ou: [] }, /gives ou and seed/],
    [{ seed: undefined, increments: [] }, /gives increments/],
    [noise(NaN), /ou is not valid. Give 1 path of 4 steps of 6 finite numbers/],
    [noise(0, 7), /ou is not valid/],
    [{ paths: 2e6 }, /10,000,000 states.*Save fewer steps/],
    [{ n: 65_536, drift: polynomialDrift([...Array(65).fill(0), -1]) }, /grid of .* Use fewer modes or a lower power/],
    [{ formula: 'u - u^2' }, /No upper bound on the slope.*tamed-exponential/],
  ])('is refused in one line: %#', (changes, message) => {
    const bad = { ...request(changes), ...changes };
    expect(() => solve(bad)).toThrow(InputError);
    expect(() => solve(bad)).toThrow(message);
  });

  it('with too long a step is refused with the longest that would do', () => {
    // 1/(40 - π²) = 0.0331891.
    const step = (time) => () => solve(request({ formula: '40*(u - u^3)', steps: 1, time }));
    expect(step(0.0332)).toThrow(/A step of 0.0332 has no unique solution.*at most 0.0331\d\./);
    expect(step(0.0331)).not.toThrow();
  });
});
