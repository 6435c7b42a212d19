// The report of `spde-check drift`.
import { roundDown } from '../../drift/arithmetic/rounding.js';
import { type Answer, type Assessment, stands } from '../../drift/assessment.js';
import type { Drift, DriftConstants } from '../../drift/drift.js';
import { anyDomainLimit, solverLimit, theoremLimit } from '../../drift/step-limits.js';
import type { CheckResult, Statement, Verdict } from '../../harness/check.js';
import type { Table } from '../../harness/exhibits.js';
import { createReport, type Report } from '../../harness/report.js';
import { selectChecks } from '../../harness/runner/run-check.js';
import { count, show } from '../../text.js';
import { driftFigure } from './figure.js';

/** The constants are present where the assumption holds, and are valid together. */
export interface DriftResult extends Partial<DriftConstants> {
  /** As it was understood. */
  formula: string;
  /** The potential V as it was understood, if the formula is its -V'. */
  potential?: string;
  /** Theorem 3.1 needs a shorter time step than this; null if it sets no limit. */
  maxStep?: number | null;
  /** Below this the implicit step has exactly one solution, for diffusion 1; null if it always has. */
  solverMaxStep?: number | null;
}

export interface Presentation {
  seed: number;
  replay: string;
  only?: readonly string[];
  potential?: string;
}

export const DRIFT_STATEMENTS: readonly Statement[] = [
  {
    id: 'drift.monotone',
    claim: '(f(x) - f(y))(x - y) ≤ b |x - y|² - L_f |x - y|^q for all real x and y, with L_f > 0.',
    source: 'Assumption 2.1, (2.2)',
    tex: String.raw`(f(x)-f(y))(x-y) \le b\,|x-y|^2 - L_f\,|x-y|^q`,
  },
  {
    id: 'drift.derivative-growth',
    claim: "|f'(x)| ≤ G (1 + |x|^(q-2)) for almost all real x, with the same q. G is the constant called growth.",
    source: 'Assumption 2.1, (2.3)',
    tex: String.raw`|f'(x)| \le G\,(1+|x|^{q-2})`,
  },
];

/** Rounded down, though not for the last bit of 1/(4b). */
const below = (limit: number | null): number | null => limit && roundDown(limit * (1 + 1e-15));

/** A JavaScript function has only the slope that was sampled. */
const solverStepOf = ({ solverStep, constants }: Assessment): number | null =>
  solverStep === undefined ? solverLimit(constants!.maxSlope) : solverStep;

/** Whether the quoted pair is the only one worth a row. */
function hasNoTradeoff({ constants, tradeoffs = [] }: Assessment): boolean {
  return tradeoffs.length === 1 && tradeoffs[0].b === constants?.b && tradeoffs[0].lf === constants.lf;
}

const limitText = (limit: number | null): string => (limit === null ? 'any τ' : `τ < ${show(limit)}`);

function factsOf(assessment: Assessment): [string, string][] {
  const { constants, slope, monotone, growth: bound } = assessment;
  if (!constants || !slope) return [];
  const { q, b, lf, growth, maxSlope } = constants;
  const [theorem, solver] = [theoremLimit(b), solverStepOf(assessment)].map(below);
  const qualifier = { sharp: '', 'upper bound': 'at most ', sampled: 'about ' }[slope.known];
  const label = [monotone, bound].every(stands) ? 'constants' : 'constants that hold';
  const tradeoff: [string, string][] = hasNoTradeoff(assessment)
    ? [['b against L_f', 'a smaller L_f was not found to lower b by 0.1% or more']]
    : [];
  return [
    [label, `q = ${q}, b = ${show(b, 17)}, L_f = ${show(lf, 17)}, growth = ${show(growth, 17)}`],
    ["sup f'", qualifier + show(maxSlope, slope.known === 'sharp' ? 6 : 7)],
    ...tradeoff,
    [
      'step, theorem',
      theorem === null
        ? 'any: b = 0, so every small b > 0 is valid too'
        : `τ < ${show(theorem)}, by Theorem 3.1 with this b`,
    ],
    [
      'step, solver',
      `${limitText(solver)}, for the implicit step to have one solution on (0, 1), Dirichlet, diffusion 1`,
    ],
    ['step, any domain', `${limitText(below(anyDomainLimit(maxSlope)))}, for the same with any boundary and diffusion`],
    ['(2.2) is', '(f(x) - f(y))(x - y) ≤ b |x - y|² - L_f |x - y|^q'],
    ['(2.3) is', "|f'(x)| ≤ growth (1 + |x|^(q-2))"],
  ];
}

function tradeoffTable(assessment: Assessment): Table[] {
  const rows = (assessment.tradeoffs ?? []).map(({ lf, b }) => [lf, b, below(theoremLimit(b))]);
  return rows.length > 0 && !hasNoTradeoff(assessment)
    ? [{ name: 'b-against-lf', title: 'b against L_f; each row is proved', columns: ['L_f', 'b', 'step below'], rows }]
    : [];
}

export function driftReport(
  drift: Drift,
  assessment: Assessment,
  { seed, replay, only, potential }: Presentation,
): Report<DriftResult> {
  const { monotone, growth, constants, slope, warnings } = assessment;
  const checkOf = ({ witness, ...finding }: Answer, place: number): CheckResult => ({
    ...DRIFT_STATEMENTS[place],
    ...finding,
    evidence: witness && { witness },
    replay,
  });
  const limits = constants && { maxStep: theoremLimit(constants.b), solverMaxStep: solverStepOf(assessment) };
  return createReport({
    command: 'drift',
    seed,
    title: `Assumption 2.1 for f(u) = ${drift.expression}`,
    facts: [
      ...(potential ? [['potential', `V(u) = ${potential}, and f = -V'`] as [string, string]] : []),
      ...factsOf(assessment),
    ],
    checks: selectChecks([monotone, growth].map(checkOf), only),
    result: { formula: drift.expression, ...(potential && { potential }), ...constants, ...limits },
    warnings,
    tables: tradeoffTable(assessment),
    figures: [driftFigure(drift, monotone.witness ? monotone : growth, slope?.at)],
  });
}

/** One report for several drifts, with a row for each. */
export function joinDriftReports(
  reports: readonly Report<DriftResult>[],
): Report<{ drifts: (DriftResult & { verdict: Verdict })[] }> {
  const drifts = reports.map(({ result, verdict }) => ({ ...result, verdict }));
  const rows = drifts.map(({ formula, verdict, q, b, lf, growth, maxSlope, maxStep = null, solverMaxStep = null }) => [
    formula,
    verdict,
    ...[q, b, lf, growth].map((value) => (value === undefined ? null : show(value, 17))),
    maxSlope === undefined ? null : show(maxSlope, 6),
    ...[maxStep, solverMaxStep].map((limit) => (q === undefined ? null : limit === null ? 'any' : show(below(limit)!))),
  ]);
  const columns = ['formula', 'verdict', 'q', 'b', 'L_f', 'growth', "sup f'", 'step, theorem', 'step, solver'];
  return createReport({
    command: 'drift',
    seed: reports[0].seed,
    title: `Assumption 2.1 for ${count(reports.length, 'drift')}`,
    checks: reports.flatMap(({ checks, result }) =>
      checks.map((check) => ({ ...check, summary: `${result.formula}: ${check.summary}` })),
    ),
    result: { drifts },
    warnings: reports.flatMap(({ warnings, result }) => warnings.map((warning) => `${result.formula}: ${warning}`)),
    tables: [{ name: 'drifts', title: 'Constants that are valid together', columns, rows }],
    figures: reports.flatMap(({ figures }) => figures),
  });
}
