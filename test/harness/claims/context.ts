import { polynomialDrift } from '../../../src/drift/drift.js';

export const allenCahn = {
  ...polynomialDrift([0, 1, 0, -1]),
  constants: { q: 4, b: 1, lf: 0.25, growth: 3, maxSlope: 1 },
};

/** Runs a check that needs no solver, at the share of alpha that it gets in a suite of 40. */
export const run = (check, context = {}) =>
  Promise.resolve(
    check.run({ seed: 1, alpha: 2.5e-6, budget: 1, full: false, workers: 1, drift: allenCahn, ...context }),
  );

export const verdictOf = async (check, context = {}) => (await run(check, context)).verdict;
