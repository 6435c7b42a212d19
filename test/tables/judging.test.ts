import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { auditTable } from '../../src/api/order/report.js';
import { FIXTURES } from './forms.js';

const fixture = (name) => readFileSync(new URL(name, FIXTURES));
const halvings = (count) => Array.from({ length: count }, (_, i) => 2 ** -(i + 2));
const table = (steps, error, name = 'error') => `h,${name}\n${steps.map((h, i) => `${h},${error(h, i)}`).join('\n')}`;
/** Errors that fall by these rates at each halving. */
const withRates = (rates) =>
  table(halvings(rates.length + 1), (_, i) => 2 ** -rates.slice(0, i).reduce((a, b) => a + b, 1.1));
const verdict = (input, options) => auditTable(input, options).verdict;
const first = (input, options = {}) => auditTable(input, options).result.series[0];
const caveats = (input, options = {}) => first(input, options).caveats.map(({ kind }) => kind);

it('a choice of levels does not hide that the rates of all still move', () => {
  const warnings = (rates) => auditTable(withRates(rates), { levels: { from: 3 } }).warnings;
  expect(warnings([0.42, 0.55, 0.7, 0.74])).toEqual([
    expect.stringMatching(/chosen levels alone.*0\.42, 0\.55, 0\.7, 0\.74/),
  ]);
  expect(warnings([0.5, 0.5, 0.5, 0.5])).toEqual([]);
});

describe('intervals', () => {
  it("are Student's, from the residuals", () => {
    // scipy.stats.linregress on the logarithms, with t(0.975, 2).
    expect(first(fixture('plain.csv')).interval).toEqual([expect.closeTo(0.480882, 5), expect.closeTo(0.513432, 5)]);
  });

  it('assume the worst correlation of standard errors', () => {
    const { order, interval } = first('h,error,se\n0.4,0.16,0.0016\n0.2,0.04,0.0004\n0.1,0.01,0.0001');
    // The ends, each 1% off in opposite directions, tilt the line by 0.02 / log 4.
    expect(interval![1] - order).toBeCloseTo((1.959964 * 0.02) / Math.log(4), 6);
  });

  it('do not exist for two levels', () => {
    expect(first(withRates([2])).interval).toBeNull();
  });
});

