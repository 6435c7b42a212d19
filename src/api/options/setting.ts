// The setting that --length, --boundary and --points ask for.
import { compileFormula } from '../../drift/parse.js';
import { InputError, isError } from '../../errors.js';
import { type Boundary, LENGTHS, type Points, type SettingSpec } from '../../setting/spec.js';
import { show } from '../../text.js';

export interface SettingOptions {
  /** A number, or a formula for one. */
  length?: number | string;
  boundary?: Boundary;
  points?: Points;
}

function constantIn(formula: string): number {
  try {
    return compileFormula(formula, [], {}).evaluate(0);
  } catch (error) {
    if (!isError(error, 'InputError')) throw error;
    return NaN;
  }
}

function lengthOf(given: number | string): number {
  const length = typeof given === 'string' ? constantIn(given) : given;
  if (length >= LENGTHS.least && length <= LENGTHS.most) return length;
  throw new InputError(
    `Cannot use ${JSON.stringify(given)} as --length. Give a number from ${show(LENGTHS.least)} to ${show(LENGTHS.most)}, or a formula for one, such as "2*pi".`,
  );
}

/** Nothing, if none of the three is given. */
export function settingAsked({ length, boundary, points }: SettingOptions): SettingSpec | undefined {
  if ((length ?? boundary ?? points) === undefined) return undefined;
  return { domain: { length: length === undefined ? undefined : lengthOf(length), boundary }, points };
}
