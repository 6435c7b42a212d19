// What a function is given, and how its results are read.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseDrift } from '../../src/drift/parse.js';
import { opened } from '../support/solvers.js';
import { counted, inMatlab, inPython, NO_OCTAVE, NO_PYTHON, problem, summed } from './support.js';

const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));
const endOf = async (solver, request) => [...(await solver.solve({ seed: 1, ...request })).u[0].at(-1)];

/** The sizes include those in which time and space, or paths and time, are equally long, or have length 1. */
async function expectSums(source, isRectangle = false) {
  const solver = await opened(source);
  for (const sizes of [{}, { n: 3, paths: 5 }, { n: 1, paths: 1, steps: 1, save: [1] }, { save: [0] }]) {
    const request = problem({ ...sizes, values: (sizes.n ?? 5) ** (isRectangle ? 2 : 1) });
    request.increments = counted(request);
    expect((await solver.solve(request)).u).toEqual(summed(request));
  }
}

const DRIFTS = [
  'u - u^3',
  '2',
  'sin(u)/u - u^3',
  'max(u, 0) - cbrt(u)^5 - atan(u)*abs(u)',
  '2^u - asinh(-u)',
  'where(abs(u) < 1, erf(u), erf(1)*sign(u)) + (u != 0.5 and u >= 0)*u^1.5',
  'log(1 + exp(900u))',
  '(1 - cos(u))/u^2',
];

/** The solver returns f(u0) + i f′(u0), where i is sigma. */
async function expectDrifts(source) {
  const solver = await opened(source);
  for (const text of DRIFTS) {
    const { f, df, ...drift } = parseDrift(text);
    const initial = Float64Array.of(-1.5, -0.25, 0.5, 2, text.includes('/') ? 0 : 1);
    const [value, both] = await Promise.all([0, 1].map((sigma) => endOf(solver, problem({ drift, initial, sigma }))));
    expect(value, text).toEqual(near([...initial].map(f), 9));
    expect(both, text).toEqual(
      near(
        [...initial].map((u) => f(u) + df(u)),
        5,
      ),
    );
  }
}

