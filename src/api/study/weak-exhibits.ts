// How a report shows weak errors.
import { type LineFigure, type Series, slopeGuide, type Table } from '../../harness/exhibits.js';
import { localRates } from '../../stats/order.js';
import type { WeakResult } from '../../study/analysis/weak/summary.js';
import { meshSizes } from '../../study/mesh.js';
import type { Study } from '../../study/study.js';
import { show } from '../../text.js';
import { type Column, levelAxis, levelColumns, rounded, tableOf } from './levels.js';

export function weakFacts(weak: WeakResult): [string, string][] {
  const { observable, coupled, order, interval, correctedOrder, status, referenceMean, referenceStandardError } = weak;
  const mean = `${show(referenceMean)}${referenceStandardError ? ` ± ${show(referenceStandardError, 2)}` : ''}`;
  const fitted = status.filter((each) => each === 'resolved').length;
  const parts = [
    `order ${order?.toFixed(3)}${fitted < status.length ? ` over ${fitted} of ${status.length} levels` : ''}`,
    ...(correctedOrder === order ? [] : [`${correctedOrder?.toFixed(3)} with the reference's error allowed for`]),
    ...(interval && referenceStandardError
      ? [`95% interval [${interval.map((end) => end.toFixed(3)).join(', ')}]`]
      : []),
  ];
  return [
    ['observable', `${observable} at the final time; its mean at the reference is ${mean}`],
    ...(coupled ? [] : [['coupling', 'none: each level and the reference have independent noise'] as [string, string]]),
    ['weak', order === null ? `no order, as ${weak.reason}` : parts.join(', ')],
  ];
}

const STATUS = { resolved: 'resolved', lost: 'within sampling error', zero: 'zero to rounding' };

export function weakTable(study: Study, weak: WeakResult): Table {
  const { errors, standardErrors, differences, status, pathsNeeded, observable } = weak;
  const rates = localRates(meshSizes(study), errors).map((rate, i) => {
    const isMeant = status[i] === 'resolved' && status[i + 1] === 'resolved';
    return isMeant && Math.sign(differences[i]) === Math.sign(differences[i + 1]) ? Number(rate.toFixed(2)) : null;
  });
  const columns: (Column | false)[] = [
    ...levelColumns(study),
    ['weak error', errors],
    study.sigma > 0 && ['s.e.', standardErrors.map((value) => rounded(value, 2))],
    ['rate', [null, ...rates]],
    ['mean is', differences.map((each, i) => (status[i] !== 'resolved' ? null : each > 0 ? 'too high' : 'too low'))],
    status.some((each) => each !== 'resolved') && ['status', status.map((each) => STATUS[each])],
    pathsNeeded.some(Boolean) && ['paths needed', pathsNeeded],
  ];
  return tableOf(
    'weak-errors',
    `Weak errors of ${observable}`,
    columns.filter((column) => column !== false),
  );
}

export function weakFigures(
  study: Study,
  { errors, standardErrors, status, order, observable }: WeakResult,
): LineFigure[] {
  const { axis, x, direction } = levelAxis(study);
  const pointsOf = (wanted: string): Series['points'] =>
    errors.flatMap((y, i) => {
      const bar = 2 * (standardErrors[i] ?? 0);
      return status[i] === wanted && y > 0 ? { x: x[i], y, ...(bar > 0 && { low: y - bar, high: y + bar }) } : [];
    });
  const [resolved, lost] = [pointsOf('resolved'), pointsOf('lost')];
  // Weak orders come in halves.
  const guides = order === null ? [] : [Math.max(Math.round(2 * order) / 2, 1 / 2)];
  const all: Series[] = [
    { label: order === null ? 'resolved' : `resolved, order ${order.toFixed(2)}`, style: 'data', points: resolved },
    { label: 'within sampling error', style: 'witness', points: lost },
    ...guides.map((slope) => slopeGuide(`order ${show(slope)}`, direction * slope, resolved)),
  ];
  const series = all.filter(({ points }) => points.length > 0);
  const title = `Weak errors of ${observable}${standardErrors.some(Boolean) ? ', with two standard errors' : ''}`;
  const y = { label: 'weak error', log: true };
  return series.length === 0 ? [] : [{ kind: 'lines', name: 'weak-errors', title, x: axis, y, series }];
}
