// A baseline on disk: one JSON file that holds its own requests and noise, so that no release of ours can move it.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../errors.js';
import { prepareOutput, writeOutput } from '../../files/write.js';

const KIND = 'spde-check baseline';
const MOST_BYTES = 2 ** 24;

const vector = z.array(z.number());
const paths = z.array(z.array(vector));
const size = z.int().positive().max(1024);

const problem = z.object({
  n: size,
  steps: size,
  time: z.number().positive(),
  diffusion: z.number().positive(),
  sigma: z.number().nonnegative(),
  drift: z.object({ expression: z.string(), coefficients: vector.min(1).optional() }),
  initial: vector,
  paths: z
    .int()
    .positive()
    .max(2 ** 16),
  save: z.array(z.int().nonnegative()).min(1),
});

const isSound = ({ n, steps, initial, save }: StoredProblem): boolean =>
  initial.length === n && save.every((step, i) => step <= steps && step > (save[i - 1] ?? -1));

const hasShape = (given: number[][][], count: number, length: number, n: number): boolean =>
  given.length === count && given.every((path) => path.length === length && path.every((v) => v.length === n));

const trajectory = problem
  .extend({ name: z.string(), noise: z.enum(['ou', 'increments', 'seed']), given: paths.optional(), u: paths })
  .refine(
    (one) =>
      isSound(one) &&
      hasShape(one.u, one.paths, one.save.length, one.n) &&
      (one.noise === 'seed' ? one.sigma === 0 : hasShape(one.given ?? [], one.paths, one.steps, one.n)),
    'its sizes do not agree',
  );

const law = problem
  .extend({
    statistics: z
      .array(z.object({ name: z.string(), value: z.number(), standardError: z.number().nonnegative() }))
      .min(1),
  })
  .refine((one) => isSound(one) && one.n >= 4 && one.save.length === 2 && one.paths >= 1024, 'its sizes do not agree');

const schema = z.object({
  format: z.literal(1),
  kind: z.literal(KIND),
  solver: z.string(),
  tolerance: z.number().positive().lt(1),
  pathwise: z.array(trajectory),
  statistical: law.optional(),
});

/** A request in sine coefficients, without its noise. */
export type StoredProblem = z.infer<typeof problem>;
/** A solver's answer to noise that it was given, or to sigma = 0. */
export type Trajectory = z.infer<typeof trajectory>;
/** Statistics of a solver's answers under its own noise. */
export type Law = z.infer<typeof law>;
export type Baseline = Omit<z.infer<typeof schema>, 'format' | 'kind'>;

export function baselinePath(folder: string): string {
  if (existsSync(folder) && statSync(folder).isFile())
    throw new InputError(`${folder} is a file. Name the baseline's folder, which holds baseline.json.`);
  return join(folder, 'baseline.json');
}

export const recordAgain = (folder: string): string => `record it with --golden ${folder} --update`;

/** The file's JSON, or why there is none. Refuses a file that is sound but not ours to read or replace. */
function load(folder: string): { json?: unknown; fault?: string } {
  const path = baselinePath(folder);
  let json: { kind?: unknown; format?: unknown } | null;
  try {
    if (statSync(path).size > MOST_BYTES) throw new Error('it is far too large');
    json = JSON.parse(readFileSync(path, 'utf8').trim()) as typeof json;
  } catch (error) {
    const missing = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    return { fault: missing ? 'is missing' : `is damaged (${messageOf(error).replace(/\s+/g, ' ')})` };
  }
  if (json?.kind !== KIND) throw new InputError(`${path} is not a baseline of spde-check. Name another folder.`);
  if (typeof json.format === 'number' && json.format > 1) {
    throw new InputError(`${path} has format ${json.format}, and this release reads format 1. Upgrade spde-check.`);
  }
  return { json };
}

export function readBaseline(folder: string): Baseline {
  const { json, fault } = load(folder);
  const { data, error } = schema.safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  const cause = fault ?? `is damaged (${path.join('.')}: ${message})`;
  throw new InputError(`The baseline ${baselinePath(folder)} ${cause}. Restore it, or ${recordAgain(folder)}.`);
}

/** Refuses a folder that a new baseline may not be written to, and returns the sound one that is there, if any. */
export function replaceableBaseline(folder: string): Baseline | undefined {
  prepareOutput(baselinePath(folder));
  return schema.safeParse(load(folder).json).data;
}

/** JSON with one vector, or one statistic, a line: a diff then shows which moved. */
function layOut(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const items = entries.map(([key, entry]) => (open === '{' ? `"${key}": ` : '') + layOut(entry, `${indent}  `));
  if (entries.every(([, entry]) => typeof entry !== 'object')) return open + items.join(', ') + close;
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}${close}`;
}

export function writeBaseline(folder: string, baseline: Baseline): void {
  writeOutput(baselinePath(folder), `${layOut({ format: 1, kind: KIND, ...baseline })}\n`);
}
