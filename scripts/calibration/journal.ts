// Finished measurements, one a line, so that a run that was killed goes on where it stopped.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { prepareOutput } from '../../src/files/write.js';

export interface Journal {
  /** What was recorded for this key; else what `measure` gives, which is then recorded. */
  recall<Value>(key: unknown, measure: () => Promise<Value>): Promise<Value>;
}

interface Entry {
  version: string;
  key: string;
  value: unknown;
}

/** A line that a kill cut short holds nothing. */
function entriesIn(line: string): Entry[] {
  try {
    return [JSON.parse(line) as Entry];
  } catch {
    return [];
  }
}

/** Entries of another `version` of the code are not used. */
export function openJournal(file: string, version: string): Journal {
  prepareOutput(file);
  const entries = existsSync(file) ? readFileSync(file, 'utf8').split('\n').flatMap(entriesIn) : [];
  const known = new Map(entries.filter((entry) => entry?.version === version).map(({ key, value }) => [key, value]));
  return {
    async recall<Value>(given: unknown, measure: () => Promise<Value>): Promise<Value> {
      const key = JSON.stringify(given);
      if (known.has(key)) return known.get(key) as Value;
      const value = await measure();
      // The line break comes first, to end a line that was cut short.
      appendFileSync(file, `\n${JSON.stringify({ version, key, value })}`);
      return value;
    },
  };
}
