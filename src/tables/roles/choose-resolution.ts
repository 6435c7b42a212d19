// How a block of rows is refined, where need be as its own printed rates show.
import { InputError } from '../../errors.js';
import { type Column, quoted, valuesOf } from './column.js';
import { namesError } from '../column-names.js';
import type { ReadingOptions } from '../options.js';
import { agreement, auditRates, type RateAudit } from './printed-rates.js';
import { isIndex, kindOf, rivalsAmong } from './resolution-candidates.js';
import { measuredColumns } from './measured-columns.js';
import { readingsOf, type Resolution, stepOf } from './steps.js';
import type { Levels } from './column-traits.js';

export function levelsOf(resolutions: readonly Resolution[], dimension: number | undefined): Levels {
  const steps = readingsOf(resolutions[0]).map(({ value }) => stepOf(value, resolutions[0].kind));
  const order = steps.map((_, row) => row).sort((a, b) => steps[b] - steps[a]);
  return {
    order,
    steps: order.map((row) => steps[row]),
    audit: (rates, errors) => auditRates(rates, errors, resolutions, order, dimension),
  };
}

export function convincing(audit: RateAudit): boolean {
  return !audit.ratios && 2 * agreement(audit) > audit.rates.length;
}

/** The table's own rates that mostly follow from its errors: they show how its author counts. */
function convincingRates(
  columns: readonly Column[],
  resolutions: readonly Resolution[],
  options: ReadingOptions,
): RateAudit[] {
  const levels = levelsOf(resolutions, options.dimension);
  return measuredColumns(columns, resolutions[0].column, levels, options)
    .flatMap(({ column, rates }) => rates.map((each) => levels.audit(each, column)))
    .filter(convincing);
}

/** The resolution in use, and then the others that printed rates may refer to. */
export function resolutionsOf(columns: readonly Column[], x: Column, options: ReadingOptions): Resolution[] {
  const halving: Resolution[] = [{ column: x, kind: 'level' }];
  if (!options.kind && isIndex(x) && convincingRates(columns, halving, options).length > 0) return halving;
  const after = columns.filter((column) => column !== x && column.position > x.position && column.role === 'unknown');
  const measured =
    columns.find(({ role }) => namesError(role)) ?? after.find((column) => !valuesOf(column).every(Number.isInteger));
  const others = columns.filter((column) => {
    const values = valuesOf(column);
    const named = column.role === 'step' || column.role === 'count';
    return (
      column !== x &&
      named &&
      !isIndex(column) &&
      values.every((value) => value > 1e-100 && value < 1e100) &&
      new Set(values).size === values.length
    );
  });
  return [
    { column: x, kind: options.kind ?? kindOf(x, measured) },
    ...others.slice(0, 4).map((column) => ({ column, kind: kindOf(column, measured) })),
  ];
}

/** Where several columns are refined at different speeds, only the table's own rates can say which is meant. */
export function chooseResolution(
  columns: readonly Column[],
  candidates: readonly Column[],
  options: ReadingOptions,
): Column {
  const rivals = rivalsAmong(candidates);
  const unique = rivals.every((column) => new Set(valuesOf(column)).size === column.cells.length);
  if (rivals.length === 1 && (unique || rivals[0].cells.some(({ reading }) => !reading))) return rivals[0];
  if (unique) {
    const meant = new Set(
      convincingRates(columns, resolutionsOf(columns, rivals[0], options), options).map(({ against }) => against),
    );
    if (meant.size === 1) return [...meant][0];
  }
  throw new InputError(
    `${quoted(rivals.length > 1 ? rivals : candidates)} are refined in different ways. Name the one that the order is in with --x.`,
  );
}
