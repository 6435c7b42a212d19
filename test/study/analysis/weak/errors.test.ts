import '../../../support/uncounted.js';
import { describe, expect, test } from 'vitest';
import { gap, refusal } from '../../support.js';
import { CHANCE, exactErrors, holds, slopeOf, FIRST_MODE, HEAT, meanSquare, misfit, seeded, weak } from './support.js';

describe('against closed forms', () => {
  test.each([
    ['space', { modes: [2, 4, 8], steps: [64], referenceSteps: 64 }],
    ['time and space', { modes: [2, 4, 8], steps: [4, 16, 64], referenceSteps: 256, referenceModes: 16 }],
  ])('in %s', async (_, levels) => {
    const { result } = await weak({ ...levels, observable: 'integral(u^2)' });
    const limit = meanSquare(result.referenceModes, result.referenceSteps);
    const truth = result.modes.map((n, i) => meanSquare(n, result.steps[i]) - limit);
    expect(misfit(result.weak, truth)).toBeLessThan(CHANCE);
  });

  test('standard errors and intervals are honest over 60 seeds', async () => {
    const [truth, scores] = [exactErrors(4, HEAT.steps, HEAT.referenceSteps), []];
    let held = 0;
    for (let seed = 1; seed <= 60; seed++) {
      const { differences, standardErrors, interval } = (await weak({ seed, paths: 128 })).result.weak;
      scores.push((differences[2] - truth[2]) / standardErrors[2]);
      held += Number(holds(interval, slopeOf(HEAT.steps, truth)));
    }
    // Both bounds fail a correct estimate about once in 1,000.
    expect(Math.abs(Math.hypot(...scores) / Math.sqrt(60) - 1)).toBeLessThan(0.3);
    expect(held).toBeGreaterThanOrEqual(51);
  });

  test("the reference's own error is taken out of the order exactly, where the error is a power", async () => {
    const solver = seeded((tau) => Math.sqrt(tau));
    const { order, correctedOrder, interval } = (await weak({ solver, sigma: 0, observable: FIRST_MODE })).result.weak;
    expect(order).toBeGreaterThan(0.6);
    expect(correctedOrder).toBeCloseTo(0.5, 9);
    expect(interval).toEqual([correctedOrder, order]);
  });
});

describe('sampling', () => {
  test('neither a huge mean nor a tiny scale disturbs the standard errors', async () => {
    const plain = (await weak({})).result.weak.standardErrors;
    // At 1e9 a double resolves 1e-7, and the differences are near 1e-2.
    expect(gap((await weak({ observable: '1e9 + norm^2' })).result.weak.standardErrors, plain)).toBeLessThan(1e-4);
    // The squares underflow, so 64 groups serve, whose spread is known to 9%.
    const tiny = (await weak({ observable: '1e-200*norm^2' })).result.weak.standardErrors.map((each) => 1e200 * each);
    expect(gap(tiny, plain)).toBeLessThan(CHANCE * 0.09);
  });

  test('nor do differences that are nearly the same on every path', async () => {
    const run = async (sigma) => (await weak({ observable: 'integral', initial: '1', time: 0.1, sigma })).result.weak;
    const [loud, faint] = [await run(1), await run(1e-11)];
    const scaled = faint.standardErrors.map((each) => 1e11 * each);
    expect(gap(scaled, loud.standardErrors)).toBeLessThan(CHANCE * 0.09);
  });

  test('a level that is lost is left out and named, and the paths that are advised resolve it', async () => {
    const options = { solver: seeded((tau) => tau), observable: FIRST_MODE, steps: [2, 4, 32], modes: [1] };
    const { result, warnings } = await weak({ ...options, paths: 200 });
    const { status, errors, order, pathsNeeded } = result.weak;
    expect(status).toEqual(['resolved', 'resolved', 'lost']);
    expect(order).toBeCloseTo(slopeOf([2, 4], errors.slice(0, 2)), 12);
    expect(warnings.join()).toMatch(
      new RegExp(`at 32 steps cannot be told from sampling error.*--paths ${pathsNeeded[2]} `),
    );
    const again = await weak({ ...options, paths: pathsNeeded[2] });
    expect(again.result.weak.status[2]).toBe('resolved');
  });

  test.each([
    ['an odd observable', { observable: 'integral' }, 'lost', /sampling noise/, /consistent with zero/],
    ['an event that never happens', { observable: 'norm > 5' }, 'lost', /sampling noise/, /too rare/],
    ['an indicator on few paths', { observable: 'norm > 0.1', paths: 4 }, 'lost', /sampling noise/, /rough/],
    ['a single path', { paths: 1 }, 'lost', /sampling noise/, /One path/],
    ['an exact scheme', { scheme: 'backward-euler' }, 'zero', /zero, up to rounding/, /weak error at .* is zero/],
    ['an end that is held', { observable: 'u(1)^2' }, 'zero', /zero, up to rounding/, /weak error at .* is zero/],
    ['an identity', { observable: 'norm^2 - integral(u^2)' }, 'zero', /zero, up to rounding/, /is zero/],
    [
      'a symmetry without noise',
      { observable: 'integral(u^3)', initial: '[0,1]', time: 0.1, sigma: 0 },
      'zero',
      /zero, up to rounding/,
      /is zero/,
    ],
  ])('%s gives no order, and passes no claim', async (_, options, kind, reason, warning) => {
    const { verdict, result, warnings } = await weak({ ...options, expect: 0.1 });
    expect(result.weak).toMatchObject({ order: null, interval: null, status: [kind, kind, kind] });
    expect([verdict, result.weak.reason]).toEqual(['inconclusive', expect.stringMatching(reason)]);
    expect(warnings.join()).toMatch(warning);
  });

  test('an event that no path has met has no standard error, not one of zero', async () => {
    expect((await weak({ observable: 'norm > 5' })).result.weak.standardErrors).toEqual([null, null, null]);
  });

  test('an error that changes sign has no order, and one that vanishes at a level passes no claim', async () => {
    const run = (shift) => weak({ solver: seeded(shift), sigma: 0, observable: FIRST_MODE, expect: 0.5 });
    const crossing = await run((tau) => tau * (tau - 0.1));
    expect(crossing.result.weak).toMatchObject({ order: null, reason: expect.stringMatching(/changes sign/) });
    const touching = await run((tau) => (tau - 1 / 16) * (tau - 1 / 128));
    expect(touching.result.weak.status).toEqual(['resolved', 'resolved', 'zero']);
    expect([touching.verdict, touching.checks[0].summary]).toEqual([
      'inconclusive',
      expect.stringMatching(/far below/),
    ]);
  });
});

