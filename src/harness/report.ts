import { type CheckResult, gravest, type Verdict } from './check.js';
import type { Diagnosis } from './diagnosis/diagnose.js';
import type { Figure, Table } from './exhibits.js';
import { withManual } from './manual.js';

/** Everything that a command has to say. Every output format renders this; `--json` prints it as it is. */
export interface Report<Result = Record<string, unknown>> {
  schema: 1;
  command: string;
  seed: number;
  verdict: Verdict;
  /** What was examined, in a line. */
  title: string;
  /** Settings and headline figures, as label and text. */
  facts: [string, string][];
  /** For a solver that is refuted: the one most likely cause. */
  diagnosis?: Diagnosis;
  checks: CheckResult[];
  result: Result;
  warnings: string[];
  tables: Table[];
  figures: Figure[];
}

export const DEFAULT_SEED = 1;

/** The chance that a run on a correct subject raises any false alarm. */
export const DEFAULT_ALPHA = 1e-4;

/** A result's verdict as it counts toward the run's: a claim marked as known to be false has to be refuted. */
export function outcome({ verdict, knownFalse }: CheckResult): Verdict {
  if (!knownFalse || verdict === 'skipped' || verdict === 'inconclusive') return verdict;
  return verdict === 'refuted' ? 'passed' : 'refuted';
}

/** `areOurs` is false for a user's claims, which have no entry in the manual even if they share an id with ours. */
export function createReport<Result>(
  parts: Pick<Report<Result>, 'command' | 'title' | 'checks' | 'result'> &
    Partial<Pick<Report<Result>, 'seed' | 'diagnosis' | 'facts' | 'warnings' | 'tables' | 'figures'>>,
  areOurs = true,
): Report<Result> {
  const { command, title, diagnosis, checks, result } = parts;
  const { seed = DEFAULT_SEED, facts = [], warnings = [], tables = [], figures = [] } = parts;
  const verdict = gravest(checks.map(outcome));
  return {
    schema: 1,
    command,
    seed,
    verdict,
    title,
    ...(diagnosis && { diagnosis }),
    facts,
    checks: areOurs ? checks.map(withManual) : checks,
    result,
    warnings,
    tables,
    figures,
  };
}

/** A run in which no check ran has shown nothing, and counts as bad usage. */
export function exitCode({ verdict }: Pick<Report, 'verdict'>): 0 | 1 | 2 | 3 {
  return ({ proved: 0, passed: 0, refuted: 1, skipped: 2, inconclusive: 3 } as const)[verdict];
}
