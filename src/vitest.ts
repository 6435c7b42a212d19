// `spde-check/vitest`. Importing it adds the matchers to vitest's `expect`: see docs/vitest.md.
import { expect } from 'vitest';
import { matchers, type SpdeMatchers } from './vitest/matchers.js';

export { describeSolver } from './vitest/describe-solver.js';
export type { ErrorSamples } from './vitest/quantities.js';
export type { SampleOptions, Sampler } from './vitest/samples.js';
export type { SolverUnderTest } from './api/options/solver.js';
export type { SuiteOptions } from './api/suite/examination.js';

declare module 'vitest' {
  // Without type parameters, which differ between vitest 4 and 5.
  interface Matchers extends SpdeMatchers {}
}

expect.extend(matchers);
