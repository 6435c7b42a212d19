import { z } from 'zod';
import { type DriftSpec, polynomialDrift, specOf } from '../../drift/drift.js';
import { messageOf, SolverError } from '../../errors.js';
import { sameDrift } from './request.js';
import { DEFAULT_DRIFT, type KnownDescription, type OutsideOptions } from '../solver.js';
import { excerpt } from './wire.js';

const FIXABLE = ['drift', 'diffusion', 'sigma'] as const;

/** Python writes None as null and MATLAB writes nothing as []. */
const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess(
    (value) => (Array.isArray(value) && value.length === 0 ? undefined : (value ?? undefined)),
    schema.optional(),
  );

/** MATLAB and R write a list of one as its element. */
const list = <Schema extends z.ZodType>(element: Schema) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(element).min(1));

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
});

const schema = z.object({
  protocol: optional(z.literal(1)),
  name: z.string().trim().min(1).max(200),
  space: z.enum(['modes', 'grid']),
  noise: list(z.enum(['ou', 'increments', 'seed'])),
  orders: z.object({ time: z.number().nonnegative(), space: z.number().nonnegative() }),
  drifts: optional(z.enum(['polynomial', 'any'])),
  scheme: optional(z.string()),
  fixed: optional(z.union([fixedValues, list(z.enum(FIXABLE))])),
  maxStep: optional(z.number().positive()),
});

const WANTED: Record<keyof typeof schema.shape, string> = {
  protocol: '1, the only protocol that this release of spde-check speaks',
  name: 'a label of at most 200 characters',
  space: '"modes" or "grid"',
  noise: 'a list of one or more of "ou", "increments" and "seed"',
  orders: 'the orders claimed, neither negative, as in { "time": 0.25, "space": 0.5 }',
  drifts: '"polynomial" or "any"',
  scheme: 'a string, such as "backward-euler-galerkin"',
  fixed: 'the values built in, as in { "drift": "u - u^3", "diffusion": 1, "sigma": 1 }',
  maxStep: 'a number above 0',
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

/** Checks what a solver says of itself, and keeps the fields that we know. */
export async function readDescription(raw: unknown, run: OutsideOptions = {}): Promise<KnownDescription> {
  const { data, error } = schema.safeParse(raw);
  if (error) {
    const field = error.issues[0].path[0] as keyof Fields | undefined;
    if (field === undefined) throw new SolverError(`gave ${excerpt(raw)} where its description, an object, was due.`);
    const value = (raw as Record<string, unknown>)[field];
    const found = value === undefined ? `no "${field}"` : `"${field}": ${excerpt(value)}`;
    throw new SolverError(`has ${found} in its description. Give ${WANTED[field]}.`);
  }
  const description = { ...data, noise: [...new Set(data.noise)], fixed: await readFixed(data.fixed, run) };
  // The round trip drops the fields that are undefined.
  return JSON.parse(JSON.stringify(description)) as KnownDescription;
}
