// HTML: its tables, and the rest as the text that a browser would show, in which a program's output may stand.
import { InputError } from '../../errors.js';
import { DELIMITED, findRuns, type Grid, type Passage, type Row } from './grid.js';
import { walkHtml } from './html-events.bundled.js';
import { plain } from './plain-text.js';

const MARKUP = /<(?:table|pre|html|body|div)[\s>]/i;
const BLOCK = /^(?:p|div|pre|li|h\d|dd|dt|table|section|blockquote|caption)$/;
const PAGE = /<(?:html|body)[\s>]/i;
const TAG =
  /^<\/?(?:a|[biu]|br|caption|center|code|col|colgroup|details|div|em|font|h[1-6r]|img|li|[ou]l|p|pre|script|small|span|strong|style|su[bp]|summary|table|tbody|t[dhrt]|tfoot|thead)(?:\s[^<>]*)?\/?>|^<!--/i;
/** Longer than any tag but an embedded image, which is then left as text on a line that is passed over. */
const LONGEST_TAG = 600;
/** It stands for a `<` that opens no tag while the parser is at work. */
const LESS = '\ue000';
/** A span may claim any extent; a table has no more columns than this. */
const WIDEST_SPAN = 200;
/** The parser's work on each tag grows with the depth. Browsers stop nesting at about this depth too. */
const DEEPEST = 512;

interface OpenTable {
  rows: Row[];
  /** For each column, how many more rows a cell from above covers. */
  covered: number[];
  cell?: { text: string; across: number; down: number };
}

/** Scripts, the line numbers of listings, and the second copy that a rendered formula carries. */
function isHidden(name: string, attributes: Record<string, string>): boolean {
  return (
    /^(?:style|head|annotation|svg)$/.test(name) ||
    (name === 'script' && !attributes.type?.startsWith('math/')) ||
    attributes['aria-hidden'] === 'true' ||
    /\b(?:linenos?|headerlink|prompt)\b/.test(attributes.class ?? '')
  );
}

function closeCell(table: OpenTable): void {
  const [cell, cells] = [table.cell, table.rows.at(-1)?.cells];
  table.cell = undefined;
  if (!cell || !cells || cells.length > WIDEST_SPAN) return;
  while (table.covered[cells.length] > 0) cells.push('');
  const text = plain(cell.text.replace(/\s+/g, ' '));
  for (let k = 0; k < cell.across; k++) {
    table.covered[cells.length] = cell.down;
    cells.push(text);
  }
}

function openInTable(table: OpenTable, name: string, attributes: Record<string, string>, line: number): void {
  const extent = (text = ''): number => Math.min(Math.max(parseInt(text) || 1, 1), WIDEST_SPAN);
  if (name === 'tr') {
    closeCell(table);
    table.rows.push({ line, cells: [] });
    table.covered = table.covered.map((left) => left - 1);
  } else if (name === 'td' || name === 'th') {
    closeCell(table);
    table.cell = { text: '', across: extent(attributes.colspan), down: extent(attributes.rowspan) };
  }
}

/** The line of each offset, for offsets that are asked for in order. */
function lineCounter(source: string): (at: number) => number {
  let [line, counted] = [1, 0];
  return (at) => {
    for (; counted < at; counted++) if (source[counted] === '\n') line++;
    return line;
  };
}

/** Collects text in lines, each with the line of the source at which it began. */
class Shown {
  private readonly texts = [''];
  private readonly lines = [1];
  /** A block has just ended its line, so that the source's own line end adds none. */
  private ended = false;

  add(text: string, line: number): void {
    const parts = text.replaceAll('\u00a0', ' ').split('\n');
    const skips = this.ended && parts.length > 1 && parts[0].trim() === '';
    parts.forEach((part, i) => {
      if (skips && i === 0) return;
      if (i > (skips ? 1 : 0)) this.texts.push('');
      const last = this.texts.length - 1;
      if (this.texts[last] === '') this.lines[last] = line + i;
      this.texts[last] += part;
    });
    this.ended = false;
  }

  endLine(): void {
    if (this.texts.at(-1)?.trim() === '') this.texts[this.texts.length - 1] = '';
    else this.texts.push('');
    this.ended = true;
  }

  passage(): Passage {
    return { text: this.texts.join('\n'), lines: this.lines };
  }
}

/** What an element itself adds to the text. Doxygen draws a formula as an image, with its source as the alternative. */
function textOfTag(name: string, { alt = '' }: Record<string, string>): string {
  if (name === 'img') return alt.startsWith('$') ? alt : '';
  return name === 'sup' ? '^' : '';
}

/** Outside a whole page, `i<n` and `<NA>` are text, and so is all in a row of a Markdown table. */
function withTagsOnly(source: string): string {
  if (PAGE.test(source)) return source;
  return source
    .replace(/^[ \t]*\|.*/gm, (row) => row.replaceAll('<', LESS))
    .replace(/</g, (less, at: number, all: string) => (TAG.test(all.slice(at, at + LONGEST_TAG)) ? less : LESS));
}

/** The tables of a text that holds HTML, and the text outside them; undefined if it holds none. */
export function readHtml(source: string): { grids: Grid[]; rest: Passage } | undefined {
  if (!MARKUP.test(source)) return undefined;
  const [grids, tables, hidden]: [Grid[], OpenTable[], boolean[]] = [[], [], []];
  const [shown, lineAt] = [new Shown(), lineCounter(source)];
  let listings = 0;
  // A table may only lay out a listing and its line numbers.
  const current = (): OpenTable | undefined => (listings > 0 ? undefined : tables.at(-1));
  const write = (text: string, at: number): void => {
    const table = current();
    if (hidden.at(-1) || text === '') return;
    if (!table) shown.add(text, lineAt(at));
    else if (table.cell) table.cell.text += text;
  };
  const part = (name: string, at: number): void => {
    if (name !== 'br' && !BLOCK.test(name)) return;
    if (current()) write(' ', at);
    else shown.endLine();
  };
  walkHtml(withTagsOnly(source), {
    open(name, attributes, at) {
      if (hidden.push(hidden.at(-1) || isHidden(name, attributes)) > DEEPEST)
        throw new InputError(`The HTML exceeds the limit of ${DEEPEST} nested elements. Cut the table out of it.`);
      if (name === 'pre') listings++;
      part(name, at);
      if (name === 'table') tables.push({ rows: [], covered: [] });
      else if (tables.length > 0) openInTable(tables[tables.length - 1], name, attributes, lineAt(at));
      write(textOfTag(name, attributes), at);
    },
    text: (text, at) => write(text.replaceAll(LESS, '<'), at),
    close(name, at) {
      hidden.pop();
      if (name !== 'br') part(name, at);
      if (name === 'pre') listings--;
      const table = name === 'table' ? tables.pop() : tables.at(-1);
      if (table && /^t(?:able|d|h)$/.test(name)) closeCell(table);
      if (table && name === 'table') grids.push(...findRuns(table.rows, DELIMITED));
    },
  });
  return { grids, rest: shown.passage() };
}
