// The JSON that `solve --out` writes. It alone states the setting and the equation.
import { InputError, messageOf } from '../../../errors.js';
import { settingOf } from '../../../setting/setting.js';
import { BOUNDARIES, CALCULI, MOST_A_SIDE, NOISE_FIELDS, POINTS, type SettingSpec } from '../../../setting/spec.js';
import { MOST_POINTS } from '../../limits.js';
import { type Contents, damaged, inMemory } from '../stored.js';
import { requireNumbers } from './cells.js';

interface Paths extends SettingSpec {
  format: number;
  drift: string;
  time: number;
  diffusion: number;
  sigma: number;
  steps: number;
  modes: number;
  space: 'grid' | 'modes';
  t: number[];
  u: unknown[][][];
}

type Test = (value: unknown) => boolean;

const isNumber: Test = Number.isFinite;
const isPositive: Test = (value) => isNumber(value) && (value as number) > 0;
const isString: Test = (value) => typeof value === 'string';
const oneOf =
  (choices: readonly unknown[]): Test =>
  (value) =>
    choices.includes(value);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.length > 0 && value.every(test);

function isDomain(value: unknown): boolean {
  const { length, boundary } = (value ?? { length: null }) as Record<string, unknown>;
  const isPair = listOf(isPositive)(length) && (length as number[]).length === 2;
  return (isPair || optional(isPositive)(length)) && optional(oneOf(BOUNDARIES))(boundary);
}

const FIELDS: Record<Exclude<keyof Paths, 'format' | 'sizes'>, Test> = {
  domain: optional(isDomain),
  points: optional(oneOf(POINTS)),
  spectrum: optional(isString),
  kernel: optional(isString),
  multiplier: optional(isString),
  calculus: optional(oneOf(CALCULI)),
  drift: isString,
  time: isPositive,
  diffusion: isNumber,
  sigma: isNumber,
  steps: isPositive,
  modes: (value) => Number.isInteger(value) && isPositive(value),
  space: oneOf(['grid', 'modes']),
  t: listOf(isNumber),
  u: listOf(listOf(Array.isArray)),
};

function parsed(file: string, text: string): Paths {
  const foreign = new InputError(`${file} is JSON, but not of paths that solve --out wrote. Save the array as .npy.`);
  if (!/^\s*\{/.test(text) || !/"space"\s*:/.test(text)) throw foreign;
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(text) as Record<string, unknown>;
  } catch (error) {
    throw damaged(file, `its JSON cannot be read (${messageOf(error).slice(0, 80)})`);
  }
  if (!('solver' in fields && 'u' in fields && isNumber(fields.format))) throw foreign;
  if (fields.format !== 1) throw new InputError(`${file} has the format of a later release. Update spde-check.`);
  const wrong = Object.entries(FIELDS).find(([name, test]) => !test(fields[name]));
  if (wrong) throw damaged(file, `its field "${wrong[0]}" is missing or wrong`);
  return fields as unknown as Paths;
}

export function ownJson(file: string, text: string): Contents {
  const paths = parsed(file, text);
  const { drift, time, diffusion, sigma, steps, modes: n, space, t, u } = paths;
  const given = (['domain', 'points', ...NOISE_FIELDS] as const).filter((name) => paths[name] !== undefined);
  const setting: SettingSpec = Object.fromEntries(given.map((name) => [name, paths[name]]));
  const { domain } = settingOf(setting);
  const [dimension, most] = domain.dimension === 1 ? ([1, MOST_POINTS] as const) : ([2, MOST_A_SIDE] as const);
  if (n > most)
    throw new InputError(`${file} has ${n} points a side, above the limit of ${most}. Simulate on a coarser grid.`);
  const grid = domain.withPoints(n);

  const width = space === 'grid' ? grid.values : grid.size;
  const odd = u.findIndex((path) => path.length !== t.length || path.some((state) => state.length !== width));
  if (odd >= 0) throw damaged(file, `path ${odd} does not have ${t.length} frames of ${width} numbers`);
  requireNumbers(file, u.length * t.length * grid.values);
  const values = new Float64Array(u.length * t.length * grid.values);
  u.flat().forEach((state, row) => {
    const numbers = state.map((value) => (typeof value === 'number' ? value : NaN));
    values.set(space === 'grid' ? numbers : grid.toValues(numbers), row * grid.values);
  });
  const coordinates = grid.axes.map(({ points }) => Array.from(points));
  return {
    arrays: [inMemory('', [u.length, t.length, ...grid.axes.map(() => n)], values)],
    labels: [{ axis: -1 - dimension, role: 't', values: Float64Array.from(t) }],
    axes: ['path', 't', 'x', 'y'].slice(0, 2 + dimension),
    dimension,
    stated: { setting, drift, diffusion, sigma, step: time / steps, coordinates },
    notes: space === 'modes' ? ['Turned the coefficients of the modes into values at the points.'] : [],
  };
}
