import type { Table } from '../../harness/exhibits.js';
import { type Column, columnsOf, type Numeral } from '../number-columns.js';
import { latexText } from './latex-text.js';
import { distinctNames, slug } from '../safe-names.js';

/** Longer text than this, in characters, is wrapped in its column. */
const LONGEST_LINE = 40;

function cellOf(cell: Numeral | string): string {
  if (typeof cell === 'string') return latexText(cell);
  return cell.exponent === undefined ? `$${cell.digits}$` : `$${cell.digits}\\times10^{${cell.exponent}}$`;
}

function alignmentOf({ numeric, cells }: Column): string {
  if (cells.some((cell) => typeof cell === 'string' && cell.length > LONGEST_LINE)) return 'p{0.4\\linewidth}';
  return numeric ? 'r' : 'l';
}

function environmentOf(table: Table, label: string): string {
  const columns = columnsOf(table);
  const row = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  return [
    '\\begin{table}[htbp]',
    '  \\centering\\small',
    `  \\caption{${latexText(table.title)}}`,
    `  \\label{tab:${label}}`,
    `  \\begin{tabular}{${columns.map(alignmentOf).join('') || 'l'}}`,
    '    \\hline',
    row(columns.map(({ heading }) => latexText(heading))),
    '    \\hline\\noalign{\\smallskip}',
    ...table.rows.map((_, i) => row(columns.map(({ cells }) => cellOf(cells[i])))),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}\n',
  ].join('\n');
}

/** One `table` environment for each table, to be read with `\input`. */
export function renderLatex(tables: readonly Table[]): string {
  const distinct = distinctNames();
  return tables.map((table) => environmentOf(table, distinct(slug(table.name, 'table')))).join('\n');
}
