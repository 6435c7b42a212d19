// The entries of the checks in docs/checks, which ships with the program. The pages are their only source.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { CheckResult } from './check.js';

export interface Entry {
  /** A check's id, with `*` for a part that varies, such as the number of a table. */
  id: string;
  /** The page and the anchor, from the top of the package. */
  place: string;
  /** In Markdown, without the heading. */
  text: string;
}

const FOLDER = 'docs/checks';
const PAGES = new URL(`../../../${FOLDER}/`, import.meta.url);

function entriesOf(page: string): Entry[] {
  const sections = readFileSync(new URL(page, PAGES), 'utf8')
    .replaceAll('\r', '')
    .split(/^(?=#+ )/m);
  return sections.flatMap((section) => {
    const [, id, text] = /^### `([^`]+)`\n(.*)/s.exec(section) ?? [];
    // GitHub makes an anchor by dropping a heading's punctuation.
    return id ? { id, place: `${FOLDER}/${page}#${id.replace(/[^\w-]/g, '')}`, text: text.trim() } : [];
  });
}

let all: Entry[] | undefined;

/** None if the package was stripped of its documents, as some images do. That must not cost a verdict. */
export function entries(): Entry[] {
  all ??= (existsSync(PAGES) ? readdirSync(PAGES) : [])
    .filter((page) => page.endsWith('.md'))
    .toSorted()
    .flatMap(entriesOf);
  return all;
}

/** Where several patterns fit, the longest is the most particular. */
export function entryOf(id: string): Entry | undefined {
  const fits = (entry: Entry): boolean =>
    entry.id.endsWith('*') ? id.startsWith(entry.id.slice(0, -1)) : id === entry.id;
  return entries()
    .filter(fits)
    .toSorted((a, b) => b.id.length - a.id.length)[0];
}

/** One of our own checks that needs the user's attention says where its entry is. */
export function withManual(check: CheckResult): CheckResult {
  const entry = (check.verdict === 'refuted' || check.verdict === 'inconclusive') && entryOf(check.id);
  return entry ? { ...check, manual: entry.place } : check;
}
