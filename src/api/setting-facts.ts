// How the reports of every command speak of a setting's noise.
import type { Setting } from '../setting/setting.js';

/** Nothing for additive white noise on an interval, which goes without saying. */
export function describeNoise({ noise }: Setting): string | undefined {
  if (!noise.hasLimit) return `${noise.label}; a lattice model, as the solution has no limit under refinement`;
  return Object.keys(noise.fields).length > 0 ? noise.label : undefined;
}
