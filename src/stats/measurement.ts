import { cautiousInterval, estimateMean, hasHeavyTail, type Interval, isNearNormal, mean } from './estimate.js';

/** One figure for each level of a refinement, known exactly or estimated from paths that the levels share. */
export interface Measurement {
  values: number[];
  /** The number of paths; absent when the values are exact. */
  paths?: number;
  /** Why the intervals may mislead: a few of the paths carry a mean, or paths that are too rare to have been drawn do. */
  distrust?: 'few paths' | 'rare paths';
  /** Whether one path carries so much of a variance that the intervals, which are doubled for it, may still be short. */
  heavyTail?: boolean;
  /** An interval for a smooth function of the values. */
  interval(statistic: (values: number[]) => number): Interval;
}

export function exactMeasurement(values: number[]): Measurement {
  return { values, interval: (statistic) => [statistic(values), statistic(values)] };
}

/** Whether one sample makes up over a tenth of the mean, as it does when there is no mean or it rests on rare events. */
function restsOnFew(samples: readonly number[]): boolean {
  const sizes = samples.map(Math.abs);
  const tenth = (mean(sizes) * sizes.length) / 10;
  return sizes.some((size) => size > tenth);
}

/** A path that was drawn from a wider law than its own. With these weights, a sum over such paths estimates a mean. */
export interface WeightedPath {
  values: number[];
  weight: number;
}

/** The relative step of the central differences: near the cube root of the rounding unit. */
const NUDGE = 1e-5;

/**
 * E X at each level, or (E |X|^norm)^(1/norm), from samples indexed by level and then by path.
 * Intervals come from the delta method, over whole paths, and each misses with a chance of about `alpha`.
 */
export function sampledMeasurement(
  samples: readonly number[][],
  alpha: number,
  norm?: number,
  rare: readonly WeightedPath[] = [],
): Measurement {
  // Scaled to at most 1, so that a high power neither overflows nor vanishes.
  const scales = samples.map((level) => level.reduce((most, x) => Math.max(most, Math.abs(x)), 0) || 1);
  const termOf = (x: number, i: number): number => (norm ? Math.abs(x / scales[i]) ** norm : x / scales[i]);
  const terms = samples.map((level, i) => level.map((x) => termOf(x, i)));
  const means = terms.map(mean);
  const valuesAt = (at: number[]): number[] => at.map((m, i) => scales[i] * (norm ? m ** (1 / norm) : m));
  const estimates = terms.map(estimateMean);
  const nearNormal = estimates.every(isNearNormal);
  // Values beyond the largest drawn may add a sixteenth of a mean's interval, as their estimate can be several times too low.
  const missesRarePaths = estimates.some((estimate, i) => {
    const beyond = rare.filter(({ values }) => Math.abs(values[i]) > scales[i]);
    const unseen = beyond.reduce(
      (sum, { values, weight }) => sum + weight * Math.abs(termOf(values[i], i) - means[i]),
      0,
    );
    const [low, high] = cautiousInterval(estimate, alpha, nearNormal);
    return unseen > (high - low) / 16;
  });
  return {
    values: valuesAt(means),
    paths: samples[0].length,
    distrust: terms.some(restsOnFew) ? 'few paths' : missesRarePaths ? 'rare paths' : undefined,
    heavyTail: estimates.some(hasHeavyTail),
    interval(statistic) {
      const gradient = means.map((m, i) => {
        const step = NUDGE * (Math.abs(m) || (norm ? 0 : 1));
        const [up, down] = [m + step, m - step].map((moved) => statistic(valuesAt(means.with(i, moved))));
        return step === 0 ? 0 : (up - down) / (2 * step);
      });
      const influences = terms[0].map((_, path) => gradient.reduce((sum, g, i) => sum + g * terms[i][path], 0));
      return cautiousInterval({ ...estimateMean(influences), value: statistic(valuesAt(means)) }, alpha, nearNormal);
    },
  };
}
