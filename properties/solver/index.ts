// What is asked of any solver, whatever its scheme: see docs/checks/solver.md.
import type { Check } from '../../src/harness/check.js';
import { limitAxes } from './limit/axes.js';
import { limitBoundary } from './limit/boundary.js';
import { limitCells } from './limit/cells.js';
import { limitDiffusion } from './limit/diffusion.js';
import { limitDrift } from './limit/drift.js';
import { limitFeedback } from './limit/feedback.js';
import { limitGrid } from './limit/grid.js';
import { limitModes } from './limit/modes.js';
import { limitMultiplier } from './limit/multiplier.js';
import { limitPathwise } from './limit/pathwise.js';
import { limitSource } from './limit/source.js';
import { limitTrajectory } from './limit/trajectory.js';
import { noiseCalculus } from './noise/calculus.js';
import { noiseCoupling } from './noise/coupling.js';
import { noiseCovariance } from './noise/covariance.js';
import { noiseGaussian } from './noise/gaussian.js';
import { noiseIndependence } from './noise/independence.js';
import { noiseMoments } from './noise/moments.js';
import { noiseMultiplier } from './noise/multiplier.js';
import { noisePathwise } from './noise/pathwise.js';
import { noisePoints } from './noise/points.js';
import { noiseScale } from './noise/scale.js';
import { noiseStationary } from './noise/stationary.js';
import { noiseStream } from './noise/stream.js';
import { noiseTails } from './noise/tails.js';
import { noiseVariance } from './noise/variance.js';
import { rateLaw } from './rate/law.js';
import { rateSpace } from './rate/space.js';
import { rateTime } from './rate/time.js';
import { rateUniform } from './rate/uniform.js';
import { structureCausality } from './structure/causality.js';
import { structureClock } from './structure/clock.js';
import { structureEnds } from './structure/ends.js';
import { structureInitial } from './structure/initial.js';
import { structureMass } from './structure/mass.js';
import { structureMemory } from './structure/memory.js';
import { structurePaths } from './structure/paths.js';
import { structureRepeat } from './structure/repeat.js';
import { structureStability } from './structure/stability.js';
import { structureReflection, structureShift, structureSign } from './structure/symmetry.js';

/** Causes come before their consequences: nearly any fault costs a rate too. */
export const examinationChecks: Check[] = [
  structureMemory,
  limitDiffusion,
  limitAxes,
  limitBoundary,
  limitDrift,
  limitSource,
  limitGrid,
  limitModes,
  limitCells,
  limitTrajectory,
  limitPathwise,
  limitMultiplier,
  limitFeedback,
  structureInitial,
  structureEnds,
  structureMass,
  structureStability,
  structureClock,
  structureCausality,
  structurePaths,
  structureRepeat,
  structureReflection,
  structureShift,
  structureSign,
  noiseScale,
  noiseVariance,
  noisePoints,
  noiseGaussian,
  noiseTails,
  noiseIndependence,
  noiseStream,
  noiseMultiplier,
  noiseCalculus,
  noiseCovariance,
  noisePathwise,
  noiseCoupling,
  noiseStationary,
  noiseMoments,
  rateTime,
  rateUniform,
  rateSpace,
  rateLaw,
];
