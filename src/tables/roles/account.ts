// How each column was read, as data and in words.
import type { Assigned } from './assignment.js';
import { isIndex, namesAxis } from './axes.js';
import type { Column } from './column.js';
import type { Kind } from './steps.js';
import type { Trend } from './trends.js';

export interface ColumnAccount {
  name: string;
  /** From 1, as --x and --y count; 0 for the rows' own numbers. */
  position: number;
  role: Kind | 'errors' | 'values' | 'standard errors' | 'rates' | 'reductions' | 'label' | 'unused';
  /** For rates, reductions and standard errors: the column that they are of. */
  of?: string;
  /** For an unused column: why. */
  reason?: string;
}

export function accountOf(
  { name, position }: Column,
  role: ColumnAccount['role'],
  more: Pick<ColumnAccount, 'of' | 'reason'> = {},
): ColumnAccount {
  return { name, position, role, ...more };
}

const BY_TREND: Record<Trend, string> = {
  falls: 'falls, but is not named as an error',
  creeps: 'falls, but is not named as an error',
  settles: 'does not tend to zero',
  flat: 'does not converge',
  grows: 'grows',
  tally: 'whole numbers',
  constant: 'constant',
  empty: 'too few numbers',
};

export function whyUnused({ column, shape, role, owner }: Assigned): string {
  if (role === 'errors' || role === 'values') return 'not chosen by --y';
  if (owner) return `belongs to "${owner.name}"`;
  if (column.cells.every(({ reading }) => !reading)) return 'no numbers';
  if (isIndex(column)) return 'numbers the rows';
  const refined = namesAxis(column) || shape.mirrors;
  return refined && shape.trend !== 'constant' ? 'another resolution' : BY_TREND[shape.trend];
}

const quotedNames = (accounts: readonly ColumnAccount[]): string => accounts.map(({ name }) => `"${name}"`).join(', ');

export function describeResolution({ name, position, role }: ColumnAccount, dimension: number): string {
  if (position === 0) return 'each row as a level that halves the step';
  if (role === 'count') return `"${name}" as a count (step ∝ count^${dimension === 1 ? '-1' : `(-1/${dimension})`})`;
  return `"${name}" as ${role === 'step' ? 'the step' : 'a level that halves the step'}`;
}

export function describeSeries(series: ColumnAccount, companions: readonly ColumnAccount[]): string {
  const parts = (['standard errors', 'rates', 'reductions'] as const).flatMap((role) => {
    const own = companions.filter((each) => each.role === role);
    return own.length > 0 ? [`${role === 'standard errors' ? '' : 'printed '}${role} ${quotedNames(own)}`] : [];
  });
  return [`"${series.name}" as ${series.role}`, ...parts].join(', with ');
}

export function describeRest(accounts: readonly ColumnAccount[]): string[] {
  const labels = accounts.filter(({ role }) => role === 'label');
  const unused = accounts.filter(({ role }) => role === 'unused').map(({ name, reason }) => `"${name}" (${reason})`);
  return [
    ...(labels.length > 0 ? [`${quotedNames(labels)} as the label of each block`] : []),
    ...(unused.length > 0 ? [`not used: ${unused.join(', ')}`] : []),
  ];
}
