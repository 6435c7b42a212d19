// What `drift` proves, a solver can use, or is refused with the reason.
import '../support/uncounted.js';
import { expect, test } from 'vitest';
import { checkDrift } from '../../src/api/drift/check.js';
import { admit } from '../../src/drift/assumption.js';
import { cornersWithin } from '../../src/drift/corners.js';
import { parseDrift } from '../../src/drift/parse.js';
import { projectedForce, valueAt } from '../../src/harness/fields.js';
import { solve, verify } from '../../src/index.js';
import { big, exactly, inBigNumbers } from './oracle.js';

/** Within 1e-12 in f and 1e-10 in f', of the value or of 1: a hundredth of what the implicit step is solved to. */
function expectAccurate(text, points) {
  const [{ f, df }, exact] = [parseDrift(text), inBigNumbers(text)];
  for (const u of points) {
    const [x, h] = [exactly(u), big.bignumber('1e-20')];
    const [value, slope] = [exact(x), exact(x.plus(h)).minus(exact(x)).div(h)].map((each) => each.toNumber());
    expect(Math.abs(f(u) - value), `f(${u})`).toBeLessThanOrEqual(1e-12 * (1 + Math.abs(value)));
    expect(Math.abs(df(u) - slope), `f'(${u})`).toBeLessThanOrEqual(1e-10 * (1 + Math.abs(slope)));
  }
}

test.each([
  ['(1 - cos(u))/u^2 - u^3', 0, 0.5],
  ['1/tanh(3*u) - 1/(3*u) - u', 0, 0],
  ['(u - sin(u))/u^3', 0, 1 / 6],
  ['(1 - exp(-abs(u)))/abs(u)', 0, 1],
  ['sqrt(1 - cos(atan(u)))', 0, 0],
  ['(u - 2)/(1 - exp(-(u - 2)/0.1))', 2, 0.1],
  ['sin(pi*u)/u', 0, Math.PI],
  ['(sin(u) + exp(-((u - 0.125)/1e-4)^2))/u', 0, 1],
  ['(sin(u) + u*max(0, 1 - abs(u - 0.0021)/0.001))/u', 0, 1],
  ['(u + 0.25)^3/((u + 0.25) - sin(u + 0.25))', -0.25, 6],
])('%s keeps its digits near %d', (text, centre, limit) => {
  const offsets = [1e-9, 1e-5, 0.002, 0.02, 0.125, 0.26, 0.51].flatMap((h) => [h, -h]);
  expectAccurate(
    text,
    offsets.map((h) => centre + h),
  );
  expect(parseDrift(text).f(centre)).toBeCloseTo(limit, 14);
});

test.each([
  'log(1 + exp(20*u))',
  'log(cosh(10*u))',
  'exp(u)/sqrt(1 + exp(2*u))',
  'sinh(5*u)/cosh(5*u)',
  'asinh(exp(u))',
  'min(exp(20*u), 5) - log(1 + exp(20*u))',
  '2^u/(1 + 2^u)',
  'u/(1 - exp(-u))',
])('%s does not overflow', (text) => {
  expectAccurate(
    text,
    [0.9, 1.1, 25, 400, 2000].flatMap((u) => [u, -u]),
  );
});

test('of endlessly many removable singularities, those nearest to 0 are mended', () => {
  const before = process.cpuUsage();
  const { f } = parseDrift('sqrt(1 - cos(u))');
  // It takes about two seconds. Mending every site that the survey meets takes minutes.
  expect(process.cpuUsage(before).user / 1e6).toBeLessThan(15);
  // As typed it is 0 at 1e-9 from a multiple of 2π. Those are known to twelve digits.
  for (const turns of [0, 1, -1, 2, -2]) expect(f(2 * Math.PI * turns + 1e-9)).toBeCloseTo(Math.SQRT1_2 * 1e-9, 10);
  expect(f(100)).toBe(Math.sqrt(1 - Math.cos(100)));
});

test('a singularity without a Taylor series has its limit, and a pole has no value', () => {
  expect(parseDrift('2 + u^2*log(abs(u))').f(0)).toBe(2);
  expect(parseDrift('u/u^2').f(0)).toBeNaN();
});

test('a path through a removable singularity is that of the well-conditioned form', async () => {
  const problem = { modes: 4, steps: 4, time: 0.1, sigma: 0, initial: '1e-9*sin(pi*x)' };
  const [typed, stable] = await Promise.all(
    ['(1-cos(u))/u^2 - u^3', '2*(sin(u/2)/u)^2 - u^3'].map(async (drift) => [
      ...(await solve({ ...problem, drift })).u[0].at(-1)!,
    ]),
  );
  expect(Math.max(...typed)).toBeGreaterThan(0.02);
  expect(typed).toEqual(stable.map((value) => expect.closeTo(value, 11)));
});

test('what cannot be evaluated is refused with the place', async () => {
  const cancelling = '(1 - cos(abs(u)^1.5))/u^2 - u^3';
  expect(() => parseDrift(cancelling)).toThrow('loses its digits near u = 0');
  expect(checkDrift(cancelling).warnings.join()).toContain('loses its digits');
  await expect(verify({ drift: 'log(1 + tanh(u)) - u^3', workers: 1 })).rejects.toThrow('wrong value at u = -20');
});

test.each(['u - (max(u-1,0) + min(u+1,0))/0.01', 'coth(3u) - 1/(3u) - u'])(
  'the solver passes scheme.residual with %s',
  async (drift) => {
    expect((await verify({ drift, workers: 1, only: ['scheme.residual'] })).verdict).toBe('passed');
  },
);

test("the checks' quadrature sees a peak that barely passes a kink", () => {
  const drift = admit(parseDrift('-1e4*max(abs(u) - 1, 0)'));
  const u = [0.5, 0.3];
  const top = Math.max(...Array.from({ length: 1e4 }, (_, j) => valueAt(u, j / 1e4)));
  const field = u.map((c) => (c * 1.00001) / top);
  // The midpoint rule on a million points is right to about 1e-8 at a kink of this size.
  let plain = 0;
  for (let x = 0.5e-6; x < 1; x += 1e-6) {
    const [first, second] = [1, 2].map((k) => Math.SQRT2 * Math.sin(k * Math.PI * x));
    plain += 1e-6 * first * drift.f(field[0] * first + field[1] * second);
  }
  expect(plain).toBeLessThan(-1e-4);
  expect(projectedForce(drift, field).values[0]).toBeCloseTo(plain, 7);
  for (const each of [drift, parseDrift('u*min(1, 1/abs(u))')]) {
    expect(cornersWithin(each, 2)).toEqual(expect.arrayContaining([-1, 1].map((x) => expect.closeTo(x, 11))));
  }
});
