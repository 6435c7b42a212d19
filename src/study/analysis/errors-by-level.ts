import { type ErrorsByLevel, estimatedSlope } from '../../stats/judge/errors-by-level.js';
import { meshSizes } from '../mesh.js';
import type { Study } from '../study.js';
import { type Measurement, orderOver } from './summary.js';

/** A study's errors in one norm, with intervals from its groups of paths. There are none where an error vanishes. */
export function errorsByLevel(study: Study, levels: readonly Measurement[], alpha = 0.05): ErrorsByLevel | undefined {
  if (!orderOver(study, levels)) return undefined;
  return {
    h: meshSizes(study),
    errors: levels.map(({ error }) => error),
    slopeFrom: (first) => estimatedSlope(orderOver(study, levels, first)!, alpha),
  };
}
