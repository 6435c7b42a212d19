// The file that holds part of a study: a checkpoint or a shard. docs/stored-files.md describes it.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../errors.js';
import { writeOutput } from '../../files/write.js';
import type { Influence } from '../../solver/responsiveness.js';
import type { SolverSource } from '../../solver/solver.js';
import { formatFor, FORMATS_READ } from '../setting.js';
import { layoutOf } from './layout.js';
import type { Expectation, Norm, Study } from '../study.js';
import type { Tally } from './tally.js';

/** The index-th of `count` parts of a study, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** The work done so far. */
export interface Work {
  tallies: Tally[];
  /** The errors of the same study with sigma = 0. */
  noiseless?: Record<Norm, number[]>;
}

/** What tells one solver from another, and from itself before an edit. */
export interface Origin {
  source: SolverSource;
  /** A digest of the module, or of the scripts that the command names. */
  code?: string;
  /** Part of its answer to one small request, which shows an edit to any file that it uses. */
  probe?: number[];
  /** What a user's solver was found not to respond to. A stored record may lack it. */
  ignores?: Influence[];
}

export interface StudyRecord extends Work {
  kind: 'checkpoint' | 'shard';
  study: Study;
  origin: Origin;
  shard: Shard;
  expectation?: Expectation;
  /** Of the solver, for the report of merged shards. */
  warnings?: string[];
}

interface Stored extends Omit<StudyRecord, 'tallies'> {
  format: number;
  tallies: { first: number; end: number; squares: number[]; groups: number[][] }[];
  sha256: string;
}

/** Well above the largest record that a study within the limits can write. */
const MOST_BYTES = 2 ** 27;

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

/** Format 4 adds an observable, in any setting. An earlier release would drop its sums, and so has to refuse the file. */
const formatOf = (study?: Study): number => (study?.observable === undefined ? formatFor(study?.setting) : 4);

export function writeRecord(path: string, { tallies, ...record }: StudyRecord): void {
  const content: Omit<Stored, 'sha256'> = {
    format: formatOf(record.study),
    ...record,
    tallies: tallies.map(({ first, end, squares, groups }) => ({
      first,
      end,
      squares: [...squares],
      groups: groups.map((group) => [...group].filter((sum) => !Number.isNaN(sum))),
    })),
  };
  writeOutput(path, `${JSON.stringify({ ...content, sha256: digest(content) })}\n`);
}

/** Refuses, by name and with `remedy`, whatever is not an intact record of this kind. */
export function readRecord(path: string, kind: StudyRecord['kind'], remedy: string): StudyRecord {
  const refusal = (cause: string): InputError => new InputError(`${path} ${cause}. ${remedy}`);
  let text: string;
  try {
    if (statSync(path).size > MOST_BYTES) throw new Error(`too large to be a ${kind}`);
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw refusal(`cannot be read (${messageOf(error)})`);
  }
  let stored: Stored;
  try {
    stored = { ...(JSON.parse(text) as Stored) };
  } catch {
    throw refusal(`is damaged, or is no ${kind}: it is not complete JSON`);
  }
  const { sha256, ...content } = stored;
  const { format, tallies, ...record } = content;
  if (typeof format === 'number' && format > formatOf(record.study)) {
    throw new InputError(
      `${path} has format ${format}, and this version reads ${FORMATS_READ}, as well as format 4 with an observable. Upgrade spde-check.`,
    );
  }
  if (format === undefined && sha256 === undefined) throw refusal(`is no ${kind} of spde-check`);
  if (sha256 !== digest(content)) throw refusal('is damaged: its checksum does not match');
  if (record.kind !== kind) throw refusal(`is a ${record.kind}, not a ${kind}`);
  // Sums that are missing from the end of a group are NaN in memory, and so stay missing when others are added to them.
  const length = layoutOf(record.study).groupLength;
  return {
    ...record,
    tallies: tallies.map(({ first, end, squares, groups }) => ({
      first,
      end,
      squares: Float64Array.from(squares),
      groups: groups.map((group) => Float64Array.from({ length }, (_, i) => group[i] ?? NaN)),
    })),
  };
}
