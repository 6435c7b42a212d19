// Verdicts on a quantity measured in a user's own samples.
import { InputError } from '../errors.js';
import type { Finding } from '../harness/check.js';
import { DEFAULT_ALPHA } from '../harness/report.js';
import { type Decision, sequentially } from '../stats/sequential.js';
import { count, show, showInterval } from '../text.js';
import type { Comparison, Quantity, Target } from './quantities.js';

/** Gives this many samples. Each call is judged by itself, so it may reuse earlier samples or draw all anew. */
export type Sampler<Samples> = (count: number) => Samples | Promise<Samples>;

export interface SampleOptions {
  /** How far from the expected value the true one may be. */
  margin: number;
  /** The chance of a wrong verdict; 1e-4 by default. */
  alpha?: number;
}

/** With fewer samples their spread says too little about the tail of their law. */
const FEWEST = 30;
const FIRST_LOOK = 256;

/** That a quantity meets `target`, which is `wanted` in words. */
export interface Expectation {
  quantity: Quantity;
  target: Target;
  wanted: string;
}

const UNKNOWN: Comparison = { verdict: 'inconclusive', range: [-Infinity, Infinity] };
const HEAVY_TAIL = 'A heavy tail: one sample carries much of the variance, so the interval may be too short.';

function look(
  { quantity, target, wanted }: Expectation,
  received: unknown,
  alpha: number,
  isLast = true,
): Finding & { decision: Decision } {
  const { value, samples, compare, heavyTail, blind, hint } = quantity.measure(received);
  const enough = samples === undefined || samples >= FEWEST;
  const { verdict, range, misleading } = enough && !blind ? compare(target, alpha) : UNKNOWN;
  const basis = samples === undefined ? 'as fitted' : `in ${showInterval(range)} from ${count(samples, 'sample')}`;
  const remedy = enough
    ? (blind ?? misleading ?? 'Draw more samples, or state a wider margin.')
    : `Draw at least ${FEWEST}.`;
  const outcome = {
    passed: `so it is ${wanted}.`,
    refuted: `so it is not ${wanted}.`,
    inconclusive: `which leaves open whether it is ${wanted}. ${remedy}`,
  }[verdict];
  return {
    // An interval in doubt is no reason to stop drawing.
    decision: heavyTail && !isLast ? 'inconclusive' : verdict,
    verdict,
    summary: `The ${quantity.name} is ${show(value)}, ${basis}, ${outcome}`,
    warnings: [heavyTail && HEAVY_TAIL, verdict === 'refuted' && misleading, hint].filter(
      (text) => typeof text === 'string',
    ),
  };
}

/** Passed if the whole interval is in the band, refuted if none of it is. A sampler is asked for more until then. */
export function judgeSamples(
  expectation: Expectation,
  received: unknown,
  options: { alpha?: number; maxSamples?: number },
): Finding | Promise<Finding> {
  const { alpha = DEFAULT_ALPHA, maxSamples = NaN } = options;
  if (!(alpha > 0 && alpha < 1)) throw new InputError('Give an alpha between 0 and 1.');
  if (typeof received !== 'function') return look(expectation, received, alpha);
  if (!(Number.isInteger(maxSamples) && maxSamples >= FEWEST)) {
    throw new InputError(
      `Give the most samples to draw, ${FEWEST} or more, as in { maxSamples: 100_000 }, and await the matcher.`,
    );
  }
  return sequentially({ alpha, first: Math.min(FIRST_LOOK, maxSamples), most: maxSamples }, async (samples, level) =>
    look(expectation, await (received as Sampler<unknown>)(samples), level, samples === maxSamples),
  );
}

function checked(expected: number, margin: number): void {
  if (!Number.isFinite(expected)) throw new InputError('Give a finite number as the expected value.');
  if (!(Number.isFinite(margin) && margin >= 0)) {
    throw new InputError('Say how close is close enough, as in { margin: 0.05 }: samples cannot show an equality.');
  }
}

export function within(quantity: Quantity, expected: number, margin = NaN): Expectation {
  checked(expected, margin);
  return {
    quantity,
    target: { expected, margin, twoSided: true },
    wanted: `within ${show(margin)} of ${show(expected)}`,
  };
}

export function atLeast(quantity: Quantity, least: number, margin = 0): Expectation {
  checked(least, margin);
  const wanted = `at least ${show(least)}${margin > 0 ? ` less a margin of ${show(margin)}` : ''}`;
  return { quantity, target: { expected: least, margin, twoSided: false }, wanted };
}
