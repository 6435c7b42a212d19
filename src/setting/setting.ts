// Where an equation lives, and what noise drives it. Only this folder knows one boundary from another.
import { ouModeVariance } from '../noise/ou.js';
import { show } from '../text.js';
import { basisOf, pointsFor } from './basis.js';
import { buildDomain, type Domain } from './domain.js';
import { BOUNDARIES, type SettingSpec } from './spec.js';

/** The law of the stochastic convolution W_A, for sigma = 1. */
export interface Noise {
  /** Of mode k, at time t. */
  variance: (k: number, t: number, diffusion: number) => number;
  /** The sum of that over the modes beyond the first `size`; with 0, E‖W_A(t)‖². */
  tail: (size: number, t: number, diffusion: number) => number;
}

export interface Setting {
  domain: Domain;
  noise: Noise;
  /** Whether it is the paper's problem: (0,1), with zero at both ends. Its grids may be of any kind. */
  isPaper: boolean;
  /** Such as `(0, 20), neumann, points "centres"`. */
  label: string;
}

function whiteNoise({ length, boundary, points, eigenvalue }: Domain): Noise {
  const { tail } = basisOf(boundary, points);
  return {
    variance: (k, t, diffusion) => ouModeVariance(eigenvalue(k, diffusion), t),
    tail: (size, t, diffusion) => tail(size, t, diffusion / length ** 2),
  };
}

/** A setting keeps its grids, so the last few are kept too. */
const KEPT = 32;
const settings = new Map<string, Setting>();

/** The setting of a description, or of any other spec. Throws an InputError for one that cannot be served. */
export function settingOf({ domain: interval, points, sizes }: SettingSpec = {}): Setting {
  const key = JSON.stringify([String(interval?.length), interval?.boundary, points, sizes]);
  if (!settings.has(key)) {
    const domain = buildDomain({ domain: interval, points, sizes });
    if (settings.size >= KEPT) settings.clear();
    settings.set(key, {
      domain,
      noise: whiteNoise(domain),
      isPaper: domain.hasSineModes && domain.length === 1,
      label: `(0, ${show(domain.length)}), ${domain.boundary}, points "${domain.points}"`,
    });
  }
  return settings.get(key)!;
}

/** The spec with every default filled in. Two specs that mean the same give the same. */
export function specOfSetting({ domain: { length, boundary, points, sizes } }: Setting): SettingSpec {
  return { domain: { length, boundary }, points, ...(sizes && { sizes }) };
}

/** What a file or a report records of a setting: nothing for the paper's problem on its interior points. */
export function recordedSpec({ isPaper, domain: { length, boundary, points } }: Setting): SettingSpec | undefined {
  return isPaper && points === settingOf().domain.points ? undefined : { domain: { length, boundary }, points };
}

/** Every boundary with every kind of points that can serve it, on length 1. A boundary's default comes first. */
export function unitDomains(): Domain[] {
  return BOUNDARIES.flatMap((boundary) =>
    pointsFor(boundary).map((points) => settingOf({ domain: { boundary }, points }).domain),
  );
}
