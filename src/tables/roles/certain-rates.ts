// Which columns of rates may be held against their table. A refutation needs them to be rates beyond doubt.
import { axisOf } from '../column-names.js';
import { type Assigned, isSeries } from './assignment.js';
import { NAMED_RATE, rateName } from './column-scores.js';
import { follows } from './printed-rates.js';
import type { Reading } from './readings.js';

/** Whether the column's name leaves no doubt that it holds the rates of the series before it. */
export function isNamedAsRates({ column }: Assigned, { assigned, setting }: Reading): boolean {
  const at = assigned.findIndex((each) => each.column === column);
  const before = assigned.slice(0, at).findLast(({ role }) => role !== 'rates' && role !== 'spread');
  const besideOther = before !== undefined && !isSeries(before) && assigned.slice(0, at).some(isSeries);
  return rateName(column, setting) >= NAMED_RATE && !besideOther;
}

/** Whether the numbers are those by which the resolution itself is refined. */
export function areRefinementRatios({ column, shape }: Assigned, { levels: { steps } }: Reading): boolean {
  const ratios = steps.slice(1).map((step, i) => steps[i] / step);
  const isRatio = (power: number): boolean =>
    column.cells.every(
      ({ reading }) =>
        !reading?.value || ratios.some((ratio) => Math.abs(ratio ** power - reading.value) <= reading.rounding),
    );
  // One number equal to the ratio may be an order of 2.
  if (shape.count < 2) return false;
  return column.role !== 'rate' || /ratio|factor/i.test(column.name) ? [1, 1 / 2, 1 / 3, -1].some(isRatio) : false;
}

/** Why a column of rates of errors is not checked, if it is not. */
export function doubtAbout(rates: Assigned, reading: Reading): string | undefined {
  const { witness } = rates;
  if (!witness) return 'no errors reproduce them';
  if (follows(witness.audit)) return undefined;
  if (areRefinementRatios(rates, reading)) return 'they may be the ratios of the resolution';
  const named = isNamedAsRates(rates, reading);
  // One agreement may be chance.
  if (witness.reproduced && (named || witness.hits > 1)) return undefined;
  if (!named) return 'no errors reproduce them';
  const full = rates.shape.count === rates.column.cells.length;
  if (full && rates.shape.trend === 'falls' && witness.hits === 0)
    return 'they follow an exact power, like a reference slope';
  const { name } = reading.axis.column;
  if (axisOf(name) === 'total' && witness.hits === 0)
    return `they do not follow from "${name}", and may be in a mesh size that is not shown`;
  const rival = reading.assigned.some((each) => each.owner === witness.owner && each.witness?.reproduced);
  return rival && witness.hits === 0 ? `"${witness.owner.name}" has other rates, which follow from it` : undefined;
}
