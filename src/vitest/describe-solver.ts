import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readSolver, type SolverUnderTest } from '../api/options/solver.js';
import { type Examination, openExamination, planExamination, type SuiteOptions } from '../api/suite/examination.js';
import type { CheckResult } from '../harness/check.js';
import { withManual } from '../harness/manual.js';
import { explain, tell, warn, warnOf } from './explain.js';

/** Replaces vitest's few seconds. It guards against a hang alone: a check takes as many paths as it needs. */
const PATIENCE_MS = 30 * 60_000;

function titleOf(given: SolverUnderTest): string {
  const { solver, exec } = readSolver(given);
  return typeof solver === 'object' ? solver.name : (exec ?? String(given as string | URL));
}

/**
 * Registers the checks of `spde-check verify` as tests, one each. A check that is refuted or inconclusive fails, one
 * that does not apply or is left out is skipped with the reason, and the suite fails if all are skipped.
 */
export function describeSolver(solver: SolverUnderTest, options: SuiteOptions = {}): void {
  const { selected, leftOut, size, warnings } = planExamination(options);

  describe(`spde-check: ${titleOf(solver)}`, { timeout: PATIENCE_MS, concurrent: false }, () => {
    let subject: Examination | undefined;
    const results: CheckResult[] = [];

    beforeAll(async () => {
      subject = await openExamination(solver, options, warnOf);
      warn({ warnings });
    }, PATIENCE_MS);

    afterAll(async () => {
      await subject?.close();
      const diagnosis = subject?.diagnose(results);
      if (diagnosis) tell(diagnosis);
      if (results.filter(({ verdict }) => verdict === 'skipped').length === selected.length)
        throw new Error('No check ran: none of them applies to this solver.');
    });

    for (const check of selected) {
      test(`${check.id}: ${check.claim}`, async (context) => {
        const result = await subject!.run(check, size);
        results.push(result);
        if (result.verdict === 'skipped') context.skip(result.summary);
        expect(['proved', 'passed'], `${explain(withManual(result))}\n`).toContain(result.verdict);
        warn(result);
      });
    }

    // oxlint-disable-next-line vitest/no-disabled-tests, vitest/expect-expect -- The user asked for it.
    for (const { id, claim } of leftOut) test.skip(`${id}: ${claim} (left out by skip)`, () => {});
  });
}
