// Where an equation lives, and what noise drives it. Only this folder knows one boundary, or one noise, from another.
import { show } from '../text.js';
import { pointsFor } from './basis.js';
import { buildDomain, type Domain } from './domain.js';
import { buildNoise, type Noise, unitNoise } from './noise/noise.js';
import { BOUNDARIES, NOISE_FIELDS, type SettingSpec } from './spec.js';

export interface Setting {
  domain: Domain;
  noise: Noise;
  /** Whether it is the paper's problem: (0,1), with zero at both ends and additive white noise. Its grids may be of any kind. */
  isPaper: boolean;
  /** Of the domain, such as `(0, 20), neumann, points "centres"`. */
  label: string;
  /** Why a grid of n points is not served, if it is not; the words go on from "The solver ...". */
  objection: (n: number) => string | undefined;
  /** What turns its figures into those of the setting that was declared. They are all 1 unless it is `scaled`. */
  units: Units;
}

/** Factors for a length, the diffusion, the coefficient of a mode, sigma, and an increment of the noise. */
export type Units = Record<'length' | 'diffusion' | 'amplitude' | 'sigma' | 'increment', number>;

export interface ScalableSpec extends SettingSpec {
  /**
   * Asks for the same equation with every side scaled to length 1, and with the noise's largest variance in a mode, and
   * the multiplier where it acts, scaled to 1. Times, values and the drift stay as they are.
   */
  scaled?: boolean;
  /** Leaves out the grids of a larger n. */
  mostPoints?: number;
}

const SAME_UNITS: Units = { length: 1, diffusion: 1, amplitude: 1, sigma: 1, increment: 1 };

function build({ scaled, mostPoints, ...spec }: ScalableSpec): Pick<Setting, 'domain' | 'noise' | 'units'> {
  const domain = buildDomain(spec, scaled, mostPoints);
  if (!scaled) {
    // What is costly in noise does not depend on the sizes.
    return {
      domain,
      noise: spec.sizes ? settingOf({ ...spec, sizes: undefined }).noise : buildNoise(domain, spec),
      units: SAME_UNITS,
    };
  }
  const declared = settingOf({ ...spec, sizes: undefined });
  const [noise, { level, gain }] = [unitNoise(declared.noise, declared.domain, domain), declared.noise];
  const [{ length }, amplitude] = [declared.domain, Math.sqrt(declared.domain.volume)];
  const sigma = amplitude / Math.sqrt(level) / Math.abs(gain);
  return { domain, noise, units: { length, diffusion: length ** 2, amplitude, sigma, increment: 1 / gain } };
}

/** A setting keeps its grids, so the last few are kept too. */
const KEPT = 32;
const settings = new Map<string, Setting>();

/** The setting of a description, or of any other spec. Throws an InputError for one that cannot be served. */
export function settingOf(given: ScalableSpec = {}): Setting {
  const { domain: place, points, sizes, spectrum, kernel, multiplier, calculus, scaled, mostPoints } = given;
  const key = JSON.stringify([
    String(place?.length),
    place?.boundary,
    points,
    sizes,
    scaled,
    mostPoints,
    ...NOISE_FIELDS.map((name) => given[name]),
  ]);
  if (!settings.has(key)) {
    const { domain, noise, units } = build({
      domain: place,
      points,
      sizes,
      spectrum,
      kernel,
      multiplier,
      calculus,
      scaled,
      mostPoints,
    });
    if (settings.size >= KEPT) settings.clear();
    settings.set(key, {
      domain,
      noise,
      units,
      isPaper: domain.hasSineModes && domain.length === 1 && noise.isWhite && !noise.multiplier,
      label: `${domain.lengths.map((length) => `(0, ${show(length)})`).join(' × ')}, ${domain.boundary}, points "${domain.points}"`,
      objection: (n) => domain.objection(n) ?? noise.objection(n),
    });
  }
  return settings.get(key)!;
}

/** The modes of a smooth state that has this value, in the middle if it is held at zero at the ends. */
export function stateAt({ volume, conserved, height }: Domain, value: number): number[] {
  return value === 0 ? [] : [conserved ? value * Math.sqrt(volume) : value / height];
}

/** The modes of a start at which the noise acts: none, unless the multiplier is small at zero. */
export const startForNoise = ({ domain, noise }: Setting): number[] => stateAt(domain, noise.multiplier?.actsAt ?? 0);

/** The spec with every default of the domain filled in. Two specs that mean the same give the same. */
export function specOfSetting({ domain: { lengths, boundary, points, sizes }, noise }: Setting): SettingSpec {
  const length = lengths.length === 1 ? lengths[0] : ([lengths[0], lengths[1]] as const);
  return { domain: { length, boundary }, points, ...(sizes && { sizes }), ...noise.fields };
}

/** What a file or a report records of a setting: nothing for the paper's problem on its interior points. */
export function recordedSpec(setting: Setting): SettingSpec | undefined {
  const { sizes: _sizes, ...spec } = specOfSetting(setting);
  return setting.isPaper && spec.points === settingOf().domain.points ? undefined : spec;
}

/** Every boundary with every kind of points that can serve it, on these sides scaled to 1. A boundary's default comes first. */
export function unitDomains({ domain }: SettingSpec = {}): Domain[] {
  return BOUNDARIES.flatMap((boundary) =>
    pointsFor(boundary).map((points) => settingOf({ domain: { ...domain, boundary }, points, scaled: true }).domain),
  );
}