describe.skipIf(NO_PYTHON)('a Python function', () => {
  const all = 'np.concatenate([[u0], u0 + np.cumsum(dW, 0)])';
  const rectangle = 'length=(2, 1), drift="0", diffusion=1';

  test.each([
    ['time last, as lists', 'u0, dt, dW', `return ${all}.T.tolist()`],
    ['the last state, changed in place', 'u0, dt, dW', 'for w in dW: u0 += w\ndW[:] = 0\nreturn u0'],
    ['a generator of columns', 'u0, dt, dW', `return (u[:, None] for u in ${all})`],
    [
      'paths between',
      'u0, time, dW, paths',
      'return np.stack([u0 + dW[:, :m].sum(1) for m in range(dW.shape[1] + 1)])',
    ],
    ['the last state, paths last', 'u0, time, dW, paths', 'return (u0 + dW.sum(1)).T'],
    [
      "NumPy's protocol",
      'dW, dt, u0, /, other=3',
      `class Tensor:\n  def __array__(self, dtype=None, copy=None): return ${all}\nreturn Tensor()`,
    ],
  ])('may return %s', (_, names, body) => expectSums(inPython(names, body)));

  test.each([
    ['time last', `return np.moveaxis(${all}, 0, -1)`],
    ['one vector', 'return (u0 + dW.sum(0)).ravel()'],
  ])('on a rectangle may return %s', (_, body) => expectSums(inPython('u0, dt, dW', body, rectangle), true));

  test('is given its grid, its step and its constants', async () => {
    const body = 'return np.r_[x[:2], dx, dt, steps, time, diffusion, sigma, coefficients[-1], np.zeros(n)][:n]';
    const names = 'u0, x, n, dx, dt, steps, time, diffusion, sigma, coefficients';
    const solver = await opened(inPython(names, body, 'length=3, boundary="neumann", points="centres"'));
    const request = problem({ n: 10, diffusion: 7, sigma: 9, drift: { expression: '-2*u', coefficients: [0, -2] } });
    expect(await endOf(solver, request)).toEqual(near([0.15, 0.45, 0.3, 0.125, 4, 0.5, 7, 9, -2, 0]));
  });

  test('is given whole numbers as floats, so that an array filled with one can hold a fraction', async () => {
    const body = 'a = np.array([dx, dt, time, diffusion, sigma])\na[:] = a / 2\nreturn a if len(u0) == 5 else u0';
    const solver = await opened(inPython('u0, dx, dt, time, diffusion, sigma', body, 'length=6, drift="0"'));
    expect(await endOf(solver, problem({ steps: 1, time: 1, save: [1] }))).toEqual([0.5, 0.5, 0.5, 0.5, 0.5]);
  });

  test('is given any drift, and its derivative', () =>
    expectDrifts(inPython('u0, dt, steps, f, df, sigma', 'return f(u0) + sigma * df(u0)', 'diffusion=1')));

  test.each([
    ['sigma', 'drift="0", diffusion=1', 'sigma * ', 1],
    ['', 'drift="0", diffusion=1, sigma=0.25', '0.25 * ', 1],
    ['sigma', 'drift="0", diffusion=1', '', 0],
  ])('gets increments that fit what it does with them: %s %s', async (name, fields, factor, warnings) => {
    const solver = await opened(inPython(`u0, dt, dW, ${name}`, `return u0 + ${factor}dW.sum(0)`, fields));
    const request = problem({ sigma: 0.25 });
    request.increments = counted(request);
    expect((await solver.solve(request)).u).toEqual(summed(request));
    expect(solver.warnings ?? []).toHaveLength(warnings);
  });

  test.each([
    ['the global generator', '', 'np.random.randn(n)'],
    ["Python's own", '', '[__import__("random").gauss(0, 1) for _ in u0]'],
    ['one of its module', '', '__import__("lab").rng.normal(size=n)'],
    ['rng', 'rng', 'rng.normal(size=n)'],
    ['seed', 'seed', 'np.random.default_rng(seed).normal(size=n)'],
  ])('draws from %s the same numbers for a seed, and others for each path', async (_, name, draw) => {
    const files = { 'lab.py': 'import numpy\nrng = numpy.random.default_rng()' };
    const source = inPython(`u0, n, dt, steps, ${name}`, `return u0 + ${draw}`, undefined, files);
    const [solver, other] = await Promise.all([opened(source), opened(source)]);
    const ends = async (each, seed) => (await each.solve(problem({ seed, save: [4] }))).u.flatMap(([end]) => [...end]);
    const first = await ends(solver, 0);
    expect(await ends(other, 0)).toEqual(first);
    expect(new Set([...first, ...(await ends(solver, 1))]).size).toBe(20);
  });

  test.each([
    ['np.random.randn(steps, len(u0))', ['increments', 'seed'], []],
    ['np.zeros((steps, 1))', ['increments'], [/not examined/]],
    ['dW[0]', ['increments'], [/not examined/]],
    ['np.random.RandomState(1).randn(steps, len(u0)) + 0 * np.random.randn()', ['increments'], [/not examined/]],
  ])('has what it does for dW=None examined, if that is random: %s', async (own, noise, warnings) => {
    const solver = await opened(
      inPython('u0, dt, steps, dW=None', `return u0 + (${own} if dW is None else dW).sum(0)`),
    );
    expect([solver.noise, solver.warnings ?? []]).toEqual([noise, warnings.map((text) => expect.stringMatching(text))]);
  });

  test.each([
    ['u0, n, dt, steps', '', 'np.random.seed(42)\nreturn u0 + np.random.randn(n)', /same result for two seeds/],
    ['n, dt, steps', ', initial=1', 'return np.float32(1 + np.random.randn(steps, n).sum(0))', /single precision/],
  ])('is warned of what the checks would not name: %s%s', async (names, more, body, warning) => {
    const solver = await opened(inPython(names, body, `boundary="periodic", drift="0", diffusion=1, sigma=1${more}`));
    expect(solver.warnings).toEqual([expect.stringMatching(warning)]);
  });

  describe('that returns only its last state', () => {
    const everyStep = (steps) => ({ steps, save: Array.from({ length: steps }, (_, m) => m + 1), paths: 8 });

    test.each([
      ['the global generator', 'np.random.randn(steps, n)', true],
      ['default_rng(seed)', 'np.random.default_rng(seed).normal(size=(steps, n))', true],
      ['RandomState(seed)', 'np.random.RandomState(seed=seed).randn(steps, n)', true],
      ['a generator that cannot be resumed', 'np.random.default_rng([seed, 1]).normal(size=(steps, n))', false],
      [
        'noise that grows from step to step',
        'np.random.randn(steps, n) * np.linspace(1, 1.1, 99)[:steps, None]',
        false,
      ],
    ])('gives its own path however many steps are saved, with %s', async (_, draws, isResumed) => {
      const source = inPython(
        'u0, n, dt, steps, seed',
        `print(steps, file=open(__file__ + ".log", "a"))\nreturn u0 + (${draws}).sum(0)`,
      );
      const [solver, request] = [await opened(source), problem({ ...everyStep(40), seed: 3 })];
      const ends = async (save) => (await solver.solve({ ...request, save })).u.flatMap((path) => [...path.at(-1)]);
      expect(await ends(request.save)).toEqual(near(await ends([40]), 10));
      expect(readFileSync(`${source.path}.log`, 'utf8').includes('\n39\n')).toBe(!isResumed);
    });

    test('is not resumed if it remembers earlier steps', async () => {
      const solver = await opened(inPython('u0, dt, dW', 'return u0 + len(dW) ** 2'));
      const request = problem(everyStep(200));
      const { u } = await solver.solve({ ...request, increments: counted(request) });
      expect(u[7].map(([first]) => first)).toEqual(request.save.map((m) => 1 + m * m));
    });

    test('has independent steps, though it draws other noise for each number of steps', async () => {
      const body = 'return u0 + np.random.default_rng(seed).normal(size=(n, steps)).sum(1)';
      const solver = await opened(inPython('u0, n, dt, steps, sigma, seed', body, 'drift="0", diffusion=1'));
      const { u } = await solver.solve(problem({ ...everyStep(20), seed: 1 }));
      const moves = u.flatMap((path) => path.slice(1).flatMap((state, m) => [...state.map((c, j) => c - path[m][j])]));
      // The mean square of 760 normal numbers has a deviation of 0.05. Reruns would give about 20.
      expect(moves.reduce((sum, move) => sum + move * move, 0) / moves.length).toBeCloseTo(1, 0);
    });
  });
});

