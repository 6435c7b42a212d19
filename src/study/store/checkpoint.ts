import { existsSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { lacksRoom, prepareOutput } from '../../files/write.js';
import { count } from '../../text.js';
import { difference, studyDigest } from './identity.js';
import { readRecord, type StudyRecord, type Work, writeRecord } from './record.js';
import { pathsIn } from './tally.js';

export interface Checkpoint {
  /** What an earlier run had done, to be added to in place. */
  work: Work;
  /**
   * Saves the work if enough time has passed, and throws if there is no room. There is no signal handler: a killed run
   * loses no more than Ctrl-C.
   */
  update(): void;
  /** Brings the file up to date, if there is one. Lack of room is returned, so that it cannot cost a finished study. */
  flush(): InputError | undefined;
  /** To be called once the results are safe. */
  remove(): void;
}

const FOLDER = '.spde-check';

/** Milliseconds between saves; a study that ends sooner writes none. */
const GAP = 1000;

/** On a slow disk the gap grows, so that saving takes at most this share of the time. */
const SHARE = 0.01;

const REMEDY = 'To start afresh, name another file with --checkpoint, or remove this one.';

function earlierWork(path: string, own: Pick<StudyRecord, 'study' | 'origin' | 'shard'>): Work {
  const record = readRecord(path, 'checkpoint', REMEDY);
  const { index, count: shards } = record.shard;
  const sameShard = index === own.shard.index && shards === own.shard.count;
  const reason = difference(record, own) ?? (sameShard ? undefined : `it is of shard ${index}/${shards}`);
  if (reason) throw new InputError(`${path} is the checkpoint of another study: ${reason}. ${REMEDY}`);
  return { tallies: record.tallies, noiseless: record.noiseless };
}

/** Opens the checkpoint at `named`, or by default under a name that the study gives. `note` is told what happens. */
export function openCheckpoint(
  own: Pick<StudyRecord, 'study' | 'origin' | 'shard'>,
  named: string | undefined,
  note: (text: string) => void,
): Checkpoint {
  const part = own.shard.count > 1 ? `-${own.shard.index}-of-${own.shard.count}` : '';
  const path = named ?? join(FOLDER, `checkpoint-${studyDigest(own).slice(0, 12)}${part}.json`);
  if (named !== undefined) prepareOutput(path);
  let kept = existsSync(path);
  const work = kept ? earlierWork(path, own) : { tallies: [] };
  if (kept) note(`Resuming from ${path}, with ${count(pathsIn(work.tallies), 'path')} done.`);
  let due = named === undefined ? Date.now() + GAP : 0;

  function save(): InputError | undefined {
    const started = Date.now();
    try {
      writeRecord(path, { kind: 'checkpoint', ...own, ...work });
      due = Date.now() + Math.max(GAP, Math.min((Date.now() - started) / SHARE, 10 * GAP));
      if (!kept) note(`Keeping a checkpoint in ${path}: if interrupted, run the same command again.`);
      kept = true;
    } catch (error) {
      due = Infinity;
      // The results would find no room either. Where only the folder is closed to us, the study is worth going on with.
      if (lacksRoom(error)) return new InputError(`${messageOf(error)} To keep no checkpoint, add --no-checkpoint.`);
      note(`warning: Continuing without a checkpoint. ${messageOf(error)}`);
      kept = false;
    }
    return undefined;
  }

  return {
    work,
    update() {
      const failure = Date.now() >= due && save();
      if (failure) throw failure;
    },
    flush: () => (kept ? save() : undefined),
    remove() {
      try {
        rmSync(path, { force: true });
        if (named === undefined) rmdirSync(FOLDER);
      } catch {
        // The folder holds other files, or was never made.
      }
    },
  };
}
