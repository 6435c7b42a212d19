// CSV and its relatives, Markdown and box-drawn tables, and rows of LaTeX without their environment.
import { parse } from 'csv-parse/sync';
import { DELIMITED, findRuns, type Grid, type Row } from './grid.js';
import { plain } from './plain-text.js';
import { isNumeric } from './number.js';
import { listsLevels } from './orientation.js';
import { latexRows } from './latex.js';

export const COMMENT = /^\s*(?!#(?:N\/A|[A-Z/0]+[!?]))(?:#+|%+|\/\/|!)\s*/;

function separatedBy(delimiter: string): (line: string) => string[] {
  return (line) => {
    if (!line.includes('"')) return line.split(delimiter).map(plain);
    try {
      return (parse(line, { delimiter, relax_quotes: true, trim: true })[0] ?? []).map(plain);
    } catch {
      return line.split(delimiter).map(plain);
    }
  };
}

function betweenBars(line: string): string[] {
  // The bars of a norm, ||e|| or $|e|$, part no cells.
  const text = line
    .replace(/\|\|([^|\s\d][^|]{0,30})(?<!\s)\|\|/g, '‖$1‖')
    .replace(/\$[^$\s][^$]{0,80}\$/g, (math) => math.replace(/\\?\|/g, '‖'));
  return text
    .trim()
    .replace(/^[|│┃║]|[|│┃║]$/g, '')
    .split(/(?<!\\)[|│┃║┆]/)
    .map(plain);
}

/** In order of precedence: a comma may be a decimal mark, and a tab may be padding beside any of the others. */
const DIALECTS: [mark: RegExp, split: (line: string) => string[]][] = [
  [/[|│┃║]/, betweenBars],
  [/&/, (line) => latexRows(line, 0)[0]?.cells ?? []],
  [/;/, separatedBy(';')],
  [/\t/, separatedBy('\t')],
  [/,/, separatedBy(',')],
];

/** Whether a cell is several numbers, which shows that the row was split at the wrong mark. */
function isGlued(cell: string): boolean {
  return /[\s,]/.test(cell) && !isNumeric(cell) && cell.split(/[\s,]+/).every((part) => part === '' || isNumeric(part));
}

/** `h = [0.1, 0.05]` above `error = [...]`, or `[0.1, 0.003],`: lists, whose first cell would swallow a number. */
function isLists({ rows }: Grid): boolean {
  const labels = rows.map(({ cells }) => /^([^=:]+)[=:] ?[a-z([]*[\d.+-]/i.exec(cells[0])?.[1]);
  return (
    rows.some(({ cells }) => /^[[(]+[\d.+-][^\])]*$/.test(cells[0])) ||
    (!labels.includes(undefined) && new Set(labels).size > 1)
  );
}

/** Tabs that only pad the columns leave rows of unequal length with empty cells inside. */
function isPadded({ header, rows }: Grid): boolean {
  const all = [...header, ...rows.map(({ cells }) => cells)];
  return all.some((cells) => cells.length !== all[0].length) && all.some((cells) => cells.slice(0, -1).includes(''));
}

/** The tables whose cells end at a mark. Their lines are emptied in `lines`, so that nothing reads them again. */
export function takeDelimited(lines: string[]): Grid[] {
  return DIALECTS.flatMap(([mark, split]) => {
    if (!lines.some((line) => mark.test(line))) return [];
    const rows = lines.map((line, i): Row => {
      const text = line.replace(COMMENT, '');
      const cells = mark.test(text) ? split(text) : [plain(text)];
      // A row that was commented out is no level, and a lone number under another mark's table is no row.
      return { line: i + 1, cells: text !== line && cells.some(isNumeric) ? [] : cells };
    });
    const grids = findRuns(rows, DELIMITED).filter(
      (grid) =>
        (grid.rows.length > 1 || listsLevels(grid)) &&
        !isLists(grid) &&
        !grid.rows.some(({ cells }) => cells.some(isGlued)) &&
        !(mark.test('\t') && isPadded(grid)),
    );
    for (const grid of grids) {
      const { line, cells } = grid.rows[0];
      // A header in a comment is often parted by spaces, whatever parts the numbers.
      const words = grid.title?.split(/[ ,]+/);
      if (grid.header.length === 0 && words?.length === cells.length)
        Object.assign(grid, { header: [words], title: undefined });
      lines.fill('', line - 1, grid.rows[grid.rows.length - 1].line);
    }
    return grids;
  });
}
