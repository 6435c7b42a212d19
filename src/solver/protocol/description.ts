import * as z from './zod.bundled.js';
import { type DriftSpec, polynomialDrift, specOf } from '../../drift/drift.js';
import { isError, messageOf, SolverError } from '../../errors.js';
import { readNoiseFormula } from '../../setting/noise/formula.js';
import { type Setting, settingOf } from '../../setting/setting.js';
import { BOUNDARIES, CALCULI, LENGTHS, POINTS, type SettingSpec, SIZE_RULES } from '../../setting/spec.js';
import { show } from '../../text.js';
import { fixedStart } from '../fixed-start.js';
import { isGiven, sortFields } from './fields.js';
import { sameDrift } from './request.js';
import { DEFAULT_DRIFT, DRAWS, type KnownDescription, type OutsideOptions } from '../solver.js';
import { excerpt } from './wire.js';

const FIXABLE = ['drift', 'diffusion', 'sigma'] as const;

/** No grid of more points fits in a request. */
const MOST_POINTS = 2 ** 24;

const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (isGiven(value) ? value : undefined), schema.optional());

/** MATLAB and R write a list of one as its element. */
const list = <Schema extends z.ZodType>(element: Schema) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(element).min(1));

/** A constant may be given as a number. */
const formula = z.union([z.string(), z.number().transform(String)]);

const fixedValues = z.object({
  drift: optional(
    z.union([
      z.string(),
      z
        .object({ expression: optional(z.string()), coefficients: optional(list(z.number())) })
        .refine(({ expression, coefficients }) => expression !== undefined || coefficients !== undefined),
    ]),
  ),
  diffusion: optional(z.number().positive()),
  sigma: optional(z.number().nonnegative()),
  initial: optional(formula),
});

const orders = z.object({ time: z.number().nonnegative(), space: z.number().nonnegative() });

const side = z.number().min(LENGTHS.least).max(LENGTHS.most);
const length = z.preprocess(
  (value) => (Array.isArray(value) && value.length === 1 ? value[0] : value),
  z.union([side, z.tuple([side, side])]),
);

const schema = z.object({
  protocol: optional(z.literal([1, 2])),
  name: z.string().trim().min(1).max(200),
  space: z.enum(['modes', 'grid']),
  noise: list(z.enum(['ou', 'increments', 'seed'])),
  orders: optional(orders),
  drifts: optional(z.enum(['polynomial', 'any'])),
  scheme: optional(z.string()),
  fixed: optional(z.union([fixedValues, list(z.enum(FIXABLE))])),
  maxStep: optional(z.number().positive()),
  domain: optional(z.object({ length: optional(length), boundary: optional(z.enum(BOUNDARIES)) })),
  points: optional(z.enum(POINTS)),
  sizes: optional(z.union([z.enum(SIZE_RULES), list(z.int().positive().max(MOST_POINTS))])),
  cfl: optional(z.number().positive()),
  spectrum: optional(formula),
  kernel: optional(formula),
  multiplier: optional(formula),
  calculus: optional(z.enum(CALCULI)),
  draws: optional(z.enum(DRAWS)),
  lastStateOnly: optional(z.boolean()),
  frames: optional(z.boolean()),
});

const firstSchema = schema.extend({ orders });

const WANTED: Record<keyof typeof schema.shape, string> = {
  protocol: '1 or 2, the protocols that this release of spde-check speaks',
  name: 'a label of at most 200 characters',
  space: '"modes" or "grid"',
  noise: 'a list of one or more of "ou", "increments" and "seed"',
  orders: 'the orders claimed, neither negative, as in { "time": 0.25, "space": 0.5 }',
  drifts: '"polynomial" or "any"',
  scheme: 'a string, such as "backward-euler-galerkin"',
  fixed:
    'the values built in, as in { "drift": "u - u^3", "diffusion": 1, "sigma": 1 }; an "initial" among them is a number or a formula in x',
  maxStep: 'a number above 0',
  domain: `an interval or a rectangle, as in { "length": 2, "boundary": "periodic" }: one length or a list of two, from ${show(LENGTHS.least)} to ${show(LENGTHS.most)}, and "dirichlet", "neumann" or "periodic"`,
  points: '"interior", "ends", "left" or "centres"',
  sizes: '"even", "odd", "powers-of-two", or a list of the whole numbers n that it takes',
  cfl: 'a number above 0: its stability limit, the largest diffusion·dt/dx², such as 0.5',
  spectrum: 'the variance in each eigenfunction as a formula in lambda or k, such as "1/(1 + lambda)"',
  kernel: 'the covariance at the distance r as a formula, such as "exp(-r)"',
  multiplier: 'a formula in u, such as "u"',
  calculus: '"ito" or "stratonovich"',
  draws: '"normal", "two-point", "three-point" or "uniform"',
  lastStateOnly: 'true or false',
  frames: 'true or false',
};

type Fields = z.infer<typeof schema>;

