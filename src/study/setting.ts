// What studies and stored files ask of a setting.
import { settingOf } from '../setting/setting.js';
import { NOISE_FIELDS, type SettingSpec } from '../setting/spec.js';

/** Whether a recorded setting is an interval with additive white noise. Stored files and the defaults began with those. */
export function isWhiteOnInterval(spec: SettingSpec | undefined): boolean {
  return !Array.isArray(spec?.domain?.length) && NOISE_FIELDS.every((name) => spec?.[name] === undefined);
}

/**
 * The format of a file that holds this setting. Format 2 adds the interval, and format 3 rectangles and the noise. A
 * release refuses a later format than it knows, and so cannot take the file for one of another equation.
 */
export function formatFor(spec: SettingSpec | undefined): number {
  return !spec ? 1 : isWhiteOnInterval(spec) ? 2 : 3;
}

/** The words go on from "this release reads ...". */
export const FORMATS_READ = 'format 1, format 2 with a setting, and format 3 with a rectangle or another noise';

/** What has to be equal in two settings, by the name of its flag. */
export function traitsOf(spec: SettingSpec | undefined): Record<string, string | number | number[]> {
  const { domain, noise } = settingOf(spec);
  const { boundary, dimension, length, lengths, points } = domain;
  const { spectrum = '1', kernel = 'none', multiplier = '1', calculus = 'ito' } = noise.fields;
  return { boundary, length: dimension > 1 ? lengths : length, points, kernel, spectrum, multiplier, calculus };
}
