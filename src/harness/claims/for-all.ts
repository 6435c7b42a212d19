// The random cases of every check that ranges over arbitraries.
import fc, { type Arbitrary } from 'fast-check';
import type { AdmissibleDrift } from '../../drift/drift.js';
import { isError } from '../../errors.js';
import { count, show } from '../../text.js';
import type { Context, Finding } from '../check.js';
import { type Arbitraries, type Case, Cases, Starved } from './search/cases.js';

/** What a claim ranges over: an arbitrary for each variable, which may depend on the solver and drift at hand. */
export type Domain<Input> = Arbitraries<Input> | ((context: Context) => Arbitraries<Input> | Arbitrary<Input>);

/** Shrinking stops after this many tries, as each may be a call to a slow solver. */
const MOST_SHRINKS = 600;

/** A list is cut short after `most` entries. */
function showValue(value: unknown, most: number): string {
  if (typeof value === 'number') return String(value);
  if (Array.isArray(value) || value instanceof Float64Array) {
    const entries = Array.from(value, (entry) => showValue(entry, most));
    if (entries.length <= most) return `[${entries.join(', ')}]`;
    const others = entries.flatMap((entry, i) => (entry === '0' ? [] : `${entry} in place ${i + 1}`));
    return others.length === 1 || others.length === 2
      ? `[${others.join(', ')}, and 0 elsewhere]`
      : `[${entries.slice(0, most - 2).join(', ')}, ... ${entries.length} in all]`;
  }
  if (typeof value === 'object' && value !== null && 'expression' in value && 'constants' in value) {
    const { expression, constants } = value as AdmissibleDrift;
    const { q, b, lf, growth } = constants;
    return most < Infinity
      ? expression
      : `${expression} (q = ${show(q)}, b = ${show(b)}, L_f = ${show(lf)}, growth = ${show(growth)})`;
  }
  return fc.stringify(value);
}

const shown = (input: object, most: number): string =>
  Object.entries(input)
    .map(([name, value]) => `${name} = ${showValue(value, most)}`)
    .join(', ');

/** Whole, so that a reader can check it. */
export const showCase = (input: object): string => shown(input, Infinity);

/** For the middle of a sentence. */
export const showCaseBriefly = (input: object): string => shown(input, 6);

export function casesOf<Input extends object>(domain: Domain<Input>, context: Context): Cases<Input> {
  return new Cases(typeof domain === 'function' ? domain(context) : domain, context.seed + 1);
}

function starvation({ variable, drawn }: Starved, tried: number): Finding {
  return {
    verdict: 'inconclusive',
    summary:
      `Stopped after ${count(tried, 'case')}: the arbitrary${variable ? ` of \`${variable}\`` : ''} drew ${count(drawn - 1, 'number')} ` +
      'without giving a value, so its filter is almost never met. Build values that meet the condition, with a narrower range or with `map`.',
  };
}

/**
 * Tries `runs` inputs. `objection` says what is wrong with one, or nothing; it is also given the choices of each input
 * that was drawn and not shrunk. Returns the refutation, on the smallest failing input that shrinking reaches; or
 * nothing if no input fails; or why inputs could not be drawn. A solver that blows up fails that input.
 */
export async function tryCases<Input extends object>(
  cases: Cases<Input>,
  runs: number,
  seed: number,
  objection: (input: Input, drawn?: Case<Input>) => Promise<string | undefined> | string | undefined,
): Promise<Finding | undefined> {
  let smallest: { input: Input; summary: string } | undefined;
  let fault: { error: unknown } | undefined;
  let [tried, shrinks] = [0, 0];

  const holds = async (input: Input): Promise<boolean> => {
    if (fault || (smallest && ++shrinks > MOST_SHRINKS)) return true;
    tried++;
    let summary: string | undefined;
    try {
      summary = await objection(input, smallest ? undefined : cases.latest(input));
    } catch (error) {
      // Any other error is no evidence against the claim: it ends the search, unless a witness is in hand.
      if (isError(error, 'BlowUpError')) summary = error.message;
      else if (smallest) shrinks = MOST_SHRINKS;
      else fault = { error };
    }
    if (summary !== undefined) smallest = { input, summary };
    return summary === undefined;
  };

  const run = await fc.check(fc.asyncProperty(cases.arbitrary, holds), { seed, numRuns: runs }).catch((error) => {
    if (error instanceof Starved) return error;
    throw error;
  });
  if (fault) throw fault.error;
  if (run instanceof Starved) return starvation(run, tried);
  if (!smallest) return undefined;
  return {
    verdict: 'refuted',
    summary: smallest.summary,
    counterexample: showCase(smallest.input),
    power: `found in case ${run.numRuns}, and simplified ${count(run.numShrinks, 'time')}`,
  };
}
