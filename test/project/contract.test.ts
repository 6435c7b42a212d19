// What users' programs rely on. A name may be added here; none may be removed or changed.
// What the first release stored is opened in release.test.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import * as vitestEntry from '../../src/vitest.js';
import { cliJson, ROOT, scratch } from '../support/cli.js';

const words = (text) => text.trim().split(/\s+/).toSorted();
const keys = (object) => Object.keys(object).toSorted();
const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const typesOf = (file) => read(file).match(/(?<=[{,]\s+(type )?)[A-Z]\w+(?=[^;]*\} from '\.)/g) ?? [];

const EXPORTS = words(`
  InputError admissibleDrift auditTable boundedRatio checkDrift field identity inequality magnitude modeCount moment
  rate real time timeStep verify audit converge inspect solve`);
const TYPES = words(`
  Cause Check CheckResult Context Diagnosis DriftOptions DriftResult Figure Finding InputError OrderResult Report SolveReply
  SolveRequest Solver SolverDescription Table TableOptions Verdict
  AuditOptions ConvergeOptions InspectOptions InspectResult Solution SolveOptions SolverUnderTest VerifyOptions`);
const VITEST_TYPES = words('ErrorSamples SampleOptions Sampler SolverUnderTest SuiteOptions');
const MATCHERS = words('toHaveMean toHaveOrder toHaveOrderAtLeast toHaveVariance toMatchGolden toSatisfyAssumption');

describe('the library', () => {
  test('exports these names and no others', () => {
    expect(keys(library)).toEqual(EXPORTS);
    expect(keys(vitestEntry)).toEqual(['describeSolver']);
    expect(typesOf('src/index.ts').toSorted()).toEqual(TYPES);
    expect(typesOf('src/vitest.ts')).toEqual(expect.arrayContaining(VITEST_TYPES));
    expect(MATCHERS.filter((name) => !(name in expect))).toEqual([]);
  });

  test('has each of them in its reference', () => {
    const names = [...EXPORTS, ...TYPES, ...VITEST_TYPES, ...MATCHERS, 'describeSolver'];
    expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(read('docs/api.md')))).toEqual([]);
  });
});

const STUDY = `
  refine paths q referenceSteps referenceModes steps modes errors standardErrors localRates orders intervals`;
const SHARDS = [1, 2].map((index) => join(ROOT, `test/study/fixtures/shard-${index}.json`));

describe('--json', () => {
  test.each([
    [['verify', '--only', 'ou.tail-upper'], 'solver drift alpha'],
    [['audit', '--only', 'ou.tail-upper'], 'drift alpha full reduced'],
    [['drift', 'u - u^3'], 'formula q b lf growth maxSlope maxStep solverMaxStep'],
    [['order', '-'], 'series reading'],
    [['converge', '--modes', '4', '--paths', '4'], STUDY],
    [['merge', ...SHARDS], STUDY],
    [['solve', '--modes', '4', '--steps', '4'], 'steps modes paths t rmsNorm space x final'],
  ])('%j keeps its fields', (args, fields) => {
    const { report, status } = cliJson(args, { cwd: scratch(), input: 'h,error\n0.4,0.16\n0.2,0.04\n0.1,0.01' });
    // Merged shards give the very report of one run.
    const command = args[0] === 'merge' ? 'converge' : args[0];
    expect([status, report.schema, report.command, report.seed]).toEqual([0, 1, command, expect.any(Number)]);
    expect(keys(report)).toEqual(
      words('schema command seed verdict title facts checks result warnings tables figures'),
    );
    expect(keys(report.checks[0])).toEqual(expect.arrayContaining(words('id claim verdict summary replay')));
    expect(keys(report.result)).toEqual(words(fields));
    for (const series of report.result.series ?? [])
      expect(keys(series)).toEqual(words('name order interval table x levels caveats'));
    for (const byNorm of fields === STUDY ? words('errors standardErrors localRates orders intervals') : [])
      expect(keys(report.result[byNorm])).toEqual(words('supL2 finalL2 lqLq'));
  });
});