async function readDrift(given: string | Partial<DriftSpec>, set: string[] = []): Promise<DriftSpec> {
  const { expression, coefficients } = typeof given === 'string' ? { expression: given } : given;
  const polynomial = coefficients && specOf(polynomialDrift(coefficients));
  if (expression === undefined && polynomial) return polynomial;
  const { parseDrift, parseSettings } = await import('../../drift/parse.js');
  let drift: DriftSpec;
  try {
    drift = specOf(parseDrift(expression ?? '', parseSettings(set)));
  } catch (error) {
    throw new SolverError(`has a fixed drift that cannot be read. ${messageOf(error)}`);
  }
  if (polynomial && !sameDrift(drift, polynomial)) {
    throw new SolverError(
      `gives its fixed drift as ${drift.expression}, with the coefficients of ${polynomial.expression}. List them lowest power first.`,
    );
  }
  return drift;
}

async function readFixed(fixed: Fields['fixed'], run: OutsideOptions): Promise<KnownDescription['fixed']> {
  if (fixed === undefined) return undefined;
  if (!Array.isArray(fixed)) {
    return { ...fixed, drift: fixed.drift === undefined ? undefined : await readDrift(fixed.drift) };
  }
  return {
    drift: fixed.includes('drift') ? await readDrift(run.drift ?? DEFAULT_DRIFT, run.set) : undefined,
    diffusion: fixed.includes('diffusion') ? 1 : undefined,
    sigma: fixed.includes('sigma') ? 1 : undefined,
  };
}

/** Refuses a setting that cannot be served, or that is not the one `asked` for by the run. */
function checkSetting(fields: Fields, asked: SettingSpec = {}): void {
  let setting;
  try {
    setting = settingOf(fields);
  } catch (error) {
    if (!isError(error, 'InputError')) throw error;
    throw new SolverError(`declares a domain or a noise that is not supported. ${error.message}`);
  }
  const { domain, noise } = setting;
  const beyondSines = domain.dimension > 1 ? 'a rectangle' : !domain.hasSineModes && `a ${domain.boundary} boundary`;
  const beyond = beyondSines || (noise.label !== 'white' && `the noise ${noise.label}`);
  if (beyond && (fields.space === 'modes' || fields.noise.includes('ou'))) {
    throw new SolverError(
      `declares ${beyond}, but "space": "modes" and "ou" noise need an interval with a Dirichlet boundary, and additive white noise. Give "space": "grid", with "increments" or "seed".`,
    );
  }
  if (fields.space === 'modes' && domain.points !== settingOf().domain.points) {
    throw new SolverError('works in modes, so it has no grid points. Leave "points" out, or give "space": "grid".');
  }
  requireAgreement(fields, setting, asked);
}

/** Refuses a flag of the run that says something else than the description does. */
function requireAgreement(fields: Fields, { domain, noise, label }: Setting, asked: SettingSpec): void {
  const formulas = (['spectrum', 'kernel', 'multiplier'] as const).map((name) => [
    name,
    asked[name] && readNoiseFormula(name, asked[name]).text,
    noise.fields[name] ?? (name === 'kernel' ? 'none' : '1'),
  ]);
  const ofDomain = [
    ['length', asked.domain?.length?.toString(), domain.lengths.toString()],
    ['boundary', asked.domain?.boundary, domain.boundary],
    ['points', asked.points, domain.points],
  ];
  for (const flag of [...ofDomain, ...formulas, ['calculus', asked.calculus, fields.calculus ?? 'ito']]) {
    const [name, value, declared] = flag;
    if (value === undefined || value === declared) continue;
    throw new SolverError(
      `describes itself as ${ofDomain.includes(flag) ? `on ${label}` : `driven by the noise "${noise.label}"`}, which --${name} ${value} cannot change. Leave --${name} out, or declare it in the description.`,
    );
  }
}

/** Refuses a fixed initial value that is no formula in the domain's coordinates, or is not finite. */
function checkStart(description: KnownDescription): void {
  const { grid, dimension } = settingOf(description).domain;
  try {
    if (description.fixed?.initial !== undefined) fixedStart(description, grid(16).n);
  } catch (error) {
    if (!isError(error, 'InputError')) throw error;
    throw new SolverError(
      `has a fixed initial value that cannot be read as a number, or as a formula in x${dimension > 1 ? ' and y' : ''}. ${error.message}`,
    );
  }
}

/** Checks what a solver says of itself, and keeps the fields that we know. */
export async function readDescription(
  raw: unknown,
  run: OutsideOptions & { kind?: string } = {},
): Promise<KnownDescription> {
  const { protocol, fields, warnings } = sortFields(raw, run.kind === 'exec');
  const { data, error } = (protocol === 1 ? firstSchema : schema).safeParse(fields);
  if (error) {
    const field = error.issues[0].path[0] as keyof Fields | undefined;
    if (field === undefined)
      throw new SolverError(`gave ${excerpt(raw)} where its description, an object, was expected.`);
    const value = (raw as Record<string, unknown>)[field];
    const found = value === undefined ? `no "${field}"` : `"${field}": ${excerpt(value)}`;
    const without =
      field === 'orders' && value === undefined
        ? ', or say "protocol": 2 to have the orders measured, and not checked'
        : '';
    throw new SolverError(`has ${found} in its description. Give ${WANTED[field]}${without}.`);
  }
  checkSetting(data, run.setting);
  const description = {
    ...data,
    noise: [...new Set(data.noise)],
    fixed: await readFixed(data.fixed, run),
    ...(warnings.length > 0 && { warnings }),
  };
  checkStart(description);
  // The round trip drops the fields that are undefined.
  return JSON.parse(JSON.stringify(description)) as KnownDescription;
}
