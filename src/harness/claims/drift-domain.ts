// What the statements about the drift range over: the run's own drift half the time, and random admissible ones.
import fc, { type Arbitrary } from 'fast-check';
import type { AdmissibleDrift } from '../../drift/drift.js';
import { admissibleDrift, type Range } from './arbitraries.js';
import type { Context } from '../check.js';
import { ROUNDING } from './inequality.js';

export function anyDrift({ drift }: Pick<Context, 'drift'>): Arbitrary<AdmissibleDrift> {
  return fc.oneof({ withCrossShrink: true }, fc.constant(drift), admissibleDrift());
}

/** Sizes up to `most`, or less where their q-th power would overflow. */
export function sizesFor({ drift }: Pick<Context, 'drift'>, most = 1e12): Range {
  return { min: 1e-12, max: Math.min(most, 10 ** Math.floor(200 / drift.constants.q)) };
}

/** How far f or f' at points up to this size may be off by rounding: a share of the largest that its terms can be. */
export function evaluationError(
  { f, constants: { q, growth } }: AdmissibleDrift,
  size: number,
  of: 'f' | "f'" = 'f',
): number {
  return ROUNDING * (1 + Math.abs(f(0)) + growth * (1 + size) ** (of === 'f' ? q - 1 : q - 2));
}

/** The case itself, unless the formula overflows there on its way to a finite value, as log(cosh(u)) does. */
export function ifFinite<Case>(values: readonly number[], instance: Case): Case[] {
  return values.every(Number.isFinite) ? [instance] : [];
}
