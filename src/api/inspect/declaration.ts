// What the options and the file together say of a recording. An option prevails over the file.
import { parseSettings } from '../../drift/parse.js';
import { InputError } from '../../errors.js';
import { type Declared, declaredDrift } from '../../recordings/declared.js';
import type { Footage } from '../../recordings/frames/film.js';
import type { Recording } from '../../recordings/recording.js';
import { LAYOUTS } from '../../setting/axis.js';
import { pointsFor } from '../../setting/basis.js';
import { settingOf } from '../../setting/setting.js';
import type { SettingSpec } from '../../setting/spec.js';
import { show } from '../../text.js';
import { type Checked, type INSPECT, SUITE_DEFAULTS } from '../options/commands.js';
import { settingAsked } from '../options/setting.js';

export type InspectFlags = Checked<typeof INSPECT>;

/** What the options declare. Bad ones are refused here, before a large file is read. */
export function declaredBy(options: InspectFlags): Declared {
  const { drift, diffusion, sigma, set } = options;
  const setting = settingAsked(options) ?? {};
  return {
    setting,
    diffusion,
    sigma,
    drift: drift === undefined ? undefined : declaredDrift(drift, parseSettings(set)),
  };
}

/** Times and coordinates that were printed with few digits agree to this share. */
const AGREE = 2e-3;

const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) <= AGREE;

function timesOf(
  { dt: given, step: asked }: InspectFlags,
  { stated, name }: Recording,
  warnings: string[],
): Pick<Footage, 'dt' | 'stepShare' | 'isStepKnown'> {
  const dt = given ?? stated.dt;
  if (dt === undefined)
    throw new InputError(`${name} does not say how far apart its frames are. Give that time as --dt.`);
  const isStated = stated.dt === undefined || agree(dt, stated.dt);
  if (!isStated)
    warnings.push(
      `The file's times are ${show(stated.dt!)} apart, but --dt is ${show(dt)}. The verdicts are for --dt.`,
    );
  const step = asked ?? (isStated ? stated.step : undefined);
  if (step !== undefined && step > dt && !agree(step, dt)) {
    throw new InputError(
      `--step ${show(step)} is longer than the ${show(dt)} between frames. Give the solver's own time step, or leave it out.`,
    );
  }
  return { dt, stepShare: Math.min((step ?? dt) / dt, 1), isStepKnown: step !== undefined };
}

/** The setting with the kind of points that the file's coordinates have, if they single one out. */
function placed(spec: SettingSpec, { stated: { coordinates }, n, name }: Recording, warnings: string[]): SettingSpec {
  const spacing = coordinates && Math.abs(coordinates[0][n - 1] - coordinates[0][0]) / (n - 1);
  if (!spacing) return spec;
  const { boundary, lengths } = settingOf(spec).domain;
  const fitting = (spec.points ? [spec.points] : pointsFor(boundary)).filter((points) => {
    const { domain } = settingOf({ domain: spec.domain, points });
    return !domain.objection(n) && Math.abs(domain.withPoints(n).axes[0].spacing / spacing - 1) < 0.25 / n;
  });
  if (fitting.length > 0) return { ...spec, points: fitting[0] };
  const mismatch = `The points of ${name} are ${show(spacing)} apart, which fits no ${boundary} grid of ${n} points${spec.points ? ` "${spec.points}"` : ''} on the length ${show(lengths[0])}.`;
  if (spec.domain?.length === undefined) {
    const implied = (spec.points ? [spec.points] : pointsFor(boundary)).map(
      (points) => `${show(spacing * (n + LAYOUTS[points].extraCells), 7)} for the points "${points}"`,
    );
    throw new InputError(
      `${mismatch} Give --length and --boundary. That spacing means a length of ${implied.join(', ')}.`,
    );
  }
  warnings.push(`${mismatch} The verdicts are for --length.`);
  return spec;
}

export function declarationOf(
  options: InspectFlags,
  asked: Declared,
  recording: Recording,
): { declared: Declared; footage: Footage; warnings: string[] } {
  const [{ stated, stretches, n }, warnings]: [Recording, string[]] = [recording, []];
  const { domain: place, points, ...noise } = asked.setting;
  const { domain: statedPlace, points: statedPoints, spectrum, kernel, ...factor } = stated.setting ?? {};
  const colour = noise.spectrum === undefined && noise.kernel === undefined ? { spectrum, kernel } : {};
  const domain = { length: place?.length ?? statedPlace?.length, boundary: place?.boundary ?? statedPlace?.boundary };
  const isAsStated = (domain.boundary ?? 'dirichlet') === (statedPlace?.boundary ?? 'dirichlet');
  const setting = placed(
    { ...colour, ...factor, ...noise, domain, points: points ?? (isAsStated ? statedPoints : undefined) },
    recording,
    warnings,
  );
  const assumed = [
    domain.length === undefined && 'the length 1',
    domain.boundary === undefined && 'Dirichlet ends',
  ].filter(Boolean);
  if (!stated.setting && assumed.length > 0)
    warnings.push(
      `The domain is assumed to have ${assumed.join(' and ')}, by default. If that is wrong, give --length and --boundary.`,
    );
  const objection = settingOf(setting).objection(n);
  if (objection) throw new InputError(`The declared setting ${objection}. Check --axes, or record another grid.`);

  const declared = {
    setting,
    diffusion: asked.diffusion ?? stated.diffusion,
    sigma: asked.sigma ?? stated.sigma,
    drift: asked.drift ?? (stated.drift === undefined ? undefined : declaredDrift(stated.drift, {})),
  };
  return {
    declared,
    footage: {
      stretches,
      n,
      stride: 1,
      budget: options.budget ?? SUITE_DEFAULTS.budget,
      ...timesOf(options, recording, warnings),
    },
    warnings,
  };
}
