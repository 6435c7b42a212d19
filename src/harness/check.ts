import type { AdmissibleDrift } from '../drift/drift.js';
import type { KnownDescription, OpenSolver } from '../solver/solver.js';
import type { Clue } from './diagnosis/clue.js';
import type { Figure, Table } from './exhibits.js';

/**
 * - `proved`: exact or rigorously enclosed arithmetic covers every case.
 * - `passed`: not refuted, by a test with enough power.
 * - `refuted`: by a witness, an exact argument or a statistical rejection.
 * - `inconclusive`: the budget ran out, or nothing was measured.
 * - `skipped`: the check does not apply.
 */
export type Verdict = 'proved' | 'passed' | 'refuted' | 'inconclusive' | 'skipped';

/** From the gravest down. */
export const VERDICTS: readonly Verdict[] = ['refuted', 'inconclusive', 'passed', 'proved', 'skipped'];

/** What a check found, as plain data. */
export interface Finding {
  verdict: Verdict;
  /** The measurement in a sentence; if refuted, also the likely cause; if inconclusive, what would decide it. */
  summary: string;
  /** For a refuted solver: the fault that this check's measurements point to, if they point to one. */
  clue?: Clue;
  /** What was judged, where the solver's description makes that other than the check's own claim. */
  claim?: string;
  /** The figures behind the summary, by name. */
  evidence?: Record<string, number | string | boolean | null | readonly number[]>;
  /** The smallest input found on which the claim fails, as a person would read it. */
  counterexample?: string;
  /** For a statistical test: the chance of a false alarm that it was allowed. */
  level?: number;
  /** How many cases or paths were tried, and what size of fault they would have shown. */
  power?: string;
  warnings?: string[];
  /** Which sizes were cut down from the source's own to save time. */
  reduced?: string;
  tables?: Table[];
  figures?: Figure[];
}

/** What a check is run with. */
export interface Context {
  /** This check's own seed, derived from the run's seed and the check's id. */
  seed: number;
  /** This check's share of the run's chance of a false alarm. */
  alpha: number;
  /** Multiplies the most cases or paths that a check may draw before it gives up; 1 by default. */
  budget: number;
  /** Whether to use the source's own sizes, however long they take. */
  full: boolean;
  /** Threads that a long study may start. */
  workers: number;
  /** How large an initial value the solver must bear; by default 100, as in the golden trajectories. */
  largestData?: number;
  solver: OpenSolver;
  drift: AdmissibleDrift;
}

/** What is claimed, and where. */
export interface Statement {
  /** Such as `ou.tail-upper`: a subject, a dot, a name. */
  id: string;
  /** The claim in words. */
  claim: string;
  /** Where it comes from, such as `Lemma 3.1, (3.7)`. */
  source?: string;
  /** The claim as a LaTeX formula. */
  tex?: string;
  /** Marks a claim that is expected to be refuted. It fails the run only if it is not. */
  knownFalse?: { correction: string; consequence: string };
}

export interface Check extends Statement {
  /** The reason why the check does not apply to this solver or drift, if there is one. */
  skip?: (subject: { solver: KnownDescription; drift: AdmissibleDrift }) => string | undefined;
  /** About how many time steps it asks of the solver, for the estimate of the time left. */
  effort?: number;
  run: (context: Context) => Finding | Promise<Finding>;
}

export interface CheckResult extends Statement, Omit<Finding, 'claim'> {
  /** A command that runs this check again, with the same outcome. */
  replay: string;
  /** If one of our own checks is refuted or inconclusive: its entry, such as `docs/checks/solver.md#noisescale`. */
  manual?: string;
}

/** The verdict of several parts: the gravest, where `proved` needs every part that ran to be proved. */
export function gravest(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? 'skipped';
}
