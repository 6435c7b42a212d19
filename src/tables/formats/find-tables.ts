import { withClosingRates } from './closing-rates.js';
import { takeDelimited } from './delimited.js';
import { takeHtml } from './html.js';
import { jsonGrids } from './json.js';
import { labelledGrids } from './labelled-logs.js';
import { latexGrids } from './latex.js';
import { spacedGrids } from './spaced.js';
import { joinVectors } from './printed-vectors.js';
import type { Grid } from './grid.js';

/** Longer lines are passed over: no row of a table is this long. */
const LONGEST_LINE = 5000;

/** What loggers put before each line: a time, a severity, deal.II's prefix. */
const LOG_PREFIX =
  /^(?:\[?(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d(?:[.,]\d+)?Z?\]?(?: -| \|)? ?|\[(?:info|debug|warn\w*) ?\]:? ?|(?:INFO|DEBUG)(?::[\w.]*:| -| \||:)? ?|DEAL:[\w:]*:|> ){1,3}(?<![,;\t])(?![,;\t])/i;

/** Output that was pasted into a script or a notebook stands behind comment marks, as knitr's does. */
const PASTED = /^\s*(?:#+>?|%+|\/\/) /;
const MARKDOWN_RULE = /^\| ?:?-+:? ?\|/m;

const byLine = (a: Grid, b: Grid): number => a.rows[0].line - b.rows[0].line;

function linesOf(text: string): string[] {
  const lines = text.split('\n').map((line) => (line.length > LONGEST_LINE ? '' : line.replace(LOG_PREFIX, '')));
  // A spreadsheet's name may break over two lines inside its quotes.
  for (let i = 0; i + 1 < lines.length; i++) {
    if (
      /(?:^|[,;\t])"[^",;\t][^"]{0,80}$/.test(lines[i]) &&
      /^[^"]{0,80}"(?:[,;\t]|$)/.test(lines[i + 1]) &&
      lines[i].length < LONGEST_LINE
    ) {
      [lines[i], lines[i + 1]] = ['', `${lines[i]} ${lines[i + 1]}`];
    }
  }
  joinVectors(lines);
  return lines.map((line) => (/^"?sep=.?"?$/i.test(line) ? '' : line));
}

function gridsAmong(source: readonly string[]): Grid[] {
  const lines = [...source];
  const html = takeHtml(lines);
  const labelled = labelledGrids(lines);
  for (const { line } of labelled.flatMap(({ rows }) => rows)) lines[line - 1] = '';
  return [...html, ...labelled, ...takeDelimited(lines), ...spacedGrids(lines)]
    .map((grid) => withClosingRates(grid, source))
    .sort(byLine);
}

/** Everything in a text that is laid out as a table of numbers, in the order of the text. */
export function findGrids(text: string): Grid[] {
  const json = jsonGrids(text);
  if (json) return json;
  const latex = latexGrids(text);
  if (latex?.length) {
    // Markdown may hold tables of its own beside those in its formulas.
    const barred = MARKDOWN_RULE.test(text)
      ? linesOf(text).map((line) => (/^\s*\|/.test(line) ? line : line && 'text'))
      : [];
    return [...latex, ...takeDelimited(barred)].sort(byLine);
  }
  const lines = linesOf(text);
  const grids = gridsAmong(lines);
  if (grids.length > 0 || !lines.some((line) => PASTED.test(line))) return grids;
  return gridsAmong(lines.map((line) => (PASTED.test(line) ? line.replace(PASTED, '') : '')));
}
