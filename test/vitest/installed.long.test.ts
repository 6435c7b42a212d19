import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { project } from '../support/project.js';

const SERVE = 'node node_modules/spde-check/dist/src/cli/main.js serve';

const SUITES = `
import { describe, expect, test } from 'vitest';
import { describeSolver } from 'spde-check/vitest';
import still from './still.js';

describe('right', () => describeSolver({ exec: '${SERVE}' }, { golden: 'golden', only: ['golden', 'baseline'] }));
describe('wrong', () => describeSolver('./still.ts', { only: 'golden', seed: 5 }));
describe('undecided', () => describeSolver({ exec: '${SERVE}' }, { golden: 'golden', only: 'baseline.statistical', budget: 0.1 }));
describe('unexamined', () => describeSolver({ ...still, scheme: undefined }, { only: 'golden' }));
describe('unrecorded', () => describeSolver(still, { golden: 'absent', only: 'golden' }));
describe('uncompared', () => describeSolver({ exec: '${SERVE}' }, { golden: 'golden', only: 'golden' }));
describe('thinned', () => describeSolver(Object.assign({ maxstep: 1 }, still), { only: 'golden,structure.initial', skip: ['golden'] }));
test('unawaited', () => void expect(() => new Promise(() => {})).toHaveMean(0, { margin: 1, maxSamples: 99 }));
`;

const STILL = `
import type { Solver } from 'spde-check';
export default {
  name: 'still', space: 'modes', noise: ['ou'], orders: { time: 1, space: 1 }, scheme: 'backward-euler-galerkin',
  solve: ({ paths, save, initial }) => ({ u: Array.from({ length: paths }, () => save.map(() => initial)) }),
} satisfies Solver;
`;

const TYPES = `
import { expect } from 'vitest';
import { describeSolver, type ErrorSamples, type Sampler } from 'spde-check/vitest';
import { audit, converge, solve, verify, type Report } from 'spde-check';

export const reports: Promise<Report>[] = [verify({ solver: './still.ts', skip: 'rate', set: { a: 1 } }), audit()];
export const order = converge({ modes: 8, steps: [4, 8] }).then(({ result }): number | null => result.orders.supL2);
export const value = solve({ initial: [1] }).then(({ u }): number => u[0][0][0]);
// @ts-expect-error There is no such option.
void solve({ only: 'noise' });

declare const errors: ErrorSamples;
declare const sampler: Sampler<Float64Array>;
expect(errors).toHaveOrder(0.5, { margin: 0.1 });
expect(errors).not.toHaveOrderAtLeast(1);
expect('a*u - u^3').toSatisfyAssumption({ q: 4, set: { a: 2 } });
export const waits: Promise<void>[] = [
  expect(sampler).toHaveVariance(1, { margin: 0.1, maxSamples: 1000 }),
  expect('./still.ts').toMatchGolden('golden', { seed: 2 }),
];
// @ts-expect-error A margin is needed.
expect([1]).toHaveMean(0);
// @ts-expect-error There is no such option.
describeSolver('./still.ts', { paths: 3 });
// @ts-expect-error This is no solver.
describeSolver({ name: 'mine' });
`;

it("passes only what is shown to be right, in a user's run of vitest", () => {
  const { folder, run, read } = project({ 'suites.test.ts': SUITES, 'still.ts': STILL });
  cpSync(join(ROOT, 'test/harness/fixtures/baseline-format-1'), join(folder, 'golden'), { recursive: true });
  const { status, output } = run('npx vitest run --reporter default --reporter json --outputFile results.json');
  const tests = JSON.parse(read('results.json')).testResults[0].assertionResults;
  expect([status, ...tests.map((test) => `${test.fullName.split(' ')[0]} ${test.status}`)], output).toEqual([
    1,
    ...Array(3).fill('right passed'),
    'wrong failed',
    'undecided failed',
    'unexamined skipped',
    'unrecorded skipped',
    'uncompared passed',
    'thinned passed',
    'thinned skipped',
    'unawaited failed',
  ]);
  expect(output).toMatch(/FAIL.*unexamined.*\n.*No check ran/);
  expect(output).toMatch(/FAIL.*unrecorded.*\n.*absent\/baseline\.json is missing/);
  expect(output).toMatch(/uncompared.*\nwarning: Nothing is compared with golden\/baseline\.json/);
  expect(output.match(/warning: The description's field "maxstep"/g)).toHaveLength(1);
  expect(output).toMatch(/FAIL.*undecided.*\n.*inconclusive: /);
  expect(output).toMatch(/FAIL.*unawaited.*\n.*Await the matcher/);

  const [, summary, replay] = /refuted: (The state is off by \S+).*?replay: ([^\n]*)/s.exec(output);
  expect(replay).toBe('npx --no-install spde-check verify ./still.ts --seed 5 --only golden.trajectories');
  expect(run(replay)).toEqual({ status: 1, output: expect.stringContaining(summary) });
});

it('has types in ES modules and in CommonJS', () => {
  const { run } = project({ 'types.mts': TYPES, 'types.cts': TYPES, 'suites.test.ts': SUITES, 'still.ts': STILL });
  const check = 'npx tsc --noEmit --strict --module nodenext --types node types.mts types.cts suites.test.ts';
  expect(run(check)).toEqual({ status: 0, output: '' });
});
