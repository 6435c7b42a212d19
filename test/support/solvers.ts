import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { openSolver } from '../../src/solver/guarded-solver.js';

/** A solver that is closed after the test. */
export async function opened(source, oversight = {}) {
  const solver = await openSolver(source, oversight);
  onTestFinished(() => solver.close());
  return solver;
}

/** The error that a promise rejects with, and the request that it saved, if any, which is removed after the test. */
export async function failureOf(promise) {
  const error = await promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (thrown) => thrown,
  );
  const saved = /\.spde-check\/request-\w+\.json/.exec(error.message)?.[0];
  if (saved) onTestFinished(() => rmSync(saved, { force: true }));
  return { name: error.name, message: error.message, saved };
}

/** Whether a test that needs this command to succeed is to be skipped. In CI none is. */
export const lacks = (command) => !process.env.CI && spawnSync(command, { shell: true }).status !== 0;
