// Calling the functions of a claim: seeded draws, and guards that turn a mistake in them into one clear line.
import { InputError, isError, messageOf } from '../../errors.js';
import { normalStream } from '../../numerics/random.js';
import type { Schedule } from '../../stats/sequential.js';
import type { Context, Statement } from '../check.js';

/** The randomness of one sample. Take it from here alone, and the claim replays exactly. */
export interface Draw {
  /** The next of this path's independent standard normals. */
  normal: () => number;
  /** The check's seed, the same for every path, and this path's number from 0: for a source of noise of your own. */
  seed: number;
  path: number;
}

export function drawOf(seed: number, path: number): Draw {
  return { normal: normalStream(seed, 'draw', path), seed, path };
}

/** Refuses a claim's description unless `condition` holds. */
export function demand(condition: boolean, { id }: Statement, complaint: string): asserts condition {
  if (!condition) throw new InputError(`Claim ${id}: ${complaint}`);
}

/** Refuses each of these settings that is given and is not a finite number above zero. */
export function demandPositive(statement: Statement, settings: Record<string, number | undefined>): void {
  for (const [name, value] of Object.entries(settings)) {
    const valid = value === undefined || (Number.isFinite(value) && value > 0);
    demand(valid, statement, `\`${name}\` is ${value}. Give a number above 0.`);
  }
}

/** The result of one of the claim's own functions. `where` names the call, as in "`left` at N = 8". */
export async function call<Value>(statement: Statement, where: string, f: () => Value): Promise<Awaited<Value>> {
  try {
    return await f();
  } catch (error) {
    if (isError(error, 'BlowUpError') || isError(error, 'SolverError')) throw error;
    throw new InputError(`Claim ${statement.id}: ${where} threw "${messageOf(error)}". Correct that function.`);
  }
}

export function finite(statement: Statement, where: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  const given = typeof value === 'number' || value === undefined ? value : `a value of type ${typeof value}`;
  throw new InputError(`Claim ${statement.id}: ${where} gave ${given}. Make it return a finite number.`);
}

/** Below 32 paths no interval is to be trusted. */
const FIRST_LOOK = { least: 32, most: 256 };

export function demandPaths(statement: Statement, paths: number): void {
  const complaint = `\`paths\` is ${paths}. Give a whole number from ${FIRST_LOOK.least} to 10,000,000.`;
  demand(Number.isInteger(paths) && paths >= FIRST_LOOK.least && paths <= 1e7, statement, complaint);
}

/** Looks that start from a sixteenth of `paths`, within the limits of a first look, and double. */
export function scheduleOf(paths: number, { alpha, budget }: Context): Schedule {
  const first = Math.min(Math.max(Math.ceil(paths / 16), FIRST_LOOK.least), FIRST_LOOK.most);
  return { alpha, first, most: paths * budget };
}
