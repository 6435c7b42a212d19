import type { Decision } from '../../stats/sequential.js';

/** A claim about a table, with its verdict. */
export interface TableFinding {
  claim: string;
  verdict: Decision | 'skipped';
  summary: string;
  evidence?: Record<string, number | string | null | readonly number[]>;
  counterexample?: string;
  level?: number;
  power?: string;
}

export type TableCheck = TableFinding & { id: string };
