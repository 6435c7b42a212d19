// Each lemma holds, and the same check refutes a false neighbour of it.
import '../support/uncounted.js';
import { describe, expect, test } from 'vitest';
import { driftDerivativeGrowth } from '../../properties/paper/drift/derivative-growth.js';
import { driftGrowth } from '../../properties/paper/drift/growth.js';
import { driftMonotone } from '../../properties/paper/drift/monotone.js';
import { driftOperatorMonotone } from '../../properties/paper/drift/operator-monotone.js';
import { goldenClosedForms } from '../../properties/paper/golden/closed-forms.js';
import { ouTimeCovariance } from '../../properties/paper/ou/covariance.js';
import { ouTailLower } from '../../properties/paper/ou/tail-lower.js';
import { ouTailUpper } from '../../properties/paper/ou/tail-upper.js';
import { ouModeVariance } from '../../properties/paper/ou/variance.js';
import { projectionError } from '../../properties/paper/projection/error.js';
import { semigroupHolder } from '../../properties/paper/semigroup/holder.js';
import { semigroupTrace } from '../../properties/paper/semigroup/trace.js';
import { polynomialDrift } from '../../src/drift/drift.js';
import { inequality } from '../../src/harness/claims/inequality.js';
import { standardNormal } from '../../src/harness/claims/standard-normal.js';
import * as ou from '../../src/noise/ou.js';
import { examine } from '../support/context.js';

const allenCahn = (constants) => ({
  ...polynomialDrift([0, 1, 0, -1]),
  constants: { q: 4, b: 1, lf: 0.25, growth: 3, maxSlope: 1, ...constants },
});
const named = ([check, change]) => [check.id, change, check];
const verdictOf = async (check, settings) => (await examine(check, settings)).verdict;

test.each(
  [
    [driftMonotone, { lf: 0.2501 }],
    [driftMonotone, { b: 0.999 }],
    [driftDerivativeGrowth, { growth: 2.99 }],
    [driftGrowth, { q: 3.9 }],
    [driftOperatorMonotone, { lf: 1.01 }],
  ].map(named),
)('%s holds with the sharp constants of Allen-Cahn, and not with %j', async (_, wrong, check) => {
  expect(await verdictOf(check, { drift: allenCahn() })).toBe('passed');
  expect(await examine(check, { drift: allenCahn(wrong) })).toMatchObject({
    verdict: 'refuted',
    counterexample: expect.stringContaining('u - u^3'),
  });
});

test.each(
  [
    [ouTailUpper, 0.9999],
    [ouTailLower, 0.5],
    [semigroupTrace, 0.999],
    [semigroupHolder, 0.9],
    [projectionError, 0.99],
  ].map(named),
)('%s holds, and not with its right side times %d', async (_, factor, check) => {
  expect(await verdictOf(check)).toBe('passed');
  expect(await verdictOf(inequality({ ...check, right: (values) => factor * check.right(values) }))).toBe('refuted');
});

describe('the sampled noise', () => {
  const spoiled = (law, spoil) => standardNormal({ ...law, sample: (input, draw) => spoil(law.sample(input, draw)) });
  const each = (change) => (columns) =>
    Object.fromEntries(Object.entries(columns).map(([name, x]) => [name, x.map(change)]));
  const copy = (from, to, share) => (columns) => ({
    ...columns,
    [to]: columns[to].map((x, i) => share * columns[from][i] + Math.sqrt(1 - share ** 2) * x),
  });

  test.each([ouModeVariance, ouTimeCovariance])('$id holds', async (check) => {
    expect(await verdictOf(check)).toBe('passed');
  });

  test.each([
    ['twice the variance', ouModeVariance, each((x) => x * Math.SQRT2), /variance of mode 1 is/],
    ['a spread 3% too wide', ouModeVariance, each((x) => x * 1.03), /variance/],
    ['a shifted mean', ouModeVariance, each((x) => 0.98 * x + 0.2), /mean of/],
    ['coin flips', ouModeVariance, each(Math.sign), /not Gaussian/],
    [
      'the wrong memory',
      ouTimeCovariance,
      copy('W(s) in mode 1 of a path', 'what is new in W(t) in mode 1 of a path', 0.2),
      /correlation/,
    ],
    [
      'paths that touch',
      ouTimeCovariance,
      copy('W(s) in mode 2 of a path', 'W(s) in mode 2 of the next path', 0.2),
      /correlation/,
    ],
  ])('%s is refuted', async (_, law, spoil, message) => {
    expect(await examine(spoiled(law, spoil))).toMatchObject({
      verdict: 'refuted',
      summary: expect.stringMatching(message),
    });
  });
});

test('the closed forms agree with the golden values, and one without expm1 does not', async () => {
  expect(await verdictOf(goldenClosedForms())).toBe('passed');
  const ouVariance = (k, t) => (1 - Math.exp(-2 * (k * Math.PI) ** 2 * t)) / (2 * (k * Math.PI) ** 2);
  expect(await verdictOf(goldenClosedForms({ ...ou, ouVariance }))).toBe('refuted');
});
