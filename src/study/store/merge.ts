import { InputError } from '../../errors.js';
import { difference } from './identity.js';
import { readRecord, type StudyRecord } from './record.js';
import { addTally, type Tally } from './tally.js';

type Heading = Omit<StudyRecord, 'tallies'>;

function mismatch(other: Heading, own: Heading): string | undefined {
  const asserted = JSON.stringify(other.expectation) === JSON.stringify(own.expectation);
  return (
    difference(other, own) ??
    (other.shard.count === own.shard.count
      ? undefined
      : `it is one of ${other.shard.count} shards, not of ${own.shard.count}`) ??
    (asserted ? undefined : 'it was run with another --expect, --margin, --norm or --alpha')
  );
}

/** The file with which most others agree, by Boyer and Moore's vote, so that a refusal names the odd one out. */
function typical(headings: readonly Heading[]): number {
  let [candidate, lead] = [0, 0];
  for (const [i, heading] of headings.entries()) {
    if (lead === 0) candidate = i;
    lead += mismatch(heading, headings[candidate]) ? -1 : 1;
  }
  return candidate;
}

function refuseUnlessWhole(paths: readonly string[], headings: readonly Heading[]): void {
  const model = typical(headings);
  const { count } = headings[model].shard;
  const holders = new Map<number, string>();
  for (const [i, heading] of headings.entries()) {
    const [reason, { index }] = [mismatch(heading, headings[model]), heading.shard];
    if (reason) {
      throw new InputError(
        `${paths[i]} belongs to another study than ${paths[model]}: ${reason}. Merge only shards of one command.`,
      );
    }
    if (holders.has(index)) {
      throw new InputError(
        `Shard ${index}/${count} is repeated, in ${holders.get(index)} and ${paths[i]}. Give each shard once.`,
      );
    }
    holders.set(index, paths[i]);
  }
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !holders.has(index));
  if (missing.length === 0) return;
  const names =
    missing
      .slice(0, 10)
      .map((index) => `${index}/${count}`)
      .join(', ') + (missing.length > 10 ? ` and ${missing.length - 10} more` : '');
  const subject = missing.length === 1 ? `Shard ${names} is` : `Shards ${names} are`;
  throw new InputError(
    `${subject} missing. Run converge with --shard ${missing[0]}/${count}, and give merge all ${count} files.`,
  );
}

/** Joins the shards of a study into the record that one run would have made. */
export function mergeShards(paths: readonly string[]): StudyRecord {
  const read = (path: string): StudyRecord =>
    readRecord(path, 'shard', 'Give merge the files that converge --shard I/N --out FILE wrote, as it wrote them.');
  // Two passes, so that memory holds the sums of one file at a time.
  const headings = paths.map((path) => ({ ...read(path), path, tallies: [] }));
  refuseUnlessWhole(paths, headings);
  const inOrder = headings.toSorted((a, b) => a.shard.index - b.shard.index);
  const tallies: Tally[] = [];
  for (const { path, study } of inOrder) for (const tally of read(path).tallies) addTally(tallies, tally, study.paths);
  // Shards of one study may come from different releases, of which not all store what the solver declares and ignores.
  return {
    ...(inOrder.find(({ study }) => study.solver.orders) ?? inOrder[0]),
    noiseless: inOrder[0].noiseless,
    tallies,
  };
}
