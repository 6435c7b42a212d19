// How many paths would resolve a weak error that is lost in sampling.
import type { Study } from '../../study.js';
import { ceilingOf, fallsShort, sizeOf, type WeakFit } from './fit.js';
import { FEWEST_DIFFERING, type WeakLevel } from './levels.js';

export interface Remedy {
  paths: number;
  /** The size of error that they would resolve. */
  size: number;
  /** Where that size is from. A `guess` stands in for an error that may be any smaller, or zero. */
  basis: 'measured' | 'fitted' | 'guess';
}

/** In standard errors: three resolve an error, and one that is expected at five reaches them 97 times in 100. */
const AIM = 5;

/** In standard errors: under this, an estimate is consistent with zero and says little of the error's size. */
const HINT = 2;

/** Rounded up to two digits. */
export function roundPaths(paths: number): number {
  const unit = 10 ** Math.max(Math.floor(Math.log10(paths)) - 1, 0);
  return unit * Math.ceil(paths / unit);
}

/** There is none for a level that is not lost, or whose paths show no spread to go by. */
export function remedyFor({ paths }: Study, level: WeakLevel, fit: WeakFit | undefined): Remedy | undefined {
  const [{ standardError }, measured] = [level.difference, sizeOf(level)];
  if (level.status !== 'lost' || !Number.isFinite(standardError)) return undefined;
  const fitted = fit && !fallsShort(level, fit) ? Math.min(fit.predicted(level.h), ceilingOf(level)) : undefined;
  // An estimate that only just shows owes part of that to chance, so it counts for a standard error less.
  const [basis, size]: [Remedy['basis'], number] =
    measured >= HINT * standardError
      ? ['measured', Math.min(measured - standardError, fitted ?? Infinity)]
      : fitted
        ? ['fitted', fitted]
        : ['guess', standardError];
  const factor = Math.max(
    size > 0 ? ((AIM * standardError) / size) ** 2 : 0,
    (2 * FEWEST_DIFFERING) / level.differing,
    2,
  );
  return { paths: roundPaths(paths * factor), size, basis };
}
