import { admit } from '../../src/drift/assumption.js';
import { parseDrift } from '../../src/drift/parse.js';
import { runCheck } from '../../src/harness/runner/run-check.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import { openSolver } from '../../src/solver/guarded-solver.js';

/** Runs one check as a suite would: on the paper's scheme and Allen-Cahn, unless told otherwise. */
export async function examine(
  check,
  { solver = builtinSolver(), drift = admit(parseDrift('u - u^3')), ...settings } = {},
) {
  const open = await openSolver(solver);
  const context = { seed: 1, alpha: 1e-4, budget: 1, full: false, workers: 1, ...settings, solver: open, drift };
  try {
    return await runCheck(check, 30, context, 'replay');
  } finally {
    await open.close();
  }
}
