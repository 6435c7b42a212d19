// Implicit Euler for f = 0, whose errors are known exactly. The paper's scheme then is the exact solution.
import { expect, test } from 'vitest';
import { readGolden } from '../../../src/harness/golden.js';
import { gap, study } from '../support.js';

const golden = Object.fromEntries(readGolden('linear-studies').map((each) => [each.n, each]));
const LINEAR = { solver: { kind: 'builtin', scheme: 'implicit-euler' }, drift: '0', reference: 'builtin' };

/** E‖W_A(1)‖² beyond mode n, from Σ 1/k² = π²/6. The factors 1 - exp(-2λ_k) are 1 to rounding for k ≥ 2. */
function tail(n) {
  let sum = Math.PI ** 2 / 6;
  for (let k = 1; k <= n; k++) sum -= 1 / k ** 2;
  return sum / (2 * Math.PI ** 2);
}

const exactError = (n, steps) => Math.sqrt(golden[n].rmsError[golden[n].steps.indexOf(steps)] ** 2 + tail(n));

/** Four standard errors are passed once in 6,000 times; and they must be small, for the agreement to mean something. */
function expectErrors({ errors, standardErrors }, exact) {
  expect(errors.finalL2).toHaveLength(exact.length);
  for (const [i, value] of exact.entries()) {
    expect(Math.abs(errors.finalL2[i] - value)).toBeLessThan(4 * standardErrors.finalL2[i]);
    expect(standardErrors.finalL2[i]).toBeLessThan(0.05 * value);
  }
}

test.each([
  [2, 256],
  [64, 64],
  [512, 32],
])('refining time in %i modes gives the exact errors and slope', async (n, paths) => {
  const { steps, rmsError, slope } = golden[n];
  const found = await study({ ...LINEAR, modes: [n], steps, referenceSteps: 256, paths });
  expectErrors(found, rmsError);
  expect(found.refine).toBe('time');
  expect(Math.abs(found.orders.finalL2 - slope)).toBeLessThan(4 * found.estimates.finalL2.standardError);
});

test('refining space counts the noise beyond the reference', async () => {
  const found = await study({ ...LINEAR, modes: [2, 64, 512], steps: [256], referenceModes: 512, paths: 64 });
  expect(found.refine).toBe('space');
  expectErrors(
    found,
    [2, 64, 512].map((n) => exactError(n, 256)),
  );
});

test('refining both gives the exact errors', async () => {
  const found = await study({ ...LINEAR, modes: [2, 64], steps: [16, 64], referenceSteps: 64, referenceModes: 64 });
  expect(found.refine).toBe('both');
  expectErrors(found, [exactError(2, 16), exactError(64, 64)]);
});

test("in space, the paper's scheme errs by the tail of the noise alone", async () => {
  const found = await study({ drift: '0', refine: 'space', steps: [4] });
  expectErrors(
    found,
    [4, 8, 16, 32].map((n) => Math.sqrt(tail(n))),
  );
});

test('all three norms match closed forms without noise', async () => {
  // One mode decays by 1/(1 + τπ²) a step. The cubic term, 1e-12 of that, is there to make q = 4.
  const spec = { drift: '-u^3', initial: [1e-6], sigma: 0, modes: [1], steps: [8, 16], referenceSteps: 256 };
  const { errors, q, paths } = await study(spec);
  const decay = (steps, t) => 1e-6 * (1 + Math.PI ** 2 / steps) ** (-steps * t);
  const byStep = spec.steps.map((M) =>
    Array.from({ length: M }, (_, m) => decay(M, (m + 1) / M) - decay(256, (m + 1) / M)),
  );
  const exact = {
    supL2: byStep.map((e) => Math.max(...e)),
    finalL2: byStep.map((e) => e.at(-1)),
    // ∫ e_1⁴ dx = 3/2.
    lqLq: byStep.map((e) => ((1.5 * e.reduce((sum, each) => sum + each ** 4, 0)) / e.length) ** 0.25),
  };
  expect({ q, paths }).toEqual({ q: 4, paths: 1 });
  // Implicit steps stop at 1e-10, which is 1e-6 of the smallest error.
  for (const norm of Object.keys(exact)) expect(gap(errors[norm], exact[norm])).toBeLessThan(1e-6);
});

test('the 95% interval of an order covers the exact one about that often', async () => {
  const { steps, rmsError } = golden[2];
  const exact = Math.log2(rmsError[0] / rmsError[1]);
  let misses = 0;
  for (let seed = 0; seed < 200; seed++) {
    const spec = { ...LINEAR, modes: [2], steps: steps.slice(0, 2), referenceSteps: 32, paths: 32, seed };
    const [low, high] = (await study(spec)).intervals.finalL2;
    if (exact < low || exact > high) misses++;
  }
  // Binomial(200, 0.05) lies in this range but once in 1,000 times. Intervals that took the levels for independent
  // would never miss.
  expect(misses).toBeGreaterThanOrEqual(2);
  expect(misses).toBeLessThanOrEqual(21);
});
