import { InputError } from '../../errors.js';
import { DEFAULT_ALPHA } from '../../harness/report.js';
import type { Expectation } from '../../study/study.js';
import type { Checked, EXPECT } from './commands.js';

export type ExpectOptions = Omit<Checked<typeof EXPECT>, 'seed'>;

export function expectationOf(options: ExpectOptions): Expectation | undefined {
  const { expect: order, margin, norm = 'supL2', alpha = DEFAULT_ALPHA } = options;
  if (order !== undefined) return { order, margin, norm, alpha };
  const stray = (['margin', 'norm', 'alpha'] as const).find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`--${stray} qualifies a claim, and none is made. Add one, such as --expect 0.5.`);
  return undefined;
}
