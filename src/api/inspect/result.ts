// The estimates of `inspect`, as plain data.
import { rootOf } from '../../recordings/estimates.js';
import type { Examination } from '../../recordings/examine.js';
import { type Figure, rangeOf } from '../../recordings/frames/batches.js';
import type { Interval } from '../../stats/estimate.js';

export interface EstimatedValue {
  value: number;
  /** It allows for chance, and for the most that an honest scheme's errors can add. */
  interval: Interval;
}

export interface EstimatedDrift {
  /** A polynomial with the fewest powers of u that the recording needs. */
  expression: string;
  /** Of the polynomial of the lowest degree that fits, from 3 to 5: lowest power first, and their intervals. */
  coefficients: number[];
  intervals: Interval[];
  /** The drift at evenly spaced u, over all but the outer 0.5% of the recorded values at each end; with no degree chosen. */
  u: number[];
  value: number[];
  interval: Interval[];
}

export interface InspectResult {
  /** Each is null if the recording does not resolve it. */
  estimates: { diffusion: EstimatedValue | null; sigma: EstimatedValue | null; drift: EstimatedDrift | null };
  /** The least chance that one of those intervals holds the true value. */
  confidence: number;
  recording: {
    paths: number;
    frames: number;
    points: number;
    axes: string[];
    dt: number;
    framesUsed: number;
    resolvedModes: number;
  };
  alpha: number;
  /** The checks that `skip` left out. */
  leftOut?: string[];
}

export const CONFIDENCE = 0.99;

const [DRIFT_POINTS, OUTER] = [41, 0.005];

/**
 * Where no resolved mode feels a term, as a constant where the mean is not resolved, its factor is fitted to rounding
 * errors. Its interval then allows drifts that cross the recorded values this many times between two frames.
 */
const ABSURD = 1e4;

export function estimatesIn({ resolved, film }: Examination): InspectResult['estimates'] {
  if ('lack' in resolved) return { diffusion: null, sigma: null, drift: null };
  const { diffusion, squaredSigma, polynomial, expression, driftAt } = resolved.estimates;
  const intervalOf = (figure: Figure): Interval => rangeOf(figure, 1 - CONFIDENCE);
  const isKnown = (figure?: Figure): figure is Figure =>
    figure !== undefined && intervalOf(figure).every(Number.isFinite);
  const sorted = film.sample.toSorted();
  const [least, most] = [OUTER, 1 - OUTER].map((share) => sorted[Math.floor(share * sorted.length)]);
  const u = Array.from({ length: DRIFT_POINTS }, (_, i) => least + ((most - least) * i) / (DRIFT_POINTS - 1));
  const curve = u.map(driftAt);
  const isTelling = (figure: Figure): boolean => {
    const [low, high] = intervalOf(figure);
    return (high - low) * film.dt <= ABSURD * (most - least);
  };
  return {
    diffusion: isKnown(diffusion) ? { value: diffusion.value, interval: intervalOf(diffusion) } : null,
    sigma: isKnown(squaredSigma)
      ? { value: Math.sqrt(Math.max(squaredSigma.value, 0)), interval: rootOf(intervalOf(squaredSigma)) }
      : null,
    drift:
      [...polynomial, ...curve].every(isKnown) && curve.some(isTelling)
        ? {
            expression,
            coefficients: polynomial.map(({ value }) => value),
            intervals: polynomial.map(intervalOf),
            u,
            value: curve.map(({ value }) => value),
            interval: curve.map(intervalOf),
          }
        : null,
  };
}
