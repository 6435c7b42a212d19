// The `result` of `order`, as --json prints it.
import type { Interval } from '../../stats/estimate.js';
import type { Analysis } from '../../tables/analysis/series-order.js';
import type { Caveat } from '../../tables/analysis/caveats.js';
import type { TableSeries } from '../../tables/roles/series.js';

interface SeriesResult {
  name: string;
  order: number;
  interval: Interval | null;
  /** The table's number in its document, from 1. */
  table: number;
  x: TableSeries['x'];
  /** From coarse to fine; `rate` is the local rate that ends at a level. */
  levels: { x: number; y: number; standardError: number | null; rate: number | null; fitted: boolean }[];
  /** What makes the fit misleading. */
  caveats: Caveat[];
  /** For values in place of errors: the extrapolated limit, and the fine-grid convergence index as a fraction. */
  limit?: number | null;
  gci?: number | null;
}

export interface OrderResult {
  series: SeriesResult[];
}

export function seriesResult(
  { series, order, interval, levels, rates, fitted, caveats, extrapolation }: Analysis,
  table: number,
): SeriesResult {
  return {
    name: series.name,
    order,
    interval,
    table,
    x: series.x,
    levels: levels.map((level, i) => ({
      x: level.x,
      y: level.y.value,
      standardError: level.standardError ?? null,
      rate: rates[i],
      fitted: fitted.includes(level),
    })),
    caveats,
    ...(extrapolation && { limit: extrapolation.limit, gci: extrapolation.gci }),
  };
}