describe('the verdict', () => {
  const judged = ({ checks, facts }) => [checks.at(-1).id, checks.at(-1).verdict, Object.fromEntries(facts).judged];

  test('without a claim is that of the strong errors, which an observable leaves as they are', async () => {
    const [plain, both] = [await weak({ observable: undefined }), await weak({})];
    expect({ ...both.result, weak: undefined }).toEqual(plain.result);
    expect(judged(both)).toEqual(['study.convergence', plain.verdict, expect.stringMatching(/^the strong order/)]);
  });

  test('on --expect is about the weak order, unless a norm is named', async () => {
    // The paper's scheme has the weak order 1 on a linear drift in a fixed number of modes.
    const problem = { scheme: 'backward-euler', drift: '-u', steps: [16, 32, 64], referenceSteps: 512, paths: 512 };
    const [weakOrder, strongOrder] = [/^the weak order/, /^the strong order in finalL2/].map((text) =>
      expect.stringMatching(text),
    );
    expect(judged(await weak({ ...problem, expect: 0.5 }))).toEqual(['study.weak-order', 'passed', weakOrder]);
    expect(judged(await weak({ ...problem, expect: 2 }))).toEqual(['study.weak-order', 'refuted', weakOrder]);
    expect(judged(await weak({ expect: 2, norm: 'finalL2' }))).toEqual(['study.order', 'refuted', strongOrder]);
  });

  test.each([
    ['order 1/2, which the reference inflates past the claim', Math.sqrt, { expect: 0.6 }, /raise --reference-steps/],
    ['a reference that is too close', (tau) => tau, { expect: 0.5, referenceSteps: 32 }, /so close/],
    [
      'order 1, which a second term steepens past the claim',
      (tau) => tau - 0.18 * Math.sqrt(tau),
      { expect: 1.3 },
      /ever faster/,
    ],
    ['a plateau', (tau) => (tau > 0.2 ? 1 : tau > 0.01 ? 0.1 : 0), { expect: 0.5 }, /stops falling/],
  ])('does not pass %s', async (_, shift, options, message) => {
    const { verdict, checks } = await weak({ solver: seeded(shift), sigma: 0, observable: FIRST_MODE, ...options });
    expect([verdict, checks[0].summary]).toEqual(['inconclusive', expect.stringMatching(message)]);
  });

  test.each([
    ['order 1', 'passed', (tau) => tau, 0.9],
    ['order 1', 'refuted', (tau) => tau, 1.4],
    ['order 1 that nears zero', 'inconclusive', (tau) => tau - 0.04, 1.4],
    ['order 2 on a floor', 'inconclusive', (tau) => tau ** 2 + 0.02, 1],
  ])('against the built-in reference, %s is %s', async (_, verdict, shift, claim) => {
    const options = { solver: seeded(shift), sigma: 0, observable: FIRST_MODE, reference: 'builtin', expect: claim };
    const { checks } = await weak(options);
    expect(checks[0].verdict).toBe(verdict);
    expect(checks[0].summary.includes('may share one error')).toBe(verdict === 'inconclusive');
  });

  test('neither passes nor refutes an order in space that a damped reference has inflated', async () => {
    // The steps resolve the finest level, and not the reference. The true order is 1.
    const levels = {
      scheme: 'collocation',
      time: 0.25,
      modes: [1, 2, 4],
      steps: [40],
      referenceSteps: 40,
      referenceModes: 16,
    };
    for (const claim of [{ expect: 1.3 }, { expect: 1, margin: 0.1 }]) {
      const { verdict, checks } = await weak({ ...levels, ...claim, paths: 2000 });
      expect([verdict, checks[0].summary]).toEqual(['inconclusive', expect.stringMatching(/damps its highest modes/)]);
    }
  });

  test('does not pass grids that have no limit', async () => {
    const lattice = { scheme: 'collocation', length: '1,1', modes: [2, 4], steps: [4], referenceSteps: 4, paths: 16 };
    expect((await weak({ ...lattice, expect: 0.1 })).checks[0].summary).toMatch(/no order in space/);
  });
});

