// HTML tables, as data frames write them and as Markdown documents embed them.
import { DELIMITED, findRuns, type Grid, type Row } from './grid.js';
import { LONGEST_CELL, plain } from './plain-text.js';

/** The tables of a text that has `<table>` elements. Their lines are emptied in `lines`. */
export function takeHtml(lines: string[]): Grid[] {
  const text = lines.join('\n');
  const grids: Grid[] = [];
  let rows: Row[] = [];
  /** For each column, how many more rows a cell from above covers. */
  let covered: number[] = [];
  let open: { start: number; across: number; down: number } | undefined;
  let [line, firstLine] = [1, 1];
  for (const { 0: tag, 1: closes, 2: name, index } of text.matchAll(/<(\/?)(table|tr|td|th)\b[^<>\n]{0,500}>|\n/gi)) {
    if (tag === '\n') {
      line++;
      continue;
    }
    const cells = rows.at(-1)?.cells;
    if (open && cells) {
      while (covered[cells.length] > 0) cells.push('');
      const content = text.slice(open.start, Math.min(index, open.start + 4 * LONGEST_CELL));
      for (let k = 0; k < open.across; k++) {
        covered[cells.length] = open.down;
        cells.push(plain(content.replace(/<(?!sup>)[^<>]*>/gi, '')));
      }
    }
    open = undefined;
    const extent = (attribute: string): number =>
      Number(new RegExp(`${attribute}=["']?(\\d\\d?)`, 'i').exec(tag)?.[1] ?? 1);
    if (/^table$/i.test(name)) {
      if (closes) {
        grids.push(...findRuns(rows, DELIMITED));
        lines.fill('', firstLine - 1, line);
      }
      [rows, covered, firstLine] = [[], [], line];
    } else if (closes) continue;
    else if (/^tr$/i.test(name)) {
      rows.push({ line, cells: [] });
      covered = covered.map((left) => left - 1);
    } else open = { start: index + tag.length, across: extent('colspan'), down: extent('rowspan') };
  }
  return grids;
}
