import type { CheckResult } from '../../harness/check.js';
import { type LineFigure, type Series, slopeGuide, type Table } from '../../harness/exhibits.js';
import { createReport, type Report } from '../../harness/report.js';
import { settingOf } from '../../setting/setting.js';
import { cautions, cautionsOfPlan } from '../../study/analysis/cautions.js';
import { judgeConvergence } from '../../study/analysis/convergence.js';
import { countsTail, describeGrid, noiseOrders } from '../../study/mesh.js';
import type { StudyRecord } from '../../study/store/record.js';
import { isUncoupled, type Norm, NORMS, refinementOf, type Study } from '../../study/study.js';
import { measureErrors, type StudyResult, summarise, withoutStrongErrors } from '../../study/analysis/summary.js';
import { pathsIn } from '../../study/store/tally.js';
import { count, show } from '../../text.js';
import { finiteCheck, problemFacts } from './facts.js';
import { orderCheck } from './expected-order.js';
import { countsCells, levelAxis, levelColumns, rounded, tableOf } from './levels.js';
import { type Parts, withWeakErrors } from './weak-report.js';

const DIRECTIONS = { time: 'time', space: 'space', both: 'time and space' };
const NORM_MEANINGS = 'root mean square in L², at the worst step and at the last; L^q in paths, time and space';

const CONVERGES = {
  id: 'study.convergence',
  claim:
    'The solution depends on its initial value and its noise, and its errors fall with the order that the solver declares.',
};

function heading(study: Study): Pick<Report, 'command' | 'seed' | 'title' | 'facts'> {
  const { solver, levels, reference, seed } = study;
  const refine = refinementOf(levels);
  const { isPaper, noise } = settingOf(study.setting);
  const builtin = isPaper
    ? "the paper's scheme"
    : `collocation${noise.hasConvolution ? ' on the exact convolution' : ''}`;
  const by = reference.by === 'self' ? 'the solver itself' : `${builtin}, built in`;
  const tail = countsTail(study) && !isUncoupled(study) ? ', and the exact noise beyond them in the L² norms' : '';
  const inSpace = countsCells(study) ? '1/N, for N = n - 1 cells' : '1/N';
  const kind = study.observable === undefined ? 'Strong' : isUncoupled(study) ? 'Weak' : 'Strong and weak';
  const fixed = {
    time: `, all ${study.setting ? 'on' : 'in'} ${describeGrid(study, levels[0].n)}`,
    space: `, all of ${count(levels[0].steps, 'step')}`,
    both: '',
  };
  return {
    command: 'converge',
    seed,
    title: `${kind} convergence of ${solver.name} in ${DIRECTIONS[refine]}`,
    facts: [
      ...problemFacts(study),
      ['levels', `${levels.length}${fixed[refine]}; orders are in ${refine === 'space' ? inSpace : 'the step τ'}`],
      ['reference', `${by}, with ${count(reference.steps, 'step')} and ${describeGrid(study, reference.n)}${tail}`],
    ],
  };
}

function orderFact({ orders, intervals, q }: StudyResult, norm: Norm): [string, string] {
  const [order, bounds] = [orders[norm], intervals[norm]];
  const spread =
    bounds && bounds[0] < bounds[1] ? `, 95% interval [${bounds.map((end) => end.toFixed(3)).join(', ')}]` : '';
  return [
    norm,
    `${order === null ? 'no order' : `order ${order.toFixed(3)}`}${spread}${norm === 'lqLq' ? ` (q = ${show(q)})` : ''}`,
  ];
}

/** Standard errors and rates are rounded, to fit a terminal; `result` has every digit. */
function errorTable(study: Study, { errors, standardErrors, localRates }: StudyResult): Table {
  const [{ sigma }, columns] = [study, levelColumns(study)];
  for (const norm of NORMS) {
    columns.push([norm, errors[norm]]);
    if (sigma > 0) columns.push(['s.e.', standardErrors[norm].map((value) => rounded(value, 2))]);
    columns.push(['rate', [null, ...localRates[norm].map((rate) => rate && Number(rate.toFixed(2)))]]);
  }
  return tableOf(
    'errors',
    sigma > 0 ? 'Errors, with standard errors and local rates' : 'Errors, with local rates',
    columns,
  );
}

