// What `explain` prints: entries of the manual, or the list of them.
import leven from 'leven';
import { InputError } from '../errors.js';
import { entries, type Entry, entryOf } from '../harness/manual.js';
import { plainParagraphs } from '../report/manual-text.js';
import { hang } from '../report/text/hang.js';
import { printable } from '../text.js';
import { MANUAL_IS_IN } from './manual-folder.js';

/** Prose is hard to read in longer lines. */
const WIDTH = 100;

const subjectOf = ({ id }: Entry): string => id.split('.')[0];

function listing(width: number): string[] {
  return [...new Set(entries().map(subjectOf))].map((subject) => {
    const ids = entries().flatMap((entry) => (subjectOf(entry) === subject ? entry.id : []));
    return hang('', 2, ids.join(', '), width);
  });
}

function entriesNamed(name: string): Entry[] {
  const one = entryOf(name);
  const found = one ? [one] : entries().filter((entry) => subjectOf(entry) === name.replace(/\.?\*$/, ''));
  if (found.length > 0) return found;
  const [nearest] = entries().toSorted((a, b) => leven(a.id, name) - leven(b.id, name));
  throw new InputError(
    `spde-check has no check "${name}". The nearest is ${nearest.id}; explain without an argument lists them all. ${MANUAL_IS_IN}`,
  );
}

export function explanation(name: string | undefined, columns = WIDTH): string {
  if (entries().length === 0)
    throw new InputError('This copy of spde-check lacks its folder docs/checks. Install the package again.');
  const width = Math.min(columns || WIDTH, WIDTH);
  if (name === undefined) return `${listing(width).join('\n')}\n`;
  const blocks = entriesNamed(name).flatMap((entry) => [
    `${entry.id}  (${entry.place})`,
    ...plainParagraphs(entry).map((paragraph) => hang('  ', 2, paragraph, width)),
  ]);
  return `${[...blocks, printable(MANUAL_IS_IN)].join('\n\n')}\n`;
}
