// Findings as what a matcher returns, in such a way that no manner of calling it turns "no answer" into a pass.
import type { TestContext } from 'vitest';
import { InputError } from '../errors.js';
import { type Finding, gravest } from '../harness/check.js';
import { explain, warn } from './explain.js';

/** What vitest tells a matcher of its call. */
export interface Call {
  isNot?: boolean;
  task?: { concurrent?: boolean; context: Pick<TestContext, 'onTestFinished'> };
}

export interface Outcome {
  pass: boolean;
  message: () => string;
}

/** Throws where there is no answer, because `.not` would turn a mere failure into a pass. */
export function outcomeOf({ isNot = false }: Call, findings: Finding[]): Outcome {
  const verdict = gravest(findings.map((finding) => finding.verdict));
  const deciding = findings.filter((finding) => finding.verdict === verdict);
  const text = deciding.map(explain).join('\n');
  if (verdict === 'inconclusive' || verdict === 'skipped') throw new Error(text);
  const pass = verdict !== 'refuted';
  if (pass !== isNot) deciding.forEach(warn);
  return { pass, message: () => (isNot ? `expected a refutation, but the verdict is ${text}` : text) };
}

/** An outcome that takes time. It fails the test that does not wait for it. */
export function laterOutcome(call: Call, findings: Promise<Finding[]>): Promise<Outcome> {
  let settled = false;
  const outcome = findings.finally(() => (settled = true)).then((found) => outcomeOf(call, found));
  // Among concurrent tests, the global `expect` does not know which one has called it.
  if (!call.task?.concurrent) {
    call.task?.context.onTestFinished(() => {
      if (!settled)
        throw new InputError('The test ended before its verdict. Await the matcher, and allow it the time.');
    });
  }
  // As in `toEqual(expect.not.toHaveMean(...))`, vitest reads `pass` without waiting, and would take it for false.
  return Object.defineProperty(outcome, 'pass', {
    get(): never {
      outcome.catch(() => {});
      throw new InputError('This matcher is asynchronous, so it cannot be nested in another. Await it by itself.');
    },
  });
}
