import { describe, expect, it } from 'vitest';
import { normalStream } from '../../src/numerics/random.js';
import { boundsOf } from '../../src/stats/judge/claim.js';
import { rootMeanSquares } from '../../src/stats/judge/errors-by-level.js';
import { judgeOrder } from '../../src/stats/judge/judge.js';
import { hasDropped, hasPlateau } from '../../src/stats/judge/plateau.js';

const halvings = (count) => Array.from({ length: count }, (_, i) => 2 ** -i);
const sizesAt = (rates) => halvings(rates.length + 1).map((_, i) => 2 ** -rates.slice(0, i).reduce((a, b) => a + b, 0));

/** Computed errors that fall by these rates at each halving. */
const computed = (rates) =>
  rootMeanSquares(
    halvings(rates.length + 1),
    sizesAt(rates).map((size) => [size ** 2]),
    0,
  );

/** The same in root mean square, on Gaussian paths that the levels half share. */
function sampled(rates, paths, alpha, seed = 1) {
  const normal = normalStream(seed);
  const shared = Array.from({ length: paths }, normal);
  const squares = sizesAt(rates).map((size) => shared.map((z) => (size * (z + normal())) ** 2));
  return rootMeanSquares(halvings(rates.length + 1), squares, alpha);
}

const KINDS = ['slope', 'estimate', 'finest', 'limit'] as const;
const verdicts = (levels, claim, doubts?) =>
  KINDS.map((about) => judgeOrder(levels, { about, ...claim }, doubts).verdict);
const [PASSED, REFUTED, OPEN] = ['passed', 'refuted', 'inconclusive'];

describe.each([
  ['computed', computed],
  ['sampled', (rates) => sampled(rates, 20_000, 1e-4)],
])('on %s errors', (_, errorsAt) => {
  it.each([
    ['the order claimed', [1, 1, 1], { order: 1 }, [PASSED, PASSED, PASSED, PASSED]],
    ['half of it', [0.5, 0.5, 0.5], { order: 1 }, [REFUTED, OPEN, REFUTED, REFUTED]],
    ['errors that grow', [-1, -1, -1], { order: 1 }, [REFUTED, OPEN, REFUTED, REFUTED]],
    ['twice a lower bound', [2, 2, 2], { order: 1 }, [PASSED, PASSED, PASSED, PASSED]],
    ['twice an exact order', [2, 2, 2], { order: 1, twoSided: true }, [REFUTED, OPEN, REFUTED, REFUTED]],
    ['half, in a wide margin', [0.5, 0.5, 0.5], { order: 1, margin: 0.6 }, [PASSED, PASSED, PASSED, PASSED]],
    ['a plateau under a high slope', [3, 3, 0, 0], { order: 1 }, [OPEN, OPEN, REFUTED, REFUTED]],
    ['a steep start before the order claimed', [4, 4, 1], { order: 1 }, [OPEN, OPEN, PASSED, PASSED]],
    ['a slow start before it', [0.2, 0.6, 1], { order: 1 }, [REFUTED, OPEN, PASSED, OPEN]],
    ['rates on their way up to it', [0.1, 0.3, 0.6], { order: 1 }, [REFUTED, OPEN, REFUTED, OPEN]],
    ['any order, if none is claimed', [0.2, 0.2, 0.2], {}, [PASSED, PASSED, PASSED, PASSED]],
    ['errors that grow, if none is claimed', [-0.3, -0.3, -0.3], {}, [REFUTED, OPEN, REFUTED, REFUTED]],
  ])('%s', (_, rates, claim, wanted) => {
    expect(verdicts(errorsAt(rates), claim)).toEqual(wanted);
  });
});

it('gives the slope over all levels, and the finest rate', () => {
  const { order, interval, finest } = judgeOrder(computed([2, 1]), { about: 'slope', order: 1 });
  expect([order, ...interval, finest]).toEqual([1.5, 1.5, 1.5, 1].map((value) => expect.closeTo(value, 12)));
});

it('leaves a claim open on too few paths, unless the measured value is to decide', () => {
  expect(verdicts(sampled([1, 1, 1, 1], 8, 1e-4), { order: 0.6 })).toEqual([OPEN, PASSED, OPEN, OPEN]);
});

it('errs on an order at the very bound no more often than its level allows', () => {
  const found = Array.from({ length: 400 }, (_, seed) => {
    const levels = sampled([1, 1, 1], 200, 0.1, seed);
    return judgeOrder(levels, { about: 'slope', order: 1, margin: 0 }).verdict;
  });
  // Each side has a chance of 0.05. So 20 are expected, with a standard deviation of 4.4.
  for (const verdict of [PASSED, REFUTED])
    expect(Math.abs(found.filter((each) => each === verdict).length - 20)).toBeLessThan(15);
});

it.each([
  [1, 'pass'],
  [0.5, 'tooLow'],
  [2, 'tooHigh'],
])('at order %d, only the doubt %s withholds the verdict', (rate, doubt) => {
  const withheld = ['pass', 'tooLow', 'tooHigh'].filter((each) => {
    const claim = { about: 'slope', order: 1, twoSided: true } as const;
    return judgeOrder(computed([rate, rate]), claim, { [each]: true }).verdict === OPEN;
  });
  expect(withheld).toEqual([doubt]);
});

it('holds a sharp claim to the order itself, inside its margin', () => {
  const at = (sharp) => judgeOrder(computed([0.99, 0.99, 0.99]), { about: 'limit', order: 1, sharp });
  expect([at(false).verdict, at(true)]).toEqual([
    PASSED,
    expect.objectContaining({ verdict: REFUTED, ground: 'local rates' }),
  ]);
});

it.each([
  [{ about: 'slope', order: 1 }, [0.88, Infinity], 0.88],
  [{ about: 'slope', order: 1, margin: 0.25, twoSided: true }, [0.75, 1.25], 0.75],
  [{ about: 'finest', order: 0.25 }, [0.19, Infinity], 0.145],
  [{ about: 'finest' }, [0.05, Infinity], 0.1],
  [{ about: 'estimate', order: 0.05 }, [0.05, Infinity], 0.05],
] as const)('bounds %j', (claim, [low, high], passing) => {
  const { allowed, accepted } = boundsOf(claim);
  expect([...allowed, accepted[0]]).toEqual([expect.closeTo(low, 12), high, expect.closeTo(passing, 12)]);
});

describe('a plateau', () => {
  it.each([
    [[3, 3, 0.9], true],
    [[3, 3, 1.1], false],
    [[0.04], true],
    [[0.06], false],
  ])('in the rates %j: %s', (rates, wanted) => {
    expect(hasPlateau(computed(rates))).toBe(wanted);
  });

  it('is not a drop that noise explains', () => {
    expect([0.7, 0.9].map((noise) => hasDropped(1, { value: 0.2, noise }))).toEqual([true, false]);
  });

  it('is no objection to the claim that errors grow, or stay level', () => {
    const at = (order) => judgeOrder(computed([order, order]), { about: 'slope', order, margin: 0.1, twoSided: true });
    expect([-1, 0].map((order) => at(order).verdict)).toEqual([PASSED, PASSED]);
  });
});