describe('an expected order', () => {
  it.each([
    ['indexed.csv', 2, 'passed'],
    ['indexed.csv', 1, 'passed'],
    ['indexed.csv', 2.5, 'refuted'],
    ['plain.csv', 0.5, 'passed'],
    ['plain.csv', 1, 'refuted'],
    ['counts.dat', 0.25, 'passed'],
    ['counts.dat', 0.5, 'refuted'],
    ['readme.md', 0.25, 'passed'],
    ['readme.md', 0.31, 'inconclusive'],
    ['diverging.csv', 0.5, 'refuted'],
    ['floor.csv', 4, 'inconclusive'],
    ['floor.csv', 1, 'inconclusive'],
    ['floor.csv', 5, 'refuted'],
    ['sign-change.csv', 0.1, 'inconclusive'],
    ['sign-change.csv', 1, 'inconclusive'],
  ])('of %s at %d is %s', (name, order, wanted) => {
    expect(verdict(fixture(name), { expect: order })).toBe(wanted);
  });

  it('tells 1/4 from 0 and from 1/2', () => {
    const at = (rate, options) => verdict(withRates([rate, rate, rate]), options);
    expect([0, 0.25, 0.5].map((rate) => at(rate, { expect: 0.25 }))).toEqual(['refuted', 'passed', 'passed']);
    expect([0, 0.25, 0.5].map((rate) => at(rate, { expect: 0.25, margin: 0.05 }))).toEqual([
      'refuted',
      'passed',
      'refuted',
    ]);
  });

  it.each([[[0.1, 0.05, 0.02, 0.01]], [[0.4, 0.3, 0.2, 0.1]]])('is decided at the steps %j', (steps) => {
    const text = table(steps, (h) => (3.1 * h * h).toExponential(2));
    expect([2, 2.3].map((order) => verdict(text, { expect: order }))).toEqual(['passed', 'refuted']);
  });

  it('passes on three levels only if both rates hold and agree', () => {
    const cases = [
      [1.95, 1.98],
      [1.9, 1.94],
      [1.95, 2.1],
    ];
    expect(cases.map((rates) => verdict(withRates(rates), { expect: 2 }))).toEqual([
      'passed',
      'inconclusive',
      'inconclusive',
    ]);
  });

  it('may differ between the series', () => {
    const text = 'h,L2,H1\n0.1,3.10e-3,0.210\n0.05,8.02e-4,0.106\n0.025,2.03e-4,0.0532\n0.0125,5.09e-5,0.0266';
    expect([[2, 1], [1, 2], 2].map((orders) => verdict(text, { expect: orders }))).toEqual([
      'passed',
      'refuted',
      'refuted',
    ]);
    expect(() => auditTable(text, { expect: [1, 2, 3] })).toThrow('3 orders for 2 series');
  });

  it('is not decided by errors of one digit, however straight their line', () => {
    const { verdict: found, checks } = auditTable('h,error\n0.4,0.004\n0.2,0.002\n0.1,0.001', { expect: 1 });
    expect([found, checks[1].summary]).toEqual(['inconclusive', expect.stringContaining('more digits')]);
  });

  it.each(['cells', 'DoFs', 'nDoFs', 'N (cells)', 'dim V_h', 'tetrahedra'])('waits for the dimension of %s', (name) => {
    const text = `${name},error\n16,3.10e-3\n64,8.02e-4\n256,2.03e-4\n1024,5.09e-5`;
    expect([undefined, 1, 2].map((dimension) => verdict(text, { expect: 2, dimension }))).toEqual([
      'inconclusive',
      'refuted',
      'passed',
    ]);
  });

  it('does not pass while a series or a table is left unjudged', () => {
    const good = withRates([2, 2, 2]);
    expect(verdict(`${good}\n\nh,error\n0.1,0\n0.05,0`, { expect: 2 })).toBe('inconclusive');
    const document = `${good}\n\nh,error\n0.1,1e-2\n0.05,oops\n0.025,1e-3`;
    expect(auditTable(document)).toMatchObject({ verdict: 'passed', warnings: [expect.stringContaining('"oops"')] });
    expect([undefined, 1].map((number) => verdict(document, { expect: 2, table: number }))).toEqual([
      'inconclusive',
      'passed',
    ]);
  });

  it('never passes when the true order is lower by half or more, whatever the next term', () => {
    const law = fc.record({
      order: fc.constantFrom(0.25, 0.5, 1, 2, 4),
      next: fc.integer({ min: -20, max: 20 }),
      levels: fc.integer({ min: 3, max: 8 }),
    });
    fc.assert(
      fc.property(law, ({ order, next, levels }) => {
        const text = table(halvings(levels), (h) => (h ** order * (1 + (next / 10) * h)).toExponential(3));
        return verdict(text, { expect: order + 0.5 }) !== 'passed';
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('a misleading fit', () => {
  it('stops above a floor, which --levels can leave out', () => {
    const { order, levels } = first(fixture('floor.csv'));
    expect([order, levels.filter(({ fitted }) => fitted).length]).toEqual([expect.closeTo(4, 2), 4]);
    expect(auditTable(fixture('floor.csv')).warnings.join()).toContain('rounding floor');
    expect(verdict(fixture('floor.csv'), { expect: 4, levels: { from: 1, to: 4 } })).toBe('passed');
  });

  it.each([
    ['a plateau', table(halvings(9), (h) => h * h + 1e-4), ['floor', 'drift']],
    ['rounding that grows again', table(halvings(9), (h) => h ** 4 + 1e-9 / h), ['floor']],
    [
      'noise of either sign on the floor',
      table(halvings(7), (h, i) => (i < 4 ? h ** 8 : (-1) ** i * 1e-12)),
      ['floor'],
    ],
    ['rates that climb', withRates([1.2, 1.6, 1.8, 1.9]), ['drift']],
    ['a last rate that breaks away', withRates([2, 2.01, 2, 2.01, 2, 1.3]), ['drift']],
    ['a change of sign', fixture('sign-change.csv'), ['sign-change', 'drift']],
    ['two levels', withRates([2]), ['few-levels']],
    ['a run that blew up', `${withRates([2, 2, 2])}\n0.001,inf`, ['failed-run']],
    ['errors lost in their noise', 'h,bias,se\n0.4,0.04,0.006\n0.2,0.02,0.006\n0.1,0.01,0.006', ['noise']],
    ['a bend that standard errors hide', 'h,error,se\n8,64.0,0.01\n4,32.0,0.01\n2,4.00,0.001\n1,1.00,0.001', ['drift']],
  ])('is named for %s, and does not pass', (_, input, kinds) => {
    expect(caveats(input)).toEqual(kinds);
    expect(verdict(input, { expect: 0.1 })).toBe('inconclusive');
  });

  it.each([[[1.95, 1.98, 2]], [[0.22, 0.3, 0.21, 0.27]], [[3.8, 3.95, 3.99]], [[1.1, 0.9, 1.05, 0.97]]])(
    'is not alleged of rates %j',
    (rates) => {
      expect(caveats(withRates(rates))).toEqual([]);
    },
  );

  it('still refutes when the rates fall away from the claim, but not when they climb toward it', () => {
    expect(verdict(withRates([1.4, 1.2, 1.1, 1.02]), { expect: 2 })).toBe('refuted');
    expect(verdict(withRates([0.8, 1.1, 1.3, 1.5]), { expect: 2 })).toBe('inconclusive');
  });

  it('gives the order that a close reference hides', () => {
    const against = (reference) => table(halvings(5), (h) => h ** 0.75 - reference ** 0.75);
    const close = first(against(2 ** -9), { reference: 2 ** -9 });
    expect(close.order).toBeGreaterThan(0.8);
    expect(close.caveats).toEqual([{ kind: 'reference', message: expect.stringContaining('true order of 0.75') }]);
    expect(verdict(against(2 ** -9), { expect: 0.85, reference: 2 ** -9 })).toBe('inconclusive');
    expect(verdict(against(2 ** -16), { expect: 0.75, reference: 2 ** -16 })).toBe('passed');
    expect(() => auditTable(fixture('counts.dat'), { reference: 1 / 8192 })).toThrow('in the unit of "M"');
  });
});

describe('printed rates', () => {
  const study = fc.record({
    rates: fc.array(
      fc.integer({ min: 20, max: 400 }).map((n) => n / 100),
      { minLength: 3, maxLength: 6 },
    ),
    ratio: fc.constantFrom(1.5, 2, 3, Math.SQRT2),
    digits: fc.integer({ min: 2, max: 5 }),
    decimals: fc.integer({ min: 1, max: 4 }),
    onCoarser: fc.boolean(),
    upsideDown: fc.boolean(),
  });

  function print({ rates, ratio, digits, decimals, onCoarser, upsideDown }, misprinted = -1) {
    const rows = [0, ...rates].map((_, i) => {
      const error = 0.7 * ratio ** -rates.slice(0, i).reduce((a, b) => a + b, 0);
      const k = onCoarser ? i : i - 1;
      const rate = k in rates ? (rates[k] + (k === misprinted ? 0.05 : 0)).toFixed(decimals) : '-';
      return `${(0.37 / ratio ** i).toPrecision(digits)} ${error.toPrecision(digits)} ${rate}`;
    });
    return ['h error order', ...(upsideDown ? rows.toReversed() : rows)].join('\n');
  }

  it('are never refuted when computed before the rounding', () => {
    fc.assert(
      fc.property(study, (each) => verdict(print(each), {}) === 'passed'),
      { seed: 1, numRuns: 250 },
    );
  });

  it('do not pass where the digits would allow any rate', () => {
    const { checks } = auditTable('h,error,rate\n0.3,0.2,\n0.2,0.1,7.5');
    expect([checks[1].verdict, checks[1].summary]).toEqual(['skipped', expect.stringContaining('too few digits')]);
  });

  it('may all be cut off, but not one alone, nor at one decimal', () => {
    // The rates are 2.966, 2.987 and 2.995.
    const printed = (a, b, c) => `N,error,rate\n8,4.2130e-3,\n16,5.3910e-4,${a}\n32,6.8020e-5,${b}\n64,8.5310e-6,${c}`;
    expect(auditTable(printed('2.96', '2.98', '2.99')).checks[1].summary).toContain('cut off instead of rounded');
    expect([printed('2.96', '2.99', '3.00'), printed('2.9', '2.9', '2.9')].map((text) => verdict(text, {}))).toEqual([
      'refuted',
      'refuted',
    ]);
  });

  it('are refuted when any one is 0.05 off, at five digits', () => {
    fc.assert(
      fc.property(study, fc.nat(), (each, place) => {
        const text = print({ ...each, digits: 5, decimals: 2 }, place % each.rates.length);
        return auditTable(text).checks[1].evidence?.wrong === 1;
      }),
      { seed: 1, numRuns: 250 },
    );
  });
});

describe('values in place of errors', () => {
  it("give NASA's order, limit and index", () => {
    const { order, limit, gci, interval } = first('h,value\n1,0.97050\n2,0.96854\n4,0.96178');
    expect([order.toFixed(6), limit!.toFixed(6), (100 * gci!).toFixed(4), interval]).toEqual([
      '1.786170',
      '0.971300',
      '0.1031',
      null,
    ]);
  });

  it('are extrapolated at unequal ratios', () => {
    const text = table([0.9, 0.4, 0.3, 0.1], (h) => 7 - 3 * h ** 1.7, 'f');
    expect(first(text, { values: true })).toMatchObject({ order: expect.closeTo(1.7, 9), limit: expect.closeTo(7, 9) });
    expect([1.7, 2].map((order) => verdict(text, { values: true, expect: order }))).toEqual(['passed', 'refuted']);
  });

  it.each([
    ['oscillate', (h, i) => 5 + (-1) ** i * h, 'inconclusive'],
    ['diverge', (h) => 5 + 0.01 / h, 'refuted'],
  ])('have no limit when they %s', (_, value, wanted) => {
    const text = table(halvings(5), value, 'value');
    expect([first(text).limit, verdict(text, { expect: 1 })]).toEqual([null, wanted]);
  });

  it('need three that differ', () => {
    expect(() => auditTable('h,value\n4,1.2\n2,1.1\n1,1.1')).toThrow('fewer than three');
  });

  it('have their printed orders and ratios checked', () => {
    const text = (order) => `h,drag,ratio,order\n4,0.96178,,\n2,0.96854,,\n1,0.97050,3.45,${order}`;
    expect([1.79, 1.9].map((order) => verdict(text(order), {}))).toEqual(['passed', 'refuted']);
  });
});

it.each([
  [{ expect: -1 }, '--expect'],
  [{ expected: 2 }, 'no option "expected"'],
  [{ margin: 0.1 }, 'with --expect'],
  [{ levels: { from: 3, to: 2 } }, '--levels'],
  [{ levels: { from: 4 } }, 'within --levels'],
  [{ table: 2 }, 'holds 1 table'],
  [{ x: 'h' }, 'one of "dt", "error"'],
  [{ y: ['L2'] }, 'one of "error"'],
])('refuses the options %j', (options, message) => {
  expect(() => auditTable(fixture('plain.csv'), options)).toThrow(message);
});