describe.skipIf(NO_OCTAVE)('a MATLAB function', () => {
  test.each([
    ['time first', 'u0, dt, dW', "u = cumsum([u0'; dW], 1)"],
    ['a cell array', 'u0, dt, dW', "u = num2cell(cumsum([u0, dW'], 2), 1);"],
    ['the last state as a sparse row', 'u0, dt, dW', "u = sparse(u0' + sum(dW, 1));"],
    ['paths last', 'u0, dt, dW, paths', 'u = u0 + permute(sum(dW, 2), [3, 1, 2]);'],
  ])('may return %s', (_, names, body) => expectSums(inMatlab(names, body)));

  test('has a rectangle as (x, y)', async () => {
    const fields = "'length', [2, 1], 'drift', 0, 'diffusion', 1";
    await expectSums(inMatlab('u0, dt, dW', 'u = u0 + permute(sum(dW, 1), [2, 3, 1]);', fields), true);
    await expectSums(inMatlab('u0, dt, dW', 'u = u0(:) + reshape(sum(dW, 1), [], 1);', fields), true);
    const solver = await opened(inMatlab('u0, x, y, time, steps, sigma', "u = 100 * x + y';", fields));
    expect(await endOf(solver, problem({ n: 3, values: 9 }))).toEqual(
      near([50, 100, 150].flatMap((x) => [0.25, 0.5, 0.75].map((y) => x + y))),
    );
  });

  test('is given any drift, and its derivative', () =>
    expectDrifts(inMatlab('u0, dt, steps, f, df, sigma', 'u = f(u0) + sigma * df(u0);', "'diffusion', 1")));

  test('keeps every digit of its description, and gives its own path however many steps are saved', async () => {
    const fields = "'length', 2 * pi, 'drift', '0', 'diffusion', 1, 'sigma', 1, 'maxStep', 1, 'noise', {'seed'}";
    const solver = await opened(inMatlab('u0, n, dt, steps', 'u = u0 + sum(randn(n, steps), 2);', fields));
    const request = problem({ steps: 200, save: Array.from({ length: 200 }, (_, m) => m + 1), paths: 8, seed: 3 });
    expect(solver.domain.length).toBe(2 * Math.PI);
    expect(await endOf(solver, request)).toEqual(near(await endOf(solver, { ...request, save: [200] }), 10));
    expect(await endOf(solver, { ...request, seed: 4 })).not.toEqual(await endOf(solver, request));
  });
});
