import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { solverChecks } from '../../properties/index.js';
import { baselineChecks, prepareBaseline, unusedBaseline } from '../harness/baseline/index.js';
import { selectChecks } from '../harness/runner/run-check.js';
import { explain, warn } from './explain.js';
import { openSubject, type RunOptions, type SolverUnderTest, sourceOf, type SolverInTest } from './subject.js';

export interface SuiteOptions extends RunOptions {
  /** The folder of a baseline to compare with, as recorded by `verify --golden FOLDER --update`. */
  golden?: string;
  /** Run only these checks, by id or by subject. */
  only?: string | readonly string[];
}

/** Replaces vitest's few seconds. It guards against a hang alone: a check takes as many paths as it needs. */
const PATIENCE_MS = 30 * 60_000;

function titleOf(given: SolverUnderTest): string {
  const source = sourceOf(given);
  if ('solve' in source) return source.name;
  return source.kind === 'exec' ? source.command : String(given as string | URL);
}

/**
 * Registers the checks of `spde-check verify` as tests, one each. A check that is refuted or inconclusive fails, one
 * that does not apply is skipped with the reason, and the suite fails if all are skipped.
 */
export function describeSolver(solver: SolverUnderTest, options: SuiteOptions = {}): void {
  const baseline = options.golden === undefined ? undefined : { folder: options.golden };
  const checks = [...solverChecks(), ...(baseline ? baselineChecks(baseline) : [])];
  const selected = selectChecks(checks, [options.only ?? []].flat());

  describe(`spde-check: ${titleOf(solver)}`, { timeout: PATIENCE_MS, concurrent: false }, () => {
    let subject: SolverInTest | undefined;
    const skipped = new Set<string>();

    beforeAll(async () => {
      subject = await openSubject(solver, options);
      if (!baseline) return;
      prepareBaseline(baseline, subject.solver);
      warn({ warnings: unusedBaseline(baseline, selected) });
    }, PATIENCE_MS);

    afterAll(async () => {
      await subject?.solver.close();
      if (skipped.size === selected.length) throw new Error('No check ran: none of them applies to this solver.');
    });

    for (const check of selected) {
      test(`${check.id}: ${check.claim}`, async (context) => {
        const result = await subject!.run(check, checks.length);
        if (result.verdict === 'skipped') {
          skipped.add(check.id);
          context.skip(result.summary);
        }
        expect(['proved', 'passed'], `${explain(result)}\n`).toContain(result.verdict);
        warn(result);
      });
    }
  });
}
