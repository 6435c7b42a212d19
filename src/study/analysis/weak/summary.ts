// What a study with an observable measured.
import type { Interval } from '../../../stats/estimate.js';
import { layoutOf } from '../../store/layout.js';
import type { Tally } from '../../store/tally.js';
import { isUncoupled, type Study } from '../../study.js';
import { meanAt } from '../summary.js';
import { changesSign, fitWeakOrder, resolvedOf, sizeOf, type WeakFit } from './fit.js';
import { measureWeakLevels, type PathMean, pathMean, type WeakLevel, type WeakStatus } from './levels.js';
import { remedyFor } from './remedy.js';

/** Lists run over the levels, coarsest first; null stands for what cannot be estimated. */
export interface WeakResult {
  observable: string;
  /** Whether the levels and the reference share their noise. */
  coupled: boolean;
  /** The size of the difference between the observable's mean at a level and at the reference. */
  errors: number[];
  standardErrors: (number | null)[];
  /** The same with its sign: the level's mean less the reference's. */
  differences: number[];
  /** Only levels that are `resolved` are fitted. */
  status: WeakStatus[];
  /** For a level that is `lost` in sampling: about how many paths would resolve it. */
  pathsNeeded: (number | null)[];
  /** The least-squares order over the resolved levels. */
  order: number | null;
  /** A 95% interval that holds both `order` and `correctedOrder`. */
  interval: Interval | null;
  /** The order once the reference's own error is allowed for. */
  correctedOrder: number | null;
  /** Why there is no order, if there is none. */
  reason: string | null;
  referenceMean: number;
  referenceStandardError: number | null;
}

export interface WeakMeasurement {
  levels: WeakLevel[];
  fit?: WeakFit;
  reference: PathMean;
  /** The share of the paths that a solver with its own noise ended exactly where it ended the one before. */
  repeated: number;
}

/** The level of the interval in the report. */
export const REPORTED = 0.05;

export function measureWeak(study: Study, tally: Tally): WeakMeasurement {
  const [levels, { value, repeats }] = [measureWeakLevels(study, tally), layoutOf(study).weak!];
  const [reference, repeated] = [pathMean(study, tally, value), meanAt(study, tally, repeats)];
  return { levels, fit: fitWeakOrder(study, levels), reference, repeated };
}

/** The words go on from "There is no weak order, as ...". */
export function whyNoOrder(levels: readonly WeakLevel[]): string {
  if (changesSign(levels)) return 'the error changes sign between the levels';
  if (levels.every(({ status }) => status === 'zero')) return 'the error is zero, up to rounding, at every level';
  const isLost = levels.some(({ status }) => status === 'lost');
  const which = resolvedOf(levels).length === 0 ? 'no level has' : 'only one level has';
  return `${which} an error that stands out from ${isLost ? 'the sampling noise' : 'rounding'}`;
}

const known = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function summariseWeak(study: Study, { levels, fit, reference }: WeakMeasurement): WeakResult {
  const bounds = fit?.interval(REPORTED);
  return {
    observable: study.observable!,
    coupled: !isUncoupled(study),
    errors: levels.map(sizeOf),
    standardErrors: levels.map(({ difference }) => known(difference.standardError)),
    differences: levels.map(({ difference }) => difference.value),
    status: levels.map(({ status }) => status),
    pathsNeeded: levels.map((level) => remedyFor(study, level, fit)?.paths ?? null),
    order: fit?.slope.value ?? null,
    interval: bounds?.every(Number.isFinite) ? bounds : null,
    correctedOrder: fit ? fit.corrected(fit.slope.value) : null,
    reason: fit ? null : whyNoOrder(levels),
    referenceMean: reference.value,
    referenceStandardError: known(reference.standardError),
  };
}
