// The tables and figures of `order`. The tables are themselves ones that it can read.
import { type LineFigure, type Series, slopeGuide, type Table } from '../../harness/exhibits.js';
import type { Analysis } from '../../tables/analysis/series-order.js';
import { Z } from '../../tables/analysis/fit.js';
import { roleOf } from '../../tables/column-names.js';
import type { Level, TableSeries } from '../../tables/roles/series.js';
import { show } from '../../text.js';

function clip(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** The resolution under a name that says what it is; a level's number gives way to its step. */
function axisOf({ x }: TableSeries): { label: string; at: (level: Level) => number } {
  if (x.kind === 'level') return { label: 'relative step size', at: ({ step }) => step };
  return {
    label: roleOf(x.name) === x.kind ? x.name : { step: 'step size', count: 'count' }[x.kind],
    at: (level) => level.x,
  };
}

export function ratesTable({ series, levels, rates }: Analysis, number: number): Table {
  const { label, at } = axisOf(series);
  const spread = levels.some(({ standardError }) => standardError !== undefined);
  return {
    name: `rates-${number}`,
    title: series.name,
    columns: [label, series.values ? 'value' : 'error', ...(spread ? ['standard error'] : []), 'local rate'],
    rows: levels.map((level, i) => [
      at(level),
      level.y.value,
      ...(spread ? [level.standardError ?? null] : []),
      rates[i],
    ]),
  };
}

function pointsOf({ series, extrapolation }: Analysis, levels: readonly Level[]): Series['points'] {
  const { at } = axisOf(series);
  return levels
    .map((level) => {
      const [x, y] = [at(level), Math.abs(level.y.value - (extrapolation?.limit ?? 0))];
      const half = Z * (level.standardError ?? 0);
      // A logarithmic axis has no room for an interval that reaches zero.
      return half > 0 ? { x, y, low: Math.max(y - half, y / 100), high: y + half } : { x, y };
    })
    .filter(({ y }) => y > 0);
}

/** Errors against the resolution, with a guide of the expected order, or of the nearest simple one, beside each series. */
export function convergenceFigure(
  analyses: readonly (Analysis & { expected?: number })[],
  title: string,
  number: number,
): LineFigure {
  const guides = new Map<number, Series>();
  const series = analyses.flatMap((analysis): Series[] => {
    const {
      order,
      fitted,
      levels,
      series: { name, x, values },
    } = analysis;
    const grain = Math.abs(order) < 0.9 ? 4 : 2;
    const slope = analysis.expected ?? Math.round(grain * order) / grain;
    const anchor = pointsOf(analysis, fitted);
    if (!guides.has(slope) && anchor.length > 1)
      guides.set(
        slope,
        slopeGuide(`order ${show(slope, 3)}`, x.kind === 'count' ? -slope / x.dimension : slope, anchor),
      );
    const left = values
      ? []
      : pointsOf(
          analysis,
          levels.filter((level) => !fitted.includes(level)),
        );
    return [
      { label: `${clip(name, 30)} (order ${show(order, 3)})`, style: 'data', points: pointsOf(analysis, levels) },
      ...(left.length > 0 ? [{ label: `${clip(name, 30)}: not fitted`, style: 'witness' as const, points: left }] : []),
    ];
  });
  return {
    kind: 'lines',
    name: `convergence-${number}`,
    title: clip(title, 90),
    x: { label: axisOf(analyses[0].series).label, log: true },
    y: { label: analyses.some((each) => each.series.values) ? 'distance from the limit' : 'error', log: true },
    series: [...series, ...[...guides.values()].filter(({ points }) => points.every(({ y }) => y > 0 && y < Infinity))],
  };
}
