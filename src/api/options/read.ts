import { inspect } from 'node:util';
import { InputError, messageOf } from '../../errors.js';
import { DEFAULT_SEED } from '../../harness/report.js';
import { knownOptions } from '../../options.js';
import type { Checked, Rules } from './commands.js';

/** The options given to `call`, through their rules and in their order. `others` are allowed, and left to the caller. */
export function readOptions<Table extends Rules>(
  call: string,
  given: object,
  rules: Table,
  others: readonly string[] = [],
): Checked<Table> {
  if (Array.isArray(given)) throw new InputError(`${call} takes its options as an object, not a list. Name each.`);
  const options = knownOptions(call, given, [...others, ...Object.keys(rules)]) as Record<string, unknown>;
  const entries = Object.entries(rules).flatMap(([name, rule]) => {
    const value = name === 'seed' && options.seed === undefined ? DEFAULT_SEED : options[name];
    try {
      return value === undefined ? [] : [[name, rule(value)]];
    } catch (error) {
      const [article, shown] = [/^[aeiou]/.test(name) ? 'an' : 'a', inspect(value, { breakLength: Infinity })];
      throw new InputError(
        `${call} was given ${article} ${name} option of ${shown.slice(0, 200)}. ${messageOf(error)}`,
      );
    }
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Checked<Table>;
}