describe('a solver that takes only a seed', () => {
  test('is asked for final states on seeds of their own, has no strong errors, and is told the cost', async () => {
    const [solver, asked] = [seeded(), []];
    const spy = { ...solver, solve: (request) => (asked.push(request), solver.solve(request)) };
    const { result, warnings, tables, title } = await weak({ solver: spy, paths: 1024 });
    expect(asked.filter(({ save, steps }) => save.join() !== String(steps))).toEqual([]);
    const seeds = asked.flatMap(({ paths, seed }) => (paths > 1 ? seed : []));
    expect(new Set(seeds).size).toBe((4 * 1024) / 16);
    expect(misfit(result.weak, exactErrors(4, HEAT.steps, HEAT.referenceSteps))).toBeLessThan(CHANCE);
    const [empty, none] = [[], null].map((value) => ({ supL2: value, finalL2: value, lqLq: value }));
    expect(result).toMatchObject({ errors: empty, standardErrors: empty, localRates: empty, weak: { coupled: false } });
    expect([result.orders, result.intervals]).toEqual([none, none]);
    expect([title, tables.map(({ name }) => name)]).toEqual([expect.stringMatching(/^Weak/), ['weak-errors']]);
    expect(warnings[0]).toMatch(/without coupling.*about [\d,]+ paths.*"increments" or "ou"/);
    const coupled = (await weak({ paths: 1024 })).result.weak;
    expect(result.weak.standardErrors[2]).toBeGreaterThan(2 * coupled.standardErrors[2]);
  });

  test('can be compared with the built-in reference', async () => {
    const { result } = await weak({ solver: seeded(), reference: 'builtin', paths: 1024 });
    expect(misfit(result.weak, exactErrors(4, HEAT.steps, 1e9))).toBeLessThan(CHANCE);
  });

  const MODE = { observable: FIRST_MODE, modes: [1] };
  const alike = (request) => Array(request.paths).fill(seeded((tau) => 9 * tau).solve(request)[0]);

  test.each([
    ['errors that fall', seeded((tau) => 9 * tau), 'passed', /errors fall/],
    ['a mean that grows like log(steps)', seeded(Math.log), 'inconclusive', /may or may not|may not be falling/],
    ['one path for a whole request', { ...seeded(), solve: alike }, 'inconclusive', /not independent/],
    ['no noise', { ...seeded(), solve: (r) => seeded().solve({ ...r, sigma: 0 }) }, 'refuted', /depend on the noise/],
    ['a blow-up', seeded((tau) => (tau > 0.2 ? 1e200 : 0)), 'refuted', /overflows/],
  ])('with %s', async (_, solver, verdict, message) => {
    expect((await weak({ ...MODE, solver })).checks.at(-1)).toMatchObject({
      verdict,
      summary: expect.stringMatching(message),
    });
  });

  test('is pointed to --observable without one, and has no norm to make a claim about', async () => {
    await expect(weak({ solver: seeded(), observable: undefined })).rejects.toEqual(refusal(/--observable/));
    await expect(weak({ solver: seeded(), expect: 1, norm: 'supL2' })).rejects.toEqual(refusal(/Leave out --norm/));
  });
});
