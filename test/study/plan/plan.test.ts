import { expect, test } from 'vitest';
import { objection } from '../../../src/solver/protocol/request.js';
import { furtherReference } from '../../../src/study/analysis/cautions.js';
import { planStudy } from '../../../src/study/plan/levels.js';
import { LIMITS } from '../../../src/study/plan/limits.js';
import { planSimulation } from '../../../src/study/run/simulate.js';
import { refusal } from '../support.js';

const solverWith = (fields) => ({ name: 'mine', space: 'grid', noise: ['increments'], ...fields });
const RING = { domain: { length: 4, boundary: 'periodic' }, points: 'ends' };
const NEUMANN = { domain: { boundary: 'neumann' } };

test.each([
  { cfl: 0.5 },
  { ...NEUMANN, cfl: 0.25, maxStep: 1e-3, sizes: 'odd' },
  { ...RING, sizes: [9, 17, 33, 65, 129, 257] },
  { ...RING, sizes: 'powers-of-two', cfl: 0.5 },
  { domain: { length: 200, boundary: 'neumann' }, points: 'centres' },
  { points: 'ends', sizes: 'even' },
  { sizes: [10, 25, 100, 400] },
])('every default resolution is one that %j allows', (fields) => {
  const solver = solverWith(fields);
  const expectAllowed = (problem, at) => {
    expect(objection(solver, { ...problem, ...at, seed: undefined, increments: [] })).toBeUndefined();
    expect(at.n * at.steps).toBeLessThanOrEqual(LIMITS.numbersAPath);
  };
  for (const refine of ['time', 'space', 'both']) {
    const study = planStudy({ refine }, solver);
    for (const at of [...study.levels, study.reference]) expectAllowed(study, at);
    expect(furtherReference(study)).toBeUndefined();
  }
  const simulation = planSimulation({}, solver);
  expectAllowed(simulation, simulation);
});

test('with both ends on the grid, the cells double from level to level', () => {
  const { levels, reference } = planStudy({ refine: 'both' }, solverWith(NEUMANN));
  expect([...levels, reference].map(({ n, steps }) => [n, steps])).toEqual([
    [5, 16],
    [9, 64],
    [17, 256],
    [65, 4096],
  ]);
});

test.each([
  ['an explicit solver', { cfl: 0.5 }, [2, 4, 8]],
  ['a long interval', { domain: { length: 20 } }, [16, 32, 64, 128]],
  ['increments whose noise has to be resolved', NEUMANN, [5, 9, 17]],
  ["the paper's problem", {}, [4, 8, 16, 32]],
])('the grids of a study in space suit %s', (_, fields, modes) => {
  expect(planStudy({ refine: 'space' }, solverWith(fields)).levels.map(({ n }) => n)).toEqual(modes);
});

test('the steps allow for a constant mode, which the diffusion does not hold back', () => {
  const stepsOn = (fields) => planStudy({ drift: '12*u - u^3' }, solverWith(fields)).levels[0].steps;
  expect([stepsOn({}), stepsOn(NEUMANN)]).toEqual([16, 32]);
});

test('a reference is made stable for levels that are just so, and a built-in one takes any size', () => {
  const solver = solverWith({ ...RING, cfl: 0.5, sizes: [9, 17, 65] });
  const levels = { modes: [9, 17], steps: [32] };
  expect(planStudy(levels, solver).reference).toEqual({ n: 65, steps: 1024, by: 'self' });
  expect(planStudy({ ...levels, modes: [9, 17], reference: 'builtin', referenceModes: 70 }, solver).reference).toEqual({
    n: 70,
    steps: 32,
    by: 'builtin',
  });
});

test('of three sizes the finest is the reference, and the way to a finer one is named', () => {
  const study = planStudy({ refine: 'space' }, solverWith({ ...RING, sizes: [9, 17, 33] }));
  expect([study.levels.map(({ n }) => n), study.reference.n]).toEqual([[9, 17], 33]);
  expect(furtherReference(study)).toBe('--reference builtin --reference-modes 65');
});

test.each([
  [{ sizes: 'odd' }, { modes: [8, 16] }, /only odd n, not 8.*--modes 9,17\./],
  [{ sizes: 'even' }, { referenceModes: 65 }, /not 65.*--reference-modes 66\./],
  [{ points: 'ends' }, { modes: [2] }, /n of at least 3.*--modes 3\./],
  [{ sizes: [16, 32] }, { refine: 'space' }, /needs three sizes.*--reference builtin.*--refine time/],
  [{ sizes: [16, 32] }, { modes: [16, 32] }, /no size above 32.*--reference builtin/],
  [{ ...RING, cfl: 0.5 }, { modes: [17], steps: [8, 16] }, /at most 0.03125, not 0.125. Give --steps 32,64 or more/],
  [{ ...RING, cfl: 0.5 }, { modes: [9, 17], steps: [8] }, /Give --steps 32 or more/],
  [{ ...RING, cfl: 0.5 }, { modes: [9, 17], steps: [48], referenceSteps: 48 }, /Give --reference-steps 528 or more/],
  [{ domain: { length: 1e-6 }, cfl: 0.5 }, {}, /Shorten --time/],
])('a solver with %j is refused a study of %j', (fields, spec, message) => {
  expect(() => planStudy(spec, solverWith(fields))).toThrow(refusal(message));
});
