import type { Check } from '../../src/harness/check.js';
import { convergenceSpace } from './convergence/space.js';
import { convergenceTheorem } from './convergence/theorem.js';
import { errataIndependentOu } from './errata/independent-ou.js';
import { errataInitialRegularity } from './errata/initial-regularity.js';
import { errataOuHolderHalf } from './errata/ou-holder-half.js';
import { errataProjectionSupBound } from './errata/projection-sup-bound.js';
import { errataTimeSlopes } from './errata/time-slopes.js';
import { ouFactorisation } from './ou/factorisation.js';
import { ouHolder } from './ou/holder.js';
import { ouSupBound } from './ou/sup-bound.js';
import { projectionDriftError } from './projection/drift-error.js';
import { projectionLqError } from './projection/lq-error.js';
import { projectionSupBound } from './projection/sup-bound.js';
import { semigroupBound } from './semigroup/bound.js';
import { solutionConvolution } from './solution/convolution.js';
import { solutionDriftHolder } from './solution/drift-holder.js';
import { solutionGradientHolder } from './solution/gradient-holder.js';
import { solutionHolder } from './solution/holder.js';
import { solutionMoments } from './solution/moments.js';
import { solutionStationary } from './solution/stationary.js';

/** The paper's bounds up to a constant, its rates, and its errata. */
export const analysisChecks: Check[] = [
  ouSupBound,
  ouHolder,
  ouFactorisation,
  semigroupBound,
  projectionLqError,
  projectionSupBound,
  projectionDriftError,
  solutionMoments,
  solutionHolder,
  solutionConvolution,
  solutionDriftHolder,
  solutionGradientHolder,
  solutionStationary,
  convergenceTheorem,
  convergenceSpace,
  errataOuHolderHalf,
  errataProjectionSupBound,
  errataIndependentOu,
  errataInitialRegularity,
  errataTimeSlopes,
];
