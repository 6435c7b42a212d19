// The search for a counterexample, shared by every check that ranges over arbitraries.
import fc, { type Arbitrary } from 'fast-check';
import type { AdmissibleDrift } from '../../drift/drift.js';
import { isError } from '../../errors.js';
import { count, show } from '../../text.js';
import type { Context, Finding } from '../check.js';

export type Arbitraries<Input> = { [Name in keyof Input]: Arbitrary<Input[Name]> };

/** What a claim ranges over: an arbitrary for each variable, which may depend on the solver and drift at hand. */
export type Domain<Input> = Arbitraries<Input> | ((context: Context) => Arbitraries<Input> | Arbitrary<Input>);

/** Shrinking stops after this many tries, as each may be a call to a slow solver. */
const MOST_SHRINKS = 600;

function showValue(value: unknown): string {
  if (typeof value === 'number') return String(value);
  if (Array.isArray(value) || value instanceof Float64Array) return `[${Array.from(value, showValue).join(', ')}]`;
  if (typeof value === 'object' && value !== null && 'expression' in value && 'constants' in value) {
    const { expression, constants } = value as AdmissibleDrift;
    const { q, b, lf, growth } = constants;
    return `${expression} (q = ${show(q)}, b = ${show(b)}, L_f = ${show(lf)}, growth = ${show(growth)})`;
  }
  return fc.stringify(value);
}

export function showCase(input: object): string {
  return Object.entries(input)
    .map(([name, value]) => `${name} = ${showValue(value)}`)
    .join(', ');
}

/**
 * Tries `cases` inputs. `objection` says what is wrong with one, or nothing. Returns the refutation, on the smallest
 * failing input that shrinking reaches, or nothing if no input fails. A solver that blows up fails that input.
 */
export async function searchCounterexample<Input extends object>(
  domain: Domain<Input>,
  cases: number,
  context: Context,
  objection: (input: Input) => Promise<string | undefined> | string | undefined,
): Promise<Finding | undefined> {
  const given = typeof domain === 'function' ? domain(context) : domain;
  const arbitrary = 'generate' in given ? (given as Arbitrary<Input>) : (fc.record(given) as Arbitrary<Input>);
  let smallest: { input: Input; summary: string } | undefined;
  let fault: { error: unknown } | undefined;
  let shrinks = 0;

  const holds = async (input: Input): Promise<boolean> => {
    if (fault || (smallest && ++shrinks > MOST_SHRINKS)) return true;
    let summary: string | undefined;
    try {
      summary = await objection(input);
    } catch (error) {
      // Any other error is no evidence against the claim: it ends the search, unless a witness is in hand.
      if (isError(error, 'BlowUpError')) summary = error.message;
      else if (smallest) shrinks = MOST_SHRINKS;
      else fault = { error };
    }
    if (summary !== undefined) smallest = { input, summary };
    return summary === undefined;
  };

  const run = await fc.check(fc.asyncProperty(arbitrary, holds), { seed: context.seed, numRuns: cases });
  if (fault) throw fault.error;
  if (!smallest) return undefined;
  return {
    verdict: 'refuted',
    summary: smallest.summary,
    counterexample: showCase(smallest.input),
    power: `found in case ${run.numRuns}, and shrunk ${count(run.numShrinks, 'time')}`,
  };
}
