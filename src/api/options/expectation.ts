import { InputError } from '../../errors.js';
import { DEFAULT_ALPHA } from '../../harness/report.js';
import { type Expectation, isUncoupled, type Study } from '../../study/study.js';
import type { Checked, EXPECT } from './commands.js';

export type ExpectOptions = Omit<Checked<typeof EXPECT>, 'seed'>;

/** In a study with an observable, a claim that names no norm is about the weak order. */
export function expectationOf(options: ExpectOptions, observable?: string): Expectation | undefined {
  const {
    expect: order,
    margin,
    norm = observable === undefined ? 'supL2' : undefined,
    alpha = DEFAULT_ALPHA,
  } = options;
  if (order !== undefined) return { order, margin, norm, alpha };
  const stray = (['margin', 'norm', 'alpha'] as const).find((name) => options[name] !== undefined);
  if (stray)
    throw new InputError(
      `--${stray} applies only to an expected order, and none is given. Add one, such as --expect 0.5.`,
    );
  return undefined;
}

export function refuseUnmeasured(study: Study, expectation: Expectation | undefined): void {
  if (!expectation?.norm || !isUncoupled(study)) return;
  throw new InputError(
    `The solver "${study.solver.name}" takes only a seed, so it has no strong error in ${expectation.norm}. Leave out --norm: --expect then tests the weak order.`,
  );
}
