import { examinationChecks } from '../../../properties/solver/index.js';
import type { CheckResult } from '../../harness/check.js';
import { diagnose, type Diagnosis } from '../../harness/diagnosis/diagnose.js';
import { createReport, type Report } from '../../harness/report.js';
import type { SuiteResults } from '../../harness/runner/suite.js';
import { settingOf } from '../../setting/setting.js';
import { describeSizes } from '../../setting/sizes.js';
import type { KnownDescription } from '../../solver/solver.js';
import { show } from '../../text.js';
import { describeNoise } from '../setting-facts.js';

function solverFacts(solver: KnownDescription): [string, string][] {
  const { space, noise, orders, drifts, scheme, fixed = {}, maxStep, sizes, cfl, draws = 'normal' } = solver;
  const limits = [
    drifts === 'polynomial' && !fixed.drift && 'polynomial drifts',
    fixed.drift && `f = ${fixed.drift.expression}`,
    fixed.diffusion !== undefined && `diffusion ${fixed.diffusion}`,
    fixed.sigma !== undefined && `sigma ${fixed.sigma}`,
    fixed.initial !== undefined && `initial value ${fixed.initial}`,
    maxStep !== undefined && `steps up to ${maxStep}`,
    cfl !== undefined && `diffusion τ${settingOf(solver).domain.dimension > 1 ? ' Σ 1' : ''}/h² up to ${cfl}`,
    sizes && describeSizes(sizes),
  ].filter(Boolean);
  const claims = orders ? `order ${show(orders.time)} in time and ${show(orders.space)} in space` : 'no orders';
  const facts: [string, string][] = [
    ['solver', `works ${space === 'modes' ? 'in modes' : 'on a grid'}; takes ${noise.join(', ')}`],
    ['claims', `${claims}${scheme ? `; is ${scheme}` : ''}`],
  ];
  if (draws !== 'normal' && noise.includes('seed'))
    facts.splice(1, 0, [
      'draws',
      `${draws} numbers: on its own noise it is a weak scheme, which converges in law only`,
    ]);
  const driving = describeNoise(settingOf(solver));
  if (driving) facts.splice(1, 0, ['noise', driving]);
  if (solver.domain || solver.points) facts.splice(1, 0, ['domain', settingOf(solver).label]);
  return limits.length > 0 ? [...facts, ['only for', limits.join(', ')]] : facts;
}

function driftFact({ drift: { expression, constants } }: SuiteResults): [string, string] {
  return ['drift', `${expression} (q = ${show(constants.q)}, b = ${show(constants.b)}, L_f = ${show(constants.lf)})`];
}

const seedFact = ({ seed, alpha }: SuiteResults): [string, string] => [
  'seed',
  `${seed}; chance of a false alarm at most ${show(alpha)}`,
];

/** What --skip left out, as a fact and as a field of the result; nothing if it left out nothing. */
function omissions({ leftOut }: SuiteResults): { facts: [string, string][]; result: { leftOut?: string[] } } {
  if (leftOut.length === 0) return { facts: [], result: {} };
  return { facts: [['left out', `${leftOut.join(', ')} (by --skip)`]], result: { leftOut } };
}

export function diagnosisOf(checks: CheckResult[], solver: KnownDescription): Diagnosis | undefined {
  const isWhole = examinationChecks.every(({ id }) => checks.some((check) => check.id === id));
  return diagnose(checks, solver, isWhole);
}

export function verifyReport(results: SuiteResults): Report {
  const { checks, seed, alpha, solver, drift } = results;
  const omitted = omissions(results);
  return createReport({
    command: 'verify',
    diagnosis: diagnosisOf(checks, solver),
    title: `Verification of the solver "${solver.name}"`,
    seed,
    facts: [
      ...solverFacts(solver),
      ...(solver.fixed?.drift ? [] : [driftFact(results)]),
      seedFact(results),
      ...omitted.facts,
    ],
    checks,
    result: { solver, drift: solver.fixed?.drift?.expression ?? drift.expression, alpha, ...omitted.result },
  });
}

/** `claims` is the user's module, or nothing for the paper. */
export function auditReport(results: SuiteResults, claims: string | undefined, full: boolean): Report {
  const { checks, seed, alpha, drift } = results;
  const reduced = checks.filter((check) => check.reduced !== undefined).map(({ id }) => id);
  const omitted = omissions(results);
  const facts = [seedFact(results), ...omitted.facts];
  if (claims === undefined) facts.unshift(driftFact(results));
  if (reduced.length > 0)
    facts.push(['sizes', `reduced for ${reduced.join(', ')}${full ? '' : "; --full uses the paper's sizes"}`]);
  const paper =
    'Z. Liu and Z. Qiao, "Strong approximation of monotone stochastic partial differential equations driven by white noise"';
  return createReport(
    {
      command: 'audit',
      title: `Audit of ${claims === undefined ? paper : `the claims in ${claims}`}`,
      seed,
      facts,
      checks,
      result: { drift: drift.expression, alpha, full, reduced, ...omitted.result },
    },
    claims === undefined,
  );
}
