// What the matchers measure in a user's own samples, which need have nothing to do with SPDEs.
import { InputError } from '../errors.js';
import {
  allowForCentre,
  cautiousInterval,
  type Estimate,
  estimateMean,
  hasHeavyTail,
  type Interval,
  mean,
  squaredDeviations,
} from '../stats/estimate.js';
import { rootMeanSquares } from '../stats/judge/errors-by-level.js';
import { judgeOrder } from '../stats/judge/judge.js';
import { estimateOrder } from '../stats/order.js';
import { decide, type Decision } from '../stats/sequential.js';
import { show } from '../text.js';

/** Errors at several resolutions. */
export interface ErrorSamples {
  /** The step or cell size of each level, such as 1 / steps: the error is to fall with it. */
  h: ArrayLike<number>;
  /**
   * For each level, the error of every path, where path i is the same path at all levels; the order is that of their
   * root mean square. Or, for a method without randomness, one error a level.
   */
  errors: readonly ArrayLike<number>[] | readonly number[];
}

/** That a quantity is within `margin` of `expected`, or else at least `expected` less `margin`. */
export interface Target {
  expected: number;
  margin: number;
  twoSided: boolean;
}

export interface Comparison {
  verdict: Decision;
  range: Interval;
  /** Why it cannot pass, with the remedy. */
  misleading?: string;
}

export interface Measured {
  value: number;
  /** Absent if nothing in it is random. */
  samples?: number;
  compare: (target: Target, alpha: number) => Comparison;
  heavyTail?: boolean;
  /** Why no verdict can be given, with the remedy. */
  blind?: string;
  /** A likely mistake in the input. */
  hint?: string;
}

export interface Quantity {
  name: string;
  measure(samples: unknown): Measured;
}

/** A fit to exact powers of h is off by rounding alone. */
const FIT_ROUNDING = 1e-9;

function finiteList(what: string, given: unknown): number[] {
  if (!Array.isArray(given) && !ArrayBuffer.isView(given)) throw new InputError(`Give ${what} as an array of numbers.`);
  const values = Array.from(given as ArrayLike<number>);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`Entry ${bad} of ${what} is ${String(values[bad])}. Give finite numbers.`);
  if (values.length === 0) throw new InputError(`There is nothing in ${what}. Give some numbers.`);
  return values;
}

function sampled(estimate: Estimate, widen = (range: Interval, _alpha: number): Interval => range): Measured {
  return {
    value: estimate.value,
    samples: estimate.samples,
    heavyTail: hasHeavyTail(estimate),
    compare({ expected, margin, twoSided }, alpha) {
      const range = widen(cautiousInterval(estimate, alpha), alpha);
      return {
        range,
        verdict: decide(range, { allowed: [expected - margin, twoSided ? expected + margin : Infinity] }),
      };
    },
  };
}

const squared = (values: readonly number[]): number[] => values.map((value) => value * value);
const allAlike = (values: readonly number[]): boolean => values.every((value) => value === values[0]);

function moment(name: string, measure: (values: number[]) => Measured): Quantity {
  return {
    name,
    measure(samples) {
      const values = finiteList('the samples', samples);
      const blind = `Every sample is ${show(values[0])}, so the standard error is 0 and a rare event may have been missed. Draw more, or use toBeCloseTo if nothing is random.`;
      return { ...measure(values), blind: allAlike(values) ? blind : undefined };
    },
  };
}

export const MEAN = moment('mean', (values) => sampled(estimateMean(values)));

export const VARIANCE = moment('variance', (values) => {
  const estimate = estimateMean(squaredDeviations(values));
  return sampled(estimate, (range, alpha) => allowForCentre(range, estimate.value, values.length, alpha));
});

/** The sizes, coarsest first, and the errors by level and then by path. */
function readErrors(samples: unknown): { h: number[]; levels: number[][]; exact: boolean } {
  const given = (samples ?? {}) as Partial<ErrorSamples>;
  const h = finiteList('h, in { h, errors },', given.h);
  if (h.length < 2 || new Set(h).size < h.length || h.some((size) => size <= 0)) {
    throw new InputError('Give two or more different sizes h, all above 0.');
  }
  const lists: readonly unknown[] = Array.from<unknown>(given.errors ?? []);
  if (lists.length !== h.length)
    throw new InputError(`Give errors for each of the ${h.length} sizes h, as [level][path].`);
  const exact = lists.every((list) => typeof list === 'number');
  const levels = lists.map((list, i) => finiteList(`errors[${i}]`, exact ? [list] : list));
  if (levels.some(({ length }) => length !== levels[0].length))
    throw new InputError('Give every level the same paths.');
  const sizes = levels.map((level) => Math.sqrt(mean(squared(level))));
  const vanishing = sizes.findIndex((size) => size === 0 || size === Infinity);
  if (vanishing >= 0)
    throw new InputError(
      `The error at h = ${h[vanishing]} is ${sizes[vanishing]}, so there is no order. Leave that level out.`,
    );
  const places = [...h.keys()].sort((i, j) => h[j] - h[i]);
  const repeated = levels[0].length > 1 && levels.every(allAlike);
  return { h: places.map((i) => h[i]), levels: places.map((i) => levels[i]), exact: exact || repeated };
}

function measureOrder(samples: unknown): Measured {
  const { h, levels, exact } = readErrors(samples);
  const squares = levels.map((level) => squared(exact ? level.slice(0, 1) : level));
  const estimate = estimateOrder(h, squares, 2);
  const { value } = estimate;
  return {
    value,
    ...(!exact && { samples: estimate.samples, heavyTail: hasHeavyTail(estimate) }),
    compare({ expected, margin, twoSided }, alpha) {
      const claim = { about: 'slope', order: expected, margin: margin + FIT_ROUNDING, twoSided } as const;
      const { verdict, interval, plateau, finest } = judgeOrder(
        rootMeanSquares(h, squares, alpha, cautiousInterval),
        claim,
      );
      const remedy = `A plateau: between the two finest levels the rate is only ${show(finest, 2)}. Find the error that dominates there, or leave that level out.`;
      return {
        verdict,
        range: interval,
        misleading: plateau && (verdict !== 'refuted' || value > FIT_ROUNDING) ? remedy : undefined,
      };
    },
    hint: value < 0 && h.every(Number.isInteger) ? 'If h counts steps or cells, give 1 / h.' : undefined,
  };
}

export const ORDER: Quantity = { name: 'order', measure: measureOrder };
