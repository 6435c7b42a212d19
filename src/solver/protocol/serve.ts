// The solver's side of the protocol.
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import * as z from './zod.bundled.js';
import { polynomialDrift, specOf } from '../../drift/drift.js';
import { InputError, isError, messageOf } from '../../errors.js';
import { type Setting, settingOf } from '../../setting/setting.js';
import { printable } from '../../text.js';
import { leastProtocol } from './fields.js';
import { unpackPaths, unpackRequest } from './packing.js';
import { flatten } from './reply.js';
import type { OpenSolver, SolveRequest } from '../solver.js';
import { excerpt, parseLine, replyLine } from './wire.js';

/** Numbers in a request's noise, or in a reply: more would not fit in one string. */
const MOST_NUMBERS = 2 ** 24;

const whole = z.int().positive();
const schema = z.object({
  n: whole,
  steps: whole,
  time: z.number().positive(),
  diffusion: z.number().positive(),
  sigma: z.number().nonnegative(),
  drift: z.object({ expression: z.string().optional(), coefficients: z.array(z.number()).min(1).nullish() }),
  initial: z.unknown(),
  paths: whole,
  save: z.array(z.int().nonnegative()).min(1),
  ou: z.unknown().optional(),
  increments: z.unknown().optional(),
  seed: z
    .int()
    .nonnegative()
    .lt(2 ** 31)
    .optional(),
});

function numbers(name: string, nested: unknown, shape: number[]): Float64Array {
  const fits = shape.reduce((size, length) => size * length) <= MOST_NUMBERS;
  const flat = fits ? flatten(nested, shape) : `more than ${MOST_NUMBERS} numbers`;
  if (typeof flat !== 'string' && flat.every(Number.isFinite)) return flat;
  const fault = typeof flat === 'string' ? flat : 'a number that is not finite';
  throw new InputError(`"${name}" has ${fault}. Give [${shape.join('][')}] finite numbers.`);
}

function readRequest(line: string, { domain }: Setting): SolveRequest {
  const { data, error } = schema.safeParse(parseLine(line));
  if (error) {
    const [{ path, message }] = error.issues;
    throw new InputError(
      path.length > 0
        ? `The request's "${path.join('.')}" is not valid. ${message}.`
        : `${excerpt(line)} is not a JSON object.`,
    );
  }
  const { steps, paths, save, drift, initial, ou, increments } = data;
  const n = data.n ** domain.dimension;
  if (save.some((step, i) => step > steps || step <= save[i - 1])) {
    throw new InputError(`"save" must increase, from 0 to at most ${steps}.`);
  }
  if (paths * save.length * n > MOST_NUMBERS) {
    throw new InputError(`The reply would have more than ${MOST_NUMBERS} numbers. Ask for fewer paths at a time.`);
  }
  const polynomial = drift.coefficients ? specOf(polynomialDrift(drift.coefficients)) : undefined;
  const expression = drift.expression ?? polynomial?.expression;
  if (expression === undefined) throw new InputError('"drift" needs an "expression" or "coefficients".');
  return unpackRequest({
    ...data,
    drift: { ...polynomial, expression },
    initial: numbers('initial', initial, [n]),
    ou: ou === undefined ? undefined : numbers('ou', ou, [paths, steps, n]),
    increments: increments === undefined ? undefined : numbers('increments', increments, [paths, steps, n]),
  });
}

async function answer(solver: OpenSolver, line: string, log: Writable): Promise<Buffer | string> {
  let request: SolveRequest | undefined;
  try {
    request = readRequest(line, settingOf(solver));
    return replyLine((await solver.solve(request)).u);
  } catch (error) {
    log.write(`${printable(messageOf(error))}\n`);
    if (!request || !isError(error, 'BlowUpError')) return `${JSON.stringify({ error: messageOf(error) })}\n`;
    const [{ paths, save }, n] = [request, request.initial.length];
    return replyLine(unpackPaths(new Float64Array(paths * save.length * n).fill(NaN), paths, save.length, n));
  }
}

/** Describes the solver, then answers a request a line until the input ends. A bad request gets `{ "error" }`. */
export async function serve(solver: OpenSolver, input: Readable, output: Writable, log: Writable): Promise<void> {
  const description = { ...solver, frames: undefined, warnings: undefined };
  output.write(`${JSON.stringify({ protocol: leastProtocol(description), ...description })}\n`);
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    if (line.trim() !== '' && !output.write(await answer(solver, line.trim(), log))) await once(output, 'drain');
  }
}