function errorFigures(study: Study, { refine, errors, standardErrors, orders }: StudyResult): LineFigure[] {
  const { axis, x, direction } = levelAxis(study);
  const series = NORMS.flatMap((norm): Series[] => {
    const order = orders[norm];
    if (order === null) return [];
    const points = errors[norm].map((y, i) => {
      // Two standard errors of the logarithm, so that the bar stays above zero.
      const factor = Math.exp((2 * (standardErrors[norm][i] ?? 0)) / y);
      return { x: x[i], y, ...(factor > 1 && { low: y / factor, high: y * factor }) };
    });
    return [{ label: `${norm}, order ${order.toFixed(2)}`, style: 'data', points }];
  });
  if (series.length === 0) return [];
  const due = noiseOrders(study.setting);
  const slopes = { time: [due?.time, 1], space: [due?.space], both: [due && Math.min(due.time, due.space / 2)] }[
    refine
  ];
  const guides = [...new Set(slopes)]
    .filter((slope) => slope !== undefined)
    .map((slope) => slopeGuide(`order ${show(slope)}`, direction * slope, series[0].points));
  const title = study.sigma > 0 && study.paths > 1 ? 'Strong errors, with two standard errors' : 'Strong errors';
  return [
    { kind: 'lines', name: 'errors', title, x: axis, y: { label: 'error', log: true }, series: [...series, ...guides] },
  ];
}

function ranCheck({ paths }: Study, replay: string): CheckResult {
  return finiteCheck('study', 'passed', `${count(paths, 'path')} ran to the end on every level.`, replay);
}

function strongParts(record: StudyRecord, replay: string): Parts<StudyResult> {
  const { study, tallies, noiseless, expectation } = record;
  const measurements = measureErrors(study, tallies[0]);
  const result = summarise(study, measurements);
  const checks = (): CheckResult[] => {
    if (!expectation)
      return [ranCheck(study, replay), { ...CONVERGES, ...judgeConvergence(record, measurements), replay }];
    const { norm } = expectation;
    return norm ? [orderCheck(record, measurements, { ...expectation, norm }, replay)] : [];
  };
  return {
    facts: [['norms', NORM_MEANINGS], ...NORMS.map((norm) => orderFact(result, norm))],
    checks: checks(),
    result,
    warnings: cautions(study, measurements, noiseless),
    tables: [errorTable(study, result)],
    figures: errorFigures(study, result),
  };
}

function uncoupledParts({ study, expectation }: StudyRecord, replay: string): Parts<StudyResult> {
  const checks = expectation ? [] : [ranCheck(study, replay)];
  return {
    facts: [],
    checks,
    result: withoutStrongErrors(study),
    warnings: cautionsOfPlan(study),
    tables: [],
    figures: [],
  };
}

/** The report of a finished study. Its `command` is converge also after a merge: the two are the same report. */
export function studyReport(record: StudyRecord, replay: string): Report<StudyResult> {
  const { study } = record;
  const strong = (isUncoupled(study) ? uncoupledParts : strongParts)(record, replay);
  const parts = study.observable === undefined ? strong : withWeakErrors(strong, record, replay);
  const head = heading(study);
  return createReport({ ...head, ...parts, facts: [...head.facts, ...parts.facts] });
}

export function shardReport({ study, shard, tallies }: StudyRecord, file: string, replay: string): Report {
  const [name, paths] = [`${shard.index}/${shard.count}`, pathsIn(tallies)];
  const share =
    paths > 0 ? `holds ${count(paths, 'path')}` : 'is empty, as there are more shards than batches of paths';
  const summary = `Shard ${name} ${share}. It is in ${file}; merge needs all ${shard.count}.`;
  return createReport({
    ...heading(study),
    checks: [finiteCheck('study', 'passed', summary, replay)],
    result: { shard: name, paths },
  });
}

export function blowUpReport(study: Study, message: string, replay: string): Report {
  const result = { steps: study.levels.map(({ steps }) => steps), modes: study.levels.map(({ n }) => n) };
  return createReport({ ...heading(study), checks: [finiteCheck('study', 'refuted', message, replay)], result });
}
