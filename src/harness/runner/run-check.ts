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

/** The checks that `only` names, by id or by subject (`ou` for every `ou.*`); all of them if it names none. */
export function selectChecks<C extends { id: string }>(checks: readonly C[], only: readonly string[] = []): C[] {
  const names = only.flatMap((list) => list.split(',')).map((name) => name.trim().replace(/\.?\*$/, ''));
  const matches = ({ id }: C, name: string): boolean => id === name || id.startsWith(`${name}.`);
  const unknown = names.find((name) => !checks.some((check) => matches(check, name)));
  if (unknown !== undefined) {
    throw new InputError(`There is no check "${unknown}" here. Choose from: ${checks.map(({ id }) => id).join(', ')}.`);
  }
  return checks.filter((check) => names.length === 0 || names.some((name) => matches(check, name)));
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
