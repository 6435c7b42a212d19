// Solvers that set their own initial value: correct ones pass, and each fault is refuted wherever it can be seen.
import { describe, expect, test } from 'vitest';
import { examinationChecks } from '../../../properties/solver/index.js';
import { examine } from '../../support/context.js';
import { asked, normals } from '../build.js';
import { ANDERSON, HEUN, LATTICE } from '../fields/recipes.js';
import { changed } from '../fields/solver.js';
import { euler, SINE as SINE_OF_U } from '../fields/terms.js';
import { explicit, implicit } from '../settings/parts.js';
import { GHOSTS } from '../settings/stencils.js';
import { checkNamed, expectRefuted } from '../verdicts.js';
import { rerun, startingAt, UNRELATED } from './build.js';
import { ALL_FIXED, ARCH, CLOSED, COSINE, GIVEN, RING, SIGMA_FREE, SINE, UNIT } from './parts.js';

const typical = implicit(UNIT, {}, ALL_FIXED);
const withSigma = implicit(UNIT, {}, SIGMA_FREE);
const onRing = explicit(RING, {}, ALL_FIXED);
const resultOf = (id, solver) => examine(checkNamed(id), { solver });

describe('a correct solver', () => {
  test.each([
    [
      'from 0, with a seed alone and all fixed',
      startingAt(typical, 0),
      /./,
      'structure.memory limit.diffusion limit.boundary limit.drift limit.source structure.initial structure.repeat noise.scale noise.variance noise.points noise.gaussian noise.tails noise.independence noise.stream noise.covariance noise.pathwise noise.stationary rate.uniform rate.law',
    ],
    [
      'from a sine, with sigma free',
      startingAt(withSigma, ...SINE),
      /^limit|^structure|scale|covariance|rate\.(time|space)/,
      'structure.memory limit.diffusion limit.boundary limit.drift limit.source limit.trajectory structure.initial structure.clock structure.paths structure.repeat structure.reflection noise.scale noise.covariance rate.time rate.space',
    ],
    [
      'from a constant between Dirichlet ends, on given noise',
      startingAt(implicit(UNIT, {}, GIVEN), 0.3),
      /diffusion|drift|causality|clock|uniform/,
      'limit.diffusion limit.drift structure.causality rate.uniform',
    ],
    [
      'from a cosine on a ring, explicit, with its last state alone',
      rerun(startingAt(onRing, ...COSINE)),
      /diffusion|boundary|initial|stability|repeat|gaussian|pathwise/,
      'limit.diffusion limit.boundary structure.initial structure.stability structure.repeat noise.gaussian',
    ],
    [
      'from a constant, with a Stratonovich multiplier',
      startingAt(changed(HEUN, {}), 0.3),
      /diffusion|multiplier|calculus/,
      'limit.diffusion limit.multiplier noise.multiplier noise.calculus',
    ],
    [
      'on a rectangle',
      startingAt(changed(LATTICE, {}), 'x*y/24', (x, y) => (x * y) / 24),
      /boundary|initial/,
      'limit.boundary structure.initial',
    ],
  ])('passes %s', async (_, solver, selected, passes) => {
    const results = [];
    for (const check of examinationChecks) if (selected.test(check.id)) results.push(await examine(check, { solver }));
    const ran = results.filter(({ verdict }) => verdict !== 'skipped');
    expect(ran.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual(passes.split(' ').map((id) => `${id} passed`));
  });
});

const slower = (solver) => asked(solver, ({ diffusion }) => ({ diffusion: 0.9 * diffusion }));
const withDrift = (solver, coefficients) => asked(solver, () => ({ drift: { coefficients } }));
const louder = (solver) => asked(solver, ({ sigma }) => ({ sigma: 1.1 * sigma }));
const closed = { left: GHOSTS.copy, right: GHOSTS.copy };
const stepShort = asked(withSigma, ({ time, steps }) => ({ time: steps === 7 ? (6 * time) / 7 : time }));
const sameEachStep = ({ seed, n }) => {
  const draw = normals(seed);
  const [numbers, at] = [Array.from({ length: n }, () => draw()), { next: 0 }];
  return () => () => numbers[at.next++ % n];
};

test.each([
  ['a slow diffusion, from 0', startingAt(slower(typical), 0), 'limit.diffusion', /the diffusion were 0\.9/],
  ['a slow diffusion, from a sine', startingAt(slower(typical), ...SINE), 'limit.diffusion', /the diffusion were 0\.9/],
  ['a slow diffusion, from a constant on a ring', startingAt(slower(onRing), 0.3), 'limit.diffusion', /were 0\.9/],
  [
    'no drift, from 0',
    rerun(startingAt(withDrift(typical, [0]), 0)),
    'limit.drift',
    /a step is off .* does not fall under refinement/,
  ],
  [
    'no cubic term, from 0',
    startingAt(withDrift(withSigma, [0, 1]), 0),
    'limit.drift',
    /a step is off .* does not fall under refinement/,
  ],
  ['no cubic term, from a sine', startingAt(withDrift(typical, [0, 1]), ...SINE), 'limit.drift', /the drift's effect/],
  [
    'a drift that ignores the request',
    startingAt(withDrift(implicit(CLOSED), [0, 1, 0, -1]), 0),
    'limit.drift',
    /the drift's effect/,
  ],
  ['a source, from 0', startingAt(withDrift(typical, [0.1, 1, 0, -1]), 0), 'limit.source', /a constant that is added/],
  ['closed ends for zero ones', startingAt(implicit(UNIT, closed, GIVEN), 0), 'limit.boundary', /first and last rows/],
  [
    'closed ends for a ring, from a cosine that suits both',
    startingAt(implicit(RING, closed, ALL_FIXED), ...COSINE),
    'limit.boundary',
    /a step is off .* does not fall under refinement/,
  ],
  ['loud noise, from an arch', startingAt(louder(typical), ...ARCH), 'noise.scale', /1\.1\d* \[|1\.09/],
  [
    'loud noise, with its last state alone',
    rerun(startingAt(louder(typical), 0.3), UNRELATED),
    'noise.scale',
    /as large/,
  ],
  [
    'the same noise in each step',
    rerun(startingAt(implicit(UNIT, {}, { ...ALL_FIXED, generator: sameEachStep }), 0), UNRELATED),
    'noise.independence',
    /8 steps has \d\d/,
  ],
  [
    'a cfl that is too large',
    startingAt(explicit(UNIT, {}, { ...ALL_FIXED, cfl: 0.55 }), 0),
    'structure.stability',
    /declares a cfl of 0\.55/,
  ],
  ['a step too few', startingAt(stepShort, ...SINE), 'structure.clock', /of 7 has evolved/],
  ['a sine declared as 0', rerun(startingAt(typical, 0, SINE[1])), 'structure.initial', /starts from 0,/],
  ['0 declared as a sine', startingAt(typical, SINE[0], () => 0), 'structure.initial', /Step 0 differs/],
  [
    "Itô's integral for Stratonovich's",
    startingAt(changed(HEUN, { term: euler(SINE_OF_U) }), 0.3),
    'noise.calculus',
    /in Itô's sense/,
  ],
])('refutes %s', (_, solver, refutedBy, says) => expectRefuted({ solver, refutedBy, says }));

describe('what cannot be seen does not pass', () => {
  test('a check that needs other starts names the remedy', async () => {
    expect(await resultOf('limit.modes', startingAt(typical, 0))).toMatchObject({
      verdict: 'skipped',
      summary:
        "The solver's initial value is fixed at 0, and this check needs to vary it. Make the initial value an input of the solver.",
    });
  });

  test.each([
    ['without noise, from a constant on a ring', startingAt({ ...onRing, fixed: { sigma: 0 } }, 0.3)],
    ['where no path can be followed', rerun(startingAt(typical, 0), UNRELATED)],
  ])('the diffusion is warned of %s', async (_, solver) => {
    expect(await resultOf('limit.diffusion', solver)).toMatchObject({
      verdict: 'skipped',
      warnings: [expect.stringContaining('The diffusion is not tested')],
    });
  });

  test('so is a cubic term that faint noise does not reach', async () => {
    const solver = startingAt({ ...typical, fixed: { ...typical.fixed, sigma: 0.01 } }, 0);
    expect((await resultOf('limit.drift', solver)).warnings).toEqual([expect.stringContaining('higher terms')]);
  });

  async function verdictsOf(solver) {
    const ids = { passed: [], refuted: [], inconclusive: [], skipped: [] };
    for (const check of examinationChecks) ids[(await examine(check, { solver })).verdict].push(check.id);
    return ids;
  }

  test('a start that nothing moves is inconclusive', async () => {
    const verdicts = await verdictsOf(startingAt(changed(ANDERSON, {}, { fixed: { drift: 'u - u^3' } }), 0));
    expect(verdicts).toMatchObject({
      passed: [],
      refuted: [],
      inconclusive: ['structure.memory', 'limit.source', 'structure.initial'],
    });
  });

  test('a solver that returns zeros passes only for starting at 0', async () => {
    const solve = ({ paths, save, initial }) => Array.from({ length: paths }, () => save.map(() => initial));
    expect((await verdictsOf({ ...startingAt(typical, 0), solve })).passed).toEqual(['structure.initial']);
  });
});

describe('a solver that returns only its last state', () => {
  const free = implicit(UNIT);
  const anew = {
    ...asked(free, ({ seed, save }) => (seed === undefined ? {} : { seed: seed + save.length })),
    lastStateOnly: true,
  };

  test('is held to its initial value by a short step', async () => {
    expect((await resultOf('structure.initial', rerun(free))).verdict).toBe('passed');
    const solver = rerun(asked(free, ({ initial }) => ({ initial: initial.map(() => 0) })));
    await expectRefuted({ solver, refutedBy: 'structure.initial', says: /always starts from 0/ });
  });

  test('may draw other noise when other steps are saved', async () => {
    expect(await resultOf('structure.repeat', anew)).toMatchObject({
      verdict: 'passed',
      claim: expect.stringContaining("except on the solver's own noise"),
    });
    await expectRefuted({
      solver: { ...anew, lastStateOnly: false },
      refutedBy: 'structure.repeat',
      says: /Saving only/,
    });
  });

  test.each([['seed'], ['increments']])('but not take other steps, with %s', async (kind) => {
    const solver = { ...asked(anew, ({ time, save }) => ({ time: time / save.length })), noise: [kind] };
    await expectRefuted({ solver, refutedBy: 'structure.repeat', says: /Saving only/ });
  });
});
