import { createHash } from 'node:crypto';
import { InputError, isError } from '../../errors.js';
import type { Check, CheckResult, Context, Finding } from '../check.js';

/** A seed in [0, 2^31) that is unrelated to the seed of any other label. */
export function deriveSeed(seed: number, ...labels: (string | number)[]): number {
  return (
    createHash('sha256')
      .update(JSON.stringify([seed, ...labels]))
      .digest()
      .readUInt32LE() >>> 1
  );
}

/** Checks by id or by subject (`ou` for every `ou.*`). Each entry may be a list with commas. */
export interface Selection {
  /** Without any, all. */
  only?: readonly string[];
  skip?: readonly string[];
}

export function namesIn(lists: readonly string[] = []): string[] {
  return lists.flatMap((list) => list.split(',')).map((name) => name.trim().replace(/\.?\*$/, ''));
}

/** The checks that these lists name. A name that fits none is refused. */
export function checksNamed<C extends { id: string }>(checks: readonly C[], lists?: readonly string[]): C[] {
  const names = namesIn(lists);
  const matches = ({ id }: C, name: string): boolean => id === name || id.startsWith(`${name}.`);
  const unknown = names.find((name) => !checks.some((check) => matches(check, name)));
  if (unknown !== undefined) {
    throw new InputError(`There is no check "${unknown}" here. Choose from: ${checks.map(({ id }) => id).join(', ')}.`);
  }
  return checks.filter((check) => names.some((name) => matches(check, name)));
}

/** The checks that `only` names; all of them if it names none. */
export function selectChecks<C extends { id: string }>(checks: readonly C[], only: readonly string[] = []): C[] {
  return only.length === 0 ? [...checks] : checksNamed(checks, only);
}

/** The checks to run, and those that would run but for `skip`. */
export function divideChecks<C extends { id: string }>(
  checks: readonly C[],
  { only, skip }: Selection,
): { selected: C[]; leftOut: C[] } {
  const [wanted, skipped] = [selectChecks(checks, only), checksNamed(checks, skip)];
  const selected = wanted.filter((check) => !skipped.includes(check));
  if (selected.length === 0) throw new InputError('--skip leaves no check to run. Skip fewer, or select more.');
  return { selected, leftOut: wanted.filter((check) => skipped.includes(check)) };
}

async function find(check: Check, context: Context): Promise<Finding> {
  const reason = check.skip?.(context);
  if (reason !== undefined) return { verdict: 'skipped', summary: reason };
  try {
    return await check.run(context);
  } catch (error) {
    if (isError(error, 'BlowUpError')) return { verdict: 'refuted', summary: error.message };
    throw error;
  }
}

/**
 * Runs one check of a suite. `run` holds the whole run's seed and alpha. The check's seed depends only on its id, and
 * its share of alpha only on the suite's size, so that it comes out the same when it is run alone.
 */
export async function runCheck(check: Check, suiteSize: number, run: Context, replay: string): Promise<CheckResult> {
  const { id, claim, source, tex, knownFalse } = check;
  const { verdict, summary, ...rest } = await find(check, {
    ...run,
    seed: deriveSeed(run.seed, id),
    alpha: run.alpha / suiteSize,
  });
  return { id, verdict, summary, claim, source, tex, knownFalse, ...rest, replay };
}
