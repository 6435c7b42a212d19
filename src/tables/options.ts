import { InputError } from '../errors.js';

/** How to read a table, where its names do not say. Each is the flag of `order` with the same name. */
export interface ReadingOptions {
  /** The column of resolutions, by name or by position from 1. */
  x?: string;
  /** The columns of errors. */
  y?: readonly string[];
  /** What the resolutions are: steps that shrink, counts that grow, or the numbers of levels that halve the step. */
  kind?: 'step' | 'count' | 'level';
  /** For counts of a whole mesh: the step goes as count^(-1/dimension). */
  dimension?: number;
  /** The columns hold computed values, not errors. */
  values?: boolean;
  /** Which table of a document to read, from 1; all by default. */
  table?: number;
  /** The first and the last level to use, counted from 1 at the coarsest. */
  levels?: { from: number; to?: number };
  /** The resolution of the reference solution, in the unit of the column of resolutions. */
  reference?: number;
}

/** Refuses what the command line's parser would have, for callers of the library. */
export function requireOptions(
  options: ReadingOptions & { expect?: number | readonly number[]; margin?: number },
): void {
  const { expect, margin, dimension = 1, table = 1, reference = 1, kind = 'step', levels } = options;
  const positive = (value: number): boolean => Number.isFinite(value) && value > 0;
  const counting = (value: number): boolean => Number.isInteger(value) && value > 0;
  const rules: [holds: boolean, message: string][] = [
    [
      [expect ?? 1].flat().every(positive),
      '--expect must be above 0. Give the order as a positive number, even if the errors are listed against a count such as N.',
    ],
    [
      margin === undefined || expect !== undefined,
      '--margin is a width around an order. Give that order with --expect.',
    ],
    [positive(margin ?? 1) && positive(reference), '--margin and --reference must be above 0.'],
    [counting(dimension) && counting(table), '--dimension and --table must be whole numbers from 1.'],
    [['step', 'count', 'level'].includes(kind), '--kind must be step, count or level.'],
    [
      !levels || (counting(levels.from) && (levels.to ?? Infinity) > levels.from),
      '--levels must run from a coarser level to a finer one, counted from 1. Give it as 2-5 or 2-.',
    ],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw new InputError(broken[1]);
}
