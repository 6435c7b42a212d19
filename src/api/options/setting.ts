// The setting that --length, --boundary, --points and the flags of the noise ask for.
import { compileFormula, parseSettings } from '../../drift/parse.js';
import { InputError, isError } from '../../errors.js';
import { readNoiseFormula } from '../../setting/noise/formula.js';
import { type Boundary, LENGTHS, type NoiseFields, type Points, type SettingSpec } from '../../setting/spec.js';
import { show } from '../../text.js';
import { sidesIn } from './rules.js';

export interface SettingOptions extends NoiseFields {
  /** A number or a formula for one; for a rectangle, two with a comma between them. */
  length?: number | string;
  boundary?: Boundary;
  points?: Points;
  set?: string[];
}

function constantIn(formula: string): number {
  try {
    return compileFormula(formula, [], {}).evaluate(0);
  } catch (error) {
    if (!isError(error, 'InputError')) throw error;
    return NaN;
  }
}

function lengthOf(given: number | string): number | [number, number] {
  const sides = typeof given === 'string' ? sidesIn(given).map(constantIn) : [given];
  if (sides.every((side) => side >= LENGTHS.least && side <= LENGTHS.most))
    return sides.length === 1 ? sides[0] : [sides[0], sides[1]];
  throw new InputError(
    `Cannot use ${JSON.stringify(given)} as --length. Give a number from ${show(LENGTHS.least)} to ${show(LENGTHS.most)}, or a formula for one, such as "2*pi"; for a rectangle give two, as in 3,2.`,
  );
}

/** With the values of --set filled in, so that the formulas stand alone in a description or a file. */
function noiseAsked(options: SettingOptions): NoiseFields {
  const formulas = (['spectrum', 'kernel', 'multiplier'] as const).flatMap((name) => {
    const text = options[name];
    return text === undefined ? [] : [[name, readNoiseFormula(name, text, parseSettings(options.set)).text]];
  });
  return { ...(Object.fromEntries(formulas) as NoiseFields), ...(options.calculus && { calculus: options.calculus }) };
}

/** Nothing, if none of these options is given. */
export function settingAsked(options: SettingOptions): SettingSpec | undefined {
  const [{ length, boundary, points }, noise] = [options, noiseAsked(options)];
  if ((length ?? boundary ?? points) === undefined && Object.keys(noise).length === 0) return undefined;
  return { domain: { length: length === undefined ? undefined : lengthOf(length), boundary }, points, ...noise };
}
