import type { Interval } from './estimate.js';

export type Decision = 'passed' | 'refuted' | 'inconclusive';

/** Where a figure should lie. Either end of a band may be infinite. */
export interface Band {
  /** Values that a correct subject may have. An interval wholly outside refutes. */
  allowed: Interval;
  /** An interval wholly inside passes: a fault beyond this band would have been seen. By default `allowed`. */
  accepted?: Interval;
}

export function decide([low, high]: Interval, { allowed, accepted = allowed }: Band): Decision {
  if (high < allowed[0] || low > allowed[1]) return 'refuted';
  return low >= accepted[0] && high <= accepted[1] ? 'passed' : 'inconclusive';
}

/** One refutation refutes; passing takes every part, and at least one. */
export function decideAll(decisions: readonly Decision[]): Decision {
  if (decisions.includes('refuted')) return 'refuted';
  return decisions.length > 0 && decisions.every((decision) => decision === 'passed') ? 'passed' : 'inconclusive';
}

export interface Schedule {
  /** The chance of a wrong decision, over all looks together. */
  alpha: number;
  /** Samples at the first look. Each later look doubles them. */
  first: number;
  /** Samples at the last look. */
  most: number;
}

/**
 * Looks at ever more samples until the decision is clear or the budget is spent, and returns the last look.
 * `look` is told the number of samples wanted in all, and its level: an equal share of alpha (Bonferroni), so that
 * stopping early costs no error rate.
 */
export async function sequentially<Look extends { decision: Decision }>(
  { alpha, first, most }: Schedule,
  look: (samples: number, alpha: number, isLast: boolean) => Look | Promise<Look>,
): Promise<Look & { samples: number }> {
  const last = Math.max(Math.ceil(most), first);
  const looks = 1 + Math.ceil(Math.log2(last / first));
  for (let samples = first; ; samples = Math.min(2 * samples, last)) {
    const seen = await look(samples, alpha / looks, samples === last);
    if (seen.decision !== 'inconclusive' || samples === last) return { ...seen, samples };
  }
}
